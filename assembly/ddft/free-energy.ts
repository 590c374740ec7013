// E = ∫ f(ρ) + Vρ + ½ ρ g(K∗ρ) and μ = δE/δρ, with f that of an ideal gas or of Carnahan and Starling.
import { addPair, DOUBLE, entry, loadPair, PAIR, splat, storePair } from "../simd/lanes";
import { logarithm } from "../simd/logarithm";
import { CELLS, Lattice, Strip, stripAt } from "./strips";

/** The layout of the larger box in which the convolution runs, in bytes. */
@unmanaged
export class Box {
  rowStride: usize;
  planeStride: usize;
}

@unmanaged
export class FreeEnergy {
  thermalEnergy: f64;
  /** πσ³/6; 0 for an ideal gas. */
  particleVolume: f64;
  /** V, or 0. */
  potential: usize;
  box: Box;
  /** g(K∗ρ) and K∗(g′ρ) in the box, or 0. */
  response: usize;
  reaction: usize;
}

/** @inline */
function boxOffset(box: Box, strip: Strip): usize {
  return entry(0, strip.i) + strip.j * box.rowStride + strip.k * box.planeStride;
}

export function chemicalPotentials(
  begin: i32,
  end: i32,
  scratch: usize,
  lattice: Lattice,
  energy: FreeEnergy,
  density: usize,
  potentials: usize,
): void {
  const kT = splat(energy.thermalEnergy);
  const volume = splat(energy.particleVolume);
  for (let index = begin; index < end; index++) {
    const strip = stripAt(scratch, lattice, CELLS, index);
    const bytes = strip.bytes;
    const rho = density + strip.offset;
    const mu = potentials + strip.offset;
    for (let x: usize = 0; x < bytes; x += PAIR) storePair(mu + x, kT * logarithm(loadPair(rho + x)));
    if (energy.particleVolume > 0) {
      for (let x: usize = 0; x < bytes; x += PAIR) {
        const e = volume * loadPair(rho + x);
        const free = splat(1) - e;
        addPair(mu + x, (kT * e * (splat(8) + e * (splat(3) * e - splat(9)))) / (free * free * free));
      }
    }
    if (energy.potential) {
      const external = energy.potential + strip.offset;
      for (let x: usize = 0; x < bytes; x += PAIR) addPair(mu + x, loadPair(external + x));
    }
    if (energy.response) {
      const response = energy.response + boxOffset(energy.box, strip);
      const reaction = energy.reaction + boxOffset(energy.box, strip);
      for (let x: usize = 0; x < bytes; x += PAIR)
        addPair(mu + x, splat(0.5) * (loadPair(response + x) + loadPair(reaction + x)));
    }
  }
}

export function energyDensities(
  begin: i32,
  end: i32,
  scratch: usize,
  lattice: Lattice,
  energy: FreeEnergy,
  density: usize,
  energies: usize,
): void {
  for (let index = begin; index < end; index++) {
    const strip = stripAt(scratch, lattice, CELLS, index);
    for (let x: usize = 0; x < strip.bytes; x += PAIR) {
      const at = strip.offset + x;
      const rho = loadPair(density + at);
      const e = splat(energy.particleVolume) * rho;
      const free = splat(1) - e;
      const repulsion = (e * (splat(4) - splat(3) * e)) / (free * free);
      let each = splat(energy.thermalEnergy) * (logarithm(rho) - splat(1) + repulsion);
      if (energy.potential) each += loadPair(energy.potential + at);
      if (energy.response) each += splat(0.5) * loadPair(energy.response + boxOffset(energy.box, strip) + x);
      storePair(energies + at, rho * each);
    }
  }
}

/** Copies the cells into the box, and leaves what surrounds them. */
export function embed(
  begin: i32,
  end: i32,
  scratch: usize,
  lattice: Lattice,
  box: Box,
  density: usize,
  boxed: usize,
): void {
  for (let index = begin; index < end; index++) {
    const strip = stripAt(scratch, lattice, CELLS, index);
    const from = density + strip.offset;
    const to = boxed + boxOffset(box, strip);
    const last = strip.bytes - DOUBLE;
    for (let x: usize = 0; x < last; x += PAIR) storePair(to + x, loadPair(from + x));
    store<f64>(to + last, load<f64>(from + last));
  }
}

/** Multiplies complex modes by real factors. */
export function weighModes(begin: i32, end: i32, spectrum: usize, factors: usize): void {
  for (let mode = begin; mode < end; mode++) {
    const at = entry(spectrum, 2 * mode);
    storePair(at, loadPair(at) * v128.load64_splat(entry(factors, mode)));
  }
}

/** Over pairs, turns s into g(s) = Σ powers[n] sⁿ⁺¹ + logFactor ln(1 − s), and gives weighted = g′(s) ρ. */
export function respond(
  begin: i32,
  end: i32,
  powers: StaticArray<f64>,
  logFactor: f64,
  density: usize,
  smoothed: usize,
  weighted: usize,
): void {
  for (let i = 2 * begin; i < 2 * end; i += 2) {
    const s = loadPair(entry(smoothed, i));
    let value = splat(0);
    let slope = splat(0);
    for (let n = powers.length; n > 0; n--) {
      value = (value + splat(powers[n - 1])) * s;
      slope = slope * s + splat(n * powers[n - 1]);
    }
    if (logFactor != 0) {
      const free = splat(1) - s;
      // A mask of ones is NaN.
      value += splat(logFactor) * (logarithm(free) | f64x2.le(free, splat(0)));
      slope -= splat(logFactor) / free;
    }
    storePair(entry(smoothed, i), value);
    storePair(entry(weighted, i), slope * loadPair(entry(density, i)));
  }
}

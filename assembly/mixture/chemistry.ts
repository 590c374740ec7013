// Reactions as counts of events in each cell (Kim et al. 2018, section III B).
import {
  entry,
  loadPair,
  loadSingles,
  NEGLIGIBLE,
  PAIR,
  positivePart,
  splat,
  squareRoot,
  storePair,
} from "../simd/lanes";
import { Mesh, rowBytes, rowOffset } from "../simd/mesh";
import { fill, storeCombination } from "../simd/rows";
import { Composition, numberScale } from "./cells";
import { list, List, single, Single } from "./maxwell-stefan";
import { pieceBytes, ROW } from "./pieces";

/** One direction of a reaction. */
@unmanaged
export class Channel {
  /** The rate constant times the volume and the time over which events are counted. */
  scale: f64;
  /** A species for each reacting molecule, equal ones together. */
  reactants: StaticArray<i32>;
  expected: usize;
  /** Given the counts expected in the first half step, the result is max(2λ − those, 0). */
  earlier: usize;
}

@unmanaged
export class RateLaw {
  /** Whether rates follow the activities x_s γ_s, or else the number densities. */
  activities: bool;
  /** The number density of one molecule in a cell, so that none reacts with itself; 0 for no such correction. */
  oneMolecule: f64;
}

/** With the excess free energy ½ xᵀHx, the spare list gets γ_s = exp((Hx)_s − ½ xᵀHx). */
function storeActivityCoefficients(composition: Composition, scratch: usize, bytes: usize): void {
  const n = composition.species.count;
  const densities = list(scratch, n, List.moleFractions);
  const total = single(scratch, n, Single.numberDensity);
  const energy = single(scratch, n, Single.sum);
  const coefficients = list(scratch, n, List.spare);
  fill(energy, bytes, 0);
  for (let s = 0; s < n; s++) {
    const own = coefficients + s * ROW;
    storeCombination(own, bytes, n, entry(composition.species.hessian, s * n), densities, ROW);
    for (let x: usize = 0; x < bytes; x += PAIR) {
      const overTotal = splat(1) / loadPair(total + x);
      const slope = loadPair(own + x) * overTotal;
      storePair(own + x, slope);
      storePair(energy + x, loadPair(energy + x) + splat(0.5) * slope * loadPair(densities + s * ROW + x) * overTotal);
    }
  }
  for (let s = 0; s < n; s++) {
    const own = coefficients + s * ROW;
    for (let i = 0; entry(0, i) < bytes; i++) {
      store<f64>(entry(own, i), Math.exp(load<f64>(entry(own, i)) - load<f64>(entry(energy, i))));
    }
  }
}

/** Molecules are drawn without replacement: the k-th comes from those of its kind that are left, among N − k. */
function storePropensity(composition: Composition, law: RateLaw, channel: Channel, scratch: usize, bytes: usize): void {
  const n = composition.species.count;
  const propensity = single(scratch, n, Single.scale);
  const total = single(scratch, n, Single.numberDensity);
  fill(propensity, bytes, channel.scale);
  for (let k = 0, taken = 0; k < channel.reactants.length; k++) {
    const s = channel.reactants[k];
    taken = k > 0 && s == channel.reactants[k - 1] ? taken + 1 : 0;
    const density = list(scratch, n, List.moleFractions) + s * ROW;
    const coefficient = composition.species.hessian ? list(scratch, n, List.spare) + s * ROW : 0;
    for (let x: usize = 0; x < bytes; x += PAIR) {
      let term = positivePart(loadPair(density + x) - splat(taken * law.oneMolecule));
      if (law.activities) {
        term /= f64x2.pmax(loadPair(total + x) - splat(k * law.oneMolecule), splat(law.oneMolecule + NEGLIGIBLE));
        if (coefficient) term *= loadPair(coefficient + x);
      }
      storePair(propensity + x, loadPair(propensity + x) * term);
    }
  }
}

/** The pieces cover `entries` entries from entry (0, 0, 0). */
export function expectedCounts(
  begin: i32,
  end: i32,
  scratch: usize,
  composition: Composition,
  law: RateLaw,
  channels: StaticArray<Channel>,
  entries: i32,
): void {
  const n = composition.species.count;
  const total = single(scratch, n, Single.numberDensity);
  const propensity = single(scratch, n, Single.scale);
  for (let piece = begin; piece < end; piece++) {
    const offset = piece * ROW;
    const bytes = pieceBytes(piece, entries);
    fill(total, bytes, NEGLIGIBLE);
    for (let s = 0; s < n; s++) {
      const field = composition.fields[s] + offset;
      const density = list(scratch, n, List.moleFractions) + s * ROW;
      const scale = splat(numberScale(composition, s));
      for (let x: usize = 0; x < bytes; x += PAIR) {
        const present = positivePart(scale * loadPair(field + x));
        storePair(density + x, present);
        storePair(total + x, loadPair(total + x) + present);
      }
    }
    if (law.activities && composition.species.hessian) storeActivityCoefficients(composition, scratch, bytes);
    for (let r = 0; r < channels.length; r++) {
      const expected = channels[r].expected + offset;
      const earlier = channels[r].earlier;
      storePropensity(composition, law, channels[r], scratch, bytes);
      for (let x: usize = 0; x < bytes; x += PAIR) {
        const mean = loadPair(propensity + x);
        storePair(expected + x, earlier ? positivePart(mean + mean - loadPair(earlier + offset + x)) : mean);
      }
    }
  }
}

/** counts = λ + √λ ξ, over pairs. */
export function langevinCounts(begin: i32, end: i32, counts: usize, expected: usize, normals: usize): void {
  for (let i = 2 * begin; i < 2 * end; i += 2) {
    const mean = loadPair(entry(expected, i));
    storePair(entry(counts, i), mean + squareRoot(mean) * loadSingles(normals + 4 * i));
  }
}

/** One event of a channel changes a field by this much. */
@unmanaged
export class Change {
  field: usize;
  counts: usize;
  amount: f64;
}

export function applyCounts(begin: i32, end: i32, mesh: Mesh, changes: StaticArray<Change>): void {
  const bytes = rowBytes(mesh);
  for (let row = begin; row < end; row++) {
    const offset = rowOffset(mesh, row);
    for (let k = 0; k < changes.length; k++) {
      const field = changes[k].field + offset;
      const counts = changes[k].counts + offset;
      const amount = splat(changes[k].amount);
      for (let x: usize = 0; x < bytes; x += PAIR)
        storePair(field + x, loadPair(field + x) + amount * loadPair(counts + x));
    }
  }
}

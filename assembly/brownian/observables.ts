// Sums over particles for the observables. Particles of one species are consecutive: species s is [starts[s], starts[s + 1]).
import { integerAt, numberAt, vectorAt } from "../particles/box";
import { Cells, particleAt, rowStart } from "../particles/cells";
import { batchOf, collectNeighbours, findRuns, Neighbours, NEIGHBOURS, Search } from "../particles/neighbours";
import { swapped } from "../simd/complex";
import { addPair, entry, firstLanes, loadPair, PAIR, secondLanes, splat, squareRoot, storePair } from "../simd/lanes";

/** @inline */
function increment(counts: usize, index: i32): void {
  atomic.add<i32>(counts + 4 * (index as usize), 1);
}

/**
 * Counts each pair within the cutoff once, in counts[(a · kinds + b) · bins + bin], where a and b are the values of its
 * two particles, in either order. Whole numbers add alike in any order.
 */
export function countPairs(
  begin: i32,
  end: i32,
  scratch: usize,
  cells: Cells,
  kinds: i32,
  bins: i32,
  counts: usize,
): void {
  const search = changetype<Search>(scratch);
  const perLength = splat(bins / cells.cutoff);
  for (let line = begin * cells.ny; line < end * cells.ny; line++) {
    for (let slot = rowStart(cells, line), stop = rowStart(cells, line + 1); slot < stop; slot++) {
      const ownRow = splat(particleAt(cells, slot).value * kinds);
      findRuns(cells, slot, line % cells.ny, line / cells.ny, search);
      while (search.next < search.top) {
        const top = collectNeighbours(cells, search);
        for (let at = batchOf(search); at < top; at += NEIGHBOURS) {
          const pair = changetype<Neighbours>(at);
          const bin = f64x2.floor(squareRoot(pair.squared) * perLength);
          const inside = i64x2.bitmask(f64x2.lt(bin, splat(bins)));
          const index = i32x4.trunc_sat_f64x2_s_zero((ownRow + pair.value) * splat(bins) + bin);
          if (inside & 1) increment(counts, i32x4.extract_lane(index, 0));
          if (inside & 2) increment(counts, i32x4.extract_lane(index, 1));
        }
      }
    }
  }
}

/** Adds to sums[s · bins + bin] the particles of species s in each layer of a periodic or walled axis. */
export function countLayers(
  begin: i32,
  end: i32,
  starts: usize,
  positions: usize,
  axis: i32,
  length: f64,
  periodic: bool,
  bins: i32,
  sums: usize,
): void {
  for (let species = begin; species < end; species++) {
    for (let i = integerAt(starts, species); i < integerAt(starts, species + 1); i++) {
      const fraction = numberAt(positions, 3 * i + axis) / length;
      const bin = (bins * (periodic ? fraction - floor(fraction) : fraction)) as i32;
      const at = entry(sums, species * bins + max(0, min(bins - 1, bin)));
      store<f64>(at, load<f64>(at) + 1);
    }
  }
}

/** For each species, the sums of d = position − origin and of d², by component: six numbers. */
export function sumDisplacements(
  begin: i32,
  end: i32,
  starts: usize,
  positions: usize,
  origins: usize,
  sums: usize,
): void {
  for (let species = begin; species < end; species++) {
    let plane = splat(0);
    let planeSquares = splat(0);
    let height = 0.0;
    let heightSquares = 0.0;
    for (let i = integerAt(starts, species); i < integerAt(starts, species + 1); i++) {
      const d = loadPair(entry(positions, 3 * i)) - loadPair(entry(origins, 3 * i));
      const dz = vectorAt(positions, i).z - vectorAt(origins, i).z;
      plane += d;
      planeSquares += d * d;
      height += dz;
      heightSquares += dz * dz;
    }
    storePair(entry(sums, 6 * species), plane);
    store<f64>(entry(sums, 6 * species + 2), height);
    storePair(entry(sums, 6 * species + 3), planeSquares);
    store<f64>(entry(sums, 6 * species + 5), heightSquares);
  }
}

/** @inline */
function times(a: v128, b: v128): v128 {
  return firstLanes(a, a) * b + secondLanes(a, a) * swapped(b) * f64x2(-1, 1);
}

/** Where a particle's exp(2πi m x/L) starts along an axis, for m from 0 to `highest`. @inline */
function phasesAt(phases: usize, highest: i32, particle: i32, axis: i32): usize {
  return phases + PAIR * (((3 * particle + axis) * (highest + 1)) as usize);
}

export function tabulatePhases(
  begin: i32,
  end: i32,
  positions: usize,
  size: StaticArray<f64>,
  highest: i32,
  phases: usize,
): void {
  for (let i = begin; i < end; i++) {
    for (let axis = 0; axis < 3; axis++) {
      const turns = numberAt(positions, 3 * i + axis) / size[axis];
      const angle = 2 * Math.PI * (turns - nearest(turns));
      const step = f64x2(Math.cos(angle), Math.sin(angle));
      const line = phasesAt(phases, highest, i, axis);
      for (let m = 0, phase = f64x2(1, 0); m <= highest; m++, phase = times(phase, step))
        storePair(line + PAIR * m, phase);
    }
  }
}

/** @inline */
function phaseOf(phases: usize, highest: i32, particle: i32, axis: i32, mode: i32): v128 {
  return loadPair(phasesAt(phases, highest, particle, axis) + PAIR * abs(mode)) * f64x2(1, mode < 0 ? -1 : 1);
}

/** Σ weight · exp(ik·x) for rows of modes. Row r has (mx from 0 to rows[3r], rows[3r + 1], rows[3r + 2]). */
export function sumModes(
  begin: i32,
  end: i32,
  count: i32,
  weights: usize,
  phases: usize,
  highest: i32,
  rows: usize,
  amplitudes: usize,
): void {
  for (let row = begin; row < end; row++) {
    const line = amplitudes + PAIR * row * (highest + 1);
    const bytes = PAIR * (integerAt(rows, 3 * row) + 1);
    const my = integerAt(rows, 3 * row + 1);
    const mz = integerAt(rows, 3 * row + 2);
    memory.fill(line, 0, bytes);
    for (let i = 0; i < count; i++) {
      const across =
        splat(numberAt(weights, i)) * times(phaseOf(phases, highest, i, 1, my), phaseOf(phases, highest, i, 2, mz));
      const along = phasesAt(phases, highest, i, 0);
      for (let at: usize = 0; at < bytes; at += PAIR) addPair(line + at, times(across, loadPair(along + at)));
    }
  }
}

// What the walls of a slab add at each charge, with no grid: a linear potential, and the waves of their patterns,
//   Re (below · exp(−kz) + above · exp(−k(H − z))) exp(i k·r).
import { numberAt, setVector, vectorAt } from "../particles/box";
import { Cells, particleAt } from "../particles/cells";
import { swapped } from "../simd/complex";
import { decay } from "../simd/exponential";
import { DOUBLE, entry, firstLanes, loadPair, PAIR, secondLanes, splat, storePair } from "../simd/lanes";

@unmanaged
class Wave {
  below: v128;
  above: v128;
  /** (kx, ky) */
  vector: v128;
  k: f64;
  /** Whole waves along each axis, counted from −mostX and −mostY. */
  column: i32;
  row: i32;
}

@unmanaged
export class Waves {
  /** By ascending k. */
  waves: usize;
  count: i32;
  mostX: i32;
  mostY: i32;
}

/** A wave that has decayed by this exponent is below round-off. */
const SPENT: f64 = 36;

/** @inline */
function times(a: v128, b: v128): v128 {
  return firstLanes(a, a) * b + secondLanes(a, a) * swapped(b) * f64x2(-1, 1);
}

/** exp(i m angle) for m from −most to most. */
function fillPhases(table: usize, most: i32, angle: f64): void {
  const step = f64x2(Math.cos(angle), Math.sin(angle));
  for (let m = 0, phase = f64x2(1, 0); m <= most; m++, phase = times(phase, step)) {
    storePair(table + PAIR * (most + m), phase);
    storePair(table + PAIR * (most - m), phase * f64x2(1, -1));
  }
}

/** By slot. `fromWaves` gets the potential of the waves alone, if there are any. */
export function addWallField(
  begin: i32,
  end: i32,
  scratch: usize,
  cells: Cells,
  offset: f64,
  slope: f64,
  pattern: Waves,
  potentials: usize,
  gradients: usize,
  fromWaves: usize,
): void {
  const box = cells.box;
  const phasesY = scratch + PAIR * (2 * pattern.mostX + 1);
  for (let slot = begin; slot < end; slot++) {
    const point = particleAt(cells, slot);
    let across = splat(0);
    let potential = 0.0;
    let along = slope;
    if (pattern.count > 0) {
      fillPhases(scratch, pattern.mostX, (2 * Math.PI * point.x) / box.ax);
      fillPhases(phasesY, pattern.mostY, (2 * Math.PI * point.y) / box.by);
      const nearest = min(point.z, box.cz - point.z);
      for (let index = 0; index < pattern.count; index++) {
        const wave = changetype<Wave>(pattern.waves + 4 * PAIR * (index as usize));
        if (wave.k * nearest > SPENT) break;
        const decays = decay(splat(wave.k) * f64x2(point.z, box.cz - point.z));
        const below = wave.below * firstLanes(decays, decays);
        const above = wave.above * secondLanes(decays, decays);
        const phase = times(loadPair(scratch + PAIR * wave.column), loadPair(phasesY + PAIR * wave.row));
        const value = times(phase, above + below);
        potential += f64x2.extract_lane(value, 0);
        across -= wave.vector * secondLanes(value, value);
        along += wave.k * f64x2.extract_lane(times(phase, above - below), 0);
      }
      store<f64>(entry(fromWaves, slot), potential);
    }
    const g = vectorAt(gradients, slot);
    setVector(g, g.x + f64x2.extract_lane(across, 0), g.y + f64x2.extract_lane(across, 1), g.z + along);
    store<f64>(entry(potentials, slot), numberAt(potentials, slot) + potential + offset + slope * point.z);
  }
}

/** Σ q a, for every `stride`th number a from `values` on. */
export function chargeMoment(count: i32, charges: usize, values: usize, stride: i32): f64 {
  let sum = 0.0;
  for (let i = 0; i < count; i++) sum += numberAt(charges, i) * load<f64>(values + DOUBLE * stride * i);
  return sum;
}

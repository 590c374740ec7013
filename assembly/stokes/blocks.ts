// The mobility of one body's blobs as L Lᵀ. L is stored by rows, each only up to its diagonal.
import { addPair, entry, laneSum, loadPair, splat } from "../simd/lanes";
import { at, firstBlob, rotate } from "./bodies";
import { SPHERE, VECTOR } from "./spheres";
import { sumVelocities } from "./translation";

/** A pivot below this share of its diagonal entry is round-off. */
const LEAST_PIVOT: f64 = 1e-13;

/** @inline */
function dot(a: usize, b: usize, length: i32): f64 {
  let even = splat(0);
  let odd = splat(0);
  let k = 0;
  for (; k + 4 <= length; k += 4) {
    even += loadPair(entry(a, k)) * loadPair(entry(b, k));
    odd += loadPair(entry(a, k + 2)) * loadPair(entry(b, k + 2));
  }
  let sum = laneSum(even + odd);
  for (; k < length; k++) sum += at(a, k) * at(b, k);
  return sum;
}

/** Overwrites the first values with L⁻¹ times them. */
function substitute(factor: usize, values: usize, length: i32): void {
  for (let i = 0; i < length; factor = entry(factor, ++i))
    store<f64>(entry(values, i), (at(values, i) - dot(factor, values, i)) / at(factor, i));
}

/**
 * Factors the block of each listed body, with `seepage` added to its diagonal. The first entry of a singular one is NaN.
 * Scratch: a vector, and one for each blob of the largest body.
 */
export function factorBlocks(
  begin: i32,
  end: i32,
  scratch: usize,
  bodies: usize,
  factors: usize,
  starts: usize,
  spheres: usize,
  seepage: usize,
  scale: f64,
  wall: bool,
): void {
  const column = scratch + VECTOR;
  for (let index = begin; index < end; index++) {
    const body = load<i32>(bodies + 4 * index);
    const first = firstBlob(starts, body);
    const own = spheres + first * SPHERE;
    const factor = load<usize>(factors + 4 * body);
    for (let i = 0, row = factor; i < 3 * (firstBlob(starts, body + 1) - first); row = entry(row, ++i)) {
      const blob = i / 3;
      for (let axis = 0; axis < 3; axis++) store<f64>(entry(scratch, axis), axis === i % 3 ? 1 : 0);
      sumVelocities(0, blob / 2 + 1, column, own, blob + 1, own + blob * SPHERE, scratch, 1, scale, wall);
      memory.copy(row, column, 8 * i);
      substitute(factor, row, i);
      const diagonal = at(column, i) + at(seepage, 3 * first + i);
      const pivot = diagonal - dot(row, row, i);
      store<f64>(entry(row, i), sqrt(pivot));
      if (!(pivot > LEAST_PIVOT * diagonal)) store<f64>(factor, NaN);
    }
  }
}

/** Overwrites velocities with the forces that each body alone would need. With `rotations`, L is in the body's frame. */
export function solveBlocks(
  begin: i32,
  end: i32,
  values: usize,
  factors: usize,
  starts: usize,
  rotations: usize,
): void {
  for (let body = begin; body < end; body++) {
    const own = values + firstBlob(starts, body) * VECTOR;
    const length = 3 * (firstBlob(starts, body + 1) - firstBlob(starts, body));
    const factor = load<usize>(factors + 4 * body);
    const rotation = entry(rotations, 9 * body);
    if (rotations) for (let i = 0; i < length; i += 3) rotate(entry(own, i), rotation, entry(own, i), true);
    substitute(factor, own, length);
    for (let i = length - 1; i >= 0; i--) {
      const row = entry(factor, (i * (i + 1)) >> 1);
      const value = at(own, i) / at(row, i);
      store<f64>(entry(own, i), value);
      for (let k = 0; k + 1 < i; k += 2) addPair(entry(own, k), splat(-value) * loadPair(entry(row, k)));
      if (i & 1) store<f64>(entry(own, i - 1), at(own, i - 1) - value * at(row, i - 1));
    }
    if (rotations) for (let i = 0; i < length; i += 3) rotate(entry(own, i), rotation, entry(own, i), false);
  }
}

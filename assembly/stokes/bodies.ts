// Rigid bodies of blobs. Body p owns the blobs from starts[p] up to starts[p + 1]; an arm leads from its tracking point to
// a blob. A motion is (u, ω) and a load (f, τ). K gives the blobs' velocities from a motion, and Kᵀ a load from their forces.
import { entry } from "../simd/lanes";
import { VECTOR } from "./spheres";

/** @inline */
export function at(array: usize, index: i32): f64 {
  return load<f64>(entry(array, index));
}

/** @inline */
export function firstBlob(starts: usize, body: i32): i32 {
  return load<i32>(starts + 4 * body);
}

/** result = R vector, for R stored by rows, or Rᵀ vector if `back`. The two may be the same. @inline */
export function rotate(result: usize, rotation: usize, vector: usize, back: bool): void {
  const x = at(vector, 0);
  const y = at(vector, 1);
  const z = at(vector, 2);
  const column = back ? 3 : 1;
  for (let axis = 0; axis < 3; axis++) {
    const row = entry(rotation, back ? axis : 3 * axis);
    store<f64>(entry(result, axis), at(row, 0) * x + at(row, column) * y + at(row, 2 * column) * z);
  }
}

/** From each body's position and rotation, and the blobs in its own frame. */
export function placeBlobs(
  begin: i32,
  end: i32,
  blobs: usize,
  arms: usize,
  starts: usize,
  positions: usize,
  rotations: usize,
  reference: usize,
): void {
  for (let body = begin; body < end; body++) {
    for (let blob = firstBlob(starts, body); blob < firstBlob(starts, body + 1); blob++) {
      rotate(arms + blob * VECTOR, entry(rotations, 9 * body), reference + blob * VECTOR, false);
      for (let axis = 0; axis < 3; axis++)
        store<f64>(entry(blobs, 3 * blob + axis), at(positions, 3 * body + axis) + at(arms, 3 * blob + axis));
    }
  }
}

/** result = base + sign · K motions */
export function addRigidMotion(
  begin: i32,
  end: i32,
  result: usize,
  base: usize,
  sign: f64,
  motions: usize,
  starts: usize,
  arms: usize,
): void {
  for (let body = begin; body < end; body++) {
    const motion = entry(motions, 6 * body);
    for (let first = 3 * firstBlob(starts, body); first < 3 * firstBlob(starts, body + 1); first += 3) {
      for (let a = 0, b = 1, c = 2; a < 3; b = c, c = a++) {
        const velocity =
          at(motion, a) + at(motion, 3 + b) * at(arms, first + c) - at(motion, 3 + c) * at(arms, first + b);
        store<f64>(entry(result, first + a), at(base, first + a) + sign * velocity);
      }
    }
  }
}

/** loads = Kᵀ forces */
export function sumLoads(begin: i32, end: i32, loads: usize, forces: usize, starts: usize, arms: usize): void {
  for (let body = begin; body < end; body++) {
    for (let a = 0, b = 1, c = 2; a < 3; b = c, c = a++) {
      let force = 0.0;
      let torque = 0.0;
      for (let first = 3 * firstBlob(starts, body); first < 3 * firstBlob(starts, body + 1); first += 3) {
        force += at(forces, first + a);
        torque += at(arms, first + b) * at(forces, first + c) - at(arms, first + c) * at(forces, first + b);
      }
      store<f64>(entry(loads, 6 * body + a), force);
      store<f64>(entry(loads, 6 * body + 3 + a), torque);
    }
  }
}

/** result += sign · A vectors, with a 6 × 6 matrix A for each body. */
export function addBlockProducts(
  begin: i32,
  end: i32,
  result: usize,
  sign: f64,
  matrices: usize,
  vectors: usize,
): void {
  for (let row = 6 * begin; row < 6 * end; row++) {
    let sum = 0.0;
    for (let j = 0; j < 6; j++) sum += at(matrices, 6 * row + j) * at(vectors, row - (row % 6) + j);
    store<f64>(entry(result, row), at(result, row) + sign * sum);
  }
}

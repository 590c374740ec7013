import { DOUBLE, entry, gatherPair, scatterPair } from "../simd/lanes";

/** Bytes in a vector of three, and in a sphere: x, y, z, radius, damping. */
export const VECTOR: usize = 24;
export const SPHERE: usize = 40;

/**
 * A sphere that crosses the wall is lifted clear of it, and its mobility damped by its height over its radius. That
 * keeps the matrix positive (Balboa Usabiaga et al. 2017).
 */
export function placeSpheres(begin: i32, end: i32, spheres: usize, positions: usize, radii: usize, wall: bool): void {
  for (let i = begin; i < end; i++) {
    const sphere = spheres + i * SPHERE;
    const radius = load<f64>(entry(radii, i));
    const height = load<f64>(positions + i * VECTOR, 16);
    v128.store(sphere, v128.load(positions + i * VECTOR));
    store<f64>(sphere, wall ? max(height, radius) : height, 16);
    store<f64>(sphere, radius, 24);
    store<f64>(sphere, !wall || height >= radius ? 1 : height > 0 ? height / radius : 0, 32);
  }
}

/** Entry `index` of a record, in both lanes. @inline */
export function both(record: usize, index: i32): v128 {
  return v128.load64_splat(record + index * DOUBLE);
}

/** Entry `index` of a record and of the next, or of the same one again if `paired` is 0. @inline */
export function two(record: usize, index: i32, bytes: usize, paired: usize): v128 {
  return gatherPair(record + index * DOUBLE, paired * bytes);
}

/** @inline */
export function storeVectors(address: usize, paired: usize, x: v128, y: v128, z: v128): void {
  scatterPair(address, paired * VECTOR, x);
  scatterPair(address + DOUBLE, paired * VECTOR, y);
  scatterPair(address + 2 * DOUBLE, paired * VECTOR, z);
}

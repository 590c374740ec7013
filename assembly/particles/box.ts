// A box in its own frame: a = (ax, 0, 0), b = (bx, by, 0), c = (cx, cy, cz). Its images tile space as the bricks
// [0, ax) × [0, by) × [0, cz) do, so a tilt shows only in the shifts between images.
import { DOUBLE, entry } from "../simd/lanes";

@unmanaged
export class Box {
  ax: f64;
  bx: f64;
  by: f64;
  cx: f64;
  cy: f64;
  cz: f64;
  /** No images along c. */
  slab: bool;
}

@unmanaged
export class Vector {
  x: f64;
  y: f64;
  z: f64;
}

/** Vector `index` of a flat array [x0, y0, z0, x1, …]. @inline */
export function vectorAt(array: usize, index: i32): Vector {
  return changetype<Vector>(array + 3 * DOUBLE * (index as usize));
}

/** @inline */
export function numberAt(array: usize, index: i32): f64 {
  return load<f64>(entry(array, index));
}

/** @inline */
export function integerAt(array: usize, index: i32): i32 {
  return load<i32>(array + ((index as usize) << 2));
}

/** @inline */
export function setInteger(array: usize, index: i32, value: i32): void {
  store<i32>(array + ((index as usize) << 2), value);
}

/** @inline */
export function setVector(vector: Vector, x: f64, y: f64, z: f64): void {
  vector.x = x;
  vector.y = y;
  vector.z = z;
}

/** @inline */
export function squaredLength(x: f64, y: f64, z: f64): f64 {
  return x * x + y * y + z * z;
}

/** A vector shorter than this is its own nearest image. @inline */
export function innerRadius(box: Box): f64 {
  return 0.5 * min(min(box.ax, box.by), box.cz);
}

/** d ← d − i a − j b − k c. @inline */
function shift(box: Box, d: Vector, i: f64, j: f64, k: f64): void {
  setVector(d, d.x - i * box.ax - j * box.bx - k * box.cx, d.y - j * box.by - k * box.cy, d.z - k * box.cz);
}

/** Moves a point into the brick. @inline */
export function wrap(box: Box, point: Vector): void {
  if (!box.slab) shift(box, point, 0, 0, floor(point.z / box.cz));
  shift(box, point, 0, floor(point.y / box.by), 0);
  shift(box, point, floor(point.x / box.ax), 0, 0);
}

/** Replaces a separation by its shortest image. The box's vectors must be the shortest that span its lattice. */
export function nearestImage(box: Box, d: Vector): void {
  if (!box.slab) shift(box, d, 0, 0, nearest(d.z / box.cz));
  shift(box, d, 0, nearest(d.y / box.by), 0);
  shift(box, d, nearest(d.x / box.ax), 0, 0);
  const x = d.x;
  const y = d.y;
  const z = d.z;
  if (squaredLength(x, y, z) < innerRadius(box) * innerRadius(box)) return;
  const layers = box.slab ? 0.0 : 1.0;
  for (let k = -layers; k <= layers; k++) {
    for (let j = -2.0; j <= 2; j++) {
      const imageZ = z - k * box.cz;
      const imageY = y - j * box.by - k * box.cy;
      let imageX = x - j * box.bx - k * box.cx;
      imageX -= nearest(imageX / box.ax) * box.ax;
      if (squaredLength(imageX, imageY, imageZ) < squaredLength(d.x, d.y, d.z)) setVector(d, imageX, imageY, imageZ);
    }
  }
}

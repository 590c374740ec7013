// How kernels see a padded grid. A field is passed as the address of its entry (0, 0, 0).
import { DOUBLE, entry, loadPair } from "./lanes";

@unmanaged
export class Axis {
  cells: i32;
  /** Bytes between neighbours in a field of doubles; 0 on an axis beyond the dimension. */
  stride: usize;
  spacing: f64;
}

@unmanaged
export class Mesh {
  dimension: i32;
  /** Always three. */
  axes: StaticArray<Axis>;
}

/** The offset of a row along x; rows are numbered j + ny k. @inline */
export function rowOffset(mesh: Mesh, row: i32): usize {
  const ny = mesh.axes[1].cells;
  return (row % ny) * mesh.axes[1].stride + (row / ny) * mesh.axes[2].stride;
}

/** The index along an axis at which a row starts. @inline */
export function rowIndex(mesh: Mesh, row: i32, axis: i32): i32 {
  const ny = mesh.axes[1].cells;
  return axis == 0 ? 0 : axis == 1 ? row % ny : row / ny;
}

/** Loops step through this by pairs, so an odd row spills into its ghost cell. @inline */
export function rowBytes(mesh: Mesh): usize {
  return entry(0, mesh.axes[0].cells);
}

/** Zeroes the entry into which an odd row spills, so that sums over a padded array leave it out. @inline */
export function clearSpill(row: usize, bytes: usize): void {
  if (bytes & DOUBLE) store<f64>(row + bytes, 0);
}

/** The lower of the two other axes. @inline */
export function innerAxis(axis: i32): i32 {
  return axis == 0 ? 1 : 0;
}

/** The higher of the two other axes. @inline */
export function outerAxis(axis: i32): i32 {
  return axis == 2 ? 1 : 2;
}

/** A table over one axis, seen from the pair `x` bytes into a row. `alongRow` should be a constant. @inline */
export function tablePair(table: usize, alongRow: bool, x: usize): v128 {
  return alongRow ? loadPair(table + x) : v128.load64_splat(table);
}

/** 4 Δ_b times the difference along b of avg_b(q_a) · avg_a(v_b), the flux of a quantity on a-faces. @inline */
export function advectiveDifference(qa: usize, strideA: usize, vb: usize, strideB: usize): v128 {
  const here = loadPair(qa);
  const low = (loadPair(qa - strideB) + here) * (loadPair(vb - strideA) + loadPair(vb));
  const high = (here + loadPair(qa + strideB)) * (loadPair(vb + strideB - strideA) + loadPair(vb + strideB));
  return high - low;
}

// Kernels of this family take a padded array in pieces, ghosts and all, so that short rows waste nothing.
import { DOUBLE, entry } from "../simd/lanes";
import { Mesh } from "../simd/mesh";
import { fill } from "../simd/rows";
import { PIECE_LENGTH } from "./sizes";

/** Bytes in a row of scratch. */
export const ROW: usize = DOUBLE * PIECE_LENGTH;

/** The length of a piece, in a span of an even number of entries. @inline */
export function pieceBytes(piece: i32, entries: i32): usize {
  return entry(0, min(PIECE_LENGTH, entries - piece * PIECE_LENGTH));
}

/** A number that is the same on all faces of an axis but its two walls. */
@unmanaged
export class FaceTable {
  inside: f64;
  low: f64;
  high: f64;
}

/** Sets the entries of a piece that lie in one layer, which recurs every `period` bytes. */
function setLayer(row: usize, first: i32, bytes: i32, layer: i32, thickness: i32, period: i32, value: f64): void {
  for (let from = -((first - layer + period) % period); from < bytes; from += period) {
    for (let x = max(from, 0); x < min(from + thickness, bytes); x += DOUBLE as i32) store<f64>(row + x, value);
  }
}

/** A table's values for the piece that starts `first` bytes after entry (0, 0, 0). */
export function storeFaceTable(row: usize, first: usize, bytes: usize, mesh: Mesh, axis: i32, table: FaceTable): void {
  fill(row, bytes, table.inside);
  const stride = mesh.axes[axis].stride as i32;
  const cells = mesh.axes[axis].cells;
  const period = axis + 1 < mesh.dimension ? (mesh.axes[axis + 1].stride as i32) : (cells + 2) * stride;
  if (table.low != table.inside) setLayer(row, first as i32, bytes as i32, 0, stride, period, table.low);
  if (table.high != table.inside) setLayer(row, first as i32, bytes as i32, cells * stride, stride, period, table.high);
}

// The unit of work is a strip: a piece of a row, so that a single long row can be shared among threads too.
import { DOUBLE, entry, loadPair, PAIR, storePair } from "../simd/lanes";
import { fill } from "../simd/rows";
import { ROW_BYTES, STRIP_LENGTH } from "./sizes";

export const ROW: usize = ROW_BYTES;
/** In place of the axis on whose faces a field lies. */
export const CELLS: i32 = -1;

@unmanaged
export class Direction {
  cells: i32;
  /** Bytes between neighbours; 0 beyond the dimension. */
  stride: usize;
  periodic: bool;
  /** Whether nothing crosses that side. */
  closedLow: bool;
  closedHigh: bool;
}

@unmanaged
export class Lattice {
  dimension: i32;
  x: Direction;
  y: Direction;
  z: Direction;
}

@unmanaged
export class Strip {
  i: i32;
  j: i32;
  k: i32;
  count: i32;
  bytes: usize;
  /** From entry (0, 0, 0). */
  offset: usize;
}

@unmanaged
export class Shift {
  x: i32;
  y: i32;
  z: i32;
}

/** @inline */
export function directionOf(lattice: Lattice, axis: i32): Direction {
  return axis == 0 ? lattice.x : axis == 1 ? lattice.y : lattice.z;
}

/** @inline */
export function positionAlong(strip: Strip, axis: i32): i32 {
  return axis == 0 ? strip.i : axis == 1 ? strip.j : strip.k;
}

/** Describes a strip in the first row of the scratch. Faces run from 0 to n on their axis, even a periodic one. @inline */
export function stripAt(scratch: usize, lattice: Lattice, faceAxis: i32, index: i32): Strip {
  const strip = changetype<Strip>(scratch);
  const ny = lattice.y.cells + i32(faceAxis == 1);
  const nz = lattice.z.cells + i32(faceAxis == 2);
  const plane = index / ny;
  const piece = plane / nz;
  strip.i = piece * STRIP_LENGTH;
  strip.j = index - plane * ny;
  strip.k = plane - piece * nz;
  strip.count = min(STRIP_LENGTH, lattice.x.cells + i32(faceAxis == 0) - strip.i);
  strip.bytes = entry(0, strip.count);
  strip.offset = entry(0, strip.i) + strip.j * lattice.y.stride + strip.k * lattice.z.stride;
  return strip;
}

/** The index that stands for a position, or −1 beyond a side. @inline */
function wrapped(direction: Direction, onFaces: bool, position: i32): i32 {
  const n = direction.cells;
  if ((position as u32) < (n as u32)) return position;
  if (!direction.periodic) return onFaces && position == n ? n : -1;
  while (position < 0) position += n;
  while (position >= n) position -= n;
  return position;
}

/** A field under a shifted strip, 0 beyond the sides. It needs no ghosts, and is in place or in the spare row. @inline */
export function shifted(
  lattice: Lattice,
  strip: Strip,
  field: usize,
  faceAxis: i32,
  shift: Shift,
  spare: usize,
): usize {
  const j = wrapped(lattice.y, faceAxis == 1, strip.j + shift.y);
  const k = wrapped(lattice.z, faceAxis == 2, strip.k + shift.z);
  if (j < 0 || k < 0) {
    fill(spare, strip.bytes, 0);
    return spare;
  }
  const row = field + j * lattice.y.stride + k * lattice.z.stride;
  const first = strip.i + shift.x;
  const low = min(max(0, -first), strip.count);
  const high = max(low, min(strip.count, lattice.x.cells - first));
  if (low == 0 && high == strip.count) return entry(row, first);
  const source = entry(row, first);
  for (let x = entry(0, low), stop = entry(0, high); x < stop; x += PAIR) storePair(spare + x, loadPair(source + x));
  for (let i = low ? 0 : high; i < strip.count; i = i + 1 == low ? high : i + 1) {
    const from = wrapped(lattice.x, faceAxis == 0, first + i);
    store<f64>(entry(spare, i), from < 0 ? 0 : load<f64>(entry(row, from)));
  }
  return spare;
}

/** Zeroes those of `count` faces, from `first` on along x or at `first` along another axis, that lie on closed sides. @inline */
export function clearClosedFaces(row: usize, count: i32, direction: Direction, first: i32): void {
  if (direction.stride == DOUBLE) {
    if (direction.closedLow && first == 0) store<f64>(row, 0);
    if (direction.closedHigh && first + count > direction.cells) store<f64>(entry(row, count - 1), 0);
  } else if ((direction.closedLow && first == 0) || (direction.closedHigh && first == direction.cells)) {
    fill(row, entry(0, count), 0);
  }
}

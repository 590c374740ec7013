// Every stencil lies along one axis, so edges and corners need no ghosts.
import { DOUBLE, loadPair, PAIR, splat, storePair } from "../simd/lanes";
import { CELLS, Direction, directionOf, Lattice, positionAlong, stripAt } from "./strips";

@unmanaged
export class Ghosted {
  field: usize;
  depth: i32;
  /** The value in the reservoir on each side, as 2 · axis + side. */
  reservoirs: StaticArray<f64>;
}

/** Periodic images, mirror images beyond a closed side, or the reservoir's value. `line` is at position 0. @inline */
function fillSide(line: usize, bytes: usize, direction: Direction, side: i32, depth: i32, reservoir: f64): void {
  const n = direction.cells;
  const open = !direction.periodic && !(side ? direction.closedHigh : direction.closedLow);
  for (let layer = 0; layer < depth; layer++) {
    const inward = min(layer, n - 1);
    const ghost = line + (side ? n + layer : -1 - layer) * direction.stride;
    const image = line + ((side == 1) == direction.periodic ? inward : n - 1 - inward) * direction.stride;
    if (bytes == DOUBLE) store<f64>(ghost, open ? reservoir : load<f64>(image));
    else
      for (let x: usize = 0; x < bytes; x += PAIR) storePair(ghost + x, open ? splat(reservoir) : loadPair(image + x));
  }
}

export function fillGhosts(begin: i32, end: i32, scratch: usize, lattice: Lattice, fields: StaticArray<Ghosted>): void {
  for (let index = begin; index < end; index++) {
    const strip = stripAt(scratch, lattice, CELLS, index);
    for (let axis = 0; axis < lattice.dimension; axis++) {
      const direction = directionOf(lattice, axis);
      const first = positionAlong(strip, axis);
      const atEnd = first + (axis ? 1 : strip.count) == direction.cells;
      if (first > 0 && !atEnd) continue;
      const bytes = axis ? strip.bytes : DOUBLE;
      for (let f = 0; f < fields.length; f++) {
        const each = fields[f];
        const line = each.field + strip.offset - first * direction.stride;
        if (first == 0) fillSide(line, bytes, direction, 0, each.depth, each.reservoirs[2 * axis]);
        if (atEnd) fillSide(line, bytes, direction, 1, each.depth, each.reservoirs[2 * axis + 1]);
      }
    }
  }
}

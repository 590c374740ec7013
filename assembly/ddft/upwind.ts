// Upwind densities, and the hybrid flux's choice of faces (Russo et al. 2021).
import { addPair, entry, loadPair, PAIR, splat, storePair } from "../simd/lanes";
import { fill } from "../simd/rows";
import { directionOf, Lattice, positionAlong, ROW, Shift, shifted, stripAt } from "./strips";

/** Half the centred slope in a cell, or half the minmod slope where that would make a face negative. @inline */
function halfSlope(cell: usize, stride: usize): v128 {
  const here = loadPair(cell);
  const below = here - loadPair(cell - stride);
  const above = loadPair(cell + stride) - here;
  const centred = splat(0.25) * (below + above);
  const least = f64x2.pmin(f64x2.pmin(below, above), centred);
  const greatest = f64x2.pmax(f64x2.pmax(below, above), centred);
  const minmod = f64x2.pmax(least, splat(0)) + f64x2.pmin(greatest, splat(0));
  return v128.bitselect(minmod, centred, f64x2.gt(f64x2.abs(centred), here));
}

/** The density on a cell's low face, seen from the side that the velocity comes from. @inline */
export function upwindDensity(cell: usize, stride: usize, velocity: v128, sloped: bool): v128 {
  let east = loadPair(cell - stride);
  let west = loadPair(cell);
  if (sloped) {
    east += halfSlope(cell - stride, stride);
    west -= halfSlope(cell, stride);
  }
  return v128.bitselect(east, west, f64x2.gt(velocity, splat(0)));
}

/** |ρ_j − ρ_{j−1}| on the faces of an axis. */
export function densityJumps(
  begin: i32,
  end: i32,
  scratch: usize,
  lattice: Lattice,
  axis: i32,
  density: usize,
  jumps: usize,
): void {
  const stride = directionOf(lattice, axis).stride;
  for (let index = begin; index < end; index++) {
    const strip = stripAt(scratch, lattice, axis, index);
    for (let at = strip.offset, stop = at + strip.bytes; at < stop; at += PAIR)
      storePair(jumps + at, f64x2.abs(loadPair(density + at) - loadPair(density + at - stride)));
  }
}

/** A mask of the faces whose jump exceeds `threshold` times the mean over those within `window`. It takes 4 rows. */
export function markSteepFaces(
  begin: i32,
  end: i32,
  scratch: usize,
  lattice: Lattice,
  axis: i32,
  window: i32,
  threshold: f64,
  jumps: usize,
  steep: usize,
): void {
  const direction = directionOf(lattice, axis);
  const shift = changetype<Shift>(scratch + ROW);
  const sums = scratch + 2 * ROW;
  const reach = splat(window);
  for (let index = begin; index < end; index++) {
    const strip = stripAt(scratch, lattice, axis, index);
    const bytes = strip.bytes;
    fill(sums, bytes, 0);
    for (let distance = -window; distance <= window; distance++) {
      shift.x = axis == 0 ? distance : 0;
      shift.y = axis == 1 ? distance : 0;
      shift.z = axis == 2 ? distance : 0;
      const row = shifted(lattice, strip, jumps, axis, shift, scratch + 3 * ROW);
      for (let x: usize = 0; x < bytes; x += PAIR) addPair(sums + x, loadPair(row + x));
    }
    for (let i = 0; i < strip.count; i += 2) {
      const face = splat(positionAlong(strip, axis)) + (axis ? splat(0) : f64x2(i, i + 1));
      const inside = f64x2.pmin(reach, face) + f64x2.pmin(reach, splat(direction.cells) - face);
      const faces = splat(1) + (direction.periodic ? reach + reach : inside);
      const at = entry(strip.offset, i);
      storePair(steep + at, f64x2.gt(faces * loadPair(jumps + at), splat(threshold) * loadPair(entry(sums, i))));
    }
  }
}

// Random fluxes in units of √ρ ξ. A face's normal is a weighted sum of sources, each a standard normal.
import { addPair, entry, loadPair, loadSingles, PAIR, positivePart, splat, storePair } from "../simd/lanes";
import { fill } from "../simd/rows";
import { clearClosedFaces, directionOf, Lattice, positionAlong, ROW, Shift, shifted, Strip, stripAt } from "./strips";
import { upwindDensity } from "./upwind";

@unmanaged
export class Tap {
  shift: Shift;
  weight: f64;
}

/** Over pairs: target = keep · target + weight · singles. */
export function addSingles(begin: i32, end: i32, target: usize, keep: f64, weight: f64, singles: usize): void {
  for (let i = 2 * begin; i < 2 * end; i += 2) {
    const term = splat(weight) * loadSingles(singles + ((i as usize) << 2));
    storePair(entry(target, i), keep == 0 ? term : splat(keep) * loadPair(entry(target, i)) + term);
  }
}

/** The faces' normals, in place or in `out`. */
export function filtered(
  out: usize,
  spare: usize,
  lattice: Lattice,
  strip: Strip,
  axis: i32,
  taps: StaticArray<Tap>,
  sources: usize,
): usize {
  if (taps.length == 1) return shifted(lattice, strip, sources, axis, taps[0].shift, out);
  const bytes = strip.bytes;
  fill(out, bytes, 0);
  for (let t = 0; t < taps.length; t++) {
    const row = shifted(lattice, strip, sources, axis, taps[t].shift, spare);
    const weight = splat(taps[t].weight);
    for (let x: usize = 0; x < bytes; x += PAIR) addPair(out + x, weight * loadPair(row + x));
  }
  return out;
}

/** roots = √ρ_face and fluxes = roots · ξ_face. `stencil` weighs the four nearest cells; upwind if empty. It takes 3 rows. */
export function randomFluxes(
  begin: i32,
  end: i32,
  scratch: usize,
  lattice: Lattice,
  axis: i32,
  stencil: StaticArray<f64>,
  taps: StaticArray<Tap>,
  density: usize,
  sources: usize,
  roots: usize,
  fluxes: usize,
): void {
  const direction = directionOf(lattice, axis);
  const stride = direction.stride;
  for (let index = begin; index < end; index++) {
    const strip = stripAt(scratch, lattice, axis, index);
    const bytes = strip.bytes;
    const rho = density + strip.offset;
    const root = roots + strip.offset;
    const normals = filtered(scratch + ROW, scratch + 2 * ROW, lattice, strip, axis, taps, sources);
    if (stencil.length == 0) {
      for (let x: usize = 0; x < bytes; x += PAIR)
        storePair(root + x, f64x2.sqrt(positivePart(upwindDensity(rho + x, stride, loadPair(normals + x), true))));
    } else {
      const farLow = splat(stencil[0]);
      const low = splat(stencil[1]);
      const high = splat(stencil[2]);
      const farHigh = splat(stencil[3]);
      for (let x: usize = 0; x < bytes; x += PAIR) {
        const near = low * loadPair(rho + x - stride) + high * loadPair(rho + x);
        const far = farLow * loadPair(rho + x - 2 * stride) + farHigh * loadPair(rho + x + stride);
        storePair(root + x, f64x2.sqrt(positivePart(near + far)));
      }
    }
    clearClosedFaces(root, strip.count, direction, positionAlong(strip, axis));
    if (!fluxes) continue;
    const flux = fluxes + strip.offset;
    for (let x: usize = 0; x < bytes; x += PAIR) storePair(flux + x, loadPair(root + x) * loadPair(normals + x));
  }
}

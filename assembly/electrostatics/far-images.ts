// The far field of all images of a slab, for each wave across it. If ψ is the potential of the clouds in free space,
// the total at z is Σ strength · ψ(image of z). Within the grid, ψ is interpolated; beyond it ψ decays as exp(−kd), and
// the images there form geometric series. So no image is spread, and nothing grows.
import { decay } from "../simd/exponential";
import { DOUBLE, entry, laneSum, loadPair, PAIR, splat, storePair } from "../simd/lanes";
import { integerAt, numberAt } from "../particles/box";

/** For a node, the first image beyond each end of the grid: of the mirrored series and of the shifted one. */
@unmanaged
class Tails {
  distanceBelow: v128;
  strengthBelow: v128;
  distanceAbove: v128;
  strengthAbove: v128;
}

@unmanaged
export class FarImages {
  nodes: i32;
  modes: i32;
  height: f64;
  /** The product of the two faces' strengths. */
  round: f64;
  /** For each node; 0 if there are no images. */
  tails: usize;
  /** The nodes that have images within the grid, in fours; for each four, the interpolation weights by source node. */
  groups: i32;
  targets: usize;
  interpolation: usize;
  /** For each mode: k twice, and the factor that makes the windows into clouds. */
  wavenumbers: usize;
  influence: usize;
  quadrature: usize;
}

/** @inline */
function pairAt(column: usize, node: i32): usize {
  return column + PAIR * (node as usize);
}

/** @inline */
function addTails(images: FarImages, k: f64, free: usize, total: usize): void {
  const series = splat(1 / (1 - images.round * Math.exp(-2 * k * images.height)));
  const lowest = series * loadPair(free);
  const highest = series * loadPair(pairAt(free, images.nodes - 1));
  for (let j = 0; j < images.nodes; j++) {
    const tails = changetype<Tails>(images.tails + 4 * PAIR * (j as usize));
    const below = laneSum(tails.strengthBelow * decay(splat(k) * tails.distanceBelow));
    const above = laneSum(tails.strengthAbove * decay(splat(k) * tails.distanceAbove));
    storePair(pairAt(total, j), loadPair(pairAt(total, j)) + splat(below) * lowest + splat(above) * highest);
  }
}

/** @inline */
function addTo(total: usize, images: FarImages, row: i32, value: v128): void {
  const at = pairAt(total, integerAt(images.targets, row));
  storePair(at, loadPair(at) + value);
}

/** @inline */
function addInterpolated(images: FarImages, free: usize, total: usize): void {
  const stop = pairAt(free, images.nodes);
  for (let group = 0, weights = images.interpolation; group < images.groups; group++) {
    let a = splat(0), b = a, c = a, d = a; // prettier-ignore
    for (let at = free; at < stop; at += PAIR, weights += 4 * DOUBLE) {
      const value = loadPair(at);
      a += value * v128.load64_splat(weights);
      b += value * v128.load64_splat(weights, DOUBLE);
      c += value * v128.load64_splat(weights, 2 * DOUBLE);
      d += value * v128.load64_splat(weights, 3 * DOUBLE);
    }
    addTo(total, images, 4 * group, a);
    addTo(total, images, 4 * group + 1, b);
    addTo(total, images, 4 * group + 2, c);
    addTo(total, images, 4 * group + 3, d);
  }
}

/** Adds the images to modes [begin, end), and weights the result for gathering. The mode k = 0 gets no tails. */
export function addFarImages(begin: i32, end: i32, scratch: usize, images: FarImages, spectrum: usize): void {
  const planeBytes = PAIR * (images.modes as usize);
  const free = scratch;
  const total = pairAt(scratch, images.nodes);
  for (let mode = begin; mode < end; mode++) {
    const column = pairAt(spectrum, mode);
    for (let j = 0; j < images.nodes; j++) {
      const value = loadPair(column + planeBytes * j);
      storePair(pairAt(free, j), value);
      storePair(pairAt(total, j), value);
    }
    if (images.tails != 0 && mode > 0) addTails(images, numberAt(images.wavenumbers, 2 * mode), free, total);
    addInterpolated(images, free, total);
    const influence = v128.load64_splat(entry(images.influence, mode));
    for (let j = 0; j < images.nodes; j++) {
      const weight = influence * v128.load64_splat(entry(images.quadrature, j));
      storePair(column + planeBytes * j, weight * loadPair(pairAt(total, j)));
    }
  }
}

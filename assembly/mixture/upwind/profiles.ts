// The multilinear profile of each cell, for the scheme of Bell, Dawson and Shubin (1988) and Nonaka et al. (2011):
//
//   profile(ξ) = Σ_mask p[mask] Π_{axis in mask} ξ_axis,     −½ ≤ ξ ≤ ½
//
// A cell's profiles lie together: mask after mask, each with an even number of places for the species.
import { DOUBLE, entry, loadPair, NEGLIGIBLE, PAIR, scatterPair, splat, storePair } from "../../simd/lanes";
import { Mesh, rowBytes, rowOffset } from "../../simd/mesh";

/** For each node of an axis, the byte offsets of four cells and their weights. The middle two share the node. */
@unmanaged
export class NodeTaps {
  count: i32;
  offsets: usize;
  weights: usize;
}

/** Fields on the nodes: the interpolant, and the range of the cells that share each. */
@unmanaged
export class Nodes {
  values: usize;
  least: usize;
  greatest: usize;
}

/** @inline */
function tapOffset(taps: NodeTaps, node: i32, tap: i32): usize {
  return load<usize>(taps.offsets + 4 * (4 * node + tap));
}

/** @inline */
function tapWeight(taps: NodeTaps, node: i32, tap: i32): f64 {
  return load<f64>(entry(taps.weights, 4 * node + tap));
}

/** The range runs over the rows of nodes. Scratch: three rows of cells with their ghosts, each an even length. */
export function interpolateNodes(
  begin: i32,
  end: i32,
  scratch: usize,
  mesh: Mesh,
  taps: StaticArray<NodeTaps>,
  field: usize,
  nodes: Nodes,
): void {
  const pitch = (rowBytes(mesh) + 3 * DOUBLE) & ~DOUBLE;
  const sum = scratch + DOUBLE;
  const least = sum + pitch;
  const greatest = least + pitch;
  for (let row = begin; row < end; row++) {
    const j = row % taps[1].count;
    const k = row / taps[1].count;
    for (let x = -DOUBLE; x != pitch - DOUBLE; x += PAIR) {
      storePair(sum + x, splat(0));
      storePair(least + x, splat(Infinity));
      storePair(greatest + x, splat(-Infinity));
    }
    for (let tap = 0; tap < 16; tap++) {
      const weight = tapWeight(taps[1], j, tap & 3) * tapWeight(taps[2], k, tap >> 2);
      const cells = field + tapOffset(taps[1], j, tap & 3) + tapOffset(taps[2], k, tap >> 2);
      if (weight != 0) {
        for (let x = -DOUBLE; x != pitch - DOUBLE; x += PAIR)
          storePair(sum + x, loadPair(sum + x) + splat(weight) * loadPair(cells + x));
      }
      if (tap == 5 || tap == 6 || tap == 9 || tap == 10) {
        for (let x = -DOUBLE; x != pitch - DOUBLE; x += PAIR) {
          storePair(least + x, f64x2.pmin(loadPair(least + x), loadPair(cells + x)));
          storePair(greatest + x, f64x2.pmax(loadPair(greatest + x), loadPair(cells + x)));
        }
      }
    }
    const offset = j * mesh.axes[1].stride + k * mesh.axes[2].stride;
    const along = taps[0];
    for (let i = 0; i < along.count; i++) {
      const below = tapOffset(along, i, 1);
      const above = tapOffset(along, i, 2);
      const outer =
        tapWeight(along, i, 0) * load<f64>(sum + tapOffset(along, i, 0)) +
        tapWeight(along, i, 3) * load<f64>(sum + tapOffset(along, i, 3));
      const inner = tapWeight(along, i, 1) * load<f64>(sum + below) + tapWeight(along, i, 2) * load<f64>(sum + above);
      store<f64>(entry(nodes.values + offset, i), outer + inner);
      storePair(
        entry(nodes.least + offset, i),
        f64x2.pmin(v128.load64_splat(least + below), v128.load64_splat(least + above)),
      );
      storePair(
        entry(nodes.greatest + offset, i),
        f64x2.pmax(v128.load64_splat(greatest + below), v128.load64_splat(greatest + above)),
      );
    }
  }
}

/** @inline */
function cornerOffset(mesh: Mesh, corner: i32): usize {
  return (corner & 1) * DOUBLE + ((corner >> 1) & 1) * mesh.axes[1].stride + (corner >> 2) * mesh.axes[2].stride;
}

/** Clips the corners to their ranges, and takes what that adds to the mean from the corners on the side of the excess. */
function limit(mesh: Mesh, nodes: Nodes, offset: usize, mean: v128, corners: usize): void {
  const count = 1 << mesh.dimension;
  let excess = splat(0);
  for (let corner = 0; corner < count; corner++) {
    const at = offset + cornerOffset(mesh, corner);
    const value = loadPair(corners + corner * PAIR);
    const clipped = f64x2.pmin(f64x2.pmax(value, loadPair(nodes.least + at)), loadPair(nodes.greatest + at));
    storePair(corners + corner * PAIR, clipped);
    excess += clipped - value;
  }
  const high = f64x2.gt(excess, splat(0));
  const sign = v128.bitselect(splat(1), splat(-1), high);
  excess = f64x2.abs(excess);
  for (let pass = 0; pass < 3 * max(mesh.dimension - 1, 1) && v128.any_true(f64x2.gt(excess, splat(0))); pass++) {
    let givers = splat(NEGLIGIBLE);
    for (let corner = 0; corner < count; corner++) {
      givers += splat(1) & f64x2.gt(sign * (loadPair(corners + corner * PAIR) - mean), splat(0));
    }
    const share = excess / givers;
    for (let corner = 0; corner < count; corner++) {
      const at = offset + cornerOffset(mesh, corner);
      const value = loadPair(corners + corner * PAIR);
      const room = sign * (value - v128.bitselect(loadPair(nodes.least + at), loadPair(nodes.greatest + at), high));
      const given = f64x2.pmin(share, room) & f64x2.gt(sign * (value - mean), splat(0));
      storePair(corners + corner * PAIR, value - sign * given);
      excess = f64x2.pmax(excess - given, splat(0));
    }
  }
}

/** `profiles` is the species' place in cell (0, 0, 0), and a mask takes `maskBytes`. Scratch: eight pairs. */
export function fitProfiles(
  begin: i32,
  end: i32,
  scratch: usize,
  mesh: Mesh,
  field: usize,
  nodes: Nodes,
  limited: bool,
  profiles: usize,
  maskBytes: usize,
): void {
  const count = 1 << mesh.dimension;
  const cellBytes = count * maskBytes;
  for (let row = begin; row < end; row++) {
    for (let offset = rowOffset(mesh, row), stop = offset + rowBytes(mesh); offset < stop; offset += PAIR) {
      const mean = loadPair(field + offset);
      let sum = splat(0);
      for (let corner = 0; corner < count; corner++)
        sum += loadPair(nodes.values + offset + cornerOffset(mesh, corner));
      const shift = mean - sum / splat(count);
      for (let corner = 0; corner < count; corner++) {
        storePair(scratch + corner * PAIR, loadPair(nodes.values + offset + cornerOffset(mesh, corner)) + shift);
      }
      if (limited) limit(mesh, nodes, offset, mean, scratch);
      for (let bit = 1; bit < count; bit <<= 1) {
        for (let corner = 0; corner < count; corner = (corner + bit + 1) & ~bit) {
          const low = loadPair(scratch + corner * PAIR);
          const high = loadPair(scratch + (corner | bit) * PAIR);
          storePair(scratch + corner * PAIR, splat(0.5) * (low + high));
          storePair(scratch + (corner | bit) * PAIR, high - low);
        }
      }
      storePair(scratch, mean);
      const target = profiles + (offset >> 3) * cellBytes;
      for (let mask = 0; mask < count; mask++)
        scatterPair(target + mask * maskBytes, cellBytes, loadPair(scratch + mask * PAIR));
    }
  }
}

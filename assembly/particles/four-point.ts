// Peskin's kernel of four points, whose whole stencil stays in registers.
import { addPair, DOUBLE, firstLanes, laneSum, loadPair, PAIR, secondLanes, splat, squareRoot } from "../simd/lanes";
import { Vector } from "./box";
import { Window } from "./windows";

/** The factors of t, and then of the root, in each weight. */
const SIGNS = memory.data<f64>([-0.25, -0.25, 0.25, 0.25, -1, 1, 1, -1]);

/** No other window of four points has a root. @inline */
export function isFourPoint(window: Window): bool {
  return window.support == 4 && window.root != 0;
}

/** For two sites, t = their offsets from the middle of their nodes. @inline */
function offsetsOf(sites: v128): v128 {
  return sites - f64x2.floor(sites) - splat(0.5);
}

/** √(2 − 4t²)/8. The four weights are (1 − t)/4 ∓ that, and (1 + t)/4 ± that. @inline */
function rootsOf(t: v128): v128 {
  return squareRoot(splat(1.0 / 32) - splat(1.0 / 16) * t * t);
}

/** The offset in a plane of the jth row of a stencil. @inline */
function rowAt(site: Vector, j: i32, ny: i32, rowLength: i32): usize {
  const row = (site.y as i32) + j;
  return DOUBLE * ((site.x as i32) + select(row, row - ny, row < ny) * rowLength);
}

/** @inline */
function addRow(row: usize, weight: v128, low: v128, high: v128): void {
  addPair(row, weight * low);
  addPair(row + PAIR, weight * high);
}

/** @inline */
function sumRow(row: usize, low: v128, high: v128): v128 {
  return low * loadPair(row) + high * loadPair(row + PAIR);
}

/**
 * Spreads a value to planes [from, to) of its stencil, the first of which is at `plane`; or if not `spreads`, a constant,
 * gives the weighted sum of those planes. They go on from `plane − wrap` once they reach `end`. @inline
 */
export function visitFourPoint(
  spreads: bool,
  site: Vector,
  ny: i32,
  rowLength: i32,
  value: f64,
  from: i32,
  to: i32,
  plane: usize,
  end: usize,
  wrap: usize,
): f64 {
  const t = offsetsOf(loadPair(changetype<usize>(site)));
  const tz = offsetsOf(splat(site.z));
  const root = rootsOf(t);
  const rootZ = rootsOf(tz);
  const below = splat(0.25) - splat(0.25) * t;
  const above = splat(0.25) + splat(0.25) * t;
  const w0 = below - root, w1 = below + root, w2 = above + root, w3 = above - root; // prettier-ignore
  const low = splat(value) * firstLanes(w0, w1);
  const high = splat(value) * firstLanes(w2, w3);
  const y0 = secondLanes(w0, w0), y1 = secondLanes(w1, w1), y2 = secondLanes(w2, w2), y3 = secondLanes(w3, w3); // prettier-ignore
  const r0 = rowAt(site, 0, ny, rowLength), r1 = rowAt(site, 1, ny, rowLength); // prettier-ignore
  const r2 = rowAt(site, 2, ny, rowLength), r3 = rowAt(site, 3, ny, rowLength); // prettier-ignore
  const planeBytes = DOUBLE * rowLength * ny;
  let sum = splat(0);
  for (let k = from; k < to; k++) {
    const side = v128.load64_splat(SIGNS + DOUBLE * k);
    const z = splat(0.25) + side * tz + v128.load64_splat(SIGNS + DOUBLE * k, 4 * DOUBLE) * rootZ;
    if (spreads) {
      const lowZ = z * low;
      const highZ = z * high;
      addRow(plane + r0, y0, lowZ, highZ);
      addRow(plane + r1, y1, lowZ, highZ);
      addRow(plane + r2, y2, lowZ, highZ);
      addRow(plane + r3, y3, lowZ, highZ);
    } else {
      const near = y0 * sumRow(plane + r0, low, high) + y1 * sumRow(plane + r1, low, high);
      sum += z * (near + (y2 * sumRow(plane + r2, low, high) + y3 * sumRow(plane + r3, low, high)));
    }
    plane += planeBytes;
    if (!spreads) plane = select(plane - wrap, plane, plane == end);
  }
  return laneSum(sum);
}

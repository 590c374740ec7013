// Spreading, f(node) = Σᵢ valueᵢ W(node − uᵢ), and its adjoint, gathering, on a periodic grid. W is a product of windows.
// The third axis may instead be open and uneven (levels.ts).
// Each row ends in ghosts of its first nodes, so that a stencil is contiguous along x.
import { addPair, DOUBLE, entry, laneSum, loadPair, PAIR, splat, storePair } from "../simd/lanes";
import { integerAt, numberAt, setInteger, setVector, Vector, vectorAt } from "./box";
import { isFourPoint, visitFourPoint } from "./four-point";
import { fillLevels, firstLevel, Levels, spanOf } from "./levels";
import { fillStencil, LINE, paddedSupport, SLOPES, STENCIL, Window } from "./windows";

@unmanaged
export class NodeGrid {
  nx: i32;
  ny: i32;
  nz: i32;
  /** Nodes and ghosts in a row. */
  rowLength: i32;
  /** Grid coordinates are u = mapping · (x, y, z) − offset; the matrix is upper triangular, and given by rows. */
  mapping: StaticArray<f64>;
  window: Window;
  levels: Levels;
  /** For each point, its first node plus t + ½ along each axis; along an uneven one, its height. */
  sites: usize;
  /** The first plane of each point. */
  planes: usize;
  /** The points sorted by the band that holds that plane. Within a band they keep their order, and so their locality. */
  bandPlanes: i32;
  starts: usize;
  order: usize;
}

/** The weights of a block of up to this many pairs of nodes stay in registers. */
const BLOCK = 4;
/** In a thread's scratch, the weights along an uneven axis follow all else. */
const UNEVEN_LINE: usize = 2048;

/** @inline */
function isUneven(grid: NodeGrid): bool {
  return grid.levels.heights != 0;
}

/** @inline */
function takesFourPoints(grid: NodeGrid): bool {
  return isFourPoint(grid.window) && !isUneven(grid) && grid.ny >= 4;
}

/** How many planes a stencil covers from its first. @inline */
function depthFrom(grid: NodeGrid, plane: i32): i32 {
  return isUneven(grid) ? spanOf(grid.levels, plane) : grid.window.support;
}

/** Where the weights of the planes are. @inline */
function lineAlongZ(grid: NodeGrid, stencil: usize): usize {
  return stencil + (isUneven(grid) ? UNEVEN_LINE : 2 * LINE);
}

/** From the weight of a plane to its slope. @inline */
function slopesAlongZ(grid: NodeGrid): usize {
  return isUneven(grid) ? DOUBLE * (grid.levels.widestSpan + 1) : SLOPES;
}

/** @inline */
function wrapped(coordinates: v128, counts: v128, inverses: v128): v128 {
  const reduced = coordinates - counts * f64x2.floor(coordinates * inverses);
  return reduced & f64x2.ge(reduced, splat(0)) & f64x2.lt(reduced, counts);
}

/** @inline */
function firstPlaneOf(grid: NodeGrid, site: Vector): i32 {
  return isUneven(grid) ? firstLevel(grid.levels, grid.nz, site.z) : (site.z as i32);
}

/** Points are (x, y, z), `stride` doubles apart. */
export function locatePoints(
  begin: i32,
  end: i32,
  grid: NodeGrid,
  offset: StaticArray<f64>,
  points: usize,
  stride: i32,
  bands: usize,
): void {
  const m = grid.mapping;
  const lead = splat(1 - 0.5 * grid.window.support);
  // (u, v) share a pair, and w has one to itself.
  const perX = f64x2(m[0], 0), perY = f64x2(m[1], m[4]), perZ = f64x2(m[2], m[5]), height = splat(m[8]); // prettier-ignore
  const planeOffset = f64x2(offset[0], offset[1]);
  const heightOffset = splat(offset[2]);
  const counts = f64x2(grid.nx, grid.ny);
  const layers = splat(grid.nz);
  const inverses = splat(1) / counts;
  const perLayer = splat(1) / layers;
  for (let i = begin; i < end; i++) {
    const r = changetype<Vector>(entry(points, stride * i));
    const uv = perX * splat(r.x) + perY * splat(r.y) + perZ * splat(r.z) - planeOffset;
    const w = height * splat(r.z) - heightOffset;
    const site = vectorAt(grid.sites, i);
    site.z = isUneven(grid) ? r.z : f64x2.extract_lane(wrapped(w + lead, layers, perLayer), 0);
    storePair(changetype<usize>(site), wrapped(uv + lead, counts, inverses));
    const plane = firstPlaneOf(grid, site);
    setInteger(grid.planes, i, plane);
    setInteger(bands, i, plane / grid.bandPlanes);
  }
}

/** Fills the stencil of a point, and after it the byte offsets in a plane of the stencil's rows. @inline */
function prepare(grid: NodeGrid, point: i32, plane: i32, stencil: usize, withSlopes: bool): void {
  const site = vectorAt(grid.sites, point);
  const tx = site.x - floor(site.x) - 0.5;
  const ty = site.y - floor(site.y) - 0.5;
  fillStencil(grid.window, tx, ty, site.z - floor(site.z) - 0.5, stencil, withSlopes);
  if (isUneven(grid)) fillLevels(grid.levels, plane, site.z, lineAlongZ(grid, stencil), slopesAlongZ(grid));
  const column = site.x as i32;
  for (let j = 0, row = site.y as i32; j < grid.window.support; j++) {
    store<i32>(entry(stencil + STENCIL, j), 8 * (column + row * grid.rowLength));
    row = select(0, row + 1, row + 1 == grid.ny);
  }
}

/** Adds planes [from, to) of a stencil, for the pairs of nodes that start `at` bytes along x. @inline */
function spreadBlock(
  pairs: i32,
  stencil: usize,
  lineZ: usize,
  at: usize,
  support: i32,
  value: f64,
  from: i32,
  to: i32,
  firstPlane: usize,
  planeBytes: usize,
): void {
  const w0 = splat(value) * loadPair(stencil + at);
  const w1 = splat(value) * loadPair(stencil + at + PAIR);
  const w2 = splat(value) * loadPair(stencil + at + 2 * PAIR);
  const w3 = splat(value) * loadPair(stencil + at + 3 * PAIR);
  const stop = entry(stencil, support);
  for (let k = from, plane = firstPlane + at; k < to; k++, plane += planeBytes) {
    const weightZ = v128.load64_splat(entry(lineZ, k));
    for (let line = stencil; line < stop; line += DOUBLE) {
      const weight = weightZ * v128.load64_splat(line, LINE);
      const row = plane + load<u32>(line, STENCIL);
      addPair(row, weight * w0);
      if (pairs > 1) addPair(row + PAIR, weight * w1);
      if (pairs > 2) addPair(row + 2 * PAIR, weight * w2);
      if (pairs > 3) addPair(row + 3 * PAIR, weight * w3);
    }
  }
}

/** Adds planes [from, to) of a point's stencil, which starts at the plane `first`, counted without wrapping. @inline */
function spreadPoint(
  grid: NodeGrid,
  point: i32,
  first: i32,
  from: i32,
  to: i32,
  value: f64,
  stencil: usize,
  field: usize,
): void {
  const support = grid.window.support;
  const planeBytes = DOUBLE * grid.rowLength * grid.ny;
  const plane = field + planeBytes * (first + from);
  const lineZ = lineAlongZ(grid, stencil);
  prepare(grid, point, first, stencil, false);
  for (let left = paddedSupport(grid.window) / 2, at: usize = 0; left > 0; left -= BLOCK, at += BLOCK * PAIR) {
    if (left == 1) spreadBlock(1, stencil, lineZ, at, support, value, from, to, plane, planeBytes);
    else if (left == 2) spreadBlock(2, stencil, lineZ, at, support, value, from, to, plane, planeBytes);
    else if (left == 3) spreadBlock(3, stencil, lineZ, at, support, value, from, to, plane, planeBytes);
    else spreadBlock(4, stencil, lineZ, at, support, value, from, to, plane, planeBytes);
  }
}

/**
 * Overwrites slabs [begin, end) of `slabs`. A slab takes every point that reaches it, band by band, so each node's sum
 * has the same order however the planes are divided.
 */
export function spread(
  begin: i32,
  end: i32,
  scratch: usize,
  grid: NodeGrid,
  slabs: i32,
  values: usize,
  field: usize,
): void {
  const nz = grid.nz;
  const planeBytes = DOUBLE * grid.rowLength * grid.ny;
  const low = ((i64(begin) * nz) / slabs) as i32;
  const high = ((i64(end) * nz) / slabs) as i32;
  const deepest = isUneven(grid) ? grid.levels.widestSpan : grid.window.support;
  const fourPoint = takesFourPoints(grid);
  let cleared = low;
  let folded = low;
  for (let start = isUneven(grid) ? max(0, low - deepest + 1) : low - deepest + 1; start < high;) {
    // A periodic stencil may start before plane 0, by a whole number of turns.
    const plane = ((start % nz) + nz) % nz;
    const turns = start - plane;
    const band = plane / grid.bandPlanes;
    start = turns + min(nz, (band + 1) * grid.bandPlanes);
    for (; cleared < min(high, start + deepest - 1); cleared++)
      memory.fill(field + planeBytes * cleared, 0, planeBytes);
    for (let slot = integerAt(grid.starts, band); slot < integerAt(grid.starts, band + 1); slot++) {
      const point = integerAt(grid.order, slot);
      const first = turns + integerAt(grid.planes, point);
      const from = max(0, low - first);
      const to = min(depthFrom(grid, first), high - first);
      if (from >= to) continue;
      const value = numberAt(values, point);
      const at = field + planeBytes * (first + from);
      if (fourPoint)
        visitFourPoint(true, vectorAt(grid.sites, point), grid.ny, grid.rowLength, value, from, to, at, 0, 0);
      else spreadPoint(grid, point, first, from, to, value, scratch, field);
    }
    for (; folded < min(high, start); folded++) foldGhosts(grid, field + planeBytes * folded);
  }
}

function foldGhosts(grid: NodeGrid, plane: usize): void {
  for (let j = 0; j < grid.ny; j++) {
    const row = entry(plane, j * grid.rowLength);
    for (let i = grid.rowLength - 1; i >= grid.nx; i--) {
      store<f64>(entry(row, i - grid.nx), numberAt(row, i - grid.nx) + numberAt(row, i));
    }
  }
}

/** Fills the ghosts of rows [begin, end). */
export function wrapRows(begin: i32, end: i32, grid: NodeGrid, field: usize): void {
  for (let j = begin; j < end; j++) {
    const row = entry(field, j * grid.rowLength);
    for (let i = grid.nx; i < grid.rowLength; i++) store<f64>(entry(row, i), numberAt(row, i - grid.nx));
  }
}

/** Σ over a block of pairs of nodes, weighted by the pairs at `line`. @inline */
function alongX(pairs: i32, line: usize, a: v128, b: v128, c: v128, d: v128): v128 {
  let sum = a * loadPair(line);
  if (pairs > 1) sum += b * loadPair(line + PAIR);
  if (pairs > 2) sum += c * loadPair(line + 2 * PAIR);
  if (pairs > 3) sum += d * loadPair(line + 3 * PAIR);
  return sum;
}

/** Adds a block's share of the value and of its slopes along u, v and w to the four pairs at `sums`. @inline */
function gatherBlock(
  pairs: i32,
  grid: NodeGrid,
  stencil: usize,
  at: usize,
  firstPlane: i32,
  field: usize,
  sums: usize,
): void {
  const planeBytes = DOUBLE * grid.rowLength * grid.ny;
  const stop = entry(stencil, grid.window.support);
  const lineZ = lineAlongZ(grid, stencil);
  const stopZ = entry(lineZ, depthFrom(grid, firstPlane));
  const toSlope = slopesAlongZ(grid);
  for (let level = lineZ, layer = firstPlane; level < stopZ; level += DOUBLE) {
    const plane = field + at + planeBytes * layer;
    layer = select(0, layer + 1, layer + 1 == grid.nz);
    let f0 = splat(0), f1 = f0, f2 = f0, f3 = f0; // prettier-ignore
    let g0 = f0, g1 = f0, g2 = f0, g3 = f0; // prettier-ignore
    for (let line = stencil; line < stop; line += DOUBLE) {
      const weight = v128.load64_splat(line, LINE);
      const slope = v128.load64_splat(line, SLOPES + LINE);
      const row = plane + load<u32>(line, STENCIL);
      let nodes = loadPair(row);
      f0 += weight * nodes;
      g0 += slope * nodes;
      if (pairs > 1) {
        nodes = loadPair(row + PAIR);
        f1 += weight * nodes;
        g1 += slope * nodes;
      }
      if (pairs > 2) {
        nodes = loadPair(row + 2 * PAIR);
        f2 += weight * nodes;
        g2 += slope * nodes;
      }
      if (pairs > 3) {
        nodes = loadPair(row + 3 * PAIR);
        f3 += weight * nodes;
        g3 += slope * nodes;
      }
    }
    const weightZ = v128.load64_splat(level);
    const value = alongX(pairs, stencil + at, f0, f1, f2, f3);
    addPair(sums, weightZ * value);
    addPair(sums + PAIR, weightZ * alongX(pairs, stencil + SLOPES + at, f0, f1, f2, f3));
    addPair(sums + 2 * PAIR, weightZ * alongX(pairs, stencil + at, g0, g1, g2, g3));
    addPair(sums + 3 * PAIR, v128.load64_splat(level + toSlope) * value);
  }
}

function gatherFourPoint(begin: i32, end: i32, grid: NodeGrid, field: usize, values: usize): void {
  const ny = grid.ny;
  const rowLength = grid.rowLength;
  const planeBytes = DOUBLE * rowLength * ny;
  const bytes = planeBytes * grid.nz;
  for (let point = begin; point < end; point++) {
    const plane = field + planeBytes * integerAt(grid.planes, point);
    const site = vectorAt(grid.sites, point);
    store<f64>(entry(values, point), visitFourPoint(false, site, ny, rowLength, 1, 0, 4, plane, field + bytes, bytes));
  }
}

/** valueᵢ = Σ f(node) W(node − uᵢ), and its gradient in the point's position unless `gradients` is 0. */
export function gather(
  begin: i32,
  end: i32,
  scratch: usize,
  grid: NodeGrid,
  field: usize,
  values: usize,
  gradients: usize,
): void {
  if (gradients == 0 && takesFourPoints(grid)) {
    gatherFourPoint(begin, end, grid, field, values);
    return;
  }
  const m = grid.mapping;
  const pairs = paddedSupport(grid.window) / 2;
  const sums = scratch + STENCIL + LINE;
  for (let point = begin; point < end; point++) {
    const plane = integerAt(grid.planes, point);
    prepare(grid, point, plane, scratch, true);
    for (let at: usize = 0; at < 4 * PAIR; at += PAIR) storePair(sums + at, splat(0));
    for (let left = pairs, at: usize = 0; left > 0; left -= BLOCK, at += BLOCK * PAIR) {
      if (left == 1) gatherBlock(1, grid, scratch, at, plane, field, sums);
      else if (left == 2) gatherBlock(2, grid, scratch, at, plane, field, sums);
      else if (left == 3) gatherBlock(3, grid, scratch, at, plane, field, sums);
      else gatherBlock(4, grid, scratch, at, plane, field, sums);
    }
    store<f64>(entry(values, point), laneSum(loadPair(sums)));
    if (gradients == 0) continue;
    const du = laneSum(loadPair(sums + PAIR));
    const dv = laneSum(loadPair(sums + 2 * PAIR));
    const dw = laneSum(loadPair(sums + 3 * PAIR));
    setVector(vectorAt(gradients, point), m[0] * du, m[1] * du + m[4] * dv, m[2] * du + m[5] * dv + m[8] * dw);
  }
}

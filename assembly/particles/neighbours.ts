// The neighbour search that pair kernels share. It finds each pair once, from the particle in the earlier row of cells,
// and finds every image, so the cutoff may exceed the box. For one particle:
//   findRuns           lists the stretches of consecutive slots that the cutoff may reach,
//   dropNeighbour      optionally takes one image of one particle out of them,
//   collectNeighbours  sifts them in single precision, a batch at a time, and gives the exact separations of those that
//                      pass. A few may lie beyond the cutoff.
// A layer of cells is one thread's work. What it adds to the particles n layers ahead goes to the nth copy of their sums,
// where no other layer writes; so the result does not depend on the threads.
import { firstLanes, loadPair, PAIR, secondLanes } from "../simd/lanes";
import { innerRadius, integerAt, squaredLength } from "./box";
import { Cells, PARTICLE, particleAt } from "./cells";

/** Slots [begin, end) of one image, and the searching particle moved into that image. */
@unmanaged
class Run {
  x: f64;
  y: f64;
  z: f64;
  /** 0, so that (z, 0) is a pair. */
  zero: f64;
  begin: i32;
  end: i32;
  /** The first target in the copy of the sums to add to. */
  copy: i32;
}

/** Two neighbours, one to a lane. Separations point from them to the searching particle. */
@unmanaged
export class Neighbours {
  dx: v128;
  dy: v128;
  dz: v128;
  squared: v128;
  value: v128;
  /** For the pair kernel's own use. */
  first: v128;
  second: v128;
  /** Where each adds to the sums: its slot, plus the count of particles times the copy. */
  targetA: i32;
  targetB: i32;
}

export const NEIGHBOURS: usize = 128;

/** Lies in a thread's scratch. After it come the sifted slots, the addresses of their runs, the batch, and the runs. */
@unmanaged
export class Search {
  /** The runs not yet sifted. */
  next: usize;
  top: usize;
}

const RUN: usize = 48;
const BATCH: usize = 96;
const LIST: usize = 4 * (BATCH + 8);
const TO_SLOTS: usize = 16;
const TO_BATCH: usize = TO_SLOTS + 2 * LIST;
/** A batch is followed by room for another, which a pair kernel may derive from it. */
export const BATCH_BYTES: usize = (NEIGHBOURS * (BATCH + 4)) / 2;
const TO_RUNS: usize = TO_BATCH + 2 * BATCH_BYTES;

/** For each mask of four lanes, the lanes that are set. */
// prettier-ignore
const SET_LANES = memory.data<i32>([
  0, 0, 0, 0,  0, 0, 0, 0,  1, 0, 0, 0,  0, 1, 0, 0,  2, 0, 0, 0,  0, 2, 0, 0,  1, 2, 0, 0,  0, 1, 2, 0,
  3, 0, 0, 0,  0, 3, 0, 0,  1, 3, 0, 0,  0, 1, 3, 0,  2, 3, 0, 0,  0, 2, 3, 0,  1, 2, 3, 0,  0, 1, 2, 3,
], 16);

/** @inline */
export function batchOf(search: Search): usize {
  return changetype<usize>(search) + TO_BATCH;
}

/** @inline */
function setRun(address: usize, x: f64, y: f64, z: f64, begin: i32, end: i32, copy: i32): void {
  const run = changetype<Run>(address);
  run.x = x;
  run.y = y;
  run.z = z;
  run.zero = 0;
  run.begin = begin;
  run.end = end;
  run.copy = copy;
}

/** The distance from a coordinate, in cells, to the cell [low, low + 1]. @inline */
function gapTo(low: f64, coordinate: f64): f64 {
  const excess = abs(coordinate - low - 0.5) - 0.5;
  return 0.5 * (excess + abs(excess));
}

/** For the particle in a slot of the given row and layer of cells. @inline */
export function findRuns(cells: Cells, slot: i32, ownRow: i32, ownLayer: i32, search: Search): void {
  const box = cells.box;
  const nx = cells.nx;
  const ny = cells.ny;
  const cutoff = cells.cutoff;
  const perX = f64x2.splat(nx / box.ax);
  const perY = ny / box.by;
  const heightY = box.by / ny;
  const heightZ = box.cz / cells.nz;
  const own = particleAt(cells, slot);
  // The first run is out of reach, and pads a batch to an even length.
  let top = changetype<usize>(search) + TO_RUNS;
  setRun(top, own.x + 2 * cutoff, own.y, own.z, slot, slot, 0);
  top += RUN;
  search.next = top;
  for (let ahead = 0, layer = ownLayer, copy = 0, k = 0.0; ahead <= cells.layersAhead; ahead++) {
    const gapZ = ahead == 0 ? 0 : (ownLayer + ahead) * heightZ - own.z;
    const discSquared = cutoff * cutoff - gapZ * gapZ;
    if (discSquared < 0) break;
    const disc = sqrt(discSquared) * perY;
    const v = (own.y - k * box.cy) * perY;
    const first = ahead == 0 ? (ownRow as f64) : floor(v - disc);
    let row = first as i32;
    let j = 0.0;
    for (; row < 0; row += ny) j--;
    for (let line = first; line <= v + disc; line++, row++) {
      for (; row >= ny; row -= ny) j++;
      const gapY = gapTo(line, v) * heightY;
      const reach = sqrt(abs(discSquared - gapY * gapY));
      const firstCell = nx * (row + ny * layer);
      const y = own.y - j * box.by - k * box.cy;
      let x = own.x - j * box.bx - k * box.cx;
      const span = i32x4.trunc_sat_f64x2_s_zero(f64x2.floor(f64x2(x - reach, x + reach) * perX));
      const isOwn = ahead == 0 && line == first;
      let from = isOwn ? 0 : i32x4.extract_lane(span, 0);
      let to = i32x4.extract_lane(span, 1) + 1;
      for (; from < 0; from += nx, to += nx) x += box.ax;
      for (; from >= nx; from -= nx, to -= nx) x -= box.ax;
      let begin = isOwn ? slot + 1 : integerAt(cells.starts, firstCell + from);
      for (; to > 0; to -= nx, x -= box.ax) {
        const end = integerAt(cells.starts, firstCell + select(to, nx, to < nx));
        setRun(top, x, y, own.z - k * box.cz, begin, end, copy * cells.count);
        top += RUN * usize(end > begin);
        begin = integerAt(cells.starts, firstCell);
      }
    }
    copy = select(0, copy + 1, copy + 1 == cells.nz);
    if (++layer < cells.nz) continue;
    if (box.slab) break;
    layer = 0;
    k++;
  }
  search.top = top;
}

/** Takes out the image of a slot from which the searching particle lies at (dx, dy, dz), if it is there. */
export function dropNeighbour(cells: Cells, search: Search, slot: i32, dx: f64, dy: f64, dz: f64): void {
  const radius = innerRadius(cells.box);
  const other = particleAt(cells, slot);
  for (let at = search.next; at < search.top; at += RUN) {
    const run = changetype<Run>(at);
    if (slot < run.begin || slot >= run.end) continue;
    if (squaredLength(run.x - other.x - dx, run.y - other.y - dy, run.z - other.z - dz) > radius * radius) continue;
    setRun(search.top, run.x, run.y, run.z, slot + 1, run.end, run.copy);
    run.end = slot;
    search.top += RUN;
    return;
  }
}

/** @inline */
function squaredGaps(coordinate: v128, singles: usize, slot: i32): v128 {
  const gap = f32x4.sub(coordinate, v128.load(singles + 4 * (slot as usize)));
  return f32x4.mul(gap, gap);
}

/** Lists an even number of slots with their runs, and returns the end of the list. @inline */
function sift(cells: Cells, search: Search): usize {
  const scale = f64x2.splat(1 / cells.cutoff);
  const limit = f32x4.splat(cells.sieve);
  const xs = cells.singleX;
  const ys = cells.singleY;
  const zs = cells.singleZ;
  const top = search.top;
  let end = changetype<usize>(search) + TO_SLOTS;
  const full = end + 4 * BATCH;
  let at = search.next;
  for (; at < top; at += RUN) {
    const run = changetype<Run>(at);
    const xy = f32x4.demote_f64x2_zero(scale * v128.load(at));
    const x = v128.shuffle<f32>(xy, xy, 0, 0, 0, 0);
    const y = v128.shuffle<f32>(xy, xy, 1, 1, 1, 1);
    const z = f32x4.splat((f64x2.extract_lane(scale, 0) * run.z) as f32);
    const stop = run.end;
    let slot = run.begin;
    for (; slot < stop && end < full; slot += 4) {
      const squared = f32x4.add(
        f32x4.add(squaredGaps(x, xs, slot), squaredGaps(y, ys, slot)),
        squaredGaps(z, zs, slot),
      );
      const mask = i32x4.bitmask(f32x4.lt(squared, limit)) & ((1 << select(stop - slot, 4, stop - slot < 4)) - 1);
      v128.store(end, i32x4.add(i32x4.splat(slot), v128.load(SET_LANES + 16 * mask)));
      v128.store(end, i32x4.splat(at as i32), LIST);
      end += 4 * popcnt(mask);
    }
    if (slot < stop) {
      run.begin = slot;
      break;
    }
  }
  search.next = at;
  const padding = changetype<usize>(search) + TO_RUNS;
  store<i32>(end, changetype<Run>(padding).begin);
  store<usize>(end, padding, LIST);
  return end + (end & 4);
}

/** Fills the batch, and returns its end. Repeat while next < top. @inline */
export function collectNeighbours(cells: Cells, search: Search): usize {
  const end = sift(cells, search);
  const particles = cells.particles;
  let top = batchOf(search);
  for (let at = changetype<usize>(search) + TO_SLOTS; at < end; at += 8, top += NEIGHBOURS) {
    const a = load<i32>(at);
    const b = load<i32>(at, 4);
    const runA = load<usize>(at, LIST);
    const runB = load<usize>(at, LIST + 4);
    // (dx, dy) and (dz, −value) of each.
    const planeA = loadPair(runA) - loadPair(particles + PARTICLE * a);
    const planeB = loadPair(runB) - loadPair(particles + PARTICLE * b);
    const restA = loadPair(runA + PAIR) - loadPair(particles + PARTICLE * a + PAIR);
    const restB = loadPair(runB + PAIR) - loadPair(particles + PARTICLE * b + PAIR);
    const dx = firstLanes(planeA, planeB);
    const dy = secondLanes(planeA, planeB);
    const dz = firstLanes(restA, restB);
    const pair = changetype<Neighbours>(top);
    pair.dx = dx;
    pair.dy = dy;
    pair.dz = dz;
    pair.squared = dx * dx + dy * dy + dz * dz;
    pair.value = -secondLanes(restA, restB);
    pair.targetA = a + changetype<Run>(runA).copy;
    pair.targetB = b + changetype<Run>(runB).copy;
  }
  return top;
}

// Standard normals for boxes of single-precision entries. A block's quads are numbered row after row and made in
// batches that ignore the ends of rows, so short rows waste no lanes. The hot loops test at their foot, which is the
// only form out of which V8 hoists constants.
import { QUAD_BITS } from "./counters";
import { FixedWords, OUTPUT, philox, preparePhilox, SCHEDULE, WORDS } from "./philox";
import { cosineFromHalf, halfAngleSine, signedRadius, sineFromHalf } from "./single-normal";

const SINGLE: usize = 4;
const QUAD: usize = 4 * SINGLE;

@unmanaged
export class NoiseBox {
  start: usize;
  fixed: FixedWords;
  countX: i32;
  countY: i32;
  strideY: i32;
  strideZ: i32;
  firstRow: u32;
  quads: i32;
  /** The box takes the job's indices [firstBatch, endBatch). */
  firstBatch: i32;
  endBatch: i32;
}

function drawWords(batch: usize, schedule: usize, first: i32, count: i32, box: NoiseBox, stepHigh: u32): void {
  const perRow = (box.countX + 3) >> 2;
  const rowStep = i32x4.splat(4 / perRow);
  const quadStep = i32x4.splat(4 % perRow);
  let row = i32x4(first / perRow, (first + 1) / perRow, (first + 2) / perRow, (first + 3) / perRow);
  let quad = i32x4.sub(i32x4(first, first + 1, first + 2, first + 3), i32x4.mul(row, i32x4.splat(perRow)));
  row = i32x4.add(row, i32x4.splat(box.firstRow));
  let at = batch;
  do {
    philox(at, schedule, i32x4.splat(stepHigh << QUAD_BITS) | quad, row);
    quad = i32x4.add(quad, quadStep);
    const wraps = i32x4.gt_s(quad, i32x4.splat(perRow - 1));
    quad = i32x4.sub(quad, wraps & i32x4.splat(perRow));
    row = i32x4.sub(i32x4.add(row, rowStep), wraps);
    at += OUTPUT;
  } while (at < batch + QUAD * count);
}

/** Stores lane n of a, b, c and d as quad n. @inline */
function storeTransposed(at: usize, a: v128, b: v128, c: v128, d: v128): void {
  const lowAB = i32x4.shuffle(a, b, 0, 4, 1, 5);
  const lowCD = i32x4.shuffle(c, d, 0, 4, 1, 5);
  const highAB = i32x4.shuffle(a, b, 2, 6, 3, 7);
  const highCD = i32x4.shuffle(c, d, 2, 6, 3, 7);
  v128.store(at, i64x2.shuffle(lowAB, lowCD, 0, 2));
  v128.store(at, i64x2.shuffle(lowAB, lowCD, 1, 3), QUAD);
  v128.store(at, i64x2.shuffle(highAB, highCD, 0, 2), 2 * QUAD);
  v128.store(at, i64x2.shuffle(highAB, highCD, 1, 3), 3 * QUAD);
}

/** Turns results of Philox, in place, into `count` quads, rounded up to a multiple of 4. */
export function transformWords(batch: usize, count: i32): void {
  let at = batch;
  do {
    const r0 = signedRadius(v128.load(at));
    const h0 = halfAngleSine(v128.load(at, WORDS));
    const r1 = signedRadius(v128.load(at, 2 * WORDS));
    const h1 = halfAngleSine(v128.load(at, 3 * WORDS));
    storeTransposed(
      at,
      f32x4.mul(r0, cosineFromHalf(h0)),
      f32x4.mul(r0, sineFromHalf(h0)),
      f32x4.mul(r1, cosineFromHalf(h1)),
      f32x4.mul(r1, sineFromHalf(h1)),
    );
    at += OUTPUT;
  } while (at < batch + QUAD * count);
}

/** @inline */
function copySingles(to: usize, from: usize, bytes: usize): void {
  if (bytes < QUAD) {
    for (let i: usize = 0; i < bytes; i += SINGLE) store<f32>(to + i, load<f32>(from + i));
    return;
  }
  const last = bytes - QUAD;
  for (let i: usize = 0; i < last; i += QUAD) v128.store(to + i, v128.load(from + i));
  v128.store(to + last, v128.load(from + last));
}

function copyToRows(batch: usize, first: i32, count: i32, box: NoiseBox): void {
  const perRow = (box.countX + 3) >> 2;
  let quad = first % perRow;
  let j = (first / perRow) % box.countY;
  let k = first / perRow / box.countY;
  while (count > 0) {
    const quads = min(count, perRow - quad);
    const to = box.start + SINGLE * (4 * quad + j * box.strideY + k * box.strideZ);
    copySingles(to, batch, SINGLE * min(4 * quads, box.countX - 4 * quad));
    batch += QUAD * quads;
    count -= quads;
    quad = 0;
    if (++j == box.countY) {
      j = 0;
      k++;
    }
  }
}

/** Fills batches [begin, end). The scratch holds a schedule and `batchQuads` quads, a multiple of 4. */
export function fieldNoise(
  begin: i32,
  end: i32,
  scratch: usize,
  batchQuads: i32,
  stepHigh: u32,
  boxes: StaticArray<NoiseBox>,
): void {
  const quads = scratch + SCHEDULE;
  for (let b = 0; b < boxes.length; b++) {
    const box = boxes[b];
    if (begin < box.endBatch && box.firstBatch < end) preparePhilox(scratch, box.fixed);
    for (let batch = max(begin, box.firstBatch); batch < min(end, box.endBatch); batch++) {
      const first = (batch - box.firstBatch) * batchQuads;
      const count = min(batchQuads, box.quads - first);
      drawWords(quads, scratch, first, count, box, stepHigh);
      transformWords(quads, count);
      copyToRows(quads, first, count, box);
    }
  }
}

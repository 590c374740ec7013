// Standard normals for boxes of single-precision entries. A block's quads are numbered row after row and made in
// batches that ignore the ends of rows, so short rows waste no lanes.
import { QUAD_BITS } from "./counters";
import { OUTPUT, philox, WORDS } from "./philox";
import { cosineFromHalf, halfAngleSine, signedRadius, sineFromHalf } from "./single-normal";

const SINGLE: usize = 4;
const QUAD: usize = 4 * SINGLE;

@unmanaged
export class NoiseBox {
  start: usize;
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

/** The words of the key and the counter that a whole call shares. Box b adds b to `source`. */
@unmanaged
export class NoiseWords {
  key0: u32;
  key1: u32;
  stepLow: u32;
  stepHigh: u32;
  source: u32;
}

function drawWords(batch: usize, first: i32, count: i32, box: NoiseBox, words: NoiseWords, source: u32): void {
  const key0 = words.key0;
  const key1 = words.key1;
  const stepLow = i32x4.splat(words.stepLow);
  const stepHigh = i32x4.splat(words.stepHigh << QUAD_BITS);
  const perRow = (box.countX + 3) >> 2;
  const rowStep = i32x4.splat(4 / perRow);
  const quadStep = i32x4.splat(4 % perRow);
  let row = i32x4(first / perRow, (first + 1) / perRow, (first + 2) / perRow, (first + 3) / perRow);
  let quad = i32x4.sub(i32x4(first, first + 1, first + 2, first + 3), i32x4.mul(row, i32x4.splat(perRow)));
  row = i32x4.add(row, i32x4.splat(box.firstRow));
  for (let at = batch; at < batch + QUAD * count; at += OUTPUT) {
    philox(at, key0, key1, stepLow, stepHigh | quad, i32x4.splat(source), row);
    quad = i32x4.add(quad, quadStep);
    const wraps = i32x4.gt_s(quad, i32x4.splat(perRow - 1));
    quad = i32x4.sub(quad, wraps & i32x4.splat(perRow));
    row = i32x4.sub(i32x4.add(row, rowStep), wraps);
  }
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

function transformWords(batch: usize, count: i32): void {
  for (let at = batch; at < batch + QUAD * count; at += OUTPUT) {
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
  }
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

/** Fills batches [begin, end). The scratch holds `batchQuads` quads, a multiple of 4. */
export function fieldNoise(
  begin: i32,
  end: i32,
  scratch: usize,
  batchQuads: i32,
  words: NoiseWords,
  boxes: StaticArray<NoiseBox>,
): void {
  for (let b = 0; b < boxes.length; b++) {
    const box = boxes[b];
    for (let batch = max(begin, box.firstBatch); batch < min(end, box.endBatch); batch++) {
      const first = (batch - box.firstBatch) * batchQuads;
      const count = min(batchQuads, box.quads - first);
      drawWords(scratch, first, count, box, words, words.source + b);
      transformWords(scratch, count);
      copyToRows(scratch, first, count, box);
    }
  }
}

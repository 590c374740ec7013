// Philox4x32-10 (Salmon, Moraes, Dror and Shaw 2011) on four counters at once: a vector holds one word of each.
// A schedule, in scratch memory, holds all that follows from the key and from words 0 and 2, which a fill keeps fixed:
//
//   4 vectors       the state after the first round, but for words 1 and 3 of the counter
//   9 × 2 vectors   the keys of the other rounds

/** Bytes in a vector of four words, in the four such vectors that one call gives, and in a schedule. */
export const WORDS: usize = 16;
export const OUTPUT: usize = 4 * WORDS;
export const SCHEDULE: usize = OUTPUT + 9 * 2 * WORDS;

const MULTIPLIER_0: u32 = 0xd2511f53;
const MULTIPLIER_1: u32 = 0xcd9e8d57;
const KEY_STEP_0: u32 = 0x9e3779b9;
const KEY_STEP_1: u32 = 0xbb67ae85;

@unmanaged
export class FixedWords {
  key0: u32;
  key1: u32;
  word0: u32;
  word2: u32;
}

/** @inline */
function lowProduct(x: v128, multiplier: u32): v128 {
  return i32x4.mul(x, i32x4.splat(multiplier));
}

/** @inline */
function highProduct(x: v128, multiplier: u32): v128 {
  const factor = i32x4.splat(multiplier);
  return i32x4.shuffle(i64x2.extmul_low_i32x4_u(x, factor), i64x2.extmul_high_i32x4_u(x, factor), 1, 3, 5, 7);
}

export function preparePhilox(schedule: usize, fixed: FixedWords): void {
  let key0 = i32x4.splat(fixed.key0);
  let key1 = i32x4.splat(fixed.key1);
  v128.store(schedule, highProduct(i32x4.splat(fixed.word2), MULTIPLIER_1) ^ key0);
  v128.store(schedule, lowProduct(i32x4.splat(fixed.word2), MULTIPLIER_1), WORDS);
  v128.store(schedule, highProduct(i32x4.splat(fixed.word0), MULTIPLIER_0) ^ key1, 2 * WORDS);
  v128.store(schedule, lowProduct(i32x4.splat(fixed.word0), MULTIPLIER_0), 3 * WORDS);
  for (let keys = schedule + OUTPUT; keys < schedule + SCHEDULE; keys += 2 * WORDS) {
    key0 = i32x4.add(key0, i32x4.splat(KEY_STEP_0));
    key1 = i32x4.add(key1, i32x4.splat(KEY_STEP_1));
    v128.store(keys, key0);
    v128.store(keys, key1, WORDS);
  }
}

/** Stores word n of the four results at output + n WORDS. @inline */
export function philox(output: usize, schedule: usize, word1: v128, word3: v128): void {
  let x0 = v128.load(schedule) ^ word1;
  let x1 = v128.load(schedule, WORDS);
  let x2 = v128.load(schedule, 2 * WORDS) ^ word3;
  let x3 = v128.load(schedule, 3 * WORDS);
  let keys = schedule + OUTPUT;
  do {
    const next0 = highProduct(x2, MULTIPLIER_1) ^ (x1 ^ v128.load(keys));
    const next2 = highProduct(x0, MULTIPLIER_0) ^ (x3 ^ v128.load(keys, WORDS));
    x1 = lowProduct(x2, MULTIPLIER_1);
    x3 = lowProduct(x0, MULTIPLIER_0);
    x0 = next0;
    x2 = next2;
    keys += 2 * WORDS;
  } while (keys < schedule + SCHEDULE);
  v128.store(output, x0);
  v128.store(output, x1, WORDS);
  v128.store(output, x2, 2 * WORDS);
  v128.store(output, x3, 3 * WORDS);
}

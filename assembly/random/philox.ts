// Philox4x32-10 (Salmon, Moraes, Dror and Shaw 2011) on four counters at once: vector xn holds word n of each.

/** Bytes in a vector of four words, and in the four such vectors that one call gives. */
export const WORDS: usize = 16;
export const OUTPUT: usize = 4 * WORDS;

const MULTIPLIER_0: u32 = 0xd2511f53;
const MULTIPLIER_1: u32 = 0xcd9e8d57;
const KEY_STEP_0: u32 = 0x9e3779b9;
const KEY_STEP_1: u32 = 0xbb67ae85;

/** @inline */
function lowProduct(x: v128, multiplier: u32): v128 {
  return i32x4.mul(x, i32x4.splat(multiplier));
}

/** @inline */
function highProduct(x: v128, multiplier: u32): v128 {
  const factor = i32x4.splat(multiplier);
  return i32x4.shuffle(i64x2.extmul_low_i32x4_u(x, factor), i64x2.extmul_high_i32x4_u(x, factor), 1, 3, 5, 7);
}

/** Stores word n of the four results at output + n WORDS. @inline */
export function philox(output: usize, key0: u32, key1: u32, x0: v128, x1: v128, x2: v128, x3: v128): void {
  for (let round: u32 = 0; round < 10; round++) {
    const next0 = highProduct(x2, MULTIPLIER_1) ^ (x1 ^ i32x4.splat(key0 + round * KEY_STEP_0));
    const next2 = highProduct(x0, MULTIPLIER_0) ^ (x3 ^ i32x4.splat(key1 + round * KEY_STEP_1));
    x1 = lowProduct(x2, MULTIPLIER_1);
    x3 = lowProduct(x0, MULTIPLIER_0);
    x0 = next0;
    x2 = next2;
  }
  v128.store(output, x0);
  v128.store(output, x1, WORDS);
  v128.store(output, x2, 2 * WORDS);
  v128.store(output, x3, 3 * WORDS);
}

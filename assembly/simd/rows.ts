// Small dense algebra for many cells at once. Each number of the problem is a row of doubles, one for each cell, and each
// operation runs along the row, so a size known only at run time costs little. A list is rows `pitch` bytes apart.
import { entry, loadPair, PAIR, splat, storePair } from "./lanes";

/** Entry (i, j) of a symmetric matrix stored as the rows of its lower triangle. @inline */
export function symmetricRow(matrix: usize, pitch: usize, i: i32, j: i32): usize {
  const high = max(i, j);
  return matrix + (((high * (high + 1)) >> 1) + min(i, j)) * pitch;
}

/** @inline */
export function fill(row: usize, bytes: usize, value: f64): void {
  for (let x: usize = 0; x < bytes; x += PAIR) storePair(row + x, splat(value));
}

/** row −= a b c @inline */
export function subtractProduct(row: usize, bytes: usize, a: usize, b: usize, c: usize): void {
  for (let x: usize = 0; x < bytes; x += PAIR) {
    storePair(row + x, loadPair(row + x) - loadPair(a + x) * loadPair(b + x) * loadPair(c + x));
  }
}

/** row = scale · a b @inline */
export function storeProduct(row: usize, bytes: usize, scale: f64, a: usize, b: usize): void {
  for (let x: usize = 0; x < bytes; x += PAIR) storePair(row + x, splat(scale) * loadPair(a + x) * loadPair(b + x));
}

/** row = numerator / a @inline */
export function storeQuotient(row: usize, bytes: usize, numerator: f64, a: usize): void {
  for (let x: usize = 0; x < bytes; x += PAIR) storePair(row + x, splat(numerator) / loadPair(a + x));
}

/** row = Σ_l constants[l] list[l], four terms to a pass. */
export function storeCombination(row: usize, bytes: usize, n: i32, constants: usize, list: usize, pitch: usize): void {
  for (let l = 0; l < n; l += 4) {
    const a = list + l * pitch;
    const b = list + min(l + 1, n - 1) * pitch;
    const c = list + min(l + 2, n - 1) * pitch;
    const d = list + min(l + 3, n - 1) * pitch;
    const timesA = splat(load<f64>(entry(constants, l)));
    const timesB = splat(l + 1 < n ? load<f64>(entry(constants, l + 1)) : 0);
    const timesC = splat(l + 2 < n ? load<f64>(entry(constants, l + 2)) : 0);
    const timesD = splat(l + 3 < n ? load<f64>(entry(constants, l + 3)) : 0);
    for (let x: usize = 0; x < bytes; x += PAIR) {
      const sum =
        timesA * loadPair(a + x) + timesB * loadPair(b + x) + (timesC * loadPair(c + x) + timesD * loadPair(d + x));
      storePair(row + x, l ? loadPair(row + x) + sum : sum);
    }
  }
}

/** row −= a b @inline */
export function subtractPairs(row: usize, bytes: usize, a: usize, b: usize): void {
  for (let x: usize = 0; x < bytes; x += PAIR)
    storePair(row + x, loadPair(row + x) - loadPair(a + x) * loadPair(b + x));
}

// A v128 is one complex number, (real, imaginary). `turn` is the sign mask that makes a swap of its parts a product with σi, where σ is
// the sign in the transform's exponent.
import { DOUBLE, loadPair, PAIR } from "./lanes";

/** A twiddle c + is is stored ready for use, as (c, c, −s, s). */
export const TWIDDLE: usize = 32;

/** @inline */
export function turnOf(sign: i32): v128 {
  return sign > 0 ? f64x2(-0.0, 0.0) : f64x2(0.0, -0.0);
}

/** @inline */
export function swapped(z: v128): v128 {
  return v128.shuffle<f64>(z, z, 1, 0);
}

/** σi z. @inline */
export function turned(z: v128, turn: v128): v128 {
  return swapped(z) ^ turn;
}

/** z times twiddle k of a table. @inline */
export function timesTwiddle(z: v128, table: usize, k: usize = 0): v128 {
  return z * loadPair(table + k * TWIDDLE) + swapped(z) * loadPair(table + (k * TWIDDLE + PAIR));
}

/** (c + σi s) z, for the factor stored as (c, s). @inline */
export function timesFactor(z: v128, factor: usize, turn: v128): v128 {
  return z * v128.load64_splat(factor) + turned(z, turn) * v128.load64_splat(factor + DOUBLE);
}

/** @inline */
export function conjugate(z: v128): v128 {
  return z ^ turnOf(-1);
}

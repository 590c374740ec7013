import { splat } from "./lanes";

/** Adding it rounds to a whole number, and leaves that plus the exponent's bias in the low bits. */
const BIASED_ROUNDER: f64 = 6755399441055744 + 1023;
/** The least argument: products of such results stay clear of the slow subnormal numbers. */
const FLOOR: f64 = -200;

/** exp(−x) for x ≥ 0, within 4e-14 of its value down to exp(FLOOR). @inline */
export function decay(x: v128): v128 {
  const argument = f64x2.pmax(-x, splat(FLOOR));
  const rounded = argument * splat(Math.LOG2E) + splat(BIASED_ROUNDER);
  const r = argument - (rounded - splat(BIASED_ROUNDER)) * splat(Math.LN2);
  const r2 = r * r;
  const r4 = r2 * r2;
  const low = splat(1) + r + r2 * (splat(1.0 / 2) + r * splat(1.0 / 6));
  const middle = splat(1.0 / 24) + r * splat(1.0 / 120) + r2 * (splat(1.0 / 720) + r * splat(1.0 / 5040));
  const high = splat(1.0 / 40320) + r * splat(1.0 / 362880) + r2 * (splat(1.0 / 3628800) + r * splat(1.0 / 39916800));
  return (low + r4 * (middle + r4 * high)) * i64x2.shl(rounded, 52);
}

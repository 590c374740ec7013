import { splat } from "./lanes";

const MANTISSA_BITS: i64 = 52;
/** The bits of √½. */
const ROOT_HALF: i64 = 0x3fe6a09e667f3bcd;
const TWO_TO_52: f64 = 4503599627370496.0;

/** ln u for a positive normal number below √2 · 2^power, a constant. The polynomial is a Chebyshev fit. @inline */
export function logarithmBelow(u: v128, power: i64): v128 {
  // u = 2⁻ⁿ m with m in [√½, √2), and ln m = 2 artanh s with s = (m − 1) / (m + 1).
  const biased = i64x2.shr_u(i64x2.sub(i64x2.splat(ROOT_HALF + ((power + 1) << MANTISSA_BITS) - 1), u), 52);
  const n = (biased | splat(TWO_TO_52)) - splat(TWO_TO_52 + (power as f64));
  const scaled = i64x2.add(u, i64x2.shl(biased, 52));
  const f = (power ? i64x2.sub(scaled, i64x2.splat(power << MANTISSA_BITS)) : scaled) - splat(1);
  const s = f / (f + splat(2));
  const z = s * s;
  const z2 = z * z;
  const high = splat(0.09091444562630861) + z * splat(0.07665860800278021) + z2 * splat(0.07308224842521703);
  const middle = splat(0.14285714312987743) + z * splat(0.1111110556739754);
  const tail = splat(0.3333333333333335) + z * splat(0.19999999999949752) + (z2 * middle + z2 * z2 * high);
  // 2s = f − s f keeps the rounding of s out of the leading term.
  return f - s * (f - (z + z) * tail) - n * splat(Math.LN2);
}

/** ln u for any positive normal number. @inline */
export function logarithm(u: v128): v128 {
  return logarithmBelow(u, 1024);
}

// Uniform variates and the Box-Muller transform in double precision, from two lanes of 64 random bits.
// The polynomials are Chebyshev fits whose error is below rounding, in Estrin's form for a short chain of dependence.
import { splat } from "../simd/lanes";
import { logarithmBelow } from "../simd/logarithm";

const MANTISSA_BITS: i32 = 52;
const TWO_TO_52: f64 = 4503599627370496.0;

/** (the high 52 bits + ½) / 2⁵², which is exact and strictly inside (0, 1). @inline */
export function openUniform(bits: v128): v128 {
  return (i64x2.shr_u(bits, 64 - MANTISSA_BITS) | splat(1)) - splat(1 - 0.5 / TWO_TO_52);
}

/** sin(πa/2) for |a| ≤ ½. @inline */
function quarterSine(a: v128): v128 {
  const z = a * a;
  const z2 = z * z;
  const high = splat(0.0001604411507421909) + z * splat(-3.59864335298231e-6) + z2 * splat(5.633933781537854e-8);
  const middle = splat(0.07969262624604301) + z * splat(-0.004681754132340976);
  return a * (splat(1.5707963267948966) + (z * splat(-0.6459640975062443) + (z2 * middle + z2 * z2 * high)));
}

/** ±r², with r² = −2 ln u; the low bit gives the sign. @inline */
export function signedSquare(bits: v128): v128 {
  return (splat(-2) * logarithmBelow(openUniform(bits), 0)) ^ i64x2.shl(bits, 63);
}

/** sin θ for θ in (−π/4, π/4). @inline */
export function randomSine(bits: v128): v128 {
  return quarterSine(openUniform(bits) - splat(0.5));
}

/**
 * Stores r cos θ and r sin θ of one lane, then of the other. The low bit of the angle swaps the two, which with the sign
 * of r covers the circle. @inline
 */
export function storeNormals(at: usize, square: v128, sine: v128, angleBits: v128): void {
  const r = f64x2.sqrt(f64x2.abs(square)) ^ (square & i64x2.splat((1 as i64) << 63));
  const cosine = f64x2.sqrt(splat(1) - sine * sine);
  const swap = (sine ^ cosine) & i64x2.neg(angleBits & i64x2.splat(1));
  const first = r * (cosine ^ swap);
  const second = r * (sine ^ swap);
  v128.store(at, f64x2.shuffle(first, second, 0, 2));
  v128.store(at, f64x2.shuffle(first, second, 1, 3), 16);
}

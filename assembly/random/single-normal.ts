// The Box-Muller transform in four single-precision lanes: two words give r cos θ and r sin θ, with r² = −2 ln u.
// The polynomials are Chebyshev fits.

/** @inline */
function singles(value: f32): v128 {
  return f32x4.splat(value);
}

/** a + b c. @inline */
function horner(a: f32, b: v128, c: v128): v128 {
  return f32x4.add(singles(a), f32x4.mul(b, c));
}

/** The bits of √½. */
const ROOT_HALF: i32 = 0x3f3504f3;
const MANTISSA_BITS: i32 = 23;

/** ±r, with u = (the high 31 bits + ½) / 2³¹ and the sign from the low bit. The fit is within 1.3e-7 of r². @inline */
export function signedRadius(words: v128): v128 {
  // u = 2ᵉ m with m in [√½, √2), and ln m = 2 artanh s with s = (m − 1) / (m + 1).
  const scaled = f32x4.add(f32x4.convert_i32x4_s(i32x4.shr_u(words, 1)), singles(0.5));
  const shifted = i32x4.sub(scaled, i32x4.splat(ROOT_HALF + (31 << MANTISSA_BITS)));
  const e = f32x4.convert_i32x4_s(i32x4.shr_s(shifted, MANTISSA_BITS));
  const m = i32x4.add(shifted & i32x4.splat((1 << MANTISSA_BITS) - 1), i32x4.splat(ROOT_HALF));
  const s = f32x4.div(f32x4.sub(m, singles(1)), f32x4.add(m, singles(1)));
  const s2 = f32x4.mul(s, s);
  const series = horner(4.00000047, s2, horner(1.33304533, s2, singles(0.82589818)));
  const square = f32x4.sub(f32x4.mul(e, singles((-2 * Math.LN2) as f32)), f32x4.mul(s, series));
  return f32x4.sqrt(square) ^ i32x4.shl(words, 31);
}

/** h = √2 sin(θ/2), with θ = π word / 2³² for a signed word. The fit is within 4e-9. @inline */
export function halfAngleSine(words: v128): v128 {
  const a = f32x4.mul(f32x4.convert_i32x4_s(words), singles(1.0 / 2147483648.0));
  const a2 = f32x4.mul(a, a);
  const tail = horner(0.00352140139, a2, singles(-5.08470456e-5));
  return f32x4.mul(a, horner(1.11072073, a2, horner(-0.114191289, a2, tail)));
}

/** cos θ = 1 − h². @inline */
export function cosineFromHalf(h: v128): v128 {
  return f32x4.sub(singles(1), f32x4.mul(h, h));
}

/** sin θ = h √(2 − h²). @inline */
export function sineFromHalf(h: v128): v128 {
  return f32x4.mul(h, f32x4.sqrt(f32x4.sub(singles(2), f32x4.mul(h, h))));
}

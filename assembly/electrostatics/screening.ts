// erf(αr)/r = α S(α²r²), with S(u) = (2/√π) F₀(u) and Fₙ(u) = ∫₀¹ t²ⁿ exp(−ut²) dt. S is smooth and holds no parameter,
// so one table serves every α. An entry is the Taylor series about u = index/DENSITY, in u·DENSITY − index. The slope
// from six terms is within 1e-12 of S′(0), and from four within 2e-7.
import { DOUBLE, firstLanes, loadPair, PAIR, secondLanes, splat, squareRoot, storePair } from "../simd/lanes";

const DENSITY: f64 = 40;
const TERMS = 6;
/** Beyond it, erf is 1 to round-off. */
export const TABLE_END: f64 = 36;
export const TWO_OVER_ROOT_PI: f64 = 1.1283791670955126;
/** Adding it rounds to a whole number, which is left in the low bits. */
const ROUNDER: f64 = 6755399441055744;

export function tabulateScreening(begin: i32, end: i32, table: usize): void {
  for (let index = begin; index < end; index++) {
    const u = index / DENSITY;
    let factor = TWO_OVER_ROOT_PI * Math.exp(-u);
    for (let n = 0; n < TERMS; n++) {
      // Fₙ = exp(−u) Σₖ (2u)ᵏ / ((2n + 1)(2n + 3) … (2n + 2k + 1)), and Fₙ′ = −Fₙ₊₁.
      let sum = 0.0;
      for (let odd = 2.0 * n + 1, term = 1 / odd; term > 1e-17 * sum; term *= (2 * u) / odd) {
        sum += term;
        odd += 2;
      }
      store<f64>(table + DOUBLE * (TERMS * index + n), factor * sum);
      factor /= -DENSITY * (n + 1);
    }
  }
}

/** The potential erf(αr)/r of a cloud, for α²r² ≤ TABLE_END. Its derivative over r is stored at `slope`. @inline */
export function screening(table: usize, alpha: f64, squared: v128, precise: bool, slope: usize): v128 {
  const scaled = splat(DENSITY * alpha * alpha) * squared;
  const rounded = scaled + splat(ROUNDER);
  const t = scaled - (rounded - splat(ROUNDER));
  const a = table + TERMS * DOUBLE * i32x4.extract_lane(rounded, 0);
  const b = table + TERMS * DOUBLE * i32x4.extract_lane(rounded, 2);
  const c0 = firstLanes(loadPair(a), loadPair(b));
  const c1 = secondLanes(loadPair(a), loadPair(b));
  const c2 = firstLanes(loadPair(a + PAIR), loadPair(b + PAIR));
  let value = secondLanes(loadPair(a + PAIR), loadPair(b + PAIR));
  let derivative = value;
  if (precise) {
    const c5 = secondLanes(loadPair(a + 2 * PAIR), loadPair(b + 2 * PAIR));
    const upper = c5 * t + firstLanes(loadPair(a + 2 * PAIR), loadPair(b + 2 * PAIR));
    value = upper * t + value;
    derivative = (c5 * t + upper) * t + value;
  }
  value = value * t + c2;
  derivative = derivative * t + value;
  value = value * t + c1;
  storePair(slope, splat(2 * DENSITY * alpha * alpha * alpha) * (derivative * t + value));
  return splat(alpha) * (value * t + c0);
}

/** The same at any distance. @inline */
export function cloud(table: usize, alpha: f64, squared: v128, slope: usize): v128 {
  const end = splat(TABLE_END / (alpha * alpha));
  const inside = f64x2.lt(squared, end);
  const inverse = splat(1) / squareRoot(squared);
  const near = screening(table, alpha, f64x2.pmin(squared, end), true, slope);
  storePair(slope, v128.bitselect(loadPair(slope), -inverse * inverse * inverse, inside));
  return v128.bitselect(near, inverse, inside);
}

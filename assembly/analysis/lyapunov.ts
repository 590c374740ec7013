// C = Q C Q* + N by doubling (Smith 1968): C ← C + Q C Q*, Q ← Q², from C = N. Matrices are complex, n × n, by rows.
import { conjugate, swapped } from "../simd/complex";
import { laneSum, loadPair, PAIR, splat, storePair } from "../simd/lanes";

const MOST_DOUBLINGS = 48;
/** A term this much smaller than a variance is the last that matters, as the next is its square. */
const NEGLIGIBLE_TERM: f64 = 1e-9;
/** With Q² = Q to this, all modes but the conserved ones have died out. */
const SETTLED: f64 = 1e-4;

/** Σ a b* from its partial sums Σ (aᵣbᵣ, aᵢbᵢ) and Σ (aᵢbᵣ, aᵣbᵢ). @inline */
function joinSums(straight: v128, crossed: v128): v128 {
  return f64x2(laneSum(straight), laneSum(conjugate(crossed)));
}

/** result = a b*, three columns at a time; at the edge the last column stands in for those beyond it. */
function timesAdjoint(n: i32, result: usize, a: usize, b: usize): void {
  const rowBytes: usize = n * PAIR;
  for (let j = 0; j < n; j += 3) {
    const j1 = min(j + 1, n - 1);
    const j2 = min(j + 2, n - 1);
    for (let i = 0; i < n; i++) {
      let straight0 = splat(0);
      let straight1 = splat(0);
      let straight2 = splat(0);
      let crossed0 = splat(0);
      let crossed1 = splat(0);
      let crossed2 = splat(0);
      let x: usize = 0;
      do {
        const z = loadPair(a + i * rowBytes + x);
        const zSwapped = swapped(z);
        const b0 = loadPair(b + j * rowBytes + x);
        const b1 = loadPair(b + j1 * rowBytes + x);
        const b2 = loadPair(b + j2 * rowBytes + x);
        straight0 += z * b0;
        straight1 += z * b1;
        straight2 += z * b2;
        crossed0 += zSwapped * b0;
        crossed1 += zSwapped * b1;
        crossed2 += zSwapped * b2;
      } while ((x += PAIR) < rowBytes);
      storePair(result + i * rowBytes + j * PAIR, joinSums(straight0, crossed0));
      storePair(result + i * rowBytes + j1 * PAIR, joinSums(straight1, crossed1));
      storePair(result + i * rowBytes + j2 * PAIR, joinSums(straight2, crossed2));
    }
  }
}

function writeAdjoint(n: i32, result: usize, a: usize): void {
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < n; j++) storePair(result + (j * n + i) * PAIR, conjugate(loadPair(a + (i * n + j) * PAIR)));
  }
}

/**
 * For each problem, turns N in `covariances` into C and destroys Q. The variables must have like magnitudes.
 * A mode that is not damped counts as conserved if its variance grows by at most `roundOff` a step; otherwise C starts
 * with NaN. Scratch: two matrices.
 */
export function solveLyapunov(
  begin: i32,
  end: i32,
  scratch: usize,
  n: i32,
  steps: usize,
  covariances: usize,
  roundOff: f64,
): void {
  const bytes: usize = n * n * PAIR;
  const factor = scratch;
  const product = scratch + bytes;
  for (let problem = begin; problem < end; problem++) {
    const q = steps + problem * bytes;
    const c = covariances + problem * bytes;
    // Without noise there is nothing to sum, whatever Q does.
    let settled = true;
    for (let x: usize = 0; x < bytes; x += (n + 1) * PAIR) settled = settled && load<f64>(c + x) <= roundOff;
    for (let doubling = 0, drift = roundOff; doubling < MOST_DOUBLINGS && !settled; doubling++, drift *= 2) {
      timesAdjoint(n, factor, q, c);
      timesAdjoint(n, product, factor, q);
      settled = true;
      for (let x: usize = 0; x < bytes; x += (n + 1) * PAIR) {
        settled = settled && load<f64>(product + x) <= NEGLIGIBLE_TERM * load<f64>(c + x) + drift;
      }
      for (let x: usize = 0; x < bytes; x += PAIR) storePair(c + x, loadPair(c + x) + loadPair(product + x));

      writeAdjoint(n, factor, q);
      timesAdjoint(n, product, q, factor);
      let change = splat(0);
      for (let x: usize = 0; x < bytes; x += PAIR) {
        const difference = loadPair(product + x) - loadPair(q + x);
        change += difference * difference;
        storePair(q + x, loadPair(product + x));
      }
      settled = settled && laneSum(change) <= SETTLED * SETTLED;
    }
    if (!settled) store<f64>(c, NaN);
  }
}

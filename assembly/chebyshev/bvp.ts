// y″ − k²y = f by spectral integration (Greengard 1991), for two problems at a time. On [−1, 1], with κ = (kc)², the
// unknowns are the coefficients sₙ of y″, and y₀ and y₁. For n ≥ 2,
//   yₙ = belowₙ sₙ₋₂ − ownₙ sₙ + aboveₙ sₙ₊₂,   so that   sₙ − κ yₙ = c² fₙ
// is a diagonally dominant tridiagonal system for each parity. Eliminating from the top leaves sₙ = aₙ + bₙ sₙ₋₂. That
// is cheaper than reading stored factors would be. Series have their first and last coefficients doubled, as a cosine
// transform gives and takes them.
import { DOUBLE, entry, gatherPair, loadPair, PAIR, scatterPair, splat, storePair } from "../simd/lanes";

/** What the solver needs for each n, up to two beyond the last. */
@unmanaged
class Term {
  below: f64;
  own: f64;
  above: f64;
  /** The share of sₙ in y(1) and in y′(1). */
  value: f64;
  slope: f64;
  /** 1/2n */
  half: f64;
}

/** value · y + slope · y′ is given. An open end has y′ ± ky instead, or y where k = 0. */
@unmanaged
export class End {
  value: f64;
  slope: f64;
  open: bool;
  /** For each problem; 0 stands for zeros. */
  given: usize;
}

@unmanaged
export class Bvps {
  points: i32;
  count: i32;
  halfWidth: f64;
  terms: usize;
  wavenumbers: usize;
  low: End;
  high: End;
  /** Bytes between coefficients, and between problems. */
  entryStep: u32;
  lineStep: u32;
}

/** @inline */
function termAt(bvps: Bvps, n: i32): Term {
  return changetype<Term>(bvps.terms + 6 * DOUBLE * (n as usize));
}

/** The record (aₙ or sₙ, bₙ); there are two more than points. @inline */
function rowAt(scratch: usize, n: i32): usize {
  return scratch + 2 * PAIR * (n as usize);
}

/** @inline */
function valueFactor(end: End, outwardK: v128): v128 {
  return end.open ? v128.bitselect(splat(1), outwardK, f64x2.eq(outwardK, splat(0))) : splat(end.value);
}

/** @inline */
function slopeFactor(end: End, k: v128): v128 {
  return end.open ? splat(1) & f64x2.ne(k, splat(0)) : splat(end.slope);
}

/** @inline */
function givenAt(end: End, problem: i32, gap: usize): v128 {
  return end.given == 0 ? splat(0) : gatherPair(entry(end.given, problem), gap);
}

/** c² fₙ @inline */
function sourceAt(bvps: Bvps, line: usize, gap: usize, n: i32): v128 {
  const squared = bvps.halfWidth * bvps.halfWidth;
  return splat(n == 0 || n == bvps.points - 1 ? 0.5 * squared : squared) * gatherPair(line + bvps.entryStep * n, gap);
}

/** @inline */
function eliminate(bvps: Bvps, kappa: v128, line: usize, gap: usize, scratch: usize): void {
  const last = bvps.points - 1;
  memory.fill(rowAt(scratch, last + 1), 0, 4 * PAIR);
  for (let n = last; n >= 0; n--) {
    const term = termAt(bvps, n);
    const row = rowAt(scratch, n);
    const above = kappa * splat(term.above);
    const inverse = splat(1) / (splat(1) + kappa * splat(term.own) - above * loadPair(row + 5 * PAIR));
    storePair(row, (sourceAt(bvps, line, gap, n) + above * loadPair(row + 4 * PAIR)) * inverse);
    storePair(row + PAIR, kappa * splat(term.below) * inverse);
  }
}

/** One parity's shares of y(1) and y′(1): with its free constant at `start`, and for each unit added to that. */
@unmanaged
class Shares {
  start: v128;
  value: v128;
  slope: v128;
  unitValue: v128;
  unitSlope: v128;
}

/** @inline */
function findShares(bvps: Bvps, parity: i32, kappa: v128, scratch: usize, shares: Shares): void {
  // For a large κ, starting where s₀ or s₁ vanishes avoids terms of the size of κy that would cancel.
  const first = rowAt(scratch, parity);
  const stiff = f64x2.gt(kappa, splat(1));
  shares.start = (-loadPair(first) / f64x2.pmax(kappa, splat(1))) & stiff;
  storePair(first, v128.andnot(loadPair(first), stiff));
  let particular = splat(0), unit = kappa; // prettier-ignore
  let value = shares.start, slope = splat(parity) * value, unitValue = splat(1), unitSlope = splat(parity); // prettier-ignore
  for (let n = parity; n < bvps.points; n += 2) {
    const term = termAt(bvps, n);
    const ratio = loadPair(rowAt(scratch, n) + PAIR);
    particular = loadPair(rowAt(scratch, n)) + ratio * particular;
    // The unit solution dies away; the cut keeps it from turning subnormal.
    if (n > 1) unit = (ratio * unit) & f64x2.gt(unit, splat(1e-100));
    value += splat(term.value) * particular;
    slope += splat(term.slope) * particular;
    unitValue += splat(term.value) * unit;
    unitSlope += splat(term.slope) * unit;
  }
  shares.value = value;
  shares.slope = slope;
  shares.unitValue = unitValue;
  shares.unitSlope = unitSlope;
}

/** Writes y, and y′ unless `slopes` is 0, from s and the two constants. @inline */
function integrate(bvps: Bvps, y0: v128, y1: v128, scratch: usize, line: usize, slopes: usize, gap: usize): void {
  const last = bvps.points - 1;
  const perLength = splat(1 / bvps.halfWidth);
  const top = loadPair(rowAt(scratch, last));
  const next = loadPair(rowAt(scratch, last - 1));
  const beyond = top * splat(termAt(bvps, last + 1).half);
  let above = beyond;
  let own = next * splat(termAt(bvps, last).half);
  for (let n = last; n >= 0; n--) {
    let below = y1 + splat(0.5) * above;
    if (n > 1) {
      const lower = splat(n == 2 ? 2 : 1) * loadPair(rowAt(scratch, n - 2));
      below = (lower - loadPair(rowAt(scratch, n))) * splat(termAt(bvps, n - 1).half);
    }
    const weight = splat(n == 0 || n == last ? 2 : 1);
    let y = n > 1 ? (below - above) * splat(termAt(bvps, n).half) : n == 1 ? y1 : y0;
    // At the nodes, the terms beyond the last equal those as far before it.
    if (n == last - 1) y += next * splat(termAt(bvps, last + 1).below);
    if (n == last - 2) y += top * splat(termAt(bvps, last + 2).below);
    const slope = n == last - 1 ? own + beyond : own;
    scatterPair(line + bvps.entryStep * n, gap, weight * y);
    if (slopes != 0) scatterPair(slopes + bvps.entryStep * n, gap, weight * perLength * slope);
    above = own;
    own = below;
  }
}

/** Replaces the series of f by those of y, for pairs [begin, end) of problems. */
export function solveBvps(begin: i32, end: i32, scratch: usize, bvps: Bvps, series: usize, slopes: usize): void {
  const even = changetype<Shares>(rowAt(scratch, bvps.points + 2));
  const odd = changetype<Shares>(changetype<usize>(even) + 5 * PAIR);
  const c = splat(bvps.halfWidth);
  for (let problem = 2 * begin; problem < 2 * end; problem += 2) {
    const partner = usize(problem + 1 < bvps.count);
    const gap = partner * bvps.lineStep;
    const offset = bvps.lineStep * (problem as usize);
    const k = gatherPair(entry(bvps.wavenumbers, problem), partner * DOUBLE);
    const kappa = k * c * (k * c);
    eliminate(bvps, kappa, series + offset, gap, scratch);
    findShares(bvps, 0, kappa, scratch, even);
    findShares(bvps, 1, kappa, scratch, odd);

    // y(±1) = even ± odd, and y′(±1) = odd′ ± even′.
    const p = valueFactor(bvps.high, k), q = slopeFactor(bvps.high, k) / c; // prettier-ignore
    const r = valueFactor(bvps.low, -k), s = slopeFactor(bvps.low, k) / c; // prettier-ignore
    const high =
      givenAt(bvps.high, problem, partner * DOUBLE) - p * (even.value + odd.value) - q * (odd.slope + even.slope);
    const low =
      givenAt(bvps.low, problem, partner * DOUBLE) - r * (even.value - odd.value) - s * (odd.slope - even.slope);
    const highEven = p * even.unitValue + q * even.unitSlope;
    const highOdd = p * odd.unitValue + q * odd.unitSlope;
    const lowEven = r * even.unitValue - s * even.unitSlope;
    const lowOdd = s * odd.unitSlope - r * odd.unitValue;
    const determinant = highEven * lowOdd - highOdd * lowEven;
    const y0 = (high * lowOdd - highOdd * low) / determinant;
    const y1 = (highEven * low - high * lowEven) / determinant;

    storePair(rowAt(scratch, 0), loadPair(rowAt(scratch, 0)) + kappa * y0);
    storePair(rowAt(scratch, 1), loadPair(rowAt(scratch, 1)) + kappa * y1);
    for (let n = 2; n < bvps.points; n++) {
      const row = rowAt(scratch, n);
      storePair(row, loadPair(row) + loadPair(row + PAIR) * loadPair(row - 4 * PAIR));
    }
    integrate(bvps, even.start + y0, odd.start + y1, scratch, series + offset, slopes == 0 ? 0 : slopes + offset, gap);
  }
}

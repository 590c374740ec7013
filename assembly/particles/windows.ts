// A window gives the weights of `support` consecutive nodes for a point at t ∈ [−½, ½] cells from their middle, and
// their slopes in t. Node j lies at d = j − (support − 1)/2. An odd support is padded with a weight of 0.
import { addPair, DOUBLE, entry, loadPair, PAIR, splat, storePair } from "../simd/lanes";

/**
 * Either wⱼ = pⱼ(t) + cⱼ √q(t) for polynomials p and q, with a row of coefficients of p for each power from `degree` down;
 * or, if `variance` is positive, a Gaussian, with one row that holds its values at t = 0.
 */
@unmanaged
export class Window {
  support: i32;
  degree: i32;
  variance: f64;
  table: usize;
  /** The row c, and then the coefficients of q from `degree` down; or 0. */
  root: usize;
}

/** A stencil holds a line of up to 32 weights for each axis, and then as many of slopes. */
export const LINE: usize = 256;
export const SLOPES: usize = 3 * LINE;
export const STENCIL: usize = 6 * LINE;

/** @inline */
export function paddedSupport(window: Window): i32 {
  return (window.support + 1) & ~1;
}

/** exp(−(d − t)²/2σ²) = exp(−d²/2σ²) exp(−t²/2σ²) exp(t/σ²)ᵈ: two exponentials a line. */
function gaussianLine(window: Window, t: f64, line: usize): void {
  const precision = 1 / window.variance;
  const first = -0.5 * (window.support - 1);
  const ratio = Math.exp(precision * t);
  const start = Math.exp(precision * t * (first - 0.5 * t));
  let factor = f64x2(start, start * ratio);
  let distance = f64x2(first - t, first + 1 - t);
  for (let at: usize = 0; at < DOUBLE * paddedSupport(window); at += PAIR) {
    const weight = factor * loadPair(window.table + at);
    storePair(line + at, weight);
    storePair(line + SLOPES + at, splat(precision) * distance * weight);
    factor *= splat(ratio * ratio);
    distance += splat(2);
  }
}

/** Horner's rule, on the three axes at once. @inline */
function polynomialLines(window: Window, tx: v128, ty: v128, tz: v128, stencil: usize, withSlopes: bool): void {
  const rowBytes = DOUBLE * paddedSupport(window);
  const last = window.table + rowBytes * window.degree;
  for (let at: usize = 0; at < rowBytes; at += PAIR) {
    let x = loadPair(window.table + at);
    let y = x;
    let z = x;
    let slopeX = splat(0);
    let slopeY = slopeX;
    let slopeZ = slopeX;
    for (let row = window.table + rowBytes; row <= last; row += rowBytes) {
      if (withSlopes) {
        slopeX = slopeX * tx + x;
        slopeY = slopeY * ty + y;
        slopeZ = slopeZ * tz + z;
      }
      const coefficient = loadPair(row + at);
      x = x * tx + coefficient;
      y = y * ty + coefficient;
      z = z * tz + coefficient;
    }
    storePair(stencil + at, x);
    storePair(stencil + at + LINE, y);
    storePair(stencil + at + 2 * LINE, z);
    if (withSlopes) {
      storePair(stencil + at + SLOPES, slopeX);
      storePair(stencil + at + SLOPES + LINE, slopeY);
      storePair(stencil + at + SLOPES + 2 * LINE, slopeZ);
    }
  }
}

function addRoot(window: Window, t: f64, line: usize): void {
  const rowBytes = DOUBLE * paddedSupport(window);
  let radicand = 0.0;
  let slope = 0.0;
  for (let power = 0; power <= window.degree; power++) {
    slope = slope * t + radicand;
    radicand = radicand * t + load<f64>(entry(window.root + rowBytes, power));
  }
  const root = sqrt(radicand);
  for (let at: usize = 0; at < rowBytes; at += PAIR) {
    addPair(line + at, splat(root) * loadPair(window.root + at));
    addPair(line + SLOPES + at, splat(slope / (2 * root)) * loadPair(window.root + at));
  }
}

/** @inline */
export function fillStencil(window: Window, tx: f64, ty: f64, tz: f64, stencil: usize, withSlopes: bool): void {
  if (window.variance > 0) {
    gaussianLine(window, tx, stencil);
    gaussianLine(window, ty, stencil + LINE);
    gaussianLine(window, tz, stencil + 2 * LINE);
  } else polynomialLines(window, splat(tx), splat(ty), splat(tz), stencil, withSlopes);
  if (window.root != 0) {
    addRoot(window, tx, stencil);
    addRoot(window, ty, stencil + LINE);
    addRoot(window, tz, stencil + 2 * LINE);
  }
}

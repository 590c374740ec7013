// The influence function that minimises the RMS error of forces taken as the gradient of the window.
// With kₘ the aliases of k and U the window's transform,
//   G(k) = (4π/V) Σ U²(kₘ) exp(−kₘ²/4α²) / (Σ U²(kₘ) · Σ kₘ² U²(kₘ)).
import { squaredLength } from "../particles/box";
import { Response, responseAt } from "../particles/response";
import { entry, loadPair, storePair } from "../simd/lanes";

/** An alias whose exponent is this far below the mode's own is left out, as is any term below exp(VANISHING). */
const FAINT: f64 = -25;
const VANISHING: f64 = -100;

/** @inline */
function power(r: Response): f64 {
  return r.transform * r.transform + r.aliasPower;
}

/** The mean of θₘ, weighted by U². @inline */
function meanAngle(r: Response): f64 {
  return (r.angle * r.transform * r.transform + r.aliasMoment) / power(r);
}

/** Its variance. @inline */
function angleVariance(r: Response): f64 {
  return (
    (r.aliasSquare - 2 * r.angle * r.aliasMoment + r.angle * r.angle * r.aliasPower) / power(r) -
    (meanAngle(r) - r.angle) * (meanAngle(r) - r.angle)
  );
}

/** k² of the wave with these angles along the grid's axes. @inline */
function squaredWavenumber(m: StaticArray<f64>, u: f64, v: f64, w: f64): f64 {
  return squaredLength(m[0] * u, m[1] * u + m[4] * v, m[2] * u + m[5] * v + m[8] * w);
}

/** Fills rows of modes. Each axis has two responses for a mode: its own, and that of its nearest alias. */
export function optimalInfluence(
  begin: i32,
  end: i32,
  influence: usize,
  rowModes: i32,
  rows: i32,
  responses: StaticArray<usize>,
  mapping: StaticArray<f64>,
  alpha: f64,
  volume: f64,
): void {
  const decay = -0.25 / (alpha * alpha);
  for (let row = begin; row < end; row++) {
    const j = 2 * (row % rows);
    const k = 2 * (row / rows);
    const v = responseAt(responses[1], j);
    const w = responseAt(responses[2], k);
    const across =
      angleVariance(v) * squaredWavenumber(mapping, 0, 1, 0) + angleVariance(w) * squaredWavenumber(mapping, 0, 0, 1);
    for (let i = 0; i < rowModes; i++) {
      const u = responseAt(responses[0], 2 * i);
      const own = decay * squaredWavenumber(mapping, u.angle, v.angle, w.angle);
      let numerator = 0.0;
      for (let alias = 0; alias < 8; alias++) {
        const a = responseAt(responses[0], 2 * i + (alias & 1));
        const b = responseAt(responses[1], j + ((alias >> 1) & 1));
        const c = responseAt(responses[2], k + (alias >> 2));
        const exponent = decay * squaredWavenumber(mapping, a.angle, b.angle, c.angle);
        const transform = a.transform * b.transform * c.transform;
        if (exponent > own + FAINT && exponent > VANISHING) numerator += transform * transform * Math.exp(exponent);
      }
      const total = power(u) * power(v) * power(w);
      const meanSquare =
        squaredWavenumber(mapping, meanAngle(u), meanAngle(v), meanAngle(w)) +
        angleVariance(u) * squaredWavenumber(mapping, 1, 0, 0) +
        across;
      const value = (4 * Math.PI * numerator) / (volume * total * total * meanSquare);
      store<f64>(entry(influence, i + row * rowModes), row + i == 0 ? 0 : value);
    }
  }
}

/** Rows of the spectrum are `rowLength` doubles apart. */
export function applyInfluence(
  begin: i32,
  end: i32,
  spectrum: usize,
  rowLength: i32,
  rowModes: i32,
  influence: usize,
): void {
  for (let row = begin; row < end; row++) {
    for (let mode = 0; mode < rowModes; mode++) {
      const at = entry(spectrum, row * rowLength + 2 * mode);
      storePair(at, loadPair(at) * v128.load64_splat(entry(influence, row * rowModes + mode)));
    }
  }
}

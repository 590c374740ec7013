// How far a scheme's fluctuations are from a reference, as a share of their static size.
import type { Triple } from "../numerics/block.js";
import type { Complex, Theory } from "./measurement.js";
import type { Pair } from "./quantities.js";
import { polarisation } from "./wavevectors.js";

/** A correlation below this share of the static value has died out. */
const DECAYED = 2e-3;
const LONGEST_LAG = 2 ** 24;
/** A part of the velocity with less than this share of the largest is one that a constraint forbids. */
const FORBIDDEN = 1e-9;

export type ErrorKind = "static" | "dynamic";

export interface Rivals {
  scheme: Theory;
  reference: Required<Pick<Theory, "structureFactor" | "correlation">>;
  step: number;
}

/** 1, 2, 3, 4, 6, 8, 12, … */
export function* widening(limit: number): Iterable<number> {
  for (let power = 1; power <= limit; power *= 2) {
    yield power;
    if (power > 1 && 1.5 * power <= limit) yield 1.5 * power;
  }
}

/** For each pair the root of the product of its two spectra, or 0 where one does not fluctuate. */
export function sizesOf({ reference }: Rivals, pairs: Pair[], mode: Triple): number[] {
  const spectra = new Map(pairs.flat().map((name) => [name, reference.structureFactor(name, name, mode) ?? 0]));
  const isVelocity = (name: string): boolean => polarisation(name, [1, 1, 1]) !== undefined;
  const fastest = Math.max(0, ...[...spectra].filter(([name]) => isVelocity(name)).map(([, value]) => value));
  const deviation = (name: string): number => {
    const value = spectra.get(name) ?? 0;
    return value > (isVelocity(name) ? FORBIDDEN * fastest : 0) ? Math.sqrt(value) : 0;
  };
  return pairs.map(([a, b]) => deviation(a) * deviation(b));
}

/** The largest difference in the structure factor, or in the correlation at any later step. */
export function differenceOf(kind: ErrorKind, rivals: Rivals, [a, b]: Pair, mode: Triple, size: number): number {
  const { scheme, reference, step } = rivals;
  if (kind === "static")
    return Math.abs((scheme.structureFactor?.(a, b, mode) ?? NaN) - (reference.structureFactor(a, b, mode) ?? NaN));
  const [own, ideal] = [scheme.correlation?.(a, b, mode), reference.correlation(a, b, mode)];
  if (!own || !ideal) return NaN;
  let [largest, quiet] = [0, 0];
  for (const lag of [0, ...widening(LONGEST_LAG)]) {
    const [p, q] = [own(lag * step), ideal(lag * step)];
    largest = Math.max(largest, Math.hypot(p[0] - q[0], p[1] - q[1]));
    quiet = Math.max(Math.hypot(...p), Math.hypot(...q)) < DECAYED * size ? quiet + 1 : 0;
    // Once may be a node of an oscillation, and a cross-correlation may start from nothing.
    if (quiet >= 3 && (a === b || largest > 0 || lag > 4096)) break;
  }
  return largest;
}

const LONGEST_SUM = 2 ** 15;

/** Δt Σ C(t) exp(iωt) over all steps, for a quantity with itself; undefined if C lasts too long to sum. */
export function sampledSpectrum(
  correlation: (time: number) => Complex,
  step: number,
  frequencies: number[],
): number[] | undefined {
  const terms = [correlation(0)];
  const isSmall = (term: Complex): boolean => Math.hypot(...term) < 1e-6 * terms[0][0];
  while (terms.length < 8 || !terms.slice(terms.length / 2).every(isSmall)) {
    if (terms.length === LONGEST_SUM) return undefined;
    for (const end = 2 * terms.length; terms.length < end;) terms.push(correlation(terms.length * step));
  }
  return frequencies.map((frequency) =>
    terms.reduce((sum, [real, imaginary], lag) => {
      const phase = frequency * lag * step;
      return sum + (lag === 0 ? 1 : 2) * step * (real * Math.cos(phase) - imaginary * Math.sin(phase));
    }, 0),
  );
}

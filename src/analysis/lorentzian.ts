import { solveBanded } from "../numerics/dense.js";
import type { CurveObservable } from "./observable.js";

export interface Lorentzian {
  centre: number;
  halfWidth: number;
}

/** The points above a fifth of the greatest value. */
export function peakOf(value: readonly number[]): number[] {
  const height = Math.max(...value);
  return [...value.keys()].filter((index) => value[index] > 0.2 * height);
}

/** For 2Γ/((ω − ω₀)² + Γ²), 1/S is a parabola. A weighted fit to the peak gives ω₀ and Γ. */
export function fitLorentzian(
  { points, value }: Pick<CurveObservable, "points" | "value">,
  peak = peakOf(value),
): Lorentzian {
  const height = Math.max(...value);
  const moment = (power: number, weight: number): number =>
    peak.reduce((sum, i) => sum + points[i] ** power * (value[i] / height) ** weight, 0);
  const [c, b, a] = solveBanded(
    2,
    (i, j) => moment(i + j, 2),
    Float64Array.of(moment(0, 1), moment(1, 1), moment(2, 1)),
  );
  const centre = -b / (2 * a);
  return { centre, halfWidth: Math.sqrt(c / a - centre * centre) };
}

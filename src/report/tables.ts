// The observables as rows of text, the first row being the heading.
import type { CurveObservable, Observable, ScalarObservable } from "../analysis/observable.js";
import { digitsToResolve, formatDeviation, formatMeasurement, formatNumber } from "./numbers.js";

export type Table = string[][];

export function byKind(observables: Record<string, Observable>): {
  scalars: ScalarObservable[];
  curves: CurveObservable[];
} {
  const all = Object.values(observables);
  return { scalars: all.filter((item) => item.kind === "scalar"), curves: all.filter((item) => item.kind === "curve") };
}

function formatTheory(theory: number | undefined, error: number | null): string {
  return formatNumber(theory, digitsToResolve(theory ?? NaN, error));
}

export function scalarTable(scalars: ScalarObservable[]): Table {
  const rows = scalars.map(({ title, value, error, theory }) => [
    title,
    formatMeasurement(value, error),
    formatTheory(theory, error),
    formatDeviation(value, error, theory),
  ]);
  const columns = scalars.some(({ theory }) => theory !== undefined) ? 4 : 2;
  return [["quantity", "measured", "theory", "deviation"], ...rows].map((row) => row.slice(0, columns));
}

/** Measured over theory at each point; undefined where the theory is zero, or is a profile's zero up to rounding. */
export function ratios(curve: CurveObservable): ({ value: number; error: number | null } | undefined)[] {
  const { scale, value, error, theory = [] } = curve;
  const largest = theory.filter(Number.isFinite).reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);
  const zero = scale === "linear" ? 1e-12 * largest : 0;
  return theory.map((expected, at) => {
    if (!Number.isFinite(value[at]) || !Number.isFinite(expected) || Math.abs(expected) <= zero) return undefined;
    return { value: value[at] / expected, error: error[at] === null ? null : error[at] / Math.abs(expected) };
  });
}

export function curveTable(curve: CurveObservable, indices = [...curve.points.keys()]): Table {
  const { axis, points, value, error, theory, prediction } = curve;
  const ratio = ratios(curve);
  const rows = indices.map((at) => [
    formatNumber(points[at]),
    formatMeasurement(value[at], error[at]),
    formatTheory(theory?.[at], error[at]),
    ratio[at] ? formatMeasurement(ratio[at].value, ratio[at].error) : "-",
    formatTheory(prediction?.[at], error[at]),
  ]);
  const known = [true, true, theory, theory, prediction];
  return [[axis, "measured", "theory", "ratio", "predicted"], ...rows].map((row) => row.filter((_, at) => known[at]));
}

/** "moleculesPerCell" as "Molecules per cell", and "viscousCfl" as "Viscous CFL". */
export function inWords(key: string): string {
  const spaced = key
    .replace(/(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])|_/g, " ")
    .replace(/\b[A-Z](?=[a-z]|\b)/g, (initial) => initial.toLowerCase())
    .replace(/\b(cfl|rms|gmres)\b/g, (acronym) => acronym.toUpperCase())
    .replace(/\b(bjerrum|courant|debye|knudsen|mach|peclet|prandtl|reynolds|schmidt)\b/g, capitalize);
  return capitalize(spaced);
}

function capitalize(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

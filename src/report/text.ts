// The result of a run as the command line prints it.
import type { CurveObservable } from "../analysis/observable.js";
import type { Summary } from "../simulation/summary.js";
import { formatCount, formatDuration, formatNumber } from "./numbers.js";
import { byKind, curveTable, scalarTable, type Table } from "./tables.js";

const CURVE_ROWS = 12;

export function formatTable(table: Table): string {
  const widths = table[0].map((_, column) => Math.max(...table.map((row) => row[column].length)));
  return table
    .map((row) => `  ${row.map((cell, column) => cell.padEnd(widths[column])).join("   ")}`.trimEnd())
    .join("\n");
}

/** The indices of the rows to show: the ends, and between them points evenly spaced on the curve's scale. */
export function thin({ points, scale }: Pick<CurveObservable, "points" | "scale">, rows = CURVE_ROWS): number[] {
  if (points.length <= rows) return [...points.keys()];
  const last = points.length - 1;
  const indices = [0];
  for (let left = rows - 1; left > 0; left--) {
    // The spacing is found anew for each row, since the first points of a spectrum lie further apart than it asks.
    const previous = indices[indices.length - 1];
    let next = previous + Math.round((last - previous) / left);
    if (scale === "logarithmic") {
      const target = points[previous] * (points[last] / points[previous]) ** (1 / left);
      next = previous + 1;
      while (next <= last - left && (left === 1 || points[next] * points[next + 1] < target ** 2)) next++;
    }
    indices.push(next);
  }
  return indices;
}

function formatCurve(curve: CurveObservable): string {
  const shown = thin(curve);
  const note = shown.length < curve.points.length ? ` (${shown.length} of ${curve.points.length} points)` : "";
  return `${curve.title}${note}\n${formatTable(curveTable(curve, shown))}`;
}

/** Ends with a newline. Warnings are left out: they belong on standard error. */
export function formatSummary(summary: Summary): string {
  const { model, steps, time, samples, threads, secondsPerStep, stateHash } = summary;
  const { scalars, curves } = byKind(summary.observables);
  const sampled = samples > 0 ? `, ${formatCount(samples, "sample")}` : "";
  const speed =
    secondsPerStep > 0 ? `${formatDuration(secondsPerStep)} a step on ${formatCount(threads, "thread")}, ` : "";
  const head = `${model}: ${formatCount(steps, "step")} to time ${formatNumber(time, 6)}${sampled}\n${speed}state hash ${stateHash}`;
  const tables = scalars.length > 0 ? [formatTable(scalarTable(scalars))] : [];
  return `${[head, ...tables, ...curves.map(formatCurve)].join("\n\n")}\n`;
}

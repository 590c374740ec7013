import type { AnalysisPlan } from "../../analysis/analysis.js";
import { pairName, quantityNames, type Pair } from "../../analysis/quantities.js";
import { isFluctuation } from "../../analysis/shell-spectrum.js";
import { AXIS_NAMES, type AxisName, type Grid } from "../../grid/grid.js";
import { triple } from "../../numerics/block.js";
import { quote, requireChoice, requireInteger } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { requirePerAxis } from "./geometry.js";
import type { BaseScenario, CommonScenario } from "./tables.js";

function distinct<T>(items: T[]): T[] {
  return [...new Map(items.map((item) => [JSON.stringify(item), item])).values()];
}

/** `[analysis]`, checked against the grid and the model's fields. */
export function analysisPlan(
  { analysis, time }: CommonScenario,
  grid: Grid,
  fieldNames: string[],
): AnalysisPlan | undefined {
  if (!analysis) return undefined;
  const { correlations, heightAveraged, dynamic, histograms } = analysis;
  const known = quantityNames(grid, fieldNames);
  const axisOf = (key: string, name: AxisName): number =>
    AXIS_NAMES.indexOf(requireChoice(`analysis.${key}`, name, AXIS_NAMES.slice(0, grid.dimension)));
  const pairsOf = (key: string, entries: (string | Pair)[], names = known): Pair[] =>
    distinct(
      entries.map((entry, index): Pair => {
        const pair: Pair = typeof entry === "string" ? [entry, entry] : entry;
        for (const name of pair) requireChoice(`analysis.${key}[${index}]`, name, names);
        return pair;
      }),
    );
  const modes = (dynamic?.modes ?? []).map((mode, index) => {
    const key = `analysis.dynamic.modes[${index}]`;
    requirePerAxis(key, mode, grid.dimension);
    if (mode.some((m, axis) => 2 * m > grid.cells[axis] || 2 * m <= -grid.cells[axis])) {
      throw new InputError(`${key} is ${quote(mode)}; along an axis of n cells it must have −n/2 < m ≤ n/2.`);
    }
    return triple((axis) => mode[axis] ?? 0);
  });
  if (analysis.mirroredStructureFactors.length > 0 && grid.walledAxes.length === 0)
    throw new InputError("analysis.mirroredStructureFactors needs walls; on a periodic grid use structureFactors.");
  if (Array.isArray(dynamic?.fit) && dynamic.fit.length !== dynamic.fields.length)
    throw new InputError(
      `analysis.dynamic.fit is ${quote(dynamic.fit)}; give one shape, or one for each of the fields.`,
    );
  if (correlations) {
    const cells = grid.cells[axisOf("correlations.axis", correlations.axis)];
    requireInteger("analysis.correlations.cell", correlations.cell, 0, cells - 1);
  }
  if (heightAveraged) {
    const height = axisOf("heightAveraged.axis", heightAveraged.axis);
    if (
      !isFluctuation(
        grid,
        triple((axis) => Number(axis !== height && grid.cells[axis] > 1)),
      )
    ) {
      throw new InputError(
        `analysis.heightAveraged.axis is "${heightAveraged.axis}", which leaves no periodic axis for a spectrum; choose another.`,
      );
    }
  }
  for (const [index, { field, from, to }] of histograms.entries()) {
    const key = `analysis.histograms[${index}]`;
    requireChoice(`${key}.field`, field, fieldNames);
    if (!(from < to)) throw new InputError(`${key}.to is ${to}; it must be above from, which is ${from}.`);
    if (histograms.slice(0, index).some((other) => other.field === field))
      throw new InputError(`${key}.field is ${quote(field)}, as an earlier one is; a field has one histogram.`);
  }
  return {
    histograms,
    correlations: correlations && {
      axis: axisOf("correlations.axis", correlations.axis),
      cell: correlations.cell,
      pairs: pairsOf("correlations.fields", correlations.fields, fieldNames),
    },
    interval: analysis.every * time.step,
    profileAxes: distinct(analysis.profiles.map((name, index) => axisOf(`profiles[${index}]`, name))),
    structureFactors: pairsOf("structureFactors", analysis.structureFactors),
    mirrored: pairsOf("mirroredStructureFactors", analysis.mirroredStructureFactors),
    heightAveraged: heightAveraged && {
      axis: axisOf("heightAveraged.axis", heightAveraged.axis),
      pairs: pairsOf("heightAveraged.fields", heightAveraged.fields),
    },
    dynamic: dynamic && {
      pairs: pairsOf("dynamic.fields", dynamic.fields),
      modes: distinct(modes),
      window: dynamic.window,
      fits: Object.fromEntries(
        dynamic.fields.map((field, index) => [
          pairName(typeof field === "string" ? [field, field] : field),
          Array.isArray(dynamic.fit) ? dynamic.fit[index] : dynamic.fit,
        ]),
      ),
    },
  };
}

/** A warning if the run ends before it has the samples for what `[analysis]` asks. */
export function samplingWarnings({ analysis, time }: BaseScenario): string[] {
  if (!analysis) return [];
  const needed = analysis.every * (Math.floor(analysis.skip / analysis.every) + (analysis.dynamic?.window ?? 1));
  const lacking = analysis.dynamic ? "a dynamic spectrum" : "any average";
  return time.steps < needed
    ? [`time.steps is ${time.steps}, too few for ${lacking}; [analysis] needs at least ${needed}.`]
    : [];
}

import type { AnalysisPlan } from "../../analysis/analysis.js";
import { quantityNames, type Pair } from "../../analysis/quantities.js";
import { AXIS_NAMES, type AxisName, type Grid } from "../../grid/grid.js";
import { triple } from "../../numerics/block.js";
import { quote, requireChoice } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { requirePerAxis } from "./geometry.js";
import type { CommonScenario } from "./tables.js";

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
  const { heightAveraged, dynamic } = analysis;
  const known = quantityNames(grid, fieldNames);
  const axisOf = (key: string, name: AxisName): number =>
    AXIS_NAMES.indexOf(requireChoice(`analysis.${key}`, name, AXIS_NAMES.slice(0, grid.dimension)));
  const pairsOf = (key: string, entries: (string | Pair)[]): Pair[] =>
    distinct(
      entries.map((entry, index): Pair => {
        const pair: Pair = typeof entry === "string" ? [entry, entry] : entry;
        for (const name of pair) requireChoice(`analysis.${key}[${index}]`, name, known);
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
  return {
    interval: analysis.every * time.step,
    profileAxes: distinct(analysis.profiles.map((name, index) => axisOf(`profiles[${index}]`, name))),
    structureFactors: pairsOf("structureFactors", analysis.structureFactors),
    heightAveraged: heightAveraged && {
      axis: axisOf("heightAveraged.axis", heightAveraged.axis),
      pairs: pairsOf("heightAveraged.fields", heightAveraged.fields),
    },
    dynamic: dynamic && {
      pairs: pairsOf("dynamic.fields", dynamic.fields),
      modes: distinct(modes),
      window: dynamic.window,
    },
  };
}

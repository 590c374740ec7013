// From a user's scenario to a checked one, without allocating anything.
import { analysisMemory, type AnalysisPlan } from "../analysis/analysis.js";
import type { Grid } from "../grid/grid.js";
import { isTable } from "../io/toml.js";
import { formatBytes, quote, requireChoice } from "../runtime/checks.js";
import { InputError } from "../runtime/errors.js";
import type { ModelDefinition, ModelRegistry } from "./model.js";
import { analysisPlan } from "./schema/analysis-plan.js";
import { gridOf } from "./schema/geometry.js";
import { parseWith } from "./schema/parse.js";
import type { CommonScenario } from "./schema/tables.js";

/** A wasm memory ends at 4 GiB; a little is kept for tables and scratch. */
const MEMORY_LIMIT = 4.1e9;

export interface Plan {
  definition: ModelDefinition;
  /** With every default filled in. */
  scenario: CommonScenario;
  grid: Grid;
  analysis: AnalysisPlan | undefined;
  memoryBytes: number;
}

export async function findModel(models: ModelRegistry, scenario: unknown): Promise<ModelDefinition> {
  if (!isTable(scenario))
    throw new InputError(`The scenario is ${quote(scenario)}; it must be an object, such as parseScenario gives.`);
  const names = Object.keys(models);
  if (scenario.model === undefined) {
    throw new InputError(`model is missing; start the scenario with a line such as model = "${names[0]}".`);
  }
  return models[requireChoice("model", scenario.model, names)].load();
}

export function planScenario(definition: ModelDefinition, given: unknown): Plan {
  // The copy shares nothing with the caller's object or the schema's defaults, and holds no undefined.
  const filled = JSON.parse(JSON.stringify(parseWith(definition.schema, given))) as CommonScenario;
  const grid = gridOf(filled, definition.halo);
  if (grid.dimension < 3) filled.grid.depth ??= 1;
  definition.complete(filled, grid);
  // Parsing again puts the keys just filled in where they belong.
  const scenario = parseWith(definition.schema, filled);
  const fieldNames = definition.fieldNames(scenario, grid);
  const analysis = analysisPlan(scenario, grid, fieldNames);
  const memoryBytes =
    definition.memory(scenario, grid) + (analysis ? analysisMemory(grid, fieldNames.length, analysis) : 0);
  // Output borrows up to a vector's worth of fields.
  if (memoryBytes + 24 * grid.cellCount > MEMORY_LIMIT) {
    throw new InputError(
      `grid.cells is ${quote(scenario.grid.cells)}, which needs ${formatBytes(memoryBytes + 24 * grid.cellCount)} of memory; ` +
        `the limit is ${formatBytes(MEMORY_LIMIT)}. Use fewer cells${analysis ? " or fewer spectra" : ""}.`,
    );
  }
  return { definition, scenario, grid, analysis, memoryBytes };
}

/** Tables merge key by key; anything else replaces what was there, and null removes it. */
export function mergeScenario(base: unknown, changes: unknown): unknown {
  // { file = … } and { gradient = … } are values, not tables of settings.
  if (!isTable(changes) || !isTable(base) || "file" in changes || "gradient" in changes) return changes;
  const merged = new Map(Object.entries(base));
  for (const [key, value] of Object.entries(changes)) {
    if (value === null) merged.delete(key);
    else if (value !== undefined) merged.set(key, mergeScenario(merged.get(key), value));
  }
  return Object.fromEntries(merged);
}

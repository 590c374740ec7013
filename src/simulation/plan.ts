// From a user's scenario to a checked one, without allocating anything.
import type { Grid } from "../grid/grid.js";
import { isTable } from "../io/toml.js";
import type { ParticleLayout } from "../particles/layout.js";
import { quote, requireChoice } from "../runtime/checks.js";
import { InputError } from "../runtime/errors.js";
import { gridModel } from "./grid-system.js";
import type { ModelRegistry, SystemDefinition } from "./model.js";
import type { BaseScenario } from "./schema/tables.js";

/** It has a grid, particles or both. */
export interface Plan {
  definition: SystemDefinition;
  /** With every default filled in. */
  scenario: BaseScenario;
  fieldNames: string[];
  grid?: Grid;
  particles?: ParticleLayout;
  /** Those of the fields that have a row for each particle. */
  particleFields?: string[];
  memoryBytes: number;
}

export async function findModel(models: ModelRegistry, scenario: unknown): Promise<SystemDefinition> {
  if (!isTable(scenario))
    throw new InputError(`The scenario is ${quote(scenario)}; it must be an object, such as parseScenario gives.`);
  const names = Object.keys(models);
  if (scenario.model === undefined) {
    throw new InputError(`model is missing; start the scenario with a line such as model = "${names[0]}".`);
  }
  const definition = await models[requireChoice("model", scenario.model, names)].load();
  return "plan" in definition ? definition : gridModel(definition);
}

export function planScenario(definition: SystemDefinition, given: unknown): Plan {
  return definition.plan(given);
}

/** Such as "122 particles on 16 × 16 × 16 cells". */
export function describeSize({ grid, particles }: Plan): string {
  const parts = [
    particles && `${particles.count} particle${particles.count === 1 ? "" : "s"}`,
    grid && `${grid.cells.slice(0, grid.dimension).join(" × ")} cells`,
  ];
  return parts.filter(Boolean).join(" on ");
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

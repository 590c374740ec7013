import * as z from "zod";
import type { Grid } from "../../grid/grid.js";
import { INTEGRATORS } from "../../numerics/integrators/stages.js";
import { quote } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { completeVector } from "../../simulation/schema/flow.js";
import { fillWallDefault, requirePerAxis, wallSetting } from "../../simulation/schema/geometry.js";
import { noiseWeightsKey, requireNoiseWeightsFit } from "../../simulation/schema/integrator.js";
import { boundariesTable, commonTables } from "../../simulation/schema/tables.js";
import {
  anyNumber,
  choice,
  fieldValue,
  nonNegative,
  perAxis,
  positive,
  table,
} from "../../simulation/schema/values.js";

const { units, boltzmannConstant, seed, grid, time, noise, analysis, output } = commonTables;

const wall = table({
  velocity: z
    .union([choice(["no-slip"]), perAxis(fieldValue)], '"no-slip", or the value at that end, such as [0.1]')
    .optional()
    .describe('The fixed value at an end; "no-slip", the default, is 0.'),
});

export const schema = table({
  model: z.literal("burgers"),
  units,
  boltzmannConstant,
  seed,
  grid,
  fluid: table({
    density: positive.default(1).describe("Mass density ρ."),
    viscosity: nonNegative.describe("Dynamic viscosity η = ρν."),
    temperature: nonNegative.describe("It sets the strength of the noise, ε = k_BT/(ρ · grid.depth)."),
    nonlinearity: anyNumber.default(1).describe("The c in c u ∂u/∂x."),
  }),
  boundaries: boundariesTable(wall).prefault({}),
  initial: table({ velocity: perAxis(fieldValue).optional().describe("0 if absent.") }).prefault({}),
  time,
  scheme: table({
    integrator: choice(INTEGRATORS).default("implicit-midpoint").describe("Viscosity is its L, and advection its g."),
    noiseWeights: noiseWeightsKey,
    advection: choice(["hamiltonian", "non-hamiltonian"])
      .default("hamiltonian")
      .describe("The second does not conserve energy, and gives the wrong spectrum at any step."),
  }).prefault({}),
  noise,
  analysis,
  output,
});

export type Scenario = z.output<typeof schema>;

export function complete(scenario: Scenario, grid: Grid): void {
  const { initial, boundaries, scheme } = scenario;
  if (grid.dimension !== 1 || grid.cells[0] < 2)
    throw new InputError(
      `grid.cells is ${quote(scenario.grid.cells)}; the Burgers equation has one axis, of at least 2 cells.`,
    );
  initial.velocity = completeVector("initial.velocity", initial.velocity, grid);
  for (const side of [0, 1]) {
    const { key, value } = wallSetting(boundaries, 0, side, "velocity");
    if (Array.isArray(value)) requirePerAxis(key, value, 1);
  }
  fillWallDefault(boundaries, "velocity", "no-slip");
  requireNoiseWeightsFit(scheme);
}

import * as z from "zod";
import type { Grid } from "../../grid/grid.js";
import { bodyForces, completeVector, completeWallVelocities, wallVelocity } from "../../simulation/schema/flow.js";
import { completeSolute, initialMassFraction, soluteTable, wallMassFraction } from "../../simulation/schema/solute.js";
import { boundariesTable, commonTables } from "../../simulation/schema/tables.js";
import { choice, fieldValue, nonNegative, perAxis, positive, table } from "../../simulation/schema/values.js";

const { units, boltzmannConstant, seed, grid, time, noise, analysis, output } = commonTables;

export const schema = table({
  model: z.literal("incompressible"),
  units,
  boltzmannConstant,
  seed,
  grid,
  fluid: table({
    density: positive.describe("Mass density ρ."),
    viscosity: nonNegative.describe("Dynamic viscosity η = ρν."),
    temperature: nonNegative.describe("It sets the random stress, and may be 0."),
    molecularMass: positive.optional().describe("The mass of a fluid molecule, only to report molecules per cell."),
  }),
  solute: soluteTable,
  boundaries: boundariesTable(table({ velocity: wallVelocity, massFraction: wallMassFraction })).prefault({}),
  initial: table({
    velocity: perAxis(fieldValue)
      .optional()
      .describe("0 if absent. It is projected to be divergence-free; a uniform part is a background flow."),
    massFraction: initialMassFraction,
  }).prefault({}),
  forces: bodyForces,
  time,
  scheme: table({
    integrator: choice(["implicit-trapezoidal", "split"])
      .default("implicit-trapezoidal")
      .describe('"split" leaves out the advection of momentum, and takes one Stokes solve a step in place of two.'),
    stress: choice(["symmetric", "independent"])
      .default("symmetric")
      .describe("Whether the random stress is symmetric."),
    tolerance: positive
      .min(1e-15, "between 1e-15 and 0.01")
      .max(0.01, "between 1e-15 and 0.01")
      .default(1e-10)
      .describe("Of the iterative Stokes solve in no-slip ducts and boxes, relative to a step's change."),
  }).prefault({}),
  noise,
  analysis,
  output,
});

export type Scenario = z.output<typeof schema>;

export function complete(scenario: Scenario, grid: Grid): void {
  const { initial, forces } = scenario;
  initial.velocity = completeVector("initial.velocity", initial.velocity, grid);
  forces.body = completeVector("forces.body", forces.body, grid);
  completeWallVelocities(scenario, grid);
  completeSolute(scenario, grid);
}

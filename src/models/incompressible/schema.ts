import * as z from "zod";
import type { Grid } from "../../grid/grid.js";
import { MOST_PASSES } from "../../grid/stokes/projection.js";
import { INTEGRATORS } from "../../numerics/integrators/stages.js";
import { InputError } from "../../runtime/errors.js";
import {
  bodyForces,
  completeVector,
  completeWallVelocities,
  velocityWalls,
  wallVelocity,
} from "../../simulation/schema/flow.js";
import { noiseWeightsKey, requireNoiseWeightsFit } from "../../simulation/schema/integrator.js";
import { completeSolute, initialMassFraction, soluteTable, wallMassFraction } from "../../simulation/schema/solute.js";
import { boundariesTable, commonTables } from "../../simulation/schema/tables.js";
import {
  choice,
  fieldValue,
  nonNegative,
  perAxis,
  positive,
  table,
  wholeNumber,
} from "../../simulation/schema/values.js";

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
    integrator: choice([...INTEGRATORS, "split"])
      .default("implicit-trapezoidal")
      .describe('"split" leaves out the advection of momentum, and takes one Stokes solve a step in place of two.'),
    noiseWeights: noiseWeightsKey,
    solver: choice(["coupled", "projection"])
      .default("coupled")
      .describe(
        '"projection" solves for the velocity and the pressure in turn, which at no-slip walls takes several passes.',
      ),
    passes: wholeNumber(1, MOST_PASSES)
      .optional()
      .describe("Of the projection; if absent, as many as bring the pressure's change below the tolerance."),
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

function checkScheme(scenario: Scenario, grid: Grid): void {
  const { integrator, noiseWeights, solver, passes } = scenario.scheme;
  requireNoiseWeightsFit({ integrator: integrator === "split" ? "implicit-trapezoidal" : integrator, noiseWeights });
  if (passes !== undefined && solver !== "projection")
    throw new InputError('scheme.passes needs scheme.solver = "projection".');
  if (integrator === "exponential" && velocityWalls(scenario, grid).some((kinds) => kinds?.includes("value"))) {
    throw new InputError(
      'scheme.integrator = "exponential" needs periodic or free-slip sides, as no transform diagonalises flow between no-slip walls.',
    );
  }
}

export function complete(scenario: Scenario, grid: Grid): void {
  const { initial, forces } = scenario;
  initial.velocity = completeVector("initial.velocity", initial.velocity, grid);
  forces.body = completeVector("forces.body", forces.body, grid);
  completeWallVelocities(scenario, grid);
  completeSolute(scenario, grid);
  checkScheme(scenario, grid);
}

import * as z from "zod";
import type { Grid } from "../../grid/grid.js";
import { InputError } from "../../runtime/errors.js";
import {
  bodyForces,
  completeVector,
  completeWallVelocities,
  explicitScheme,
  checkExplicitScheme,
  wallVelocity,
} from "../../simulation/schema/flow.js";
import { completeSolute, initialMassFraction, soluteTable, wallMassFraction } from "../../simulation/schema/solute.js";
import { boundariesTable, commonTables } from "../../simulation/schema/tables.js";
import { fieldValue, nonNegative, perAxis, positive, table } from "../../simulation/schema/values.js";

const { units, boltzmannConstant, seed, grid, time, noise, analysis, output } = commonTables;

export const schema = table({
  model: z.literal("isothermal"),
  units,
  boltzmannConstant,
  seed,
  grid,
  fluid: table({
    density: positive.describe("The initial density, unless `[initial]` says otherwise; also the ρ₀ in ρχ = ρ₀χ₀."),
    viscosity: nonNegative.describe("Dynamic viscosity η."),
    bulkViscosity: nonNegative.default(0).describe("ζ."),
    temperature: nonNegative.describe("It sets the random stress, and may be 0."),
    soundSpeed: positive.describe("The isothermal one: p = c_T² ρ."),
    molecularMass: positive
      .optional()
      .describe("The mass of a fluid molecule, only to report molecules per cell; k_BT/c_T² if absent."),
  }),
  solute: soluteTable,
  boundaries: boundariesTable(table({ velocity: wallVelocity, massFraction: wallMassFraction })).prefault({}),
  initial: table({
    density: fieldValue.optional().describe("fluid.density if absent."),
    velocity: perAxis(fieldValue).optional().describe("0 if absent."),
    massFraction: initialMassFraction,
  }).prefault({}),
  forces: bodyForces,
  time,
  scheme: table(explicitScheme).prefault({}),
  noise,
  analysis,
  output,
});

export type Scenario = z.output<typeof schema>;

export function complete(scenario: Scenario, grid: Grid): void {
  const { initial, forces, solute, scheme } = scenario;
  initial.velocity = completeVector("initial.velocity", initial.velocity, grid);
  forces.body = completeVector("forces.body", forces.body, grid);
  completeWallVelocities(scenario, grid);
  completeSolute(scenario, grid);
  checkExplicitScheme(scheme, grid);
  if (scheme.layout === "collocated" && (solute || forces.body.some((force) => force !== 0))) {
    throw new InputError(
      `scheme.layout = "collocated" takes no ${solute ? "[solute]" : "forces.body"}; remove it, or use "staggered".`,
    );
  }
}

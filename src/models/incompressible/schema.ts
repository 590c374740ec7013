import * as z from "zod";
import type { Grid } from "../../grid/grid.js";
import { InputError } from "../../runtime/errors.js";
import { completeVector, completeWallVelocities, wallVelocity } from "../../simulation/schema/flow.js";
import { fillWallDefault, wallSetting } from "../../simulation/schema/geometry.js";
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

const wall = table({
  velocity: wallVelocity,
  massFraction: z
    .union(
      [choice(["no-flux"]), fieldValue, table({ gradient: fieldValue })],
      '"no-flux", a fixed value, or { gradient = … }',
    )
    .optional()
    .describe('"no-flux" if absent: diffusion and Soret drift cancel. A gradient is along the axis, not the normal.'),
});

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
  solute: table({
    diffusivity: nonNegative.describe("Diffusion coefficient χ."),
    molecularMass: nonNegative.describe("The mass M of a solute molecule. It sets the random mass flux, and may be 0."),
    soretCoefficient: anyNumber.default(0).describe("S_T. The solute drifts at −χ S_T ∇T."),
    temperatureGradient: perAxis(anyNumber).optional().describe("The uniform ∇T behind the Soret drift; 0 if absent."),
    imposedGradient: perAxis(anyNumber)
      .optional()
      .describe("A uniform ∇c̄ that adds −v·∇c̄ to the solute's equation; 0 if absent."),
  })
    .optional()
    .describe("A passive solute, whose field is mass_fraction_0."),
  boundaries: boundariesTable(wall).prefault({}),
  initial: table({
    velocity: perAxis(fieldValue)
      .optional()
      .describe("0 if absent. It is projected to be divergence-free; a uniform part is a background flow."),
    massFraction: fieldValue.optional().describe("Needed with a solute."),
  }).prefault({}),
  forces: table({
    body: perAxis(fieldValue).optional().describe("Force per unit volume; 0 if absent."),
  }).prefault({}),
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

function checkWalls({ boundaries, solute }: Scenario, grid: Grid): void {
  for (const axis of grid.walledAxes) {
    for (const side of [0, 1]) {
      const massFraction = wallSetting(boundaries, axis, side, "massFraction");
      if (massFraction.value !== undefined && !solute)
        throw new InputError(`${massFraction.key} needs a [solute] table; add one or remove the key.`);
    }
  }
}

export function complete(scenario: Scenario, grid: Grid): void {
  const { initial, forces, solute, boundaries } = scenario;
  initial.velocity = completeVector("initial.velocity", initial.velocity, grid);
  forces.body = completeVector("forces.body", forces.body, grid);
  checkWalls(scenario, grid);
  completeWallVelocities(scenario, grid);
  if (!solute) {
    if (initial.massFraction === undefined) return;
    throw new InputError("initial.massFraction needs a [solute] table; add one or remove the key.");
  }
  if (initial.massFraction === undefined) throw new InputError("initial.massFraction is missing; a [solute] needs it.");
  solute.temperatureGradient = completeVector("solute.temperatureGradient", solute.temperatureGradient, grid);
  solute.imposedGradient = completeVector("solute.imposedGradient", solute.imposedGradient, grid);
  fillWallDefault(boundaries, "massFraction", "no-flux");
}

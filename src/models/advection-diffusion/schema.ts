import * as z from "zod";
import { AXIS_NAMES, type Grid } from "../../grid/grid.js";
import { INTEGRATORS } from "../../numerics/integrators/stages.js";
import { InputError } from "../../runtime/errors.js";
import { completeVector } from "../../simulation/schema/flow.js";
import { fillWallDefault } from "../../simulation/schema/geometry.js";
import { noiseWeightsKey, requireNoiseWeightsFit } from "../../simulation/schema/integrator.js";
import { boundariesTable, commonTables } from "../../simulation/schema/tables.js";
import { anyNumber, choice, fieldValue, flag, nonNegative, perAxis, table } from "../../simulation/schema/values.js";

export const FIELD = "concentration";

const { units, boltzmannConstant, seed, grid, time, noise, analysis, output } = commonTables;

const wall = table({
  concentration: z
    .union([choice(["no-flux"]), fieldValue], '"no-flux", or a fixed value')
    .optional()
    .describe('"no-flux" if absent.'),
});

export const schema = table({
  model: z.literal("advection-diffusion"),
  units,
  boltzmannConstant,
  seed,
  grid,
  scalar: table({
    diffusivity: nonNegative.describe("μ."),
    velocity: perAxis(anyNumber).optional().describe("The uniform flow that carries it; 0 if absent."),
    structureFactor: nonNegative.describe(
      "S at equilibrium: a cell's variance times its volume. It sets the noise, and may be 0.",
    ),
  }),
  boundaries: boundariesTable(wall).prefault({}),
  initial: table({ concentration: fieldValue.default(0) }).prefault({}),
  time,
  scheme: table({
    integrator: choice(INTEGRATORS).default("runge-kutta-3").describe("Diffusion is its L, and advection its g."),
    noiseWeights: noiseWeightsKey,
    advection: choice(["centred", "fourth-order"])
      .default("centred")
      .describe("Whether a face takes the mean of two cells, or of four."),
    diffusion: choice(["second-order", "fourth-order", "fourth-order-unbalanced"])
      .default("second-order")
      .describe("The last keeps the second-order noise, and gives the wrong spectrum at any step."),
    implicitAdvection: flag.default(false).describe("Makes advection a part of L."),
    artificialDiffusion: flag
      .default(false)
      .describe('Adds a²Δt/2 to the diffusivity but not to the noise, for "euler".'),
  }).prefault({}),
  noise,
  analysis,
  output,
});

export type Scenario = z.output<typeof schema>;

export function complete(scenario: Scenario, grid: Grid): void {
  const { scalar, scheme, boundaries } = scenario;
  const velocity = (scalar.velocity = completeVector("scalar.velocity", scalar.velocity, grid));
  fillWallDefault(boundaries, FIELD, "no-flux");
  requireNoiseWeightsFit(scheme);
  const crossing = grid.walledAxes.find((axis) => velocity[axis] !== 0);
  if (crossing !== undefined)
    throw new InputError(
      `scalar.velocity[${crossing}] is ${velocity[crossing]}; it must be 0, as ${AXIS_NAMES[crossing]} has walls.`,
    );
  const periodicOnly = scheme.implicitAdvection
    ? "implicitAdvection"
    : scheme.diffusion !== "second-order" && `diffusion = "${scheme.diffusion}"`;
  if (periodicOnly && grid.walledAxes.length > 0)
    throw new InputError(
      `scheme.${periodicOnly} needs a periodic grid, and ${AXIS_NAMES[grid.walledAxes[0]]} has walls.`,
    );
  if (
    scheme.artificialDiffusion &&
    (scheme.integrator !== "euler" || velocity.filter((speed) => speed !== 0).length > 1)
  )
    throw new InputError('scheme.artificialDiffusion needs scheme.integrator = "euler", and a flow along one axis.');
}

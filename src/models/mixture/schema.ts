import * as z from "zod";
import { AXIS_NAMES, type Grid } from "../../grid/grid.js";
import { quote } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { completeVector, completeWallVelocities, hasMovingWall, wallVelocity } from "../../simulation/schema/flow.js";
import {
  advectionKey,
  completeLiquid,
  diffusionKeys,
  electricFieldKey,
  initialMassFractions,
  liquidNoise,
  liquidOf,
  liquidSpecies,
  liquidSpeciesKeys,
  liquidWallKeys,
  permittivityKey,
} from "../../simulation/schema/liquid.js";
import { boundariesTable, commonTables } from "../../simulation/schema/tables.js";
import {
  anyNumber,
  choice,
  compositionValue,
  fieldValue,
  flag,
  nonNegative,
  perAxis,
  positive,
  table,
} from "../../simulation/schema/values.js";
import { chemistryTables, reactionSpecOf } from "./chemistry.js";

const { units, boltzmannConstant, seed, grid, time, analysis, output } = commonTables;

export const schema = table({
  model: z.literal("mixture"),
  units,
  boltzmannConstant,
  seed,
  grid,
  fluid: table({
    density: positive.describe("ρ₀, the same everywhere but in the buoyancy."),
    viscosity: compositionValue.optional().describe("Dynamic; a formula may use w0, w1, … Not needed without flow."),
    temperature: nonNegative.describe("It sets the random stress and the mobility of ions."),
    permittivity: permittivityKey,
    equationOfState: choice(["additive-volumes", "linear"])
      .default("additive-volumes")
      .describe("For the buoyancy: 1/ρ = Σ w/ρ̄, or ρ = ρ₀ [1 + Σ (1 − ρ₀/ρ̄) w] over all species but the last."),
  }),
  species: liquidSpecies(
    table({
      ...liquidSpeciesKeys,
      imposedGradient: perAxis(anyNumber)
        .optional()
        .describe("A uniform ∇w̄ that adds −v·∇w̄ to this species' equation. The species' must sum to 0."),
    }),
  ),
  diffusion: table(diffusionKeys).prefault({}),
  ...chemistryTables,
  boundaries: boundariesTable(table({ velocity: wallVelocity, ...liquidWallKeys })).prefault({}),
  initial: table({
    massFractions: initialMassFractions,
    velocity: perAxis(fieldValue).optional().describe("0 if absent. It is projected to be divergence-free."),
  }),
  forces: table({
    gravity: perAxis(anyNumber).optional().describe("The acceleration g in the buoyancy (ρ − ρ₀) g; 0 if absent."),
    body: perAxis(compositionValue).optional().describe("Force per unit volume; a formula may use w0, w1, …"),
    electricField: electricFieldKey,
  }).prefault({}),
  time,
  scheme: table({
    flow: flag.default(true).describe("Without it the liquid is at rest, which leaves reaction and diffusion."),
    advection: advectionKey,
    electrolyte: choice(["charged", "electroneutral"])
      .default("charged")
      .describe("Whether the potential of ions follows Poisson's equation, or keeps every cell neutral."),
    tolerance: positive
      .min(1e-15, "between 1e-15 and 0.01")
      .max(0.01, "between 1e-15 and 0.01")
      .default(1e-10)
      .describe("Of the solves that iterate: for a varying viscosity, in no-slip boxes, and for electroneutrality."),
  }).prefault({}),
  noise: liquidNoise,
  analysis,
  output,
});

export type Scenario = z.output<typeof schema>;

function checkImposedGradients(scenario: Scenario, grid: Grid): void {
  const { species } = scenario;
  const { charges = [] } = liquidOf(scenario);
  const gradients = species.map(({ imposedGradient }, s) =>
    completeVector(`species[${s}].imposedGradient`, imposedGradient, grid),
  );
  for (const axis of grid.axes) {
    const along = gradients.map((gradient) => gradient[axis]);
    if (Math.abs(along.reduce((sum, slope) => sum + slope)) > 1e-12 * Math.max(...along.map(Math.abs))) {
      throw new InputError(
        `Along ${AXIS_NAMES[axis]} the species' imposedGradient are ${quote(along)}; they must sum to 0, as mass fractions sum to 1.`,
      );
    }
    const charged = charges.map((z, s) => z * along[s]);
    const [net, gross] = [charged, charged.map(Math.abs)].map((parts) => parts.reduce((sum, part) => sum + part, 0));
    if (Math.abs(net) > 1e-6 * gross) {
      throw new InputError(
        `Along ${AXIS_NAMES[axis]} the species' imposedGradient carry a net charge, ${(net / gross).toPrecision(2)} of their ions'; each times its charge per mass must sum to 0.`,
      );
    }
  }
}

function checkFlow(scenario: Scenario, grid: Grid): void {
  const { fluid, scheme, forces, initial, species } = scenario;
  const nonZero = (vector: unknown[] | undefined): boolean => vector?.some((component) => component !== 0) ?? false;
  if (!scheme.flow) {
    const idle = Object.entries({
      "initial.velocity": nonZero(initial.velocity),
      "forces.gravity": nonZero(forces.gravity),
      "forces.body": nonZero(forces.body),
      "A wall's velocity": hasMovingWall(scenario, grid),
      "A species' imposedGradient": species.some(({ imposedGradient }) => nonZero(imposedGradient)),
    }).find(([, given]) => given);
    if (idle) throw new InputError(`${idle[0]} has no effect with scheme.flow = false; remove one or the other.`);
    return;
  }
  if (fluid.viscosity === undefined || (typeof fluid.viscosity === "number" && fluid.viscosity < 0))
    throw new InputError(
      `fluid.viscosity is ${fluid.viscosity ?? "missing"}; it must be a number from 0 up, or a formula.`,
    );
  if (nonZero(forces.gravity) && species.every(({ density }) => density === undefined))
    throw new InputError("forces.gravity has no effect unless species differ in density; give each a density.");
}

export function complete(scenario: Scenario, grid: Grid): void {
  const { initial, forces } = scenario;
  completeLiquid(scenario, grid);
  reactionSpecOf(scenario);
  initial.velocity = completeVector("initial.velocity", initial.velocity, grid);
  forces.gravity = completeVector("forces.gravity", forces.gravity, grid);
  forces.body = completeVector("forces.body", forces.body, grid);
  completeWallVelocities(scenario, grid);
  checkImposedGradients(scenario, grid);
  checkFlow(scenario, grid);
}

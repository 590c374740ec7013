import * as z from "zod";
import type { Grid } from "../../grid/grid.js";
import { SOUND_SPEED, type LatticeName } from "../../physics/lattice/velocity-sets.js";
import { InputError } from "../../runtime/errors.js";
import { bodyForces, completeVector, completeWallVelocities, wallVelocity } from "../../simulation/schema/flow.js";
import { collisionKey, requireLatticeGrid } from "../../simulation/schema/lattice.js";
import { boundariesTable, commonTables } from "../../simulation/schema/tables.js";
import { choice, fieldValue, nonNegative, perAxis, positive, table } from "../../simulation/schema/values.js";

const { units, boltzmannConstant, seed, grid, time, noise, analysis, output } = commonTables;

export const schema = table({
  model: z.literal("lattice-boltzmann"),
  units,
  boltzmannConstant,
  seed,
  grid,
  fluid: table({
    density: positive.describe("The initial density, unless `[initial]` says otherwise; also the ρ₀ in ν = η/ρ₀."),
    viscosity: nonNegative.describe("Dynamic viscosity η."),
    bulkViscosity: nonNegative.optional().describe("ζ. If absent, the trace of the stress relaxes in one step."),
    temperature: nonNegative.describe("It sets the random stress, and may be 0."),
    soundSpeed: positive.optional().describe("The lattice's is Δx/(√3 Δt). One that is given must agree to 0.1%."),
    molecularMass: positive.optional().describe("The mass of a fluid molecule, only to report molecules per cell."),
  }),
  boundaries: boundariesTable(table({ velocity: wallVelocity })).prefault({}),
  obstacles: table({
    solid: fieldValue.describe("Cells where it is positive are solid, and at rest."),
  }).optional(),
  initial: table({
    density: fieldValue.optional().describe("fluid.density if absent."),
    velocity: perAxis(fieldValue).optional().describe("0 if absent."),
  }).prefault({}),
  forces: bodyForces,
  time,
  scheme: table({
    lattice: choice(["D2Q9", "D3Q19", "D3Q27"]).optional().describe("D2Q9 in 2D and D3Q19 in 3D if absent."),
    collision: collisionKey,
    equilibrium: choice(["complete", "second-order"])
      .default("complete")
      .describe("Every power of the velocity that the lattice holds, or those up to the second."),
    shearModes: choice(["all", "off-diagonal"])
      .default("all")
      .describe("The stresses that the viscosity relaxes. The paper's off-diagonal ones make it depend on direction."),
    variates: choice(["bounded", "normal"])
      .default("bounded")
      .describe("Bounded ones have a normal's first five moments, and are faster."),
  }).prefault({}),
  noise,
  analysis,
  output,
});

export type Scenario = z.output<typeof schema>;

export function latticeOf({ scheme }: Scenario, { dimension }: Grid): Exclude<LatticeName, "D3Q7"> {
  return scheme.lattice ?? (dimension === 2 ? "D2Q9" : "D3Q19");
}

function requireSoundSpeed({ fluid: { soundSpeed }, time }: Scenario, grid: Grid): void {
  if (soundSpeed === undefined) return;
  const step = (SOUND_SPEED * grid.spacing[0]) / soundSpeed;
  if (Math.abs(time.step / step - 1) <= 1e-3) return;
  throw new InputError(
    `fluid.soundSpeed is ${soundSpeed}, but a lattice's is Δx/(√3 Δt); set time.step = ${step.toPrecision(6)}, or remove fluid.soundSpeed.`,
  );
}

export function complete(scenario: Scenario, grid: Grid): void {
  const { initial, forces, scheme, fluid } = scenario;
  requireLatticeGrid(grid);
  scheme.lattice = latticeOf(scenario, grid);
  if (!scheme.lattice.startsWith(`D${grid.dimension}`)) {
    const fitting = grid.dimension === 2 ? '"D2Q9"' : '"D3Q19" or "D3Q27"';
    throw new InputError(`scheme.lattice is "${scheme.lattice}"; a ${grid.dimension}D grid needs ${fitting}.`);
  }
  requireSoundSpeed(scenario, grid);
  if (scheme.collision === "bgk" && (fluid.bulkViscosity !== undefined || scheme.shearModes !== "all")) {
    const key = scheme.shearModes === "all" ? "fluid.bulkViscosity" : "scheme.shearModes";
    throw new InputError(`scheme.collision = "bgk" has one rate for all modes; remove ${key}.`);
  }
  if (fluid.bulkViscosity === 0 && grid.dimension === 3)
    throw new InputError("fluid.bulkViscosity is 0, which leaves a mode of a 3D lattice undamped; raise or remove it.");
  initial.velocity = completeVector("initial.velocity", initial.velocity, grid);
  forces.body = completeVector("forces.body", forces.body, grid);
  completeWallVelocities(scenario, grid);
}

import * as z from "zod";
import type { Grid } from "../../grid/grid.js";
import type { LatticeName } from "../../physics/lattice/velocity-sets.js";
import { InputError } from "../../runtime/errors.js";
import { completeVector } from "../../simulation/schema/flow.js";
import { fillWallDefault, requirePerAxis, wallSetting } from "../../simulation/schema/geometry.js";
import { collisionKey, requireLatticeGrid } from "../../simulation/schema/lattice.js";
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

const liquid = table({ density: positive.describe("ρ."), viscosity: positive.describe("Dynamic viscosity η.") });

export const schema = table({
  model: z.literal("two-phase"),
  units,
  boltzmannConstant,
  seed,
  grid,
  fluid: table({
    heavy: liquid.describe("Where the phase is 1."),
    light: liquid.describe("Where the phase is 0."),
    surfaceTension: nonNegative.describe("σ."),
  })
    .optional()
    .describe("Give this or `[flow]`."),
  flow: table({ velocity: perAxis(fieldValue).describe("It carries the interface, and should have no divergence.") })
    .optional()
    .describe("A prescribed flow, in place of `[fluid]`."),
  interface: table({
    width: positive.describe("The ξ in φ = ½ + ½ tanh(2s/ξ); 3 to 5 cells are usual."),
    mobility: positive.describe("M, a diffusivity that restores that profile."),
  }),
  boundaries: boundariesTable(
    table({ velocity: choice(["no-slip", "free-slip", "outflow"]).optional().describe('"no-slip" if absent.') }),
  ).prefault({}),
  immersed: table({
    distance: fieldValue.describe("The signed distance from a body's surface, positive inside. It may use t."),
    velocity: perAxis(fieldValue).optional().describe("The body's velocity, which must fit that motion; 0 if absent."),
  }).optional(),
  initial: table({
    distance: fieldValue.optional().describe("The signed distance s from the interface, positive in the heavy fluid."),
    phase: fieldValue.optional().describe("φ itself, in place of the distance."),
    velocity: perAxis(fieldValue).optional().describe("0 if absent."),
    pressure: fieldValue.optional().describe("0 if absent."),
  }),
  forces: table({
    body: perAxis(fieldValue).optional().describe("Force per unit volume; 0 if absent."),
    gravity: perAxis(anyNumber).optional().describe("An acceleration; 0 if absent."),
    referenceDensity: nonNegative
      .default(0)
      .describe("The weight is (ρ − this) g, which takes a hydrostatic part out of the pressure."),
  }).prefault({}),
  time,
  scheme: table({
    lattice: choice(["D2Q9", "D3Q19", "D3Q7"])
      .optional()
      .describe("D2Q9 in 2D and D3Q19 in 3D if absent. D3Q7 needs `[flow]` and BGK."),
    collision: collisionKey,
    normal: choice(["differences", "moments"])
      .default("differences")
      .describe("The interface's normal from differences of the phase, or from each site's own populations."),
  }).prefault({}),
  noise,
  analysis,
  output,
});

export type Scenario = z.output<typeof schema>;

export function latticeOf({ scheme }: Scenario, { dimension }: Grid): Exclude<LatticeName, "D3Q27"> {
  return scheme.lattice ?? (dimension === 2 ? "D2Q9" : "D3Q19");
}

function completeFluid(scenario: Scenario, grid: Grid): void {
  const { initial, forces, immersed, scheme } = scenario;
  if (scheme.lattice === "D3Q7") throw new InputError('scheme.lattice = "D3Q7" carries no momentum; it needs [flow].');
  initial.velocity = completeVector("initial.velocity", initial.velocity, grid);
  forces.body = completeVector("forces.body", forces.body, grid);
  forces.gravity = completeVector("forces.gravity", forces.gravity, grid);
  if (immersed) immersed.velocity = completeVector("immersed.velocity", immersed.velocity, grid);
}

function checkPrescribedFlow({ flow, initial, forces, immersed, scheme }: Scenario, grid: Grid): void {
  requirePerAxis("flow.velocity", flow?.velocity, grid.dimension);
  const [idle] =
    Object.entries({
      "initial.velocity": initial.velocity,
      "initial.pressure": initial.pressure,
      "forces.body": forces.body,
      "forces.gravity": forces.gravity,
      immersed,
    }).find(([, value]) => value !== undefined) ?? [];
  if (idle) throw new InputError(`${idle} has no effect on a prescribed [flow]; remove one of them.`);
  if (scheme.lattice === "D3Q7" && scheme.collision !== "bgk")
    throw new InputError('scheme.lattice = "D3Q7" needs scheme.collision = "bgk".');
}

export function complete(scenario: Scenario, grid: Grid): void {
  const { fluid, flow, initial, scheme, boundaries } = scenario;
  requireLatticeGrid(grid);
  scheme.lattice = latticeOf(scenario, grid);
  if (scheme.lattice === "D2Q9" && grid.dimension === 3)
    throw new InputError('scheme.lattice is "D2Q9"; a 3D grid needs "D3Q19".');
  if (!fluid === !flow) throw new InputError("Give either [fluid], for a flow to be solved, or a prescribed [flow].");
  if ((initial.distance === undefined) === (initial.phase === undefined))
    throw new InputError("Give either initial.distance or initial.phase.");
  if (scenario.noise.initial > 0) throw new InputError("noise.initial is set, but this model has no thermal noise.");
  const { width } = scenario.interface;
  if (width < grid.spacing[0])
    throw new InputError(`interface.width is ${width}, less than a cell; ${4 * grid.spacing[0]} would be usual.`);
  if (fluid) completeFluid(scenario, grid);
  else checkPrescribedFlow(scenario, grid);
  fillWallDefault(boundaries, "velocity", "no-slip");
  for (const axis of grid.walledAxes.filter((walled) => grid.cells[walled] < 3)) {
    const open = [0, 1]
      .map((side) => wallSetting(boundaries, axis, side, "velocity"))
      .find(({ value }) => value === "outflow");
    if (open) throw new InputError(`${open.key} is "outflow", which needs at least 3 cells along that axis.`);
  }
}

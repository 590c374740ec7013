import * as z from "zod";
import { AXIS_NAMES, type Grid } from "../../grid/grid.js";
import { parseFormula } from "../../numerics/formula/index.js";
import type { ParticleLayout } from "../../particles/layout.js";
import { quote } from "../../runtime/checks.js";
import { InputError, naming } from "../../runtime/errors.js";
import { completeIons, ionTables, solventKeys } from "../../simulation/particles/ions.js";
import { particleTables } from "../../simulation/particles/schema.js";
import { completeVector } from "../../simulation/schema/flow.js";
import { gridOf, requirePerAxis } from "../../simulation/schema/geometry.js";
import { boundariesTable, commonTables } from "../../simulation/schema/tables.js";
import { anyNumber, choice, flag, perAxis, positive, table } from "../../simulation/schema/values.js";
import { KERNEL_NAMES, KERNELS } from "./kernels.js";
import { mobilitiesOf } from "./parameters.js";
import { wallsOf } from "./walls.js";

const { units, boltzmannConstant, seed, grid, time, noise } = commonTables;
const { initial, analysis, output } = particleTables;

export const POISSON_SOLVERS = ["second-order", "fourth-order", "spectral"] as const;
export type PoissonSolver = (typeof POISSON_SOLVERS)[number];

export const schema = table({
  model: z.literal("ions"),
  units,
  boltzmannConstant,
  seed,
  grid,
  fluid: table({ viscosity: positive.describe("Dynamic viscosity η."), ...solventKeys }),
  ...ionTables,
  boundaries: boundariesTable(
    table({
      velocity: choice(["no-slip"]).optional().describe("The only kind."),
      surfaceCharge: anyNumber.optional().describe("Per area, with no field behind the wall; 0 without a potential."),
      potential: anyNumber.optional().describe("Makes the wall an electrode."),
    }),
  ).prefault({}),
  initial,
  forces: table({
    electricField: perAxis(z.union([anyNumber, z.string()], "a number, or a formula in t"))
      .optional()
      .describe("Uniform and applied from outside: numbers, or formulas in t. 0 if absent."),
  }).prefault({}),
  time,
  scheme: table({
    hydrodynamics: flag.default(true).describe("Without the Stokes solve, all diffusion is dry."),
    dryDiffusion: flag.default(true).describe("Without it, every ion has the mobility of the grid's kernel."),
    integrator: choice(["midpoint", "fixman", "euler"])
      .default("midpoint")
      .describe('"fixman" inverts the mobility in place of a random finite difference; "euler" lacks half the drift.'),
    thermalDrift: flag.default(true).describe("The random finite difference, and the drift of the dry mobility."),
    fluidKernel: choice(KERNEL_NAMES).default("peskin-4").describe("Couples the ions to the solvent."),
    chargeKernel: choice(KERNEL_NAMES).default("peskin-4").describe("Spreads the charges."),
    electrostatics: choice(["p3m", "gaussian", "mesh", "off"])
      .default("p3m")
      .describe("How close pairs are corrected: by the kernel's table, as Gaussian clouds, or not at all."),
    poisson: choice(POISSON_SOLVERS).default("second-order").describe("The Laplacian and the gradient."),
    poissonCells: grid.shape.cells.optional().describe("A grid of its own for the charges."),
    cutoff: positive
      .max(8, "at most 8")
      .optional()
      .describe("Of the correction, in cells of the charges' grid; if absent 3, or 4 for a kernel of six points."),
  }).prefault({}),
  noise,
  analysis,
  output,
});

export type Scenario = z.output<typeof schema>;

/** A wetness this little above 1 counts as 1. */
const WETNESS_SLACK = 2e-3;
const FEWEST_CELLS = 4;

export function poissonGridOf({ grid, scheme, boundaries }: Scenario): Grid {
  return gridOf({ grid: { ...grid, cells: scheme.poissonCells ?? grid.cells }, boundaries });
}

/** In cells. */
export function cutoffOf({ scheme }: Scenario): number {
  const corrects = scheme.electrostatics === "p3m" || scheme.electrostatics === "gaussian";
  return corrects ? (scheme.cutoff ?? KERNELS[scheme.chargeKernel].cutoff) : 0;
}

function requireCubicCells(key: string, { cells, spacing, size }: Grid): void {
  if (Math.min(...cells) < FEWEST_CELLS)
    throw new InputError(`${key} is ${quote(cells)}; the kernels need at least ${FEWEST_CELLS} along each axis.`);
  if (Math.max(...spacing) > 1.001 * Math.min(...spacing)) {
    throw new InputError(
      `${key} is ${quote(cells)} in a box of ${quote(size)}; the model ions needs cubic cells, so make the two proportional.`,
    );
  }
}

function requireDryPart(scenario: Scenario, grid: Grid): void {
  const { totals, wet } = mobilitiesOf(scenario, grid);
  const slowest = Math.min(...totals);
  if (!scenario.scheme.dryDiffusion || wet <= (1 + WETNESS_SLACK) * slowest) return;
  const index = totals.indexOf(slowest);
  throw new InputError(
    `species[${index}].diffusivity is ${scenario.species[index].diffusivity}, less than the solvent alone gives on this grid: ` +
      `it would be ${Math.round((100 * wet) / slowest)}% wet. Make the cells at least ${((grid.spacing[0] * wet) / slowest).toPrecision(4)} wide.`,
  );
}

export function complete(scenario: Scenario): { layout: ParticleLayout; grid: Grid } {
  const { scheme, forces } = scenario;
  if (scenario.grid.cells.length !== 3)
    throw new InputError(`grid.cells is ${quote(scenario.grid.cells)}; the model ions needs three axes.`);
  const grid = gridOf(scenario);
  requireCubicCells("grid.cells", grid);
  requirePerAxis("scheme.poissonCells", scheme.poissonCells, 3);
  const poissonGrid = poissonGridOf(scenario);
  requireCubicCells("scheme.poissonCells", poissonGrid);
  const [walled, another] = grid.walledAxes;
  if (another !== undefined) {
    throw new InputError(
      `boundaries has walls across ${AXIS_NAMES[walled]} and ${AXIS_NAMES[another]}; the model ions takes a periodic box or a slit.`,
    );
  }
  if (cutoffOf(scenario) > Math.min(...poissonGrid.cells))
    throw new InputError(
      `scheme.cutoff is ${scheme.cutoff}; it must be at most ${Math.min(...poissonGrid.cells)}, the fewest cells.`,
    );
  if (!scheme.hydrodynamics && !scheme.dryDiffusion)
    throw new InputError("scheme.hydrodynamics and scheme.dryDiffusion are both false, so no ion could move.");
  forces.electricField = completeVector("forces.electricField", forces.electricField, grid);
  for (const [axis, component] of forces.electricField.entries()) {
    naming(`forces.electricField[${axis}]`, () => {
      if (typeof component === "string" && [...parseFormula(component).variables].some((name) => "xyz".includes(name)))
        throw new InputError(`The field is uniform, so ${quote(component)} may vary in t alone.`);
    });
  }
  const layout = completeIons(scenario, grid.size, grid.periodic);
  requireDryPart(scenario, grid);
  wallsOf(scenario, layout);
  return { layout, grid };
}

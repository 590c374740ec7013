// The pair energy as weights on the cells around one: K∗ρ = Σ weight · ρ.
import type { Domain } from "../../grid/domain.js";
import type { Grid } from "../../grid/grid.js";
import { denseLayout, positionOf, product, triple, type Triple } from "../../numerics/block.js";
import { evaluateFormula, parseFormula } from "../../numerics/formula/index.js";
import { InputError, naming } from "../../runtime/errors.js";
import { LENNARD_JONES_INTEGRAL, lennardJones, meanLennardJones } from "./lennard-jones.js";
import { cutoffOf, LENNARD_JONES, type Scenario } from "./schema.js";

type Settings = Scenario["freeEnergy"];

const MOST_WEIGHTS = 2 ** 22;

export interface KernelTable {
  /** Cells on each side of the centre. */
  reach: Triple;
  /** Over the box of 2 · reach + 1 cells, x fastest. */
  weights: Float64Array;
  /** A = Σ weights */
  integral: number;
}

const countsOf = (reach: Triple): Triple => triple((axis) => 2 * reach[axis] + 1);
const sumOf = (values: Float64Array): number => values.reduce((sum, value) => sum + value, 0);

export function kernelReach(settings: Settings, grid: Grid): Triple {
  const cutoff = cutoffOf(settings);
  const reach = triple((axis) => (axis < grid.dimension ? Math.round(cutoff / grid.spacing[axis]) : 0));
  if (product(countsOf(reach)) > MOST_WEIGHTS)
    throw new InputError(`freeEnergy.cutoff is ${cutoff}, which spans more than ${MOST_WEIGHTS} cells; shorten it.`);
  return reach;
}

/** The cell of a weight, from the centre. */
export function separationOf(reach: Triple, index: number): Triple {
  const position = positionOf(index, countsOf(reach));
  return triple((axis) => position[axis] - reach[axis]);
}

/** Whether a cell is within the cutoff, or with a margin of ½, any part of it. */
function inRange(grid: Grid, cell: Triple, cutoff: number, margin: number): boolean {
  const nearest = grid.axes.map((axis) => Math.max(0, Math.abs(cell[axis]) - margin) * grid.spacing[axis]);
  return nearest.reduce((sum, x) => sum + x * x, 0) <= cutoff * cutoff * (1 + 1e-12);
}

function lennardJonesWeights(settings: Settings, grid: Grid, reach: Triple): Float64Array {
  const { diameter, wellDepth } = settings;
  const averaged = settings.sampling === "cell-average";
  const sides = grid.axes.map((axis) => grid.spacing[axis] / diameter);
  const [nx, ny] = countsOf(reach);
  const weights = new Float64Array(product(countsOf(reach)));
  // Going backward, a cell's image in the first octant is met before it.
  for (let index = weights.length - 1; index >= 0; index--) {
    const cell = separationOf(reach, index);
    const [i, j, k] = cell.map((m, axis) => Math.abs(m) + reach[axis]);
    const image = i + nx * (j + ny * k);
    if (image > index) weights[index] = weights[image];
    else if (inRange(grid, cell, cutoffOf(settings), averaged ? 0.5 : 0)) {
      const centre = sides.map((side, axis) => side * cell[axis]);
      weights[index] = product(sides) * (averaged ? meanLennardJones(centre, sides) : lennardJones(centre));
    }
  }
  const sum = sumOf(weights);
  if (sum === 0) {
    throw new InputError(
      `The Lennard-Jones kernel is 0 in every cell within freeEnergy.cutoff = ${cutoffOf(settings)}; lengthen that, or use smaller cells.`,
    );
  }
  // Averages are scaled to hold the tail too.
  const scale = wellDepth * diameter * diameter * diameter * (averaged ? LENNARD_JONES_INTEGRAL / sum : 1);
  return weights.map((weight) => scale * weight);
}

function formulaWeights(
  text: string,
  cutoff: number,
  { grid, workspace, kernels }: Domain,
  reach: Triple,
): Float64Array {
  const formula = parseFormula(text);
  if (formula.variables.has("t")) throw new InputError("A kernel cannot depend on t.");
  const layout = denseLayout(countsOf(reach));
  const values = workspace.float64(product(layout.counts));
  const { spacing, size } = grid;
  const place = { origin: triple(() => 0), offset: triple((axis) => -reach[axis]), spacing, size, time: 0 };
  evaluateFormula(kernels.formula, formula, { start: values.byteOffset, layout }, place);
  const weights = Float64Array.from(values, (value, index) =>
    inRange(grid, separationOf(reach, index), cutoff, 0) ? value * product(spacing) : 0,
  );
  workspace.free(values);
  const largest = weights.reduce((most, weight) => Math.max(most, Math.abs(weight)), 0);
  if (weights.some((weight, index) => Math.abs(weight - weights[weights.length - 1 - index]) > 1e-12 * largest))
    throw new InputError("A pair energy must be the same at opposite separations, and this formula is not.");
  return weights;
}

export function kernelTable(settings: Settings, domain: Domain): KernelTable | undefined {
  const { kernel } = settings;
  if (kernel === undefined) return undefined;
  const reach = kernelReach(settings, domain.grid);
  const weights =
    kernel === LENNARD_JONES
      ? lennardJonesWeights(settings, domain.grid, reach)
      : naming("freeEnergy.kernel", () => formulaWeights(kernel, cutoffOf(settings), domain, reach));
  return { reach, weights, integral: sumOf(weights) };
}

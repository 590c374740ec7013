// K∗ρ by FFT. Across sides the box is wider than the grid, and holds a reservoir's density or 0 there.
import type { FreeEnergy } from "../../../build/kernels/ddft.js";
import type { Field } from "../../grid/field.js";
import type { Grid } from "../../grid/grid.js";
import { denseLayout, positionOf, product, triple, type Triple } from "../../numerics/block.js";
import type { BlockTransform } from "../../numerics/fft/block-transform.js";
import { fastLength } from "../../numerics/fft/factors.js";
import { Planner } from "../../numerics/fft/planner.js";
import { halved, planReal } from "../../numerics/fft/plans.js";
import { kernelReach, separationOf, type KernelTable } from "./kernel-table.js";
import type { Problem } from "./problem.js";
import type { Scenario } from "./schema.js";

const modulo = (index: number, count: number): number => ((index % count) + count) % count;

/** The cells start the box, and what lies below them wraps to its end. A nonlinear g convolves twice, so reaches twice as far. */
function boxCounts(settings: Scenario["freeEnergy"], grid: Grid): Triple {
  const reach = kernelReach(settings, grid);
  const margin = settings.nonlinearity ? 2 : 1;
  return triple((axis) =>
    grid.periodic[axis] ? grid.cells[axis] : 2 * fastLength(Math.ceil(grid.cells[axis] / 2) + margin * reach[axis]),
  );
}

export function convolutionMemory(settings: Scenario["freeEnergy"], grid: Grid): number {
  if (settings.kernel === undefined) return 0;
  const counts = boxCounts(settings, grid);
  return 8 * ((settings.nonlinearity ? 3 : 2) * product(counts) + 3 * product(halved(counts)));
}

export class Convolution {
  readonly counts: Triple;
  /** K̂ over the modes of the box, with x halved. */
  readonly transforms: Float64Array;
  /** Where `evaluate` leaves its results. */
  readonly results: Pick<FreeEnergy, "box" | "response" | "reaction">;
  private readonly boxed: Float64Array;
  private readonly response: Float64Array;
  private readonly reaction: Float64Array;
  private readonly spectrum: Float64Array;
  private readonly forward: BlockTransform;
  private readonly inverse: BlockTransform;

  constructor(
    private readonly problem: Problem,
    { reach, weights }: KernelTable,
  ) {
    const { grid, workspace, kernels } = problem.domain;
    const settings = problem.scenario.freeEnergy;
    const counts = (this.counts = boxCounts(settings, grid));
    const layout = denseLayout(counts);
    const planner = new Planner(workspace, kernels.fft);
    this.forward = planReal(planner, layout, { forward: true });
    this.inverse = planReal(planner, layout, { forward: false, scale: 1 / product(counts) });
    this.boxed = workspace.float64(product(counts));
    this.response = workspace.float64(product(counts));
    this.reaction = settings.nonlinearity ? workspace.float64(product(counts)) : this.response;
    this.spectrum = workspace.float64(2 * product(halved(counts)));
    const box = { rowStride: 8 * layout.strides[1], planeStride: 8 * layout.strides[2] };
    this.results = { box, response: this.response, reaction: this.reaction };

    weights.forEach((weight, index) => {
      const [i, j, k] = separationOf(reach, index).map((cell, axis) => modulo(cell, counts[axis]));
      this.response[i + counts[0] * (j + counts[1] * k)] += weight;
    });
    this.forward.run(this.response.byteOffset, this.spectrum.byteOffset);
    this.transforms = workspace.float64(this.spectrum.filter((_, index) => index % 2 === 0));
    if (problem.reservoirs.some(Boolean))
      for (let index = 0; index < this.boxed.length; index++)
        this.boxed[index] = this.beyond(positionOf(index, counts));
  }

  transformAt(mode: Triple): number {
    const { counts } = this;
    const sign = 2 * modulo(mode[0], counts[0]) > counts[0] ? -1 : 1;
    const [i, j, k] = mode.map((m, axis) => modulo(sign * m, counts[axis]));
    return this.transforms[i + halved(counts)[0] * (j + counts[1] * k)];
  }

  /** Gives g(K∗ρ) and K∗(g′ρ). */
  evaluate(density: Field): void {
    const { problem, boxed, response, reaction } = this;
    const { kernels, lattice } = problem;
    kernels.embed(problem.strips(0.5), { lattice, box: this.results.box, density: density.start, boxed });
    this.convolve(boxed, response);
    if (reaction === response) return;
    const { powers, logarithm: logFactor } = problem.bulk.parameters.nonlinearity;
    kernels.respond(
      { count: Math.ceil(boxed.length / 2), cost: 8 },
      { powers, logFactor, density: boxed, smoothed: response, weighted: reaction },
    );
    this.convolve(reaction, reaction);
  }

  private convolve(source: Float64Array, target: Float64Array): void {
    const { spectrum, transforms } = this;
    this.forward.run(source.byteOffset, spectrum.byteOffset);
    this.problem.kernels.weighModes({ count: transforms.length, cost: 1 }, { spectrum, factors: transforms });
    this.inverse.run(spectrum.byteOffset, target.byteOffset, spectrum.byteOffset);
  }

  /** Where sides meet, a closed one prevails, and reservoirs are averaged. */
  private beyond(position: Triple): number {
    const { grid, reservoirs } = this.problem;
    const densities = grid.walledAxes
      .filter((axis) => position[axis] >= grid.cells[axis])
      .map(
        (axis) =>
          reservoirs[2 * axis + Number(2 * position[axis] < grid.cells[axis] + this.counts[axis])]?.density ?? 0,
      );
    return densities.includes(0) ? 0 : densities.reduce((sum, density) => sum + density / densities.length, 0);
  }
}

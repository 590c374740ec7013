// The public Chebyshev series: transforms, evaluation, derivatives and quadrature.
import { requireArray, requireFinite, requireInteger, requireKeys } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { Workspace, type RuntimeOptions } from "../../runtime/workspace.js";
import { handOut, MOST_ENTRIES, publicNodes, readInterval, takeIn, type Interval } from "./checks.js";
import { ChebyshevLines, loadLineKernels, weightsOf, type LineKernels } from "./lines.js";

export interface ChebyshevSpec {
  /** Nodes, and terms of a series. */
  points: number;
  /** [low, high]; [−1, 1] by default. */
  interval?: ArrayLike<number>;
  /** How many functions follow each other in an array; 1 by default. */
  batch?: number;
}

export interface Chebyshev {
  /** From the high end down to the low one. */
  readonly nodes: Float64Array;
  /** Of Clenshaw–Curtis quadrature. */
  readonly weights: Float64Array;
  /** From values at the nodes to the aₙ of Σ aₙ Tₙ, in which no term is halved. */
  forward(values: ArrayLike<number>, output?: Float64Array): Float64Array;
  inverse(coefficients: ArrayLike<number>, output?: Float64Array): Float64Array;
  /** The coefficients of the derivative. */
  differentiate(coefficients: ArrayLike<number>, output?: Float64Array): Float64Array;
  /** Each series at each of the places, which lie in the interval. */
  evaluate(coefficients: ArrayLike<number>, places: ArrayLike<number>, output?: Float64Array): Float64Array;
  /** The integral of each function over the interval, from its values at the nodes. */
  integrate(values: ArrayLike<number>, output?: Float64Array): Float64Array;
  dispose(): void;
}

class PlannedChebyshev implements Chebyshev {
  readonly nodes: Float64Array;
  readonly weights: Float64Array;
  private readonly quadrature: Float64Array;
  private readonly lines: ChebyshevLines;
  private readonly staged: Float64Array;

  constructor(
    private readonly workspace: Workspace,
    private readonly kernels: LineKernels,
    private readonly interval: Interval,
    private readonly batch: number,
  ) {
    const { points, halfWidth } = interval;
    this.nodes = publicNodes(workspace, kernels, interval);
    this.quadrature = weightsOf(workspace, kernels, points, halfWidth);
    this.weights = this.quadrature.slice();
    this.lines = new ChebyshevLines(workspace, kernels, { points, count: batch });
    this.staged = workspace.float64(points * batch);
  }

  forward(values: ArrayLike<number>, output?: Float64Array): Float64Array {
    this.lines.forward(this.stage("values", values));
    this.scaleEnds(1 / 2);
    return handOut(this.workspace, "output", this.staged, output);
  }

  inverse(coefficients: ArrayLike<number>, output?: Float64Array): Float64Array {
    this.stage("coefficients", coefficients);
    this.scaleEnds(2);
    this.lines.inverse(this.staged);
    return handOut(this.workspace, "output", this.staged, output);
  }

  differentiate(coefficients: ArrayLike<number>, output?: Float64Array): Float64Array {
    const { points, halfWidth } = this.interval;
    const series = { points, scale: 1 / halfWidth, coefficients: this.stage("coefficients", coefficients) };
    this.kernels.chebyshev.differentiateSeries({ count: this.batch, cost: points }, series);
    return handOut(this.workspace, "output", this.staged, output);
  }

  evaluate(coefficients: ArrayLike<number>, places: ArrayLike<number>, output?: Float64Array): Float64Array {
    const { points, ends, middle, halfWidth } = this.interval;
    const series = { points, coefficients: this.stage("coefficients", coefficients) };
    requireArray("places", places);
    requireFinite("places", places);
    const count = requireInteger("The number of places", places.length, 0, Math.floor(MOST_ENTRIES / this.batch));
    const scaled = Float64Array.from(places, (place, i) => {
      if (Math.abs(place - middle) <= halfWidth + 4 * Number.EPSILON * (halfWidth + Math.abs(middle)))
        return (place - middle) / halfWidth;
      throw new InputError(`places[${i}] is ${place}; it must lie in the interval, from ${ends[0]} to ${ends[1]}.`);
    });
    return this.withResult(count * this.batch, output, (values, workspace) => {
      const work = { count: this.batch * Math.ceil(count / 2), cost: 2 * points };
      this.kernels.chebyshev.evaluateSeries(work, { ...series, count, places: workspace.float64(scaled), values });
    });
  }

  integrate(values: ArrayLike<number>, output?: Float64Array): Float64Array {
    const { points } = this.interval;
    const lines = { points, weights: this.quadrature, values: this.stage("values", values) };
    return this.withResult(this.batch, output, (integrals) =>
      this.kernels.chebyshev.integrateValues({ count: this.batch, cost: points }, { ...lines, integrals }),
    );
  }

  dispose(): void {
    this.workspace.dispose();
  }

  private stage(name: string, values: ArrayLike<number>): Float64Array {
    this.workspace.requireOpen("This Chebyshev transform");
    takeIn(this.workspace, name, values, this.staged);
    return this.staged;
  }

  private scaleEnds(factor: number): void {
    const { points } = this.interval;
    for (let first = 0; first < this.staged.length; first += points) {
      this.staged[first] *= factor;
      this.staged[first + points - 1] *= factor;
    }
  }

  private withResult(
    length: number,
    output: Float64Array | undefined,
    fill: (result: Float64Array, workspace: Workspace) => void,
  ): Float64Array {
    const workspace = Workspace.open({ runtime: this.workspace.runtime });
    try {
      const result = workspace.float64(length);
      if (length > 0) fill(result, workspace);
      return handOut(workspace, "output", result, output);
    } finally {
      workspace.dispose();
    }
  }
}

/** Plans Chebyshev series on an interval. docs/chebyshev.md has the conventions. */
export async function createChebyshev(spec: ChebyshevSpec, options?: RuntimeOptions): Promise<Chebyshev> {
  requireKeys("The Chebyshev transform's spec", spec, ["points", "interval", "batch"]);
  const batch = requireInteger("batch", spec.batch ?? 1, 1, MOST_ENTRIES);
  const interval = readInterval(spec, 2, batch);
  return Workspace.build(
    options,
    async (workspace) => new PlannedChebyshev(workspace, await loadLineKernels(workspace), interval, batch),
  );
}

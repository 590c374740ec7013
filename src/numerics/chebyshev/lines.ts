// Many lines of values at Chebyshev nodes, in the shared memory: their transforms and their boundary value problems.
import { chebyshevFamily, type ChebyshevKernels, type End } from "../../../build/kernels/chebyshev.js";
import { fftFamily, type FftKernels } from "../../../build/kernels/fft.js";
import type { Workspace } from "../../runtime/workspace.js";
import { denseLayout } from "../block.js";
import type { BlockTransform } from "../fft/block-transform.js";
import { Planner } from "../fft/planner.js";
import { planBases } from "../fft/plans.js";

export interface LineKernels {
  chebyshev: ChebyshevKernels;
  fft: FftKernels;
}

export async function loadLineKernels(workspace: Workspace): Promise<LineKernels> {
  const [chebyshev, fft] = await Promise.all([workspace.load(chebyshevFamily), workspace.load(fftFamily)]);
  return { chebyshev, fft };
}

export interface LinesSpec {
  points: number;
  count: number;
  /** The lines lie side by side, as the columns of a matrix, rather than one after another. */
  sideBySide?: boolean;
}

export const OPEN_END: End = { value: 0, slope: 0, open: true, given: 0 };

/** Node j is middle + halfWidth cos(πj/(points − 1)). */
export function nodesOf(
  workspace: Workspace,
  { chebyshev }: LineKernels,
  points: number,
  middle: number,
  halfWidth: number,
): Float64Array {
  const nodes = workspace.float64(points);
  chebyshev.placeNodes(points, middle, halfWidth, nodes);
  return nodes;
}

/** Clenshaw and Curtis's weights: the cosine transform of the integrals of the Tₙ. */
export function weightsOf(workspace: Workspace, kernels: LineKernels, points: number, halfWidth: number): Float64Array {
  const weights = workspace.float64(points);
  for (let n = 0; n < points; n += 2) weights[n] = (2 * halfWidth) / (1 - n * n);
  new ChebyshevLines(workspace, kernels, { points, count: 1 }).forward(weights);
  weights[0] /= 2;
  weights[points - 1] /= 2;
  return weights;
}

/** Adds `factor` times the weights that interpolate from the nodes to a place, by the barycentric formula. */
export function addInterpolation(nodes: Float64Array, place: number, factor: number, row: Float64Array): void {
  const hit = nodes.indexOf(place);
  if (hit >= 0) {
    row[hit] += factor;
    return;
  }
  const terms = nodes.map((node, j) => ((j % 2 ? -1 : 1) * (j % (nodes.length - 1) ? 1 : 0.5)) / (place - node));
  const scale = factor / terms.reduce((sum, term) => sum + term);
  for (let j = 0; j < nodes.length; j++) row[j] += scale * terms[j];
}

/** The records `Term` of assembly/chebyshev/bvp.ts. */
function integrationTerms(points: number): number[] {
  // y′ has dₙ = rise(n) sₙ₋₁ − half(n) sₙ₊₁, and y has half(n) (dₙ₋₁ − dₙ₊₁) for n ≥ 2.
  const half = (n: number): number => (n > 0 ? 1 / (2 * n) : 0);
  const rise = (n: number): number => (n === 1 ? 1 : half(n));
  const outer = (n: number): number => (n > 1 ? half(n) : 0);
  const below = (n: number): number => outer(n) * rise(n - 1);
  const own = (n: number): number => outer(n) * (half(n - 1) + half(n + 1));
  const above = (n: number): number => outer(n) * half(n + 1);
  // d₀ = y₁ + d₂/2
  const throughFirst = (n: number): number => (n === 1 ? 1 / 8 : n === 3 ? -1 / 8 : 0);
  return Array.from({ length: points + 2 }, (_, n) => [
    ...[below(n), own(n), above(n)],
    ...[below(n + 2) - own(n) + above(n - 2), rise(n + 1) - half(n - 1) + throughFirst(n), half(n)],
  ]).flat();
}

/** Everything is in place. A series has its first and last coefficients doubled. */
export class ChebyshevLines {
  private readonly analysis: BlockTransform;
  private readonly synthesis: BlockTransform;

  constructor(
    private readonly workspace: Workspace,
    private readonly kernels: LineKernels,
    private readonly spec: LinesSpec,
  ) {
    const { points, count, sideBySide } = spec;
    const planner = new Planner(workspace, kernels.fft);
    const plan = (forward: boolean, scale: number): BlockTransform =>
      sideBySide
        ? planBases(planner, denseLayout([count, 1, points]), ["none", "none", "cosine-1"], { forward, scale })
        : planBases(planner, denseLayout([points, 1, 1]), ["cosine-1", "none", "none"], {
            forward,
            scale,
            batch: count,
          });
    this.analysis = plan(true, 1 / (points - 1));
    this.synthesis = plan(false, 1 / 2);
  }

  forward(values: Float64Array): void {
    this.analysis.run(values.byteOffset, values.byteOffset);
  }

  inverse(series: Float64Array): void {
    this.synthesis.run(series.byteOffset, series.byteOffset);
  }

  /** Plans y″ − k²y = f, with a wavenumber for each line. The result turns values of f into those of y, and gives y′. */
  planBvps(
    halfWidth: number,
    wavenumbers: Float64Array,
    low: End,
    high: End,
  ): (values: Float64Array, slopes?: Float64Array) => void {
    const { points, count, sideBySide } = this.spec;
    const [entryStep, lineStep] = sideBySide ? [8 * count, 8] : [8, 8 * points];
    const terms = this.workspace.float64(integrationTerms(points));
    const bvps = { points, count, halfWidth, terms, wavenumbers, low, high, entryStep, lineStep };
    const work = { count: Math.ceil(count / 2), cost: 10 * points, scratchBytes: 32 * (points + 7) };
    return (values, slopes) => {
      this.forward(values);
      this.kernels.chebyshev.solveBvps(work, { bvps, series: values, slopes: slopes ?? 0 });
      this.inverse(values);
      if (slopes) this.inverse(slopes);
    };
  }
}

// Time averages with error bars. Samples are summed in consecutive batches, and neighbours merge whenever the batches
// run out, so memory is fixed while the batches grow longer than the correlation time.
import type { AlgebraKernels } from "../../build/kernels/algebra.js";
import { combine } from "../numerics/vectors.js";
import type { Workspace } from "../runtime/workspace.js";

export const USUAL_BATCHES = 64;
const FEWEST_BATCHES = 4;

export interface Estimate {
  value: number;
  error: number | null;
  /** What the batches are worth, given their correlation. */
  independentSamples: number;
}

/**
 * The standard error of a series' mean, allowing for its correlations r. The variance grows by (1 + r₁)/(1 − r₁) if they
 * fall off geometrically, and by 1 + 2 Σ r, summed while they are positive, if a weak but slow mode hides behind r₁.
 */
function standardError(series: number[]): Omit<Estimate, "value"> {
  const n = series.length;
  if (n < FEWEST_BATCHES) return { error: null, independentSamples: Infinity };
  const mean = series.reduce((sum, value) => sum + value, 0) / n;
  const products = (lag: number): number => {
    let sum = 0;
    for (let i = lag; i < n; i++) sum += (series[i] - mean) * (series[i - lag] - mean);
    return sum;
  };
  const squares = products(0);
  // Uncorrelated values give −1/n on average.
  const neighbours = squares > 0 ? Math.min(Math.max(products(1) / squares + 1 / n, 0), 0.95) : 0;
  let summed = 1;
  for (let lag = 1, r; (r = products(lag) / squares) > 0; lag++) summed += 2 * r;
  const growth = Math.max((1 + neighbours) / (1 - neighbours), summed);
  const error = Math.sqrt((growth * squares) / (n * (n - 1)));
  return { error, independentSamples: error <= 1e-12 * Math.abs(mean) ? Infinity : n / growth };
}

/** Averages `size` quantities. The caller counts the samples; `sums` is all the state. */
export class BatchMeans {
  readonly sums: Float64Array;
  private readonly batches: Float64Array[];

  constructor(
    workspace: Workspace,
    private readonly kernels: AlgebraKernels,
    size: number,
    capacity = USUAL_BATCHES,
  ) {
    const padded = size + (size % 2);
    this.sums = workspace.float64(padded * capacity);
    this.batches = Array.from({ length: capacity }, (_, batch) =>
      this.sums.subarray(batch * padded, (batch + 1) * padded),
    );
  }

  /** The sums to which a sample must be added. Call it once for each sample, counting from 0. */
  open(sample: number): Float64Array {
    const { batches } = this;
    const length = this.batchLength(sample + 1);
    if (length > this.batchLength(sample)) {
      const half = batches.length / 2;
      for (let i = 0; i < half; i++) combine(this.kernels, batches[i], 1, batches[2 * i], 1, batches[2 * i + 1]);
      this.sums.fill(0, this.sums.length / 2);
    }
    return batches[Math.floor(sample / length)];
  }

  /** The average of a quantity that is linear in the sums. */
  estimate(samples: number, quantity: (sums: Float64Array) => number): Estimate {
    const length = this.batchLength(samples);
    const sums = this.batches.slice(0, Math.ceil(samples / length)).map(quantity);
    const full = Math.floor(samples / length);
    const { error, independentSamples } = standardError(sums.slice(0, full).map((sum) => sum / length));
    return {
      value: sums.reduce((total, sum) => total + sum, 0) / samples,
      error: error === null ? null : error * Math.sqrt((full * length) / samples),
      independentSamples,
    };
  }

  private batchLength(samples: number): number {
    let length = 1;
    while (length * this.batches.length < samples) length *= 2;
    return length;
  }
}

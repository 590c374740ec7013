// Time averages with error bars. Samples are summed in consecutive batches, and neighbours merge whenever the batches
// run out, so memory is fixed while the batches grow longer than the correlation time.
import type { AlgebraKernels } from "../../build/kernels/algebra.js";
import { combine } from "../numerics/vectors.js";
import type { Workspace } from "../runtime/workspace.js";

export const USUAL_BATCHES = 64;
const FEWEST_BATCHES = 4;
/** Batches that are more alike than this show a run too short for its error bar. Chance gives 0 ± 0.18 at 32 batches. */
const UNSETTLED_CORRELATION = 0.7;

export interface Estimate {
  value: number;
  error: number | null;
  settled: boolean;
}

/** The standard error of a series' mean, widened by √((1 + r)/(1 − r)) for the correlation r of its neighbours. */
function standardError(series: number[]): Omit<Estimate, "value"> {
  const n = series.length;
  if (n < FEWEST_BATCHES) return { error: null, settled: true };
  const mean = series.reduce((sum, value) => sum + value, 0) / n;
  let [squares, products] = [0, 0];
  for (let i = 0; i < n; i++) {
    squares += (series[i] - mean) ** 2;
    if (i > 0) products += (series[i] - mean) * (series[i - 1] - mean);
  }
  // Uncorrelated values give −1/n on average.
  const correlation = squares > 0 ? Math.min(Math.max(products / squares + 1 / n, 0), 0.95) : 0;
  const error = Math.sqrt(((squares / (n * (n - 1))) * (1 + correlation)) / (1 - correlation));
  return { error, settled: correlation < UNSETTLED_CORRELATION || error < 1e-12 * Math.abs(mean) };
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
    const { error, settled } = standardError(sums.slice(0, full).map((sum) => sum / length));
    return {
      value: sums.reduce((total, sum) => total + sum, 0) / samples,
      error: error === null ? null : error * Math.sqrt((full * length) / samples),
      settled,
    };
  }

  private batchLength(samples: number): number {
    let length = 1;
    while (length * this.batches.length < samples) length *= 2;
    return length;
  }
}

// S(ω) = ∫ ⟨a(t) b*(0)⟩ exp(iωt) dt, estimated from Hann windows that overlap by half (Welch 1967).
import type { AnalysisKernels } from "../../build/kernels/analysis.js";
import type { DomainKernels } from "../grid/domain.js";
import { dot } from "../numerics/dense.js";
import { ComplexLines } from "../numerics/fft/complex-lines.js";
import type { Workspace } from "../runtime/workspace.js";
import { BatchMeans, type Estimate } from "./batch-means.js";
import type { Complex } from "./measurement.js";

export type WelchKernels = Pick<DomainKernels, "fft" | "algebra"> & { analysis: AnalysisKernels };

export class Welch {
  /** Angular, in rising order. */
  readonly frequencies: number[];
  readonly averages: BatchMeans;
  /** The latest values of both series, each a ring of complex numbers. */
  readonly history: Float64Array;
  private readonly work: Float64Array;
  private readonly transform: ComplexLines;
  /** Scaled so that the squares sum to the interval. */
  private readonly taper: Float64Array;
  /** Where the forward transform, with its exp(−iωt), has each frequency. */
  private readonly slots: number[];
  private overlaps: Float64Array | undefined;

  /** `window` is an even number of samples, and `interval` the time between them. */
  constructor(
    workspace: Workspace,
    private readonly kernels: WelchKernels,
    readonly window: number,
    readonly interval: number,
  ) {
    const bins = Array.from({ length: window }, (_, index) => index - window / 2);
    const scale = Math.sqrt((8 * interval) / (3 * window));
    this.frequencies = bins.map((bin) => (2 * Math.PI * bin) / (window * interval));
    this.slots = bins.map((bin) => (window - bin) % window);
    this.history = workspace.float64(4 * window);
    this.work = workspace.float64(4 * window);
    this.transform = new ComplexLines(workspace, kernels.fft, window, 2);
    this.taper = Float64Array.from(bins, (_, n) => scale * Math.sin((Math.PI * (n + 0.5)) / window) ** 2);
    this.averages = new BatchMeans(workspace, kernels.algebra, window);
  }

  /** Takes sample number `sample` of both series, counted from 0. */
  add(sample: number, a: Complex, b: Complex): void {
    const { history, work, taper, window } = this;
    history.set(a, 2 * (sample % window));
    history.set(b, 2 * (window + (sample % window)));
    const windows = this.windowsIn(sample + 1);
    if (windows === this.windowsIn(sample)) return;
    for (let at = 0; at < 4 * window; at++) {
      const [line, n, part] = [Math.floor(at / (2 * window)), (at >> 1) % window, at % 2];
      work[at] = taper[n] * history[2 * (line * window + ((sample + 1 + n) % window)) + part];
    }
    this.transform.forward(work, work);
    this.kernels.analysis.accumulateProducts(
      { count: window, cost: 3 },
      { real: this.averages.open(windows - 1), imaginary: 0, a: work, b: work.subarray(2 * window) },
    );
  }

  windowsIn(samples: number): number {
    return Math.max(0, Math.floor((2 * samples) / this.window) - 1);
  }

  /** Re S at each frequency. */
  estimates(samples: number): Estimate[] {
    return this.slots.map((slot) => this.averages.estimate(this.windowsIn(samples), (sums) => sums[slot]));
  }

  /** A sum over the frequencies. */
  weighted(samples: number, weights: readonly number[]): Estimate {
    return this.averages.estimate(this.windowsIn(samples), (sums) =>
      this.slots.reduce((total, slot, index) => total + weights[index] * sums[slot], 0),
    );
  }

  /** What this estimator makes of ⟨a(t) b*(0)⟩ and ⟨b(t) a*(0)⟩: the window's blur and the sampling's aliases included. */
  expected(later: (time: number) => Complex, earlier = later): number[] {
    const { taper, work, interval } = this;
    this.overlaps ??= taper.map((_, lag) => dot(taper.subarray(lag), taper) / (lag === 0 ? 2 : 1));
    work.fill(0);
    this.overlaps.forEach((overlap, lag) => {
      const ab = later(lag * interval);
      const ba = earlier === later ? ab : earlier(lag * interval);
      work[2 * lag] = overlap * (ab[0] + ba[0]);
      work[2 * lag + 1] = overlap * (ab[1] + ba[1]);
    });
    this.transform.forward(work, work);
    return this.slots.map((slot) => work[2 * slot]);
  }
}

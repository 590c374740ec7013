// S(k, ω) = ∫ V⟨â(t) b̂*(0)⟩ exp(iωt) dt, so that ∫ S dω/2π is the static value and a wave that travels along k has
// ω > 0. It is estimated from Hann windows that overlap by half (Welch 1967).
import type { Triple } from "../numerics/block.js";
import { dot } from "../numerics/dense.js";
import { ComplexLines } from "../numerics/fft/complex-lines.js";
import { BatchMeans } from "./batch-means.js";
import { fitLorentzian, peakOf } from "./lorentzian.js";
import type { Complex, Findings, Measurement, Subject, Theory } from "./measurement.js";
import { pairName, pairTitle, type Amplitudes, type Pair } from "./quantities.js";
import { effectiveWavevector } from "./wavevectors.js";

/** A peak with fewer frequencies in it is too narrow to fit. */
const FEWEST_IN_PEAK = 5;

export interface DynamicSpec {
  pair: Pair;
  mode: Triple;
  /** Samples in a window; even. */
  window: number;
  /** Time between samples. */
  interval: number;
  /** Whether to fit a Lorentzian. */
  fit?: boolean;
}

export class DynamicSpectrum implements Measurement {
  readonly state: Record<string, Float64Array>;
  private readonly name: string;
  /** The latest amplitudes of both quantities, each a ring of complex numbers. */
  private readonly history: Float64Array;
  private readonly work: Float64Array;
  private readonly transform: ComplexLines;
  /** Scaled so that the squares sum to the interval. */
  private readonly taper: number[];
  private readonly averages: BatchMeans;

  constructor(
    private readonly subject: Subject,
    private readonly amplitudes: Amplitudes,
    private readonly spec: DynamicSpec,
  ) {
    const { grid, workspace, kernels } = subject.domain;
    const { pair, mode, window, interval } = spec;
    this.name = `dynamic_${pairName(pair)}_${mode.slice(0, grid.dimension).join("_")}`;
    this.history = workspace.float64(4 * window);
    this.work = workspace.float64(4 * window);
    this.transform = new ComplexLines(workspace, kernels.fft, window, 2);
    const scale = Math.sqrt((8 * interval) / (3 * window));
    this.taper = Array.from({ length: window }, (_, n) => scale * Math.sin((Math.PI * (n + 0.5)) / window) ** 2);
    this.averages = new BatchMeans(workspace, kernels.algebra, window);
    this.state = { [this.name]: this.averages.sums, [`${this.name}_history`]: this.history };
  }

  sample(sample: number): void {
    const { history, work, taper } = this;
    const { pair, mode, window } = this.spec;
    const { index, conjugate } = this.amplitudes.modes.locate(mode);
    for (const [line, quantity] of pair.entries()) {
      const [amplitudes, at] = [this.amplitudes.of[quantity], 2 * (line * window + (sample % window))];
      history[at] = amplitudes[2 * index];
      history[at + 1] = (conjugate ? -1 : 1) * amplitudes[2 * index + 1];
    }
    const windows = this.windowsIn(sample + 1);
    if (windows === this.windowsIn(sample)) return;
    for (let at = 0; at < 4 * window; at++) {
      const [line, n, part] = [Math.floor(at / (2 * window)), (at >> 1) % window, at % 2];
      work[at] = taper[n] * history[2 * (line * window + ((sample + 1 + n) % window)) + part];
    }
    this.transform.forward(work, work);
    this.subject.kernels.accumulateProducts(
      { count: window, cost: 3 },
      { real: this.averages.open(windows - 1), imaginary: 0, a: work, b: work.subarray(2 * window) },
    );
  }

  report(samples: number, theory: Theory, findings: Findings): void {
    const { pair, mode, window, interval } = this.spec;
    const windows = this.windowsIn(samples);
    if (windows === 0) return;
    const bins = Array.from({ length: window }, (_, index) => index - window / 2);
    const points = bins.map((bin) => (2 * Math.PI * bin) / (window * interval));
    // The forward transform has exp(−iωt).
    const slots = bins.map((bin) => (window - bin) % window);
    const estimates = slots.map((slot) => this.averages.estimate(windows, (sums) => sums[slot]));
    const expected = this.expected(theory, points);
    const modeText = mode.slice(0, this.subject.domain.grid.dimension).join(", ");
    findings.addCurve(
      this.name,
      {
        title: `Dynamic structure factor of ${pairTitle(pair)} at mode (${modeText})`,
        axis: "frequency",
        scale: "linear",
        points,
      },
      estimates,
      expected,
    );
    const value = estimates.map((estimate) => estimate.value);
    const fit = this.spec.fit && pair[0] === pair[1] ? this.fitDiffusivity(points, value) : undefined;
    if (!fit) return;
    const spread = this.averages.estimate(windows, (sums) =>
      dot(
        fit.sensitivity,
        slots.map((slot) => sums[slot]),
      ),
    );
    findings.addScalar(
      this.name.replace("dynamic", "diffusivity"),
      `Diffusivity of ${pairTitle(pair)} at mode (${modeText}), from a Lorentzian fit`,
      { ...spread, value: fit.diffusivity },
      expected && this.fitDiffusivity(points, expected)?.diffusivity,
    );
  }

  /** Γ/k̃² of the exponential decay whose spectrum, blurred by this estimator, fits as the given one does. */
  private fitDiffusivity(
    points: number[],
    value: number[],
  ): { diffusivity: number; sensitivity: number[] } | undefined {
    const k = effectiveWavevector(this.subject.domain.grid, this.spec.mode);
    const peak = peakOf(value);
    const { centre, halfWidth } = fitLorentzian({ points, value }, peak);
    let rate = halfWidth;
    for (let iteration = 0; iteration < 8; iteration++) {
      const decay = (time: number): Complex => {
        const size = Math.exp(-rate * time);
        return [size * Math.cos(centre * time), -size * Math.sin(centre * time)];
      };
      const blurred = this.expected({ correlation: () => decay }, points) ?? [];
      rate *= halfWidth / fitLorentzian({ points, value: blurred }, peak).halfWidth;
    }
    const diffusivity = rate / dot(k, k);
    if (peak.length < FEWEST_IN_PEAK || peak.length > points.length / 2 || !Number.isFinite(diffusivity))
      return undefined;
    const sensitivity = value.map((own, index) => {
      if (!peak.includes(index)) return 0;
      const nudged = fitLorentzian({ points, value: value.with(index, own * (1 + 1e-6)) }, peak).halfWidth;
      return (diffusivity * (nudged / halfWidth - 1)) / (1e-6 * own);
    });
    return { diffusivity, sensitivity };
  }

  private windowsIn(samples: number): number {
    return Math.max(0, Math.floor((2 * samples) / this.spec.window) - 1);
  }

  /** What this estimator makes of the theory's correlation: the window's blur and the sampling's aliases included. */
  private expected(theory: Theory, frequencies: number[]): number[] | undefined {
    const { taper } = this;
    const { pair, mode, interval } = this.spec;
    const later = theory.correlation?.(pair[0], pair[1], mode);
    const earlier = theory.correlation?.(pair[1], pair[0], mode);
    if (!later || !earlier) return undefined;
    const terms = taper.map((_, lag) => {
      const overlap = taper.reduce((sum, weight, n) => sum + weight * (taper[n + lag] ?? 0), 0) / (lag === 0 ? 2 : 1);
      const [ab, ba] = [later(lag * interval), earlier(lag * interval)];
      return [overlap * (ab[0] + ba[0]), overlap * (ab[1] + ba[1])];
    });
    return frequencies.map((frequency) =>
      terms.reduce((sum, [real, imaginary], lag) => {
        const phase = frequency * lag * interval;
        return sum + real * Math.cos(phase) - imaginary * Math.sin(phase);
      }, 0),
    );
  }
}

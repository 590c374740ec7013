// S(k, ω) = ∫ V⟨â(t) b̂*(0)⟩ exp(iωt) dt, so that ∫ S dω/2π is the static value and a wave that travels along k has ω > 0.
import type { Triple } from "../numerics/block.js";
import { fitLine, propertiesOf, USUAL_FLOOR } from "./line-fit.js";
import type { LineShape } from "./line-shapes.js";
import type { Complex, Findings, Measurement, Subject, Theory } from "./measurement.js";
import { pairName, pairTitle, type Amplitudes, type Pair } from "./quantities.js";
import { effectiveWavevector } from "./wavevectors.js";
import { Welch } from "./welch.js";

export interface DynamicSpec {
  pair: Pair;
  mode: Triple;
  /** Samples in a window; even. */
  window: number;
  /** Time between samples. */
  interval: number;
  fit?: LineShape;
}

/** What follows the kind of observable in its name, and in its title. */
export function dynamicLabels(pair: Pair, mode: readonly number[]): { name: string; title: string } {
  return { name: `${pairName(pair)}_${mode.join("_")}`, title: `${pairTitle(pair)} at mode (${mode.join(", ")})` };
}

export class DynamicSpectrum implements Measurement {
  readonly state: Record<string, Float64Array>;
  private readonly labels: { name: string; title: string };
  private readonly welch: Welch;

  constructor(
    private readonly subject: Subject,
    private readonly amplitudes: Amplitudes,
    private readonly spec: DynamicSpec,
  ) {
    const { grid, workspace, kernels } = subject.domain;
    const { name } = (this.labels = dynamicLabels(spec.pair, spec.mode.slice(0, grid.dimension)));
    this.welch = new Welch(workspace, { ...kernels, analysis: subject.kernels }, spec.window, spec.interval);
    this.state = { [`dynamic_${name}`]: this.welch.averages.sums, [`dynamic_${name}_history`]: this.welch.history };
  }

  sample(sample: number): void {
    const { index, conjugate } = this.amplitudes.modes.locate(this.spec.mode);
    const [a, b] = this.spec.pair.map((quantity): Complex => {
      const amplitudes = this.amplitudes.of[quantity];
      return [amplitudes[2 * index], (conjugate ? -1 : 1) * amplitudes[2 * index + 1]];
    });
    this.welch.add(sample, a, b);
  }

  report(samples: number, theory: Theory, findings: Findings): void {
    const { welch, labels } = this;
    const { pair, mode, fit } = this.spec;
    if (welch.windowsIn(samples) === 0) return;
    const [a, b] = pair;
    const later = theory.correlation?.(a, b, mode);
    const earlier = a === b ? later : theory.correlation?.(b, a, mode);
    const expected = later && earlier && welch.expected(later, earlier);
    const estimates = welch.estimates(samples);
    findings.addCurve(
      `dynamic_${labels.name}`,
      {
        title: `Dynamic structure factor of ${labels.title}`,
        axis: "frequency",
        scale: "linear",
        points: [...welch.frequencies],
      },
      estimates,
      expected,
    );
    if (fit && a === b)
      this.reportFit(
        fit,
        samples,
        estimates.map(({ value }) => value),
        expected,
        findings,
      );
  }

  /** The theory's values are those of the same fit to its spectrum. */
  private reportFit(
    shape: LineShape,
    samples: number,
    measured: number[],
    expected: number[] | undefined,
    findings: Findings,
  ): void {
    const { welch, labels } = this;
    const spec = { shape, floor: USUAL_FLOOR, real: false, windows: welch.windowsIn(samples) };
    const fit = fitLine(welch, measured, spec);
    if (!fit) return void findings.unfitted.push(`dynamic_${labels.name}`);
    const ideal = expected && fitLine(welch, expected, { ...spec, windows: Infinity });
    const wavenumber = Math.hypot(...effectiveWavevector(this.subject.domain.grid, this.spec.mode));
    for (const [key, { title, of }] of Object.entries(propertiesOf(spec, wavenumber))) {
      findings.addScalar(
        `${key.replace(/[A-Z]/g, (initial) => `_${initial.toLowerCase()}`)}_${labels.name}`,
        `${title} of ${labels.title}`,
        { ...welch.weighted(samples, fit.sensitivity(of)), value: of(fit.line) },
        ideal && of(ideal.line),
      );
    }
  }
}

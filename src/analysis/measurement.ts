import type { AnalysisKernels } from "../../build/kernels/analysis.js";
import type { Domain } from "../grid/domain.js";
import type { Field } from "../grid/field.js";
import type { Triple } from "../numerics/block.js";
import type { Estimate } from "./batch-means.js";
import type { CurveObservable, Observable } from "./observable.js";

/** What is measured, and with what. */
export interface Subject {
  domain: Domain;
  fields: Readonly<Record<string, Field>>;
  kernels: AnalysisKernels;
}

export type Complex = readonly [real: number, imaginary: number];

/** A model's predictions for its steady state. Each gives undefined where nothing is known. */
export interface Theory {
  /** Over the cells, about the mean of the moment. */
  variance?(field: string): number | undefined;
  /** The mean of each layer across an axis. */
  profile?(field: string, axis: number): number[] | undefined;
  /** The probability that a cell's value lies in each of the bins between these edges. */
  distribution?(field: string, edges: number[]): number[] | undefined;
  /** Re V⟨â b̂*⟩ */
  structureFactor?(a: string, b: string, mode: Triple): number | undefined;
  /** The same for the fields and their images in the walls, at a mode of that larger grid. */
  mirroredStructureFactor?(a: string, b: string, mode: Triple): number | undefined;
  /** V⟨â(t) b̂*(0)⟩ for t ≥ 0 */
  correlation?(a: string, b: string, mode: Triple): ((time: number) => Complex) | undefined;
}

/** With fewer independent samples a run cannot know its own error. Among a curve's many points, chance goes further. */
const FEWEST_SAMPLES = { scalar: 10, curve: 6 };

/** Collects observables, and the names of those whose samples are too alike for their error bars. */
export class Findings {
  readonly observables: Record<string, Observable> = {};
  readonly unsettled: string[] = [];
  /** The spectra that no line would fit. */
  readonly unfitted: string[] = [];

  addScalar(name: string, title: string, { value, error, independentSamples }: Estimate, theory?: number): void {
    this.observables[name] = { kind: "scalar", title, value, error, ...(theory === undefined ? {} : { theory }) };
    if (independentSamples < FEWEST_SAMPLES.scalar) this.unsettled.push(name);
  }

  /** The theory is kept only if it is known at every point. */
  addCurve(
    name: string,
    curve: Pick<CurveObservable, "title" | "axis" | "scale" | "points" | "spike">,
    estimates: Estimate[],
    theory?: (number | undefined)[],
  ): void {
    this.observables[name] = {
      kind: "curve",
      ...curve,
      value: estimates.map(({ value }) => value),
      error: estimates.map(({ error }) => error),
      ...(theory?.every((value) => value !== undefined) ? { theory } : {}),
    };
    if (estimates.some(({ independentSamples }) => independentSamples < FEWEST_SAMPLES.curve))
      this.unsettled.push(name);
  }
}

export interface Measurement {
  /** The accumulators by name, as a checkpoint holds them. */
  readonly state: Record<string, Float64Array>;
  /** Takes sample number `sample`, counted from 0. */
  sample(sample: number): void;
  report(samples: number, theory: Theory, findings: Findings): void;
}

/** The time averages of a run. */
export class Averages {
  samples = 0;
  /** The accumulators by name. With `samples`, they are all that a checkpoint must keep. */
  readonly state: Record<string, Float64Array> = {};
  protected readonly measurements: Measurement[] = [];

  reset(): void {
    if (this.samples > 0) for (const sums of Object.values(this.state)) sums.fill(0);
    this.samples = 0;
  }

  /** `scheme` gives the curves their prediction. */
  report(theory: Theory, scheme?: Theory): Findings {
    const findings = new Findings();
    if (this.samples > 0)
      for (const measurement of this.measurements) measurement.report(this.samples, theory, findings);
    for (const [name, { theory: prediction }] of Object.entries(scheme ? this.report(scheme).observables : {})) {
      const own = findings.observables[name];
      if (own.kind === "curve" && Array.isArray(prediction)) own.prediction = prediction;
    }
    return findings;
  }

  protected include(measurements: Measurement[]): void {
    this.measurements.push(...measurements);
    for (const { state } of measurements) Object.assign(this.state, state);
  }

  protected accumulate(): void {
    for (const measurement of this.measurements) measurement.sample(this.samples);
    this.samples++;
  }
}

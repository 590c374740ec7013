// The stages of a user's equation. K is always taken at the start of the step, so the noise is Itô's.
import { InputError } from "../../runtime/errors.js";
import { filterFactor, type Elementary } from "./filters.js";
import { diagonalOf, isOperator, type IntegratorSpec, type LinearPart, type Mobility, type NoisePart } from "./spec.js";
import { sampleCount, stagesOf, type Filter, type Stage } from "./stages.js";
import { takeStep, type StagedSystem } from "./step.js";

type Vector = Float64Array;

function diagonalOperator(diagonal: Vector): LinearPart {
  return {
    apply: (out, vector) => out.forEach((_, i) => (out[i] = diagonal[i] * vector[i])),
    solve: (out, vector, a) => out.forEach((_, i) => (out[i] = vector[i] / (1 - a * diagonal[i]))),
  };
}

function addScaled(target: Vector, weight: number, vector: Vector): void {
  for (let i = 0; i < target.length; i++) target[i] += weight * vector[i];
}

export class Equation implements StagedSystem<Vector> {
  readonly size: number;
  readonly noiseLengths: number[];
  private readonly stages: Stage[];
  private readonly linear: LinearPart;
  private readonly noise: NoisePart;
  private readonly filters: Partial<Record<Filter, Vector>> = {};
  /** Whether ∂·M comes from the predictor (Delong et al. 2013, equation A2), or from a random finite difference. */
  private readonly fixman: boolean;
  private readonly buffers: Vector[];
  /** √Δt K W of each sample. */
  private readonly kicks: Vector[];
  private readonly work: Record<"start" | "term" | "other" | "thermal", Vector>;

  constructor(
    private readonly spec: IntegratorSpec,
    functions: Elementary,
  ) {
    const { size, step, linear, noise, mobility, integrator } = spec;
    const vector = (): Vector => new Float64Array(size);
    const rates = isOperator(linear) ? undefined : diagonalOf("linear", linear, size);
    this.size = size;
    this.linear = isOperator(linear) ? linear : diagonalOperator(rates ?? vector());
    this.noise = isOperator(noise) ? noise : diagonalOperator(diagonalOf("noise", noise, size));
    this.stages = stagesOf(spec, spec.drift === undefined && !this.linear.varies);
    if (this.linear.solve === undefined && this.stages.some(({ implicit }) => implicit > 0))
      throw new InputError(`The integrator "${integrator}" is implicit, and needs linear.solve.`);
    for (const { filter } of this.stages)
      if (filter) this.filters[filter] = rates?.map((rate) => filterFactor(filter, [-rate * step, 0], functions)[0]);
    const predicts = this.stages.length === 2 && integrator !== "exponential" && this.stages[0].noise.length > 0;
    this.fixman = mobility?.solve !== undefined && predicts && (spec.noiseWeights ?? "second-order") === "second-order";
    this.kicks = Array.from({ length: noise === undefined ? 0 : sampleCount(this.stages) }, vector);
    this.noiseLengths = [...this.kicks.map(() => this.noise.size ?? size), ...(mobility && !this.fixman ? [size] : [])];
    this.buffers = [vector(), vector()];
    this.work = { start: vector(), term: vector(), other: vector(), thermal: vector() };
  }

  /** The state after a step, valid until the next. */
  advance(x: ArrayLike<number>, samples: readonly Vector[], time: number): Vector {
    const { start } = this.work;
    const { mobility, step } = this.spec;
    start.set(x);
    this.kicks.forEach((kick, sample) => {
      this.noise.apply(kick.fill(0), samples[sample], start);
      for (let i = 0; i < kick.length; i++) kick[i] *= Math.sqrt(step);
    });
    if (mobility && !this.fixman) this.differenceMobility(mobility, samples[this.kicks.length]);
    return takeStep(this.stages, this, start, this.buffers, time);
  }

  takeStage(stage: Stage, start: Vector, input: Vector, result: Vector, time: number): void {
    const { step, mobility } = this.spec;
    const { term, thermal } = this.work;
    for (let i = 0; i < result.length; i++) result[i] = start[i] + stage.kept * (input[i] - start[i]);
    this.addRates(result, stage.start, start, time);
    this.addRates(result, stage.input, input, time + stage.delay * step);
    addScaled(result, (stage.start.explicit + stage.input.explicit) * step, thermal);
    this.kicks.forEach((kick, sample) => addScaled(result, stage.noise[sample] ?? 0, kick));
    if (mobility && this.fixman && input !== start) this.addFixmanTerm(result, mobility, input);
    if (stage.implicit === 0) return;
    term.set(result);
    this.linear.solve?.(result.fill(0), term, stage.implicit * step, start);
  }

  filter(filter: Filter, start: Vector, input: Vector, result: Vector): void {
    this.filters[filter]?.forEach((factor, i) => (result[i] = input[i] + factor * (result[i] - start[i])));
  }

  /** L is that of the start. What it has changed by since counts as a part of g. */
  private addRates(result: Vector, { linear, explicit }: Stage["start"], x: Vector, time: number): void {
    const { step } = this.spec;
    const { term, start } = this.work;
    const changed = this.linear.varies && x !== start ? explicit : 0;
    for (const [weight, at] of [
      [linear - changed, start],
      [changed, x],
    ] as const) {
      if (weight === 0) continue;
      this.linear.apply(term.fill(0), x, at);
      addScaled(result, weight * step, term);
    }
    if (explicit === 0 || !this.spec.drift) return;
    this.spec.drift(term.fill(0), x, time);
    addScaled(result, explicit * step, term);
  }

  /** w₆ (M(x̃) M⁻¹ − I) times the step's whole noise, with w₂ w₆ = α. */
  private addFixmanTerm(result: Vector, mobility: Mobility, predicted: Vector): void {
    const { term, other, start } = this.work;
    const { reach } = this.stages[0];
    const weight = (mobility.driftFactor ?? 0.5) / reach;
    other.fill(0);
    this.kicks.forEach((kick, sample) => addScaled(other, Math.sqrt(sample === 0 ? reach : 1 - reach), kick));
    addScaled(result, -weight, other);
    mobility.solve?.(term.fill(0), other, start);
    mobility.apply(other.fill(0), term, predicted);
    addScaled(result, weight, other);
  }

  /** α [M(x + δW/2) − M(x − δW/2)] W/δ, whose mean is α ∂·M. */
  private differenceMobility(mobility: Mobility, normals: Vector): void {
    const { term, other, start, thermal } = this.work;
    const { driftFactor = 0.5, differenceStep = 1e-5 } = mobility;
    thermal.fill(0);
    for (const sign of [1, -1]) {
      other.set(start);
      addScaled(other, (sign * differenceStep) / 2, normals);
      mobility.apply(term.fill(0), normals, other);
      addScaled(thermal, (sign * driftFactor) / differenceStep, term);
    }
  }
}

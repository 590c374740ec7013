// Liquids of different densities that mix without changing volume, and without sound (Donev et al. 2014, 2015):
//
//   ∂ρ_s/∂t = −∇·(ρ_s v + F_s)        ∇·v = −Σ ∇·F_s/ρ̄_s        ∂(ρv)/∂t + ∇π = −∇·(ρ v vᵀ) + L_η v + ∇·Σ + ρg + f
import type { Theory } from "../../analysis/measurement.js";
import { momentumNames } from "../../analysis/wavevectors.js";
import type { Domain } from "../../grid/domain.js";
import type { Field } from "../../grid/field.js";
import type { NoiseSet } from "../../grid/noise.js";
import { stagesOf } from "../../numerics/integrators/stages.js";
import type { NoiseLabel } from "../../numerics/random/field-noise.js";
import { LiquidPoint } from "../../physics/mixture/liquid.js";
import type { InputFiles } from "../../simulation/input-files.js";
import type { Assessment, DerivedFields, Model } from "../../simulation/model.js";
import { assess } from "./assessment.js";
import { ExplicitScheme } from "./explicit.js";
import { LowMachFields, partialDensityNames } from "./fields.js";
import { ImplicitScheme } from "./implicit.js";
import { initialise } from "./initial.js";
import { layerTheory } from "./layer-theory.js";
import { FAILURE_ADVICE, Medium, type Kernels } from "./medium.js";
import { densityOf, type Problem } from "./problem.js";
import type { Scheme } from "./scheme.js";
import { equilibriumTheory } from "./theory.js";

/** Times are rounded to this share of a step, so that the end of one step is the start of the next to the last bit. */
const TICK = 2 ** -20;

export class LowMachModel implements Model {
  readonly state: Record<string, Field>;
  readonly derived: DerivedFields;
  readonly failureAdvice = FAILURE_ADVICE;
  readonly noise: NoiseSet;
  readonly medium: Medium;
  readonly scheme: Scheme;
  /** Of the state, for walls that change. */
  time = 0;
  private layer: { theory: Theory | undefined } | undefined;

  constructor(
    domain: Domain,
    kernels: Kernels,
    private readonly problem: Problem,
    readonly files: InputFiles,
  ) {
    const { integrator } = problem.scheme;
    const medium = (this.medium = new Medium(domain, kernels, problem, files));
    const scheme = (this.scheme =
      integrator === "implicit-trapezoidal"
        ? new ImplicitScheme(medium, files)
        : new ExplicitScheme(medium, files, stagesOf({ integrator })));
    this.noise = scheme.noise;
    this.state = {
      ...Object.fromEntries(partialDensityNames(problem).map((name, s) => [name, scheme.partialDensities[s]])),
      ...Object.fromEntries(momentumNames(domain.grid).map((name, axis) => [name, scheme.momentum[axis]])),
      ...scheme.memory,
    };
    this.derived = new LowMachFields(this);
  }

  pointAt(massFractions: readonly number[]): LiquidPoint {
    const { liquid, problem } = this.medium;
    return new LiquidPoint(liquid, massFractions, densityOf(problem, massFractions));
  }

  initialise(label: Omit<NoiseLabel, "stream">): string[] {
    initialise(this, label);
    return [];
  }

  step(time: number): void {
    const end = this.rounded(time + this.medium.problem.time.step);
    this.scheme.step(this.rounded(time), end);
    this.time = end;
  }

  setTime(time: number): void {
    this.time = this.rounded(time);
  }

  assess(time: number): Assessment {
    this.setTime(time);
    return assess(this, time);
  }

  /** Mass noise gives the velocity such a part along k. Only the implicit step keeps it. */
  isWhiteInTime(quantity: string): boolean {
    const { noise, scheme } = this.problem;
    return (
      noise.mass > 0 && scheme.integrator.startsWith("implicit") && /^(velocity_|momentum_|longitudinal)/.test(quantity)
    );
  }

  theory(means: Record<string, number>): Theory {
    this.layer ??= { theory: layerTheory(this) };
    return this.layer.theory ?? equilibriumTheory(this, means);
  }

  private rounded(time: number): number {
    const tick = TICK * this.medium.problem.time.step;
    return Math.round(time / tick) * tick;
  }
}

// Crank-Nicolson for viscosity and diffusion, with a trapezoidal predictor and corrector for advection. Both stages
// share one sample of the noise (Balboa Usabiaga et al. 2012, equations 33 to 37).
import type { IncompressibleKernels } from "../../../build/kernels/incompressible.js";
import type { Theory } from "../../analysis/measurement.js";
import { velocityNames } from "../../analysis/wavevectors.js";
import type { Domain } from "../../grid/domain.js";
import { faceFields, type Field } from "../../grid/field.js";
import { FieldInspector } from "../../grid/inspect.js";
import { NoiseSet } from "../../grid/noise.js";
import type { NoiseLabel } from "../../numerics/random/field-noise.js";
import { initialiseVelocity } from "../../simulation/initial-velocity.js";
import type { InputFiles } from "../../simulation/input-files.js";
import type { Assessment, Model } from "../../simulation/model.js";
import { SOLUTE_FIELD, soluteParameters } from "../../simulation/schema/solute.js";
import { assess } from "./assessment.js";
import { initialiseSolute } from "./initial.js";
import { Momentum } from "./momentum.js";
import { fluidParameters, STREAMS } from "./parameters.js";
import type { Scenario } from "./schema.js";
import { Solute } from "./solute.js";
import { steadyTheory } from "./theory.js";

export class IncompressibleModel implements Model {
  readonly state: Record<string, Field>;
  readonly failureAdvice = "Shorten time.step, or check the forces and wall values.";
  readonly noise: NoiseSet;
  readonly momentum: Momentum;
  readonly solute: Solute | undefined;
  readonly inspector: FieldInspector;
  /** The predicted velocity; the split form has none. */
  readonly predicted: Field[] | undefined;

  constructor(
    readonly domain: Domain,
    kernels: IncompressibleKernels,
    readonly scenario: Scenario,
    readonly files: InputFiles,
  ) {
    const solute = soluteParameters(scenario);
    this.noise = new NoiseSet(domain);
    this.momentum = new Momentum(domain, kernels, scenario, files, this.noise);
    this.solute = solute && new Solute(domain, kernels, scenario, solute, files, this.noise);
    this.inspector = new FieldInspector(domain);
    this.predicted = scenario.scheme.integrator === "split" ? undefined : faceFields(domain);
    this.state = Object.fromEntries(
      velocityNames(domain.grid).map((name, axis) => [name, this.momentum.velocity[axis]]),
    );
    if (this.solute) this.state[SOLUTE_FIELD] = this.solute.massFraction;
  }

  initialise(label: Omit<NoiseLabel, "stream">): string[] {
    if (this.solute) initialiseSolute(this, this.solute, label);
    const { velocity, next: work, solver } = this.momentum;
    const flow = { velocity, work, project: () => solver.solve(velocity, 0, work), ...fluidParameters(this.scenario) };
    return initialiseVelocity(this, flow, { ...label, stream: STREAMS.initialVelocity });
  }

  step(time: number): void {
    if (this.predicted) this.predictAndCorrect(time, this.predicted);
    else this.split(time);
    this.momentum.accept();
  }

  assess(time: number): Assessment {
    return assess(this, time);
  }

  theory(means: Record<string, number>): Theory {
    return steadyTheory(this.scenario, this.domain.grid, this.files, means);
  }

  private predictAndCorrect(time: number, predicted: Field[]): void {
    const { momentum, solute } = this;
    const endTime = time + this.scenario.time.step;
    momentum.explicitTerms(time, predicted);
    momentum.solve(predicted, endTime);
    momentum.fillGhosts(predicted, endTime);
    solute?.step(time, momentum.velocity, predicted);
    momentum.addCorrection(predicted);
    momentum.solve(momentum.next, endTime);
  }

  /** One Stokes solve; the solute then moves with the mean of the old and the new velocity. */
  private split(time: number): void {
    const { momentum, solute } = this;
    const { velocity, next } = momentum;
    const endTime = time + this.scenario.time.step;
    momentum.explicitTerms(time);
    momentum.solve(next, endTime);
    if (!solute) return;
    momentum.fillGhosts(next, endTime);
    velocity.forEach((component, axis) => component.combine(0.5, component, 0.5, next[axis]));
    solute.step(time, velocity, velocity);
  }
}

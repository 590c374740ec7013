// Viscosity and diffusion are the L of an integrator, and advection its g. The default is the implicit trapezoidal rule of
// Balboa Usabiaga et al. (2012), equations 33 to 37.
import type { IncompressibleKernels } from "../../../build/kernels/incompressible.js";
import type { Theory } from "../../analysis/measurement.js";
import { velocityNames } from "../../analysis/wavevectors.js";
import type { Domain } from "../../grid/domain.js";
import type { Field } from "../../grid/field.js";
import { FieldInspector } from "../../grid/inspect.js";
import { NoiseSet } from "../../grid/noise.js";
import type { Filter, Stage } from "../../numerics/integrators/stages.js";
import { takeStep, type StagedSystem } from "../../numerics/integrators/step.js";
import type { NoiseLabel } from "../../numerics/random/field-noise.js";
import { initialiseVelocity } from "../../simulation/initial-velocity.js";
import type { InputFiles } from "../../simulation/input-files.js";
import type { Assessment, Model } from "../../simulation/model.js";
import { SOLUTE_FIELD, soluteParameters } from "../../simulation/schema/solute.js";
import { assess } from "./assessment.js";
import { initialiseSolute } from "./initial.js";
import { Momentum } from "./momentum.js";
import { fluidParameters, stagesFor, STREAMS } from "./parameters.js";
import type { Scenario } from "./schema.js";
import { Solute } from "./solute.js";
import { steadyTheory } from "./theory.js";

interface State {
  velocity: Field[];
  massFraction: Field | undefined;
}

export class IncompressibleModel implements Model, StagedSystem<State> {
  readonly state: Record<string, Field>;
  readonly failureAdvice = "Shorten time.step, or check the forces and wall values.";
  readonly noise: NoiseSet;
  readonly momentum: Momentum;
  readonly solute: Solute | undefined;
  readonly inspector: FieldInspector;
  readonly stages: Stage[];
  private readonly start: State;
  private readonly buffers: State[];

  constructor(
    readonly domain: Domain,
    kernels: IncompressibleKernels,
    readonly scenario: Scenario,
    readonly files: InputFiles,
  ) {
    const solute = soluteParameters(scenario);
    this.noise = new NoiseSet(domain);
    this.stages = stagesFor(scenario);
    const splits = scenario.scheme.integrator === "split";
    this.momentum = new Momentum(
      domain,
      kernels,
      scenario,
      files,
      this.noise,
      this.stages.slice(0, splits ? 1 : undefined),
    );
    this.solute = solute && new Solute(domain, kernels, scenario, solute, files, this.noise, this.stages);
    this.inspector = new FieldInspector(domain);
    this.start = { velocity: this.momentum.velocity, massFraction: this.solute?.massFraction };
    this.buffers = this.momentum.buffers.map((velocity, index) => ({
      velocity,
      massFraction: this.solute?.buffers[index],
    }));
    this.state = Object.fromEntries(
      velocityNames(domain.grid).map((name, axis) => [name, this.momentum.velocity[axis]]),
    );
    if (this.solute) this.state[SOLUTE_FIELD] = this.solute.massFraction;
  }

  initialise(label: Omit<NoiseLabel, "stream">): string[] {
    if (this.solute) initialiseSolute(this, this.solute, label);
    const {
      velocity,
      buffers: [work],
      solver,
    } = this.momentum;
    const flow = { velocity, work, project: () => solver.solve(velocity, 0, work), ...fluidParameters(this.scenario) };
    return initialiseVelocity(this, flow, { ...label, stream: STREAMS.initialVelocity });
  }

  step(time: number): void {
    const { start, stages } = this;
    // A filter adds to the start, and would let its divergence grow.
    if (stages[0].filter) this.momentum.solve(stages[0], start.velocity, time);
    const result =
      this.scenario.scheme.integrator === "split"
        ? this.split(time)
        : takeStep(stages, this, start, this.buffers, time);
    start.velocity.forEach((component, axis) => component.swap(result.velocity[axis]));
    if (result.massFraction) start.massFraction?.swap(result.massFraction);
  }

  takeStage(stage: Stage, start: State, input: State, result: State, time: number): void {
    const { momentum, solute } = this;
    momentum.sum(stage, input.velocity, result.velocity, time);
    momentum.solve(stage, result.velocity, time);
    if (!solute || !input.massFraction || !result.massFraction) return;
    solute.sum(stage, input.massFraction, result.massFraction, [start.velocity, input.velocity], time);
    solute.solve(stage, result.massFraction, time);
  }

  filter(filter: Filter, _: State, input: State, result: State): void {
    this.momentum.filter(filter, input.velocity, result.velocity);
    if (input.massFraction && result.massFraction) this.solute?.filter(filter, input.massFraction, result.massFraction);
  }

  assess(time: number): Assessment {
    return assess(this, time);
  }

  theory(means: Record<string, number>): Theory {
    return steadyTheory(this.scenario, this.domain.grid, this.files, means);
  }

  /** One Stokes solve; the solute then moves with the mean of the old and the new velocity. */
  private split(time: number): State {
    const { momentum, solute, stages } = this;
    const {
      velocity,
      buffers: [next],
    } = momentum;
    momentum.sum(stages[0], velocity, next, time);
    momentum.solve(stages[0], next, time);
    if (!solute) return { velocity: next, massFraction: undefined };
    momentum.fillGhosts(next, time + this.scenario.time.step);
    velocity.forEach((component, axis) => component.combine(0.5, component, 0.5, next[axis]));
    const carried: StagedSystem<Field> = {
      takeStage(stage, _, input, result) {
        solute.sum(stage, input, result, [velocity, velocity], time);
        solute.solve(stage, result, time);
      },
    };
    return { velocity: next, massFraction: takeStep(stages, carried, solute.massFraction, solute.buffers, time) };
  }
}

// ρ (∂v/∂t + v·∇v) + ∇π = η ∇²v + ∇·Σ + f,  ∇·v = 0,  with ⟨Σ_ab²⟩ = 2η k_BT (1 + δ_ab)/(ΔV Δt).
import type { IncompressibleKernels, NoiseFlux } from "../../../build/kernels/incompressible.js";
import { Boundary, faceTable, noiseWeights } from "../../grid/boundary.js";
import type { Domain } from "../../grid/domain.js";
import { faceFields, starts, type Field } from "../../grid/field.js";
import { AXIS_NAMES, staggeredOn, type Staggering } from "../../grid/grid.js";
import { RealModeFunctions, type ModeFunctions } from "../../grid/mode-functions.js";
import type { NoiseSet } from "../../grid/noise.js";
import { sampleSuffix, STREAMS_PER_SAMPLE } from "../../grid/runge-kutta.js";
import { createStokesSolver } from "../../grid/stokes/choose.js";
import { ProjectionStokes } from "../../grid/stokes/projection.js";
import type { StokesSolver } from "../../grid/stokes/solver.js";
import { noiseTerms, sampleCount, type Filter, type Rates, type Stage } from "../../numerics/integrators/stages.js";
import { BodyForce } from "../../simulation/body-force.js";
import type { InputFiles } from "../../simulation/input-files.js";
import { velocityCondition, velocityWalls } from "../../simulation/schema/flow.js";
import { fluidParameters, STREAMS } from "./parameters.js";
import type { Scenario } from "./schema.js";

export class Momentum {
  readonly velocity: Field[];
  /** The stages take turns in these. */
  readonly buffers: Field[][];
  readonly boundaries: Boundary[];
  readonly solver: StokesSolver;
  /** Of the last solve. */
  iterations = 0;
  private readonly force: BodyForce;
  /** By sample. */
  private readonly stress: NoiseFlux[][];
  private readonly functions: ModeFunctions[];
  /** Whether the predictor's sum, but for its advection, serves the corrector too. */
  private readonly twins: boolean;
  private readonly stressAmplitude: number;
  private readonly kinematicViscosity: number;

  constructor(
    private readonly domain: Domain,
    private readonly kernels: IncompressibleKernels,
    private readonly scenario: Scenario,
    files: InputFiles,
    noise: NoiseSet,
    stages: readonly Stage[],
  ) {
    const { grid } = domain;
    const { fluid, time, scheme, forces } = scenario;
    const { kinematicViscosity, equipartition } = fluidParameters(scenario);
    this.kinematicViscosity = kinematicViscosity;
    this.velocity = faceFields(domain);
    this.buffers = stages.slice(0, 2).map(() => faceFields(domain));
    this.twins = scheme.integrator === "implicit-trapezoidal";
    this.boundaries = this.velocity.map(
      (field, component) =>
        new Boundary(field, (axis, side) => velocityCondition(scenario, files, component, axis, side)),
    );
    const walls = velocityWalls(scenario, grid);
    this.solver =
      scheme.solver === "projection"
        ? new ProjectionStokes(domain, walls, scheme)
        : createStokesSolver(domain, walls, scheme.tolerance);
    const decay = (_: number, wavenumber: number): number => kinematicViscosity * time.step * wavenumber * wavenumber;
    this.functions = stages[0].filter
      ? this.velocity.map((field) => new RealModeFunctions(field, walls, decay, stages))
      : [];
    this.force = new BodyForce(domain, forces.body, files, time.step / 2);
    const variance = (2 * kinematicViscosity * equipartition * scenario.noise.momentum) / (grid.cellVolume * time.step);
    this.stressAmplitude = fluid.density * Math.sqrt(variance);
    this.stress = Array.from({ length: sampleCount(stages) }, (_, sample) => this.layOutStress(noise, sample));
  }

  fillGhosts(velocity: readonly Field[], time: number): void {
    velocity.forEach((component, axis) => this.boundaries[axis].fillGhosts(component, time));
  }

  /** A stage's right-hand side, with the force at mid-step. It fills the ghosts of the input. */
  sum(stage: Stage, input: readonly Field[], result: readonly Field[], time: number): void {
    const { velocity, twins } = this;
    const { step } = this.scenario.time;
    const first = input === velocity;
    this.force.setTime(time + step / 2);
    this.fillGhosts(input, time + stage.delay * step);
    if (twins && first) {
      const halved = { ...stage.input, explicit: stage.input.explicit / 2 };
      return this.add(this.buffers[1], velocity, velocity, halved, {
        forced: 1,
        noise: noiseTerms(stage)[0],
        twin: result,
      });
    }
    if (twins) return this.addAdvection(result, input, stage.input.explicit);

    const [noise, otherNoise] = noiseTerms(stage);
    const blends = !first && stage.kept !== 0;
    if (blends) result.forEach((field, axis) => field.combine(1 - stage.kept, velocity[axis], stage.kept, input[axis]));
    const forced = stage.start.explicit + stage.input.explicit;
    this.add(result, blends ? result : velocity, input, stage.input, { forced, noise });
    if (stage.start.linear !== 0 || stage.start.explicit !== 0 || otherNoise.weight !== 0)
      this.add(result, result, velocity, stage.start, { forced: 0, noise: otherNoise });
  }

  /** Turns a stage's right-hand side into its velocity: (I − implicit · νΔt L) v + G p = right-hand side, D v = 0. */
  solve({ implicit, reach }: Stage, fields: readonly Field[], time: number): void {
    const { step } = this.scenario.time;
    const a = implicit * this.kinematicViscosity * step;
    if (a !== 0)
      fields.forEach((component, axis) => this.boundaries[axis].addWallTerms(component, a, time + reach * step));
    this.iterations = this.solver.solve(fields, a, this.velocity).iterations;
  }

  filter(filter: Filter, input: readonly Field[], result: readonly Field[]): void {
    this.functions.forEach((functions, axis) =>
      functions.filter(filter, this.velocity[axis], input[axis], result[axis]),
    );
  }

  private add(
    result: readonly Field[],
    base: readonly Field[],
    velocity: readonly Field[],
    { linear, explicit }: Rates,
    {
      forced,
      noise,
      twin = [],
    }: { forced: number; noise: { sample: number; weight: number }; twin?: readonly Field[] },
  ): void {
    const { grid } = this.domain;
    const { time, scheme, fluid } = this.scenario;
    this.kernels.sumMomentum(grid.rows(1.5 * grid.dimension * grid.dimension), {
      mesh: grid.mesh,
      terms: {
        velocity: starts(velocity),
        force: this.force.starts,
        stress: this.stress[noise.sample],
        base: starts(base),
        result: starts(result),
        twin: starts(twin),
        viscous: linear * time.step,
        advective: scheme.integrator === "split" ? 0 : explicit * time.step,
        forced: forced * time.step,
        stochastic: noise.weight * time.step,
        density: fluid.density,
        kinematicViscosity: this.kinematicViscosity,
        stressAmplitude: this.stressAmplitude,
      },
    });
  }

  private addAdvection(result: readonly Field[], velocity: readonly Field[], weight: number): void {
    const { grid } = this.domain;
    this.kernels.addAdvection(grid.rows(0.7 * grid.dimension * grid.dimension), {
      mesh: grid.mesh,
      velocity: starts(velocity),
      result: starts(result),
      interval: weight * this.scenario.time.step,
    });
  }

  /** Σ_aa lives on cells and Σ_ab on edges. Its trace is a pressure, so none is taken out. */
  private layOutStress(noise: NoiseSet, sample: number): NoiseFlux[] {
    const { axes } = this.domain.grid;
    const symmetric = this.scenario.scheme.stress === "symmetric";
    const entries = axes.flatMap((a) => axes.map((b) => [a, b]));
    const nameOf = (a: number, b: number): string =>
      symmetric && a > b ? nameOf(b, a) : `stress_${AXIS_NAMES[a]}${AXIS_NAMES[b]}${sampleSuffix(sample)}`;
    const staggerings = entries.map(([a, b]): [string, Staggering] => [
      nameOf(a, b),
      a === b ? staggeredOn() : staggeredOn(a, b),
    ]);
    const normals = noise.add(
      STREAMS.stress + STREAMS_PER_SAMPLE * sample,
      Object.fromEntries(staggerings),
      this.stressAmplitude,
    );
    return entries.map(([a, b]) =>
      a === b
        ? {
            normals: normals[nameOf(a, a)].layer(a, -1),
            weights: faceTable(this.velocity[a], a, symmetric ? Math.SQRT2 : 1),
          }
        : { normals: normals[nameOf(a, b)].start, weights: noiseWeights(this.velocity[a], this.boundaries[a], b) },
    );
  }
}

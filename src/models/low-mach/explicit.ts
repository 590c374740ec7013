// The projected Runge-Kutta integrators of Donev et al. (2014), equations 22 to 35. Each stage first projects its input
// with its own mass flux, noise included, so the momentum at the end of a step is not yet projected.
import { Boundary } from "../../grid/boundary.js";
import { addGradient, divergence } from "../../grid/differences.js";
import { faceFields, Field, wrap } from "../../grid/field.js";
import type { Grid } from "../../grid/grid.js";
import { momentumFields, MomentumOperator } from "../../grid/momentum.js";
import { poissonBytes, PoissonSolver } from "../../grid/poisson.js";
import type { NoiseTerm } from "../../grid/runge-kutta.js";
import { noiseTerms, sampleCount, type Stage } from "../../numerics/integrators/stages.js";
import type { FluxRequest } from "../../physics/mixture/fluxes.js";
import type { InputFiles } from "../../simulation/input-files.js";
import type { Medium } from "./medium.js";
import { Scheme, type Sample } from "./scheme.js";

interface State {
  partialDensities: Field[];
  momentum: Field[];
}

export class ExplicitScheme extends Scheme {
  readonly memory: Record<string, Field>;
  readonly projectedMomentum: Field[];
  readonly scratch: Field;
  private readonly operator: MomentumOperator;
  private readonly poisson: PoissonSolver;
  private readonly buffers: State[];
  /** πΔt of the last projection, which is the guess for the next, and a copy for projections outside a step. */
  private readonly pressure: Field;
  private readonly sparePressure: Field;

  constructor(
    medium: Medium,
    files: InputFiles,
    private readonly stages: Stage[],
  ) {
    super(medium, files, sampleCount(stages));
    const { domain } = medium;
    [this.scratch, this.pressure, this.sparePressure] = [0, 1, 2].map(() => new Field(domain));
    this.memory = { pressure: this.pressure };
    this.operator = new MomentumOperator(domain, this.boundaries);
    this.poisson = new PoissonSolver(domain, new Boundary(this.pressure, () => ({ kind: "gradient" })));
    this.buffers = stages
      .slice(0, 2)
      .map(() => ({ partialDensities: this.speciesFields(), momentum: faceFields(domain) }));
    this.projectedMomentum = this.buffers[0].momentum;
  }

  static bytes(grid: Grid, species: number, stages: Stage[]): number {
    const fields = 3 + momentumFields(grid) + Math.min(stages.length, 2) * (species + grid.dimension);
    return 8 * fields * grid.paddedLength + poissonBytes(grid);
  }

  project(time: number): void {
    this.present(time);
    this.medium.momentumOf(this.momentum, this.velocity);
  }

  /** The velocity is projected without the noise of the mass flux, whose part in it is white in time. */
  present(time: number): void {
    this.sparePressure.combine(1, this.pressure, 0, this.pressure);
    this.constrain(this, { time }, this.sparePressure, this.stages[this.stages.length - 1].input.explicit);
    this.medium.momentumOf(this.projectedMomentum, this.velocity);
  }

  protected advance(time: number): void {
    const { medium, stages, velocity } = this;
    const { step } = medium.problem.time;
    let input: State = { partialDensities: this.partialDensities, momentum: this.momentum };
    this.iterations.poissonIterations = 0;
    for (const [index, stage] of stages.entries()) {
      const noise = { terms: this.noiseTerms(stage, "massFlux"), interval: step };
      const request = { time: time + stage.delay * step, noise, neutralisingTime: step };
      const iterations = this.constrain(input, request, this.pressure, (stages.at(index - 1) ?? stage).input.explicit);
      this.iterations.poissonIterations += iterations;
      if (index === 0 && stages.length > 1) medium.momentumOf(this.momentum, velocity);
      const output = this.buffers[index % 2];
      this.takeStage(output, input.partialDensities, stage);
      input = output;
    }
    this.partialDensities.forEach((field, s) => field.swap(input.partialDensities[s]));
    this.momentum.forEach((field, axis) => field.swap(input.momentum[axis]));
    this.drift.applyIfDue(this.partialDensities, time);
  }

  /** v = (m − weight · G pressure)/ρ, such that ∇·v = ∇·U. Gives the iterations. */
  private constrain(
    { partialDensities, momentum }: State,
    request: FluxRequest,
    pressure: Field,
    weight: number,
  ): number {
    const { medium, velocity, scratch: source } = this;
    medium.evaluate(partialDensities, request);
    medium.velocityOf(velocity, momentum);
    medium.setNormalVelocity(velocity);
    wrap(velocity);
    divergence(source, 1 / weight, velocity, -1 / weight, medium.expansion);
    const tolerance = { relative: medium.problem.scheme.tolerance };
    const { iterations } = this.poisson.solve(pressure, medium.specificVolume, source, tolerance);
    addGradient(velocity, -weight, medium.specificVolume, pressure);
    this.operator.fillGhosts(velocity, request.time);
    return iterations;
  }

  private takeStage(output: State, carried: Field[], stage: Stage): void {
    const { medium, velocity, partialDensities } = this;
    const { kept } = stage;
    const interval = stage.input.explicit * medium.problem.time.step;
    const result = output.partialDensities;
    const mixed = kept > 0 && kept < 1;
    if (mixed) result.forEach((field, s) => field.combine(1 - kept, partialDensities[s], kept, carried[s]));
    const base = mixed ? result : kept === 1 ? carried : partialDensities;
    this.advection.advance({ result, base, interval, fluxes: medium.flux.fluxes, velocity, carried });
    this.operator.sum(output.momentum, velocity, medium, {
      sources: [
        ...(kept < 1 ? [{ fields: this.momentum, weight: 1 - kept }] : []),
        { fields: medium.force, weight: interval },
      ],
      inertia: kept,
      advection: interval,
      viscous: interval,
      gravity: medium.problem.forces.gravity?.map((g) => interval * g),
      noise: this.noiseTerms(stage, "stress"),
      stochastic: interval * this.stochastic,
    });
  }

  private noiseTerms(stage: Stage, source: keyof Sample): NoiseTerm[] {
    return noiseTerms(stage, stage.input.explicit).map(({ sample, weight }) => ({
      normals: this.samples[sample][source],
      weight,
    }));
  }
}

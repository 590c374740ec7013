// What the two families of integrators share.
import { Boundary } from "../../grid/boundary.js";
import { faceFields, Field } from "../../grid/field.js";
import type { Grid, Staggering } from "../../grid/grid.js";
import { stressAmplitude } from "../../grid/momentum.js";
import { NoiseSet, type NoiseField } from "../../grid/noise.js";
import { stressStaggerings } from "../../grid/runge-kutta.js";
import { SpeciesAdvection } from "../../physics/mixture/advection.js";
import { fluxStaggerings } from "../../physics/mixture/fluxes.js";
import type { InputFiles } from "../../simulation/input-files.js";
import { velocityCondition } from "../../simulation/schema/flow.js";
import { DriftCorrection } from "./drift.js";
import { fickStaggerings } from "./fick.js";
import { NoiseFilter } from "./filter.js";
import type { Medium } from "./medium.js";
import type { Problem } from "./problem.js";

/** The first random stream of each source. A step's second sample comes `sample` streams after its first. */
export const STREAMS = { stress: 0, massFlux: 16, sample: 256, initialVelocity: 768, initialComposition: 784 };

export interface Sample {
  stress: NoiseField[];
  massFlux: NoiseField[];
}

export function massFluxStaggerings({ diffusion, species }: Problem, grid: Grid): Record<string, Staggering> {
  return diffusion.diffusivity === undefined ? fluxStaggerings(grid, species.length) : fickStaggerings(grid);
}

export abstract class Scheme {
  readonly noise: NoiseSet;
  readonly partialDensities: Field[];
  readonly momentum: Field[];
  /** Of the stage in hand, or as `present` leaves it. */
  readonly velocity: Field[];
  readonly boundaries: Boundary[];
  readonly drift: DriftCorrection;
  /** What else a step needs of the one before. */
  abstract readonly memory: Record<string, Field>;
  /** ρv as `present` leaves it, and a field on cells that is idle between steps. */
  abstract readonly projectedMomentum: Field[];
  abstract readonly scratch: Field;
  /** Of the last step's solves, by the name of a diagnostic. */
  readonly iterations: Record<string, number> = {};
  protected readonly samples: Sample[];
  protected readonly advection: SpeciesAdvection;
  /** Makes ∇·Σ of a sample of the stress. */
  protected readonly stochastic: number;
  protected readonly filter: NoiseFilter | undefined;

  /** With two samples a step, the names of the normals end in _a and _b. */
  constructor(
    readonly medium: Medium,
    files: InputFiles,
    sampleCount: number,
  ) {
    const { domain, problem, kernels, liquid, specificVolumes } = medium;
    const { grid } = domain;
    const { scheme, noise, time } = problem;
    this.partialDensities = this.speciesFields();
    this.momentum = faceFields(domain);
    this.velocity = faceFields(domain);
    this.boundaries = this.velocity.map(
      (field, component) =>
        new Boundary(field, (axis, side) => velocityCondition(problem, files, component, axis, side)),
    );
    this.drift = new DriftCorrection(medium);
    this.advection = new SpeciesAdvection(
      medium.cells,
      medium.cellDensity,
      scheme.advection === "centred"
        ? undefined
        : { limited: scheme.advection === "bds", constraint: "equationOfState", constraintWeights: specificVolumes },
    );
    this.stochastic = stressAmplitude(grid, noise.momentum * liquid.thermalEnergy, time.step);
    this.filter =
      scheme.noiseFilter === "none" ? undefined : new NoiseFilter(domain, kernels.lowMach, scheme.noiseFilter);
    this.noise = new NoiseSet(domain);
    this.samples = Array.from({ length: sampleCount }, (_, sample) => {
      const add = (stream: number, staggerings: Record<string, Staggering>, amplitude: number): NoiseField[] => {
        const suffix = sampleCount > 1 ? `_${"ab"[sample]}` : "";
        const named = Object.entries(staggerings).map(([name, staggering]) => [name + suffix, staggering] as const);
        return Object.values(this.noise.add(sample * STREAMS.sample + stream, Object.fromEntries(named), amplitude));
      };
      return {
        stress: add(STREAMS.stress, stressStaggerings(grid), this.stochastic),
        massFlux: add(STREAMS.massFlux, massFluxStaggerings(problem, grid), noise.mass),
      };
    });
  }

  step(time: number, end: number): void {
    for (const { stress, massFlux } of this.samples) {
      if (this.stochastic > 0) this.filter?.apply(stress);
      if (this.medium.problem.noise.mass > 0) this.filter?.apply(massFlux);
    }
    this.advance(time, end);
  }

  /** Makes the momentum meet the constraint. */
  abstract project(time: number): void;

  /** Brings the medium and the velocity up to date with the state, which stays as it is. */
  abstract present(time: number): void;

  /** Tells that the state or the medium was changed from outside. */
  disturb(): void {}

  protected abstract advance(time: number, end: number): void;

  protected speciesFields(): Field[] {
    return this.medium.specificVolumes.map(() => new Field(this.medium.domain));
  }
}

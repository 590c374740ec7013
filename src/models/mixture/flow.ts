// ρ₀ (∂v/∂t + ∇·(v vᵀ)) + ∇π = L_η v + ∇·Σ + f,  ∇·v = 0. Crank-Nicolson for the viscosity, with a predictor and a
// corrector that share their stress normals (Kim et al. 2018, equations 42 and 49).
import { Boundary, copyIntoGhosts } from "../../grid/boundary.js";
import type { Domain } from "../../grid/domain.js";
import { faceFields, Field } from "../../grid/field.js";
import type { Grid } from "../../grid/grid.js";
import { stressAmplitude, type Fluid } from "../../grid/momentum.js";
import type { NoiseSet } from "../../grid/noise.js";
import { Prescribed } from "../../grid/prescribed.js";
import { stressStaggerings, type NoiseTerm } from "../../grid/runge-kutta.js";
import { FreeSlipStokes } from "../../grid/stokes/transformed.js";
import { stokesFields, VariableStokes } from "../../grid/stokes/variable.js";
import type { Convergence } from "../../numerics/convergence.js";
import type { NoiseLabel } from "../../numerics/random/field-noise.js";
import { boltzmannOf } from "../../physics/units.js";
import { initialiseVelocity } from "../../simulation/initial-velocity.js";
import { prescribe, type InputFiles } from "../../simulation/input-files.js";
import { velocityCondition, velocityWalls } from "../../simulation/schema/flow.js";
import type { Scenario } from "./schema.js";
import { STREAMS } from "./streams.js";

export class Flow {
  readonly velocity: Field[];
  /** ½(vⁿ + v*), which carries the species. */
  readonly meanVelocity: Field[];
  readonly boundaries: Boundary[];
  readonly stokes: VariableStokes;
  readonly fluid: Fluid & { density: number };
  /** Of the last predictor. */
  iterations = 0;
  private readonly predicted: Field[];
  /** The terms that the two stages share, and a stage's whole right-hand side. */
  private readonly shared: Field[];
  private readonly rightSide: Field[];
  private readonly viscosityLaw: Prescribed | undefined;
  private readonly noise: NoiseTerm[];
  private readonly amplitude: number;
  /** The size of the predictor's change. */
  private change = 0;

  constructor(
    domain: Domain,
    private readonly scenario: Scenario,
    files: InputFiles,
    noise: NoiseSet,
  ) {
    const { fluid, time, scheme, species } = scenario;
    const { viscosity = 0, density } = fluid;
    [this.velocity, this.meanVelocity, this.predicted, this.shared, this.rightSide] = [0, 1, 2, 3, 4].map(() =>
      faceFields(domain),
    );
    this.boundaries = this.velocity.map(
      (field, component) =>
        new Boundary(field, (axis, side) => velocityCondition(scenario, files, component, axis, side)),
    );
    const varies = typeof viscosity !== "number";
    this.stokes = new VariableStokes(domain, { boundaries: this.boundaries, tolerance: scheme.tolerance, varies });
    this.fluid = { density, viscosity: varies ? new Field(domain) : viscosity };
    if (this.fluid.viscosity instanceof Field) {
      const law = prescribe("fluid.viscosity", viscosity, files, "viscosity", species.length);
      this.viscosityLaw = Prescribed.onField(this.fluid.viscosity, law);
    }
    const thermalEnergy = boltzmannOf(scenario) * fluid.temperature * scenario.noise.momentum;
    this.amplitude = stressAmplitude(domain.grid, thermalEnergy, time.step);
    const normals = noise.add(STREAMS.stress, stressStaggerings(domain.grid), this.amplitude);
    this.noise = [{ normals: Object.values(normals), weight: 1 }];
  }

  /** The fields that it allocates, counting singles as half. */
  static fields(scenario: Scenario, grid: Grid): number {
    const varies = typeof scenario.fluid.viscosity !== "number";
    const normals = Object.keys(stressStaggerings(grid)).length / 2;
    return 5 * grid.dimension + Number(varies) + normals + stokesFields(grid, velocityWalls(scenario, grid), varies);
  }

  /** Sets the initial velocity, and gives any warning. */
  initialise(setting: Parameters<typeof initialiseVelocity>[0], label: NoiseLabel): string[] {
    const { velocity, shared: work, equipartition } = this;
    const projection = new FreeSlipStokes(velocity[0].domain);
    return initialiseVelocity(
      setting,
      { velocity, work, project: () => projection.solve(velocity, 0), equipartition },
      label,
    );
  }

  /** k_BT/ρ */
  get equipartition(): number {
    return (boltzmannOf(this.scenario) * this.scenario.fluid.temperature) / this.fluid.density;
  }

  setViscosity(time: number, massFractions: readonly Field[]): void {
    if (!(this.fluid.viscosity instanceof Field)) return;
    this.viscosityLaw?.setComposition(time, massFractions);
    copyIntoGhosts(this.fluid.viscosity);
  }

  /** Finds v* and the mean velocity. `force` holds addresses, with 0 for none. */
  predict(time: number, massFractions: readonly Field[], force: readonly number[]): void {
    const { velocity, predicted, shared, fluid, noise } = this;
    const { operator } = this.stokes;
    const timeStep = this.scenario.time.step;
    this.setViscosity(time, massFractions);
    operator.fillGhosts(velocity, time);
    const stochastic = this.amplitude - this.laterNoise;
    operator.sum(shared, velocity, fluid, { inertia: 1 / timeStep, viscous: 0.5, advection: 0.5, noise, stochastic });
    predicted.forEach((component, axis) => component.combine(1, velocity[axis], 0, velocity[axis]));
    ({ iterations: this.iterations, first: this.change } = this.solve(predicted, time, force, 0));
    this.meanVelocity.forEach((component, axis) => component.combine(0.5, velocity[axis], 0.5, predicted[axis]));
  }

  /** Finds the velocity at the end of the step, given the composition there and the force at mid-step. */
  correct(time: number, massFractions: readonly Field[], force: readonly number[]): void {
    const {
      scheme,
      time: { step },
    } = this.scenario;
    this.setViscosity(time + step, massFractions);
    this.solve(this.predicted, time, force, scheme.tolerance * this.change);
    this.velocity.forEach((component, axis) => component.swap(this.predicted[axis]));
  }

  /** Half of the noise takes the viscosity at the end of the step, if that is another. */
  private get laterNoise(): number {
    return this.viscosityLaw ? this.amplitude / 2 : 0;
  }

  /** `latest` gives the other half of the advection, and becomes the velocity at the end of the step. */
  private solve(latest: readonly Field[], time: number, force: readonly number[], negligible: number): Convergence {
    const { rightSide, fluid, noise, stokes } = this;
    const timeStep = this.scenario.time.step;
    const sources = [this.shared, ...(force.some((address) => address !== 0) ? [force] : [])].map((fields) => ({
      fields,
      weight: 1,
    }));
    stokes.operator.sum(rightSide, latest, fluid, { sources, advection: 0.5, noise, stochastic: this.laterNoise });
    return stokes.solve(latest, rightSide, {
      ...fluid,
      timeStep,
      implicitness: 0.5,
      time: time + timeStep,
      negligible,
    });
  }
}

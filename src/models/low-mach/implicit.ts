// The inertial trapezoidal scheme of Nonaka et al. (2015), with Crank-Nicolson viscosity:
//
//   ρ_s* = ρ_sⁿ + Δt Rⁿ                    (ρ*v* − ρⁿvⁿ)/Δt + ∇π = −Cⁿ + ½(Lⁿvⁿ + L*v*) + ∇·Σⁿ + ρⁿg + ½(fⁿ + f*)
//   ρ_sⁿ⁺¹ = ½(ρ_sⁿ + ρ_s* + Δt R*)        and the like for vⁿ⁺¹, with every term a mean of its two ends
//
// Each velocity moves the species together with the very flux that set its divergence. So vⁿ⁺¹ is solved with the mass
// noise of the next step, and those normals are part of the state.
import { divergence } from "../../grid/differences.js";
import { faceFields, Field, PaddedArray, wrap } from "../../grid/field.js";
import type { Grid } from "../../grid/grid.js";
import type { MomentumTerms } from "../../grid/momentum.js";
import { drawNormals, type NoiseField } from "../../grid/noise.js";
import { stokesFields, VariableStokes, type StokesProblem } from "../../grid/stokes/variable.js";
import { UpwindFluxes } from "../../physics/mixture/upwind.js";
import type { InputFiles } from "../../simulation/input-files.js";
import { velocityWalls } from "../../simulation/schema/flow.js";
import type { Medium } from "./medium.js";
import { hasUniformDensity, type Problem } from "./problem.js";
import { massFluxStaggerings, Scheme, STREAMS } from "./scheme.js";

/** A velocity that would move a cell further than this from the equation of state in a step is projected first. */
const INCONSISTENT = 1e-12;

const varies = (problem: Problem): boolean =>
  !hasUniformDensity(problem) || typeof problem.fluid.viscosity !== "number";

function copy(targets: readonly Field[], sources: readonly Field[]): void {
  targets.forEach((target, index) => target.combine(1, sources[index], 0, sources[index]));
}

function average(targets: readonly Field[], others: readonly Field[]): void {
  targets.forEach((target, index) => target.combine(0.5, target, 0.5, others[index]));
}

export class ImplicitScheme extends Scheme {
  readonly memory: Record<string, Field>;
  readonly projectedMomentum = this.momentum;
  readonly scratch: Field;
  private readonly stokes: VariableStokes;
  /** ξⁿ, as the kernels take it. */
  private readonly normals: NoiseField[];
  private readonly predicted: Field[];
  /** The right-hand sides of the two solves. */
  private readonly predictor: Field[];
  private readonly corrector: Field[];
  /** Fⁿ and vⁿ, which the upwind scheme averages with the predicted ones. */
  private readonly earlier: { fluxes: Field[]; velocity: Field[] } | undefined;
  /** The end of the last step, while the medium and the state are as it left them. */
  private reached: number | undefined;

  constructor(medium: Medium, files: InputFiles) {
    super(medium, files, 1);
    const { domain, problem, flux } = medium;
    const { grid, workspace } = domain;
    const staggerings = Object.entries(massFluxStaggerings(problem, grid));
    this.memory = Object.fromEntries(staggerings.map(([name, staggering]) => [name, new Field(domain, staggering)]));
    this.normals = staggerings.map(([, where]) => new PaddedArray(domain, where, workspace.float32(grid.paddedLength)));
    const { boundaries } = this;
    this.stokes = new VariableStokes(domain, {
      boundaries,
      tolerance: problem.scheme.tolerance,
      varies: varies(problem),
    });
    this.predicted = this.speciesFields();
    [this.scratch] = this.predicted;
    this.predictor = faceFields(domain);
    this.corrector = faceFields(domain);
    if (problem.scheme.advection === "centred") return;
    this.earlier = {
      fluxes: flux.fluxes.map(({ staggering }) => new Field(domain, staggering)),
      velocity: faceFields(domain),
    };
  }

  static bytes(problem: Problem, grid: Grid): number {
    const [n, d] = [problem.species.length, grid.dimension];
    const upwind = problem.scheme.advection === "centred" ? 0 : d * (n + 1) + UpwindFluxes.fields(grid, n);
    const fields = n + 2 * d + upwind + stokesFields(grid, velocityWalls(problem, grid), varies(problem));
    return grid.paddedLength * (8 * fields + 12 * Object.keys(massFluxStaggerings(problem, grid)).length);
  }

  override disturb(): void {
    this.reached = undefined;
  }

  present(time: number): void {
    this.convertNormals("narrow", this.normals);
    wrap(this.normals);
    this.evaluate(this.partialDensities, time, this.normals);
    this.findVelocity();
    this.disturb();
  }

  project(time: number): void {
    const { medium, velocity } = this;
    this.present(time);
    this.stokes.solve(velocity, this.momentum, { ...this.stokesProblem(time), timeStep: 1, implicitness: 0 });
    medium.momentumOf(this.momentum, velocity);
  }

  protected advance(time: number, end: number): void {
    const { medium, velocity, partialDensities, predicted, predictor, corrector, earlier } = this;
    const { step } = medium.problem.time;
    const [{ stress, massFlux }] = this.samples;
    const { fluxes } = medium.flux;
    const sum = (result: readonly Field[], terms: MomentumTerms): void =>
      this.stokes.operator.sum(result, velocity, medium, { noise: [{ normals: stress, weight: 1 }], ...terms });
    const gravity = medium.problem.forces.gravity?.map((g) => g / 2);
    const force = { fields: medium.force, weight: 0.5 };
    const [onPredictor, onCorrector] = [predictor, corrector].map((fields) => ({ fields, weight: 1 }));
    // A uniform viscosity gives the same random stress at both ends.
    const changing = typeof medium.viscosity === "number" ? 0 : this.stochastic / 2;

    this.prepare(time);
    this.disturb();
    sum(predictor, { advection: 0.5, gravity, stochastic: changing });
    sum(corrector, {
      sources: [onPredictor, force],
      inertia: 1 / step,
      viscous: 0.5,
      stochastic: this.stochastic - 2 * changing,
    });
    const stage = { base: partialDensities, interval: step, fluxes, velocity, carried: partialDensities };
    this.advection.advance({ ...stage, result: predicted });
    if (earlier) copy([...earlier.fluxes, ...earlier.velocity], [...fluxes, ...velocity]);

    this.evaluate(predicted, end, this.normals);
    sum(predictor, { sources: [onPredictor, onCorrector, force] });
    medium.setNormalVelocity(velocity);
    const first = this.stokes.solve(velocity, predictor, this.stokesProblem(end));
    sum(corrector, { sources: [onCorrector], advection: 0.5 });
    if (earlier) {
      average([...earlier.fluxes, ...earlier.velocity], [...fluxes, ...velocity]);
      this.advection.advance({ ...stage, ...earlier, result: predicted });
      partialDensities.forEach((field, s) => field.swap(predicted[s]));
    } else {
      average(partialDensities, predicted);
      this.advection.advance({ ...stage, result: partialDensities, interval: step / 2, carried: predicted });
    }
    this.drift.applyIfDue(partialDensities, time);

    this.evaluate(partialDensities, end, massFlux);
    if (changing > 0 || gravity?.some(Boolean) || medium.force.some(Boolean))
      sum(corrector, { sources: [onCorrector, force], gravity, stochastic: changing });
    medium.setNormalVelocity(velocity);
    const negligible = medium.problem.scheme.tolerance * first.first;
    const second = this.stokes.solve(velocity, corrector, { ...this.stokesProblem(end), negligible });
    medium.momentumOf(this.momentum, velocity);
    this.keepNormals(massFlux);
    this.iterations.stokesIterations = first.iterations + second.iterations;
    this.reached = end;
  }

  /** Leaves Fⁿ in the medium and vⁿ with its ghosts. The first step draws ξ⁰, unless the caller supplies the noise. */
  private prepare(time: number): void {
    const { medium, velocity, normals } = this;
    const { label } = this.noise;
    if (label?.step === 0 && medium.problem.noise.mass > 0) {
      drawNormals(normals, { ...label, stream: STREAMS.sample + STREAMS.massFlux });
      this.filter?.apply(normals);
      this.convertNormals("widen", normals);
      this.disturb();
    }
    const continues = this.reached === time;
    if (continues) this.findVelocity();
    else this.present(time);
    this.stokes.operator.fillGhosts(velocity, time);
    if (!continues && !this.fits()) this.project(time);
  }

  private findVelocity(): void {
    this.medium.velocityOf(this.velocity, this.momentum);
    this.medium.setNormalVelocity(this.velocity);
  }

  /** After a restart the velocity fits the flux; after a new field or parameter it may not. */
  private fits(): boolean {
    const { medium, velocity, scratch } = this;
    divergence(scratch, 1, velocity, -1, medium.expansion);
    return medium.problem.time.step * medium.inspector.largestMagnitude(scratch) <= INCONSISTENT;
  }

  private evaluate(partialDensities: readonly Field[], time: number, normals: NoiseField[]): void {
    const { step } = this.medium.problem.time;
    const noise = { terms: [{ normals, weight: 1 }], interval: step };
    this.medium.evaluate(partialDensities, { time, noise, neutralisingTime: step });
  }

  private keepNormals(drawn: NoiseField[]): void {
    if (this.medium.problem.noise.mass === 0) return;
    this.convertNormals("widen", drawn);
    this.convertNormals("narrow", this.normals);
  }

  private convertNormals(kernel: "widen" | "narrow", normals: NoiseField[]): void {
    const { kernels, domain } = this.medium;
    kernels.lowMach[kernel](
      { count: domain.grid.paddedLength / 2, cost: normals.length },
      { doubles: Object.values(this.memory).map(({ data }) => data), singles: normals.map(({ data }) => data) },
    );
  }

  private stokesProblem(time: number): StokesProblem {
    const { density, viscosity, expansion, problem } = this.medium;
    return { density, viscosity, expansion, timeStep: problem.time.step, implicitness: 0.5, time };
  }
}

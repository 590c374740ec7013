// A v + G p = b and D v = S, with A = ρ/Δt − θ L_η for any density and viscosity, and a given velocity across walls.
//
// A gradient added to the guess meets the constraint. What is left to find is a change δ with no divergence. Let M be
// the direct solve for uniform ρ₀ and η₀, and A₀ its operator. Then
//
//   δ + M (A − A₀) δ = M (b − A guess),
//
// whose eigenvalues lie between the extremes of ρ/ρ₀ and η/η₀ on any grid. GMRES solves that. The pressure never
// appears, and the constraint holds to round-off at any tolerance. With no-slip walls on several axes, M and A₀ have
// free-slip ones.
import { DIRECT, requireConverged, type Convergence, type Tolerance } from "../../numerics/convergence.js";
import { Gmres } from "../../numerics/gmres.js";
import { combine } from "../../numerics/vectors.js";
import { RunError } from "../../runtime/errors.js";
import { Boundary } from "../boundary.js";
import { addGradient, divergence } from "../differences.js";
import type { Domain } from "../domain.js";
import { faceFields, Field, wrap } from "../field.js";
import { staggeredOn, type Grid } from "../grid.js";
import { HelmholtzSolver } from "../helmholtz.js";
import { FieldInspector } from "../inspect.js";
import { freeWalls, type WallKinds } from "../modes.js";
import { momentumFields, MomentumOperator, type Fluid } from "../momentum.js";
import { createStokesSolver, needsIteration } from "./choose.js";
import type { StokesSolver } from "./solver.js";

const RESTART = 8;
const MOST_ITERATIONS = 2000;
/** The direct solve removes the gradient in a residual to about this share, which bounds what can be asked. */
const ROUND_OFF = 1e-15;

export interface StokesProblem extends Fluid {
  timeStep: number;
  /** θ, which is ½ for Crank-Nicolson. */
  implicitness: number;
  /** When the walls' velocities hold. */
  time: number;
  /** S, if it or the velocity across a wall is not 0. The two must balance. */
  expansion?: Field;
  /** A change in the velocity, as `Convergence.first` measures it, that is too small to iterate for. */
  negligible?: number;
}

export interface StokesSpec {
  /** The conditions on each component of the velocity. */
  boundaries: readonly Boundary[];
  /** Relative to the change from the guess. */
  tolerance: number;
  /** Whether the density or the viscosity will be a field. */
  varies: boolean;
}

/** The fields that a solver allocates, its operator's included. */
export function stokesFields(grid: Grid, walls: WallKinds, varies: boolean): number {
  const vectors = varies ? RESTART + 3 : 1 + Number(needsIteration(grid, walls));
  return 1 + momentumFields(grid) + grid.dimension * vectors;
}

export class VariableStokes {
  /** For right-hand sides too. */
  readonly operator: MomentumOperator;
  private readonly direct: StokesSolver;
  private readonly enclosed: boolean;
  private readonly poisson: HelmholtzSolver;
  private readonly potential: Field;
  private readonly potentialBoundary: Boundary;
  private readonly inspector: FieldInspector;
  private readonly work: Field[];
  private readonly iteration: { krylov: Gmres; change: Float64Array } | undefined;
  /** The problem in hand, with ρ₀, η₀ and the greatest |ρ/ρ₀ − 1|. */
  private current!: { problem: StokesProblem; density: number; viscosity: number; spread: number };

  constructor(
    private readonly domain: Domain,
    private readonly spec: StokesSpec,
  ) {
    const { grid, workspace, kernels } = domain;
    const walls = spec.boundaries[0].kinds;
    this.enclosed = spec.varies && needsIteration(grid, walls);
    const referenceWalls = this.enclosed ? freeWalls(domain) : walls;
    this.operator = new MomentumOperator(domain, spec.boundaries, referenceWalls);
    this.direct = createStokesSolver(domain, referenceWalls, spec.tolerance);
    this.poisson = new HelmholtzSolver(domain, freeWalls(domain));
    this.potential = new Field(domain);
    this.potentialBoundary = new Boundary(this.potential, () => ({ kind: "gradient" }));
    this.inspector = new FieldInspector(domain);
    this.work = faceFields(domain);
    if (!spec.varies) return;
    const krylov = new Gmres(workspace, kernels.algebra, {
      length: grid.dimension * grid.paddedLength,
      restart: RESTART,
      apply: (result, vector) => this.applyDifference(this.components(result), this.components(vector)),
      plusIdentity: true,
    });
    this.iteration = { krylov, change: krylov.space.vector() };
  }

  /**
   * Improves the guess in `velocity` and fills its ghosts. Its entries on walls are the given normal velocity, and stay.
   * `b` is left as it is.
   */
  solve(velocity: readonly Field[], b: readonly Field[], problem: StokesProblem): Convergence {
    const { density, viscosity } = problem;
    const [typical, greatest] = typeof density === "number" ? [density, density] : this.typical("density", density);
    this.current = {
      problem,
      density: typical,
      viscosity: typeof viscosity === "number" ? viscosity : this.typical("viscosity", [viscosity])[0],
      spread: greatest / typical - 1,
    };
    const convergence =
      this.iteration || problem.expansion ? this.solveForChange(velocity, b) : this.solveUniform(velocity, b);
    this.operator.fillGhosts(velocity, problem.time);
    return convergence;
  }

  /** Whether A − A₀ holds no differences, but only the density. */
  private get diagonal(): boolean {
    return !this.enclosed && typeof this.current.problem.viscosity === "number";
  }

  /** The a of the direct solvers. */
  private get diffusion(): number {
    const { problem, density, viscosity } = this.current;
    return (problem.implicitness * problem.timeStep * viscosity) / density;
  }

  private solveUniform(velocity: readonly Field[], b: readonly Field[]): Convergence {
    const { work, diffusion } = this;
    const { problem, density } = this.current;
    work.forEach((component, axis) => {
      component.combine(problem.timeStep / density, b[axis], 0, b[axis]);
      this.spec.boundaries[axis].addWallTerms(component, diffusion, problem.time);
    });
    const convergence = this.direct.solve(work, diffusion, velocity);
    velocity.forEach((component, axis) => component.combine(1, work[axis], 0, work[axis]));
    return convergence;
  }

  private solveForChange(velocity: readonly Field[], b: readonly Field[]): Convergence {
    const { operator, iteration, diffusion } = this;
    const { problem, density } = this.current;
    const scale = problem.timeStep / density;
    this.constrain(velocity, problem.expansion);
    operator.fillGhosts(velocity, problem.time);
    const residual = iteration ? this.components(iteration.krylov.residual) : this.work;
    operator.sum(residual, velocity, problem, {
      sources: [{ fields: b, weight: scale }],
      inertia: -1 / density,
      viscous: problem.implicitness * scale,
    });
    const [convergence, change] = iteration
      ? [this.iterate(iteration.krylov, iteration.change), this.components(iteration.change)]
      : [this.direct.solve(residual, diffusion, residual), residual];
    velocity.forEach((component, axis) => component.combine(1, component, 1, change[axis]));
    return convergence;
  }

  /** The ghosts of every vector stay 0, so products over whole arrays count the faces alone. */
  private iterate(krylov: Gmres, change: Float64Array): Convergence {
    const { residual, space } = krylov;
    const floor = ROUND_OFF * Math.sqrt(space.dot(residual, residual));
    const fields = this.components(residual);
    this.direct.solve(fields, this.diffusion, fields);
    const { problem } = this.current;
    if (typeof problem.density === "number" && this.diagonal) {
      combine(space.kernels, change, 1, residual, 0, residual);
      return DIRECT;
    }
    combine(space.kernels, change, 0, residual, 0, residual);
    const tolerance: Tolerance = { relative: this.spec.tolerance, absolute: Math.max(floor, problem.negligible ?? 0) };
    const convergence = krylov.solve(change, tolerance, MOST_ITERATIONS, this.diagonal ? this.current.spread : 1);
    requireConverged("Stokes", convergence, this.spec.tolerance, "Raise that, or shorten time.step.");
    return convergence;
  }

  /** result = M (A − A₀) change */
  private applyDifference(result: readonly Field[], change: readonly Field[]): void {
    const { operator, work, diffusion } = this;
    const { problem, density } = this.current;
    const { grid, kernels } = this.domain;
    if (!this.diagonal || typeof problem.density === "number") {
      work.forEach((component, axis) => component.combine(1, change[axis], 0, change[axis]));
      operator.fillGhosts(work);
      operator.sum(result, work, problem, {
        inertia: 1 / density,
        viscous: (-problem.implicitness * problem.timeStep) / density,
        uniform: { inertia: -1, viscous: diffusion },
      });
    } else {
      const [target, rho, velocity] = [result, problem.density, change].map((fields) => fields.map(({ data }) => data));
      const pairs = { count: grid.paddedLength / 2, cost: 1.5 * grid.dimension };
      kernels.grid.scaleByDensity(pairs, { result: target, scale: 1 / density, density: rho, velocity });
    }
    this.direct.solve(result, diffusion, result);
  }

  /** v += G φ, such that D v = S. */
  private constrain(velocity: readonly Field[], expansion: Field | undefined): void {
    const { potential } = this;
    wrap(velocity);
    divergence(potential, 1, velocity, -1, expansion);
    this.poisson.solve(potential, 1, 0);
    this.potentialBoundary.fillGhosts(potential, 0);
    addGradient(velocity, 1, 1, potential);
  }

  /** The geometric mean of a coefficient's extremes, which gives the least bound on the condition number, and the greatest. */
  private typical(name: string, fields: readonly Field[]): [number, number] {
    const [least, greatest] = this.inspector.range(fields);
    if (least <= 0) throw new RunError(`The ${name} has fallen to ${least.toPrecision(3)}; it must stay positive.`);
    return [Math.sqrt(least * greatest), greatest];
  }

  private components(vector: Float64Array): Field[] {
    const { axes, paddedLength } = this.domain.grid;
    const part = (axis: number): Float64Array => vector.subarray(axis * paddedLength, (axis + 1) * paddedLength);
    return axes.map((axis) => new Field(this.domain, staggeredOn(axis), part(axis)));
  }
}

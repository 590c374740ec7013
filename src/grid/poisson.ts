// D β G φ = f on cells, with β > 0 on faces. A uniform β takes one transform solve. Any other takes conjugate gradients.
// While β varies little that solve preconditions them, with a condition number of at most max β/min β on any grid;
// beyond that, multigrid does.
import { ConjugateGradients } from "../numerics/conjugate-gradients.js";
import { DIRECT, requireConverged, type Convergence, type Tolerance } from "../numerics/convergence.js";
import { VectorSpace } from "../numerics/vectors.js";
import type { Boundary } from "./boundary.js";
import { weightedLaplacian, type FaceCoefficient } from "./differences.js";
import type { Domain } from "./domain.js";
import { Field, wrap } from "./field.js";
import { staggeredOn, type Grid } from "./grid.js";
import { HelmholtzSolver } from "./helmholtz.js";
import { FieldInspector } from "./inspect.js";
import { Multigrid, multigridBytes } from "./multigrid.js";

const MOST_ITERATIONS = 500;

/** The max β/min β from which multigrid is the faster preconditioner. */
const MULTIGRID_CONTRAST = 3;

export function poissonBytes(grid: Grid): number {
  return 4 * 8 * grid.paddedLength + multigridBytes(grid);
}

export class PoissonSolver {
  private readonly transform: HelmholtzSolver;
  private readonly multigrid: Multigrid;
  private readonly inspector: FieldInspector;
  private readonly space: VectorSpace;
  private readonly krylov: ConjugateGradients;
  private readonly residual: Field;
  /** 1 on cells and 0 on ghosts, if no wall fixes the value of φ. */
  private readonly constant: Float64Array | undefined;
  private beta: FaceCoefficient = 1;
  private usesMultigrid = false;

  /** `boundary` holds the conditions on φ. */
  constructor(
    private readonly domain: Domain,
    private readonly boundary: Boundary,
    private readonly multigridContrast = MULTIGRID_CONTRAST,
  ) {
    const { grid, workspace, kernels } = domain;
    const asField = (data: Float64Array): Field => new Field(domain, staggeredOn(), data);
    this.transform = new HelmholtzSolver(domain, boundary.kinds);
    this.multigrid = new Multigrid(domain, boundary.kinds);
    this.inspector = new FieldInspector(domain);
    this.space = new VectorSpace(workspace, kernels.algebra, grid.paddedLength);
    this.residual = new Field(domain);
    this.krylov = new ConjugateGradients(
      this.space,
      (result, vector) => this.apply(asField(result), asField(vector)),
      (result, vector) => this.precondition(asField(result), asField(vector)),
    );
    if (boundary.kinds.some((kinds) => kinds?.includes("value"))) return;
    const constant = new Field(domain);
    constant.forEachEntry((at) => (constant.data[at] = 1));
    this.constant = constant.data;
  }

  /**
   * Improves the guess in `phi`, and fills its ghosts. β needs its periodic ghosts. Where no wall fixes φ, it gets a mean
   * of 0, and whatever part of f the walls' flux does not balance is left out.
   *
   * The tolerances bound the root mean square of the residual: the relative one over that of f or of the guess's
   * residual, whichever is larger.
   */
  solve(phi: Field, beta: FaceCoefficient, f: Field, tolerance: Tolerance, time = 0): Convergence {
    const { boundary, residual, space } = this;
    if (typeof beta === "number") {
      phi.combine(1 / beta, f, 0, f);
      boundary.addWallTerms(phi, -1, time);
      this.transform.solve(phi, -1, 0);
      boundary.fillGhosts(phi, time);
      return DIRECT;
    }
    this.setCoefficient(beta);
    boundary.fillGhosts(phi, time);
    weightedLaplacian(residual, 0, 1, phi, 1, f);
    const absolute = Math.max(
      tolerance.relative * Math.sqrt(space.dot(residual.data, residual.data)),
      (tolerance.absolute ?? 0) * Math.sqrt(this.domain.grid.cellCount),
    );
    weightedLaplacian(residual, 1, beta, phi, -1, f);
    this.removeMean(residual);
    const convergence = this.krylov.solve(phi.data, residual.data, { ...tolerance, absolute }, MOST_ITERATIONS);
    requireConverged("Poisson", convergence, tolerance.relative, "Raise that, or lessen the coefficient's contrast.");
    if (!Number.isFinite(convergence.residual)) phi.data.fill(NaN);
    this.removeMean(phi);
    boundary.fillGhosts(phi, time);
    return convergence;
  }

  private setCoefficient(beta: readonly Field[]): void {
    const [least, greatest] = this.inspector.range(beta);
    this.beta = beta;
    this.usesMultigrid = greatest > this.multigridContrast * least;
    if (this.usesMultigrid) this.multigrid.setCoefficient(beta);
  }

  /** −D β G φ. The ghosts of residuals and images stay 0, so products over whole arrays count the cells alone. */
  private apply(result: Field, phi: Field): void {
    this.boundary.fillWallGhosts(phi);
    wrap([phi]);
    weightedLaplacian(result, -1, this.beta, phi);
  }

  private precondition(result: Field, residual: Field): void {
    if (this.usesMultigrid) return this.multigrid.cycle(result, residual);
    result.combine(1, residual, 0, residual);
    this.transform.solve(result, 1, 0);
  }

  private removeMean({ data }: Field): void {
    const { space, constant } = this;
    if (constant)
      space.accumulate(data, [1, -space.dot(data, constant) / this.domain.grid.cellCount], [data, constant]);
  }
}

// Solves ρ = rightSide + span · a(ρ) by damped Newton iteration. On a line the central flux of a local free energy has a
// tridiagonal Jacobian. Otherwise GMRES takes differences of a, preconditioned on a line by that matrix.
import type { Tridiagonal } from "../../../build/kernels/ddft.js";
import { Field } from "../../grid/field.js";
import type { Grid } from "../../grid/grid.js";
import { FieldInspector } from "../../grid/inspect.js";
import { Gmres } from "../../numerics/gmres.js";
import { combine, VectorSpace } from "../../numerics/vectors.js";
import type { Problem } from "./problem.js";
import type { Scenario } from "./schema.js";
import type { Transport } from "./transport.js";

const MOST_ITERATIONS = 30;
const LEAST_DAMPING = 1 / 256;
const KRYLOV = { restart: 16, mostIterations: 2000, tolerance: { relative: 1e-4 } };
/** Over the density: the change for a difference quotient, and one that is lost in round-off. */
const [PROBE, NEGLIGIBLE] = [1e-7, 1e-13];

const isLine = (grid: Grid): boolean => grid.dimension === 1 && grid.cells[0] > 1;
const isDirect = ({ scheme, freeEnergy }: Scenario, grid: Grid): boolean =>
  isLine(grid) && scheme.flux === "central" && freeEnergy.kernel === undefined;

/** How many fields the solver holds. */
export function implicitFields(scenario: Scenario, grid: Grid): number {
  return 4 + (isLine(grid) ? 4 : 0) + (isDirect(scenario, grid) ? 0 : KRYLOV.restart + (isLine(grid) ? 3 : 1));
}

export class ImplicitSolver {
  /** The caller fills its cells. Like the residual and the change, it has zeros for ghosts. */
  readonly rightSide: Field;
  private readonly residual: Field;
  private readonly change: Field;
  private readonly trial: Field;
  private readonly space: VectorSpace;
  private readonly inspector: FieldInspector;
  private readonly matrix: Tridiagonal | undefined;
  private readonly gmres: Gmres | undefined;
  private equation: { solution: Field; span: number; time: number };
  /** The norm of the change for a difference quotient. */
  private probe = 0;

  constructor(
    private readonly problem: Problem,
    private readonly transport: Transport,
  ) {
    const { domain, grid, scenario } = problem;
    const { workspace, kernels } = domain;
    [this.rightSide, this.residual, this.change, this.trial] = Array.from({ length: 4 }, () => new Field(domain));
    this.equation = { solution: this.trial, span: 0, time: 0 };
    this.space = new VectorSpace(workspace, kernels.algebra, grid.paddedLength);
    this.inspector = new FieldInspector(domain);
    if (isLine(grid)) {
      const [lower, pivots, upper, border] = Array.from({ length: 4 }, () => workspace.float64(grid.cells[0]));
      this.matrix = { lower, pivots, upper, border };
    }
    if (isDirect(scenario, grid)) return;
    this.gmres = new Gmres(workspace, kernels.algebra, {
      length: grid.paddedLength,
      restart: KRYLOV.restart,
      apply: (result, vector) => this.applyJacobian(result, vector),
      precondition: this.matrix && ((result, vector) => this.solveLine(result, vector)),
    });
  }

  /** Tells whether it found an admissible solution. */
  solve(solution: Field, guess: Field, span: number, time: number): boolean {
    const { residual, change, trial } = this;
    this.equation = { solution, span, time };
    solution.combine(1, guess, 0, guess);
    let least = this.leastOf(solution);
    let norm = this.residualOf(solution);
    const size = this.normOf(this.rightSide.data);
    const goal = this.problem.scenario.scheme.tolerance * norm;
    for (let iteration = 0; !(norm <= goal); iteration++) {
      if (iteration === MOST_ITERATIONS || Number.isNaN(norm)) return false;
      this.probe = Math.min(PROBE * size, 0.01 * least);
      if (!this.findChange()) return false;
      const negligible = this.normOf(change.data) <= NEGLIGIBLE * size;
      const before = norm;
      for (let damping = 1; ; damping /= 2) {
        if (damping < LEAST_DAMPING) return false;
        trial.combine(1, solution, damping, change);
        least = this.leastOf(trial);
        if (least > 0 && ((norm = this.residualOf(trial)) < before || negligible)) break;
      }
      solution.swap(trial);
      if (negligible && norm >= before / 2) break;
    }
    // With its residual the solution is in flux form, and conserves mass at any tolerance.
    solution.combine(1, solution, 1, residual);
    return this.leastOf(solution) > 0;
  }

  private findChange(): boolean {
    const { problem, matrix, gmres, change, residual } = this;
    const { solution, span } = this.equation;
    if (matrix) {
      const { thermalEnergy, particleVolume } = problem.bulk.parameters;
      const [spacing] = problem.grid.spacing;
      const drift = (span * problem.scenario.fluid.mobility) / (spacing * spacing);
      const { start: potentials } = this.transport.energy.potentials;
      problem.kernels.factorLine(
        matrix,
        problem.lattice.x,
        drift,
        thermalEnergy,
        particleVolume,
        solution.start,
        potentials,
      );
    }
    if (!gmres) {
      this.solveLine(change.data, residual.data);
      return true;
    }
    change.data.fill(0);
    gmres.residual.set(residual.data);
    return gmres.solve(change.data, KRYLOV.tolerance, KRYLOV.mostIterations).residual < 1;
  }

  private solveLine(result: Float64Array, vector: Float64Array): void {
    const { problem, matrix } = this;
    if (matrix) problem.kernels.solveLine(matrix, problem.grid.cells[0], this.startOf(result), this.startOf(vector));
  }

  private applyJacobian(result: Float64Array, vector: Float64Array): void {
    const { algebra } = this.problem.domain.kernels;
    const scale = this.probe / this.normOf(vector);
    combine(algebra, this.trial.data, 1, this.equation.solution.data, scale, vector);
    this.evaluate(this.trial, this.startOf(result));
    combine(algebra, result, 1 / scale, this.residual.data, -1 / scale, result);
  }

  private residualOf(density: Field): number {
    this.evaluate(density, this.residual.start);
    return this.normOf(this.residual.data);
  }

  /** rightSide + span · a(ρ) − ρ */
  private evaluate(density: Field, start: number): void {
    const { span, time } = this.equation;
    this.transport.prepare(density, time, true);
    this.transport.move({ target: { start }, base: this.rightSide, other: density, otherWeight: -1, span });
  }

  /** The least density, or 0 if any is beyond close packing. */
  private leastOf(density: Field): number {
    const [least, greatest] = this.inspector.range([density]);
    return greatest < this.problem.bulk.packed ? least : 0;
  }

  private normOf(vector: Float64Array): number {
    return Math.sqrt(this.space.dot(vector, vector));
  }

  private startOf(vector: Float64Array): number {
    return vector.byteOffset + 8 * this.problem.grid.origin;
  }
}

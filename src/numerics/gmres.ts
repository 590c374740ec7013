// Restarted GMRES (Saad and Schultz 1986), preconditioned on the right. Classical Gram-Schmidt takes two passes over
// the basis for each vector, and is repeated where it cancels. The basis is left unnormalised, beside its norms.
import type { AlgebraKernels } from "../../build/kernels/algebra.js";
import type { Workspace } from "../runtime/workspace.js";
import { convergenceOf, goalOf, type Convergence, type Tolerance } from "./convergence.js";
import { combine, VectorSpace, type LinearMap } from "./vectors.js";

export interface GmresSpec {
  length: number;
  /** Iterations between restarts. The solver keeps one vector more than that, and two more with a preconditioner. */
  restart: number;
  apply: LinearMap;
  precondition?: LinearMap;
  /** Whether the matrix is I + `apply`, an equation of the second kind. It then takes no preconditioner. */
  plusIdentity?: boolean;
}

/** Gram-Schmidt is repeated if it leaves less than this share of a vector's square. */
const CANCELLATION = 0.01;

/** The small least-squares problem min |β e₁ − H y|, kept triangular by Givens rotations. */
class Hessenberg {
  private readonly columns: number[][] = [];
  private readonly rotations: [cosine: number, sine: number][] = [];
  private readonly rightSide: number[];

  constructor(norm: number) {
    this.rightSide = [norm];
  }

  /** Gives the norm of the residual. */
  append(column: number[]): number {
    const { rightSide, rotations } = this;
    rotations.forEach(([cosine, sine], i) => {
      [column[i], column[i + 1]] = [
        cosine * column[i] + sine * column[i + 1],
        cosine * column[i + 1] - sine * column[i],
      ];
    });
    const last = rotations.length;
    const pivot = Math.sqrt(column[last] * column[last] + column[last + 1] * column[last + 1]);
    // A column of zeros comes from a singular matrix, and leaves the residual as it is.
    const [cosine, sine] = pivot === 0 ? [0, 1] : [column[last] / pivot, column[last + 1] / pivot];
    rotations.push([cosine, sine]);
    this.columns.push(column.with(last, pivot || 1));
    rightSide.push(-sine * rightSide[last]);
    rightSide[last] *= cosine;
    return Math.abs(rightSide[last + 1]);
  }

  solution(): number[] {
    const y = this.rightSide.slice(0, -1);
    for (let j = y.length - 1; j >= 0; j--) {
      y[j] /= this.columns[j][j];
      for (let i = 0; i < j; i++) y[i] -= this.columns[j][i] * y[j];
    }
    return y;
  }

  /** β e₁ − H y */
  residual(): number[] {
    const residual = this.rightSide.map((value, i) => (i === this.rotations.length ? value : 0));
    for (let i = this.rotations.length - 1; i >= 0; i--) {
      const [cosine, sine] = this.rotations[i];
      [residual[i], residual[i + 1]] = [-sine * residual[i + 1], cosine * residual[i + 1]];
    }
    return residual;
  }
}

export class Gmres {
  readonly space: VectorSpace;
  /** Before a solve the caller puts b − A x here. */
  readonly residual: Float64Array;
  private readonly basis: Float64Array[];
  /** For the argument and the result of the preconditioner. */
  private readonly spare: Float64Array[];

  constructor(
    workspace: Workspace,
    kernels: AlgebraKernels,
    private readonly spec: GmresSpec,
  ) {
    this.space = new VectorSpace(workspace, kernels, spec.length, spec.restart + 1);
    this.basis = Array.from({ length: spec.restart + 1 }, () => this.space.vector());
    [this.residual] = this.basis;
    this.spare = spec.precondition ? [this.space.vector(), this.space.vector()] : [];
  }

  /**
   * Improves the guess `x`, and overwrites `residual`. In an equation of the second kind, `contraction` may be a bound
   * below 1 on the norm of `apply`. Adding the last residual to x then shrinks it by that factor, and saves an iteration.
   */
  solve(x: Float64Array, tolerance: Tolerance, mostIterations: number, contraction = 1): Convergence {
    const { space, basis, residual } = this;
    const first = Math.sqrt(space.dot(residual, residual));
    const goal = goalOf(tolerance, first);
    const lastGain = Math.min(contraction, 1);
    let [iterations, norm] = [0, first];
    const unfinished = (): boolean => lastGain * norm > goal && iterations < mostIterations;
    // A residual that is not finite must reach x too, for the caller to see.
    if (!Number.isFinite(first) || (lastGain < 1 && !unfinished())) combine(space.kernels, x, 1, x, 1, residual);
    while (unfinished()) {
      const norms = [norm];
      const problem = new Hessenberg(norm);
      for (; unfinished() && norms.length < basis.length && norms[norms.length - 1] > 0; iterations++) {
        norm = problem.append(this.extendBasis(norms));
      }
      const inBasis = (weights: number[]): number[] => weights.map((weight, j) => (norms[j] ? weight / norms[j] : 0));
      const [solution, left] = [problem.solution(), problem.residual()];
      const shrinks = lastGain < 1 && !unfinished();
      this.advance(x, inBasis(shrinks ? left.map((weight, j) => weight + (solution[j] ?? 0)) : solution));
      if (unfinished()) norm = Math.sqrt(space.accumulate(residual, inBasis(left), basis.slice(0, norms.length)));
    }
    return convergenceOf(iterations, first, lastGain * norm, goal);
  }

  /** One step of Arnoldi's method: adds a vector and its norm, and gives the new column of H. */
  private extendBasis(norms: number[]): number[] {
    const { space, spec } = this;
    const last = norms.length - 1;
    const [known, next] = [this.basis.slice(0, last + 1), this.basis[last + 1]];
    spec.precondition?.(this.spare[1], known[last]);
    spec.apply(next, this.spare[1] ?? known[last]);
    const column = norms.map((_, j) => Number(spec.plusIdentity === true && j === last));
    let [scale, left] = [1 / norms[last], 0];
    for (let pass = 0; pass < 2 && left < CANCELLATION; pass++) {
      const [squared, ...products] = space.dots(next, [next, ...known]);
      const length = Math.sqrt(squared);
      if (length === 0) break;
      products.forEach((product, j) => (column[j] += (scale * product) / norms[j]));
      const weights = products.map((product, j) => -product / norms[j] / norms[j] / length);
      left = space.accumulate(next, [1 / length, ...weights], [next, ...known]);
      scale *= length;
    }
    norms.push(Math.sqrt(left));
    return [...column, scale * Math.sqrt(left)];
  }

  /** x += the preconditioned sum of the first vectors of the basis. */
  private advance(x: Float64Array, weights: number[]): void {
    const { space, spec } = this;
    const vectors = this.basis.slice(0, weights.length);
    if (spec.precondition) {
      const [sum, change] = this.spare;
      space.accumulate(sum, weights, vectors);
      spec.precondition(change, sum);
      combine(space.kernels, x, 1, x, 1, change);
    } else space.accumulate(x, [1, ...weights], [x, ...vectors]);
  }
}

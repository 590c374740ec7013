import { combine, type VectorSpace } from "./vectors.js";

export interface Convergence {
  iterations: number;
  /** The norm of the last residual over that of the first. */
  residual: number;
}

/** Solves A x = b for a symmetric positive A (Hestenes and Stiefel 1952). */
export class ConjugateGradients {
  private readonly direction: Float64Array;
  private readonly image: Float64Array;

  constructor(
    private readonly space: VectorSpace,
    private readonly apply: (result: Float64Array, vector: Float64Array) => void,
  ) {
    this.direction = space.vector();
    this.image = space.vector();
  }

  /** Improves the guess `x`, given `residual` = b − A x, which is overwritten. A non-finite residual ends it at once. */
  solve(x: Float64Array, residual: Float64Array, tolerance: number, mostIterations: number): Convergence {
    const { space, direction, image } = this;
    const first = space.dot(residual, residual);
    let squared = first;
    let iterations = 0;
    direction.set(residual);
    for (; iterations < mostIterations && squared > tolerance * tolerance * first; iterations++) {
      this.apply(image, direction);
      const length = squared / space.dot(direction, image);
      combine(space.kernels, x, 1, x, length, direction);
      combine(space.kernels, residual, 1, residual, -length, image);
      const next = space.dot(residual, residual);
      combine(space.kernels, direction, 1, residual, next / squared, direction);
      squared = next;
    }
    return { iterations, residual: first === 0 ? 0 : Math.sqrt(squared / first) };
  }
}

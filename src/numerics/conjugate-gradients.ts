import { convergenceOf, goalOf, type Convergence, type Tolerance } from "./convergence.js";
import { combine, type LinearMap, type VectorSpace } from "./vectors.js";

/** Solves A x = b for a symmetric, positive A and preconditioner (Hestenes and Stiefel 1952). */
export class ConjugateGradients {
  private readonly direction: Float64Array;
  private readonly image: Float64Array;

  constructor(
    private readonly space: VectorSpace,
    private readonly apply: LinearMap,
    private readonly precondition?: LinearMap,
  ) {
    this.direction = space.vector();
    this.image = space.vector();
  }

  /** Improves the guess `x`, given `residual` = b − A x, which is overwritten. */
  solve(x: Float64Array, residual: Float64Array, tolerance: Tolerance, mostIterations: number): Convergence {
    const { space, direction, image, precondition } = this;
    let squared = space.dot(residual, residual);
    const first = Math.sqrt(squared);
    const goal = goalOf(tolerance, first);
    let [iterations, previous] = [0, 0];
    for (; iterations < mostIterations && Math.sqrt(squared) > goal; iterations++) {
      precondition?.(image, residual);
      const [descent, product] = precondition ? [image, space.dot(residual, image)] : [residual, squared];
      // Round-off has the last word.
      if (!(product > 0)) break;
      if (iterations === 0) combine(space.kernels, direction, 1, descent, 0, descent);
      else combine(space.kernels, direction, 1, descent, product / previous, direction);
      this.apply(image, direction);
      const length = product / space.dot(direction, image);
      combine(space.kernels, x, 1, x, length, direction);
      squared = space.accumulate(residual, [1, -length], [residual, image]);
      previous = product;
    }
    return convergenceOf(iterations, first, Math.sqrt(squared), goal);
  }
}

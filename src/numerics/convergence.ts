import { RunError } from "../runtime/errors.js";

/** An iteration ends when the residual's norm is below either bound. */
export interface Tolerance {
  /** Over the norm of the first residual. */
  relative: number;
  absolute?: number;
}

export interface Convergence {
  iterations: number;
  /** The norm of the first residual, and that of the last over it. */
  first: number;
  residual: number;
  /** Whether the goal was missed. A first residual that is not finite ends the iteration at once, and is the caller's to find. */
  stalled: boolean;
}

export const DIRECT: Convergence = { iterations: 0, first: 0, residual: 0, stalled: false };

export function goalOf({ relative, absolute = 0 }: Tolerance, first: number): number {
  return Math.max(relative * first, absolute);
}

export function convergenceOf(iterations: number, first: number, last: number, goal: number): Convergence {
  return {
    iterations,
    first,
    residual: first === 0 ? 0 : last / first,
    stalled: Number.isFinite(first) && !(last <= goal),
  };
}

export function requireConverged(solve: string, convergence: Convergence, tolerance: number, advice: string): void {
  if (!convergence.stalled) return;
  throw new RunError(
    `The ${solve} solve did not converge: its residual is ${convergence.residual.toExponential(1)} after ` +
      `${convergence.iterations} iterations, above scheme.tolerance = ${tolerance}. ${advice}`,
  );
}

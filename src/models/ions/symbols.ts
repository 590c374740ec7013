// What each Poisson solver makes of a wave of θ radians a cell.
import type { FormulaKernels } from "../../numerics/formula/index.js";
import type { PoissonSolver } from "./schema.js";

export interface Symbols {
  /** Of −∂², along one axis. */
  square: (angle: number) => number;
  /** Of ∂, over i. */
  gradient: (angle: number) => number;
  /** Whether the axes' squares combine as the compact Laplacian of fourth order, and not as their sum. */
  compact: boolean;
}

/** In units of the cell. */
export function symbolsOf(solver: PoissonSolver, { sin }: FormulaKernels): Symbols {
  if (solver === "spectral") return { square: (angle) => angle * angle, gradient: (angle) => angle, compact: false };
  const square = (angle: number): number => 4 * sin(angle / 2) * sin(angle / 2);
  if (solver === "second-order") return { square, gradient: sin, compact: false };
  return { square, gradient: (angle) => (8 * sin(angle) - sin(2 * angle)) / 6, compact: true };
}

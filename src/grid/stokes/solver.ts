import type { Convergence } from "../../numerics/convergence.js";
import type { Field } from "../field.js";

/** Solves (I − a L) v + G p = f, D v = 0, between walls at rest. With a = 0 that is the projection. */
export interface StokesSolver {
  /** Overwrites f with v. An iterative solver starts from `guess`, and its tolerance is relative to that start. */
  solve(velocity: readonly Field[], a: number, guess: readonly Field[]): Convergence;
}

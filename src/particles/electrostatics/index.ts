// The public entry `fluctus/electrostatics`.
export { InputError, RunError } from "../../runtime/errors.js";
export { createCoulomb, type Coulomb, type CoulombInput, type CoulombResult } from "./coulomb.js";
export type { CoulombParameters, CoulombSpec } from "./spec.js";

// The public entry `fluctus/electrostatics`.
export { InputError, RunError } from "../../runtime/errors.js";
export { createCoulomb, type Coulomb } from "./coulomb.js";
export { createSlab, type Slab } from "./slab/slab.js";
export type { SlabParameters, SlabSpec, WallPattern } from "./slab/spec.js";
export type { CoulombInput, CoulombResult } from "./solver.js";
export type { CoulombParameters, CoulombSpec } from "./spec.js";

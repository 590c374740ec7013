// The public entry `fluctus/stokes`.
export { InputError, RunError } from "../../runtime/errors.js";
export type { FluidSpec } from "./fluid.js";
export { createMobility, type Mobility, type MobilityInput, type MobilityResult } from "./mobility.js";
export { createRigidBodies, type RigidBodies } from "./rigid-bodies.js";
export type { RigidBodiesInput, RigidBodiesResult, RigidBodiesSpec } from "./rigid-spec.js";
export { boomerang, rod, shell, type RodSpec, type Shape } from "./shapes.js";

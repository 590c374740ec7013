export { createIntegrator, type Integrator } from "./integrator.js";
export type { IntegratorSpec, LinearPart, Mobility, NoisePart } from "./spec.js";
export type { IntegratorName, NoiseWeights } from "./stages.js";

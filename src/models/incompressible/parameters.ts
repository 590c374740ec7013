// A scenario in the terms of the equations.
import { stagesOf, type Stage } from "../../numerics/integrators/stages.js";
import { boltzmannOf } from "../../physics/units.js";
import type { Scenario } from "./schema.js";

/** The first random stream of each source. */
export const STREAMS = { stress: 0, massFlux: 16, initialVelocity: 32, initialSolute: 48 };

/** The split form takes the first for the flow, and both for the solute. */
export function stagesFor({ scheme: { integrator, noiseWeights } }: Scenario): Stage[] {
  return stagesOf({ integrator: integrator === "split" ? "implicit-trapezoidal" : integrator, noiseWeights });
}

export interface FluidParameters {
  kinematicViscosity: number;
  /** k_B T/ρ, the structure factor of a transverse velocity at equilibrium, before any noise factor. */
  equipartition: number;
}

export function fluidParameters(scenario: Scenario): FluidParameters {
  const { fluid } = scenario;
  return {
    kinematicViscosity: fluid.viscosity / fluid.density,
    equipartition: (boltzmannOf(scenario) * fluid.temperature) / fluid.density,
  };
}

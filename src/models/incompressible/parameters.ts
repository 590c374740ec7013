// A scenario in the terms of the equations.
import type { WallCondition } from "../../grid/boundary.js";
import { triple, type Triple } from "../../numerics/block.js";
import { boltzmannOf } from "../../physics/units.js";
import { prescribe, type InputFiles } from "../../simulation/input-files.js";
import { wallSetting } from "../../simulation/schema/geometry.js";
import type { Scenario } from "./schema.js";

export const SOLUTE_FIELD = "mass_fraction_0";

/** The first random stream of each source. */
export const STREAMS = { stress: 0, massFlux: 16, initialVelocity: 32, initialSolute: 48 };

export interface FluidParameters {
  kinematicViscosity: number;
  /** k_B T/ρ, the structure factor of a transverse velocity at equilibrium, before any noise factor. */
  equipartition: number;
}

export interface SoluteParameters {
  diffusivity: number;
  /** M/ρ: times c(1 − c), the structure factor at equilibrium, before any noise factor. */
  molecularVolume: number;
  /** v_s = χ S_T ∇T; the solute moves with v − v_s. */
  drift: Triple;
  imposedGradient: Triple;
}

export function fluidParameters(scenario: Scenario): FluidParameters {
  const { fluid } = scenario;
  return {
    kinematicViscosity: fluid.viscosity / fluid.density,
    equipartition: (boltzmannOf(scenario) * fluid.temperature) / fluid.density,
  };
}

export function soluteParameters({ solute, fluid }: Scenario): SoluteParameters | undefined {
  return (
    solute && {
      diffusivity: solute.diffusivity,
      molecularVolume: solute.molecularMass / fluid.density,
      drift: triple((axis) => solute.diffusivity * solute.soretCoefficient * (solute.temperatureGradient?.[axis] ?? 0)),
      imposedGradient: triple((axis) => solute.imposedGradient?.[axis] ?? 0),
    }
  );
}

/** A wall that passes no flux has no gradient for the diffusion, and no drift through its face. */
export interface SoluteCondition extends WallCondition {
  closed: boolean;
}

export function soluteCondition(scenario: Scenario, files: InputFiles, axis: number, side: number): SoluteCondition {
  const { key, value } = wallSetting(scenario.boundaries, axis, side, "massFraction");
  if (value === undefined || value === "no-flux") return { kind: "gradient", closed: true };
  if (typeof value === "object" && "gradient" in value) {
    return { kind: "gradient", closed: false, data: prescribe(`${key}.gradient`, value.gradient, files, SOLUTE_FIELD) };
  }
  return { kind: "value", closed: false, data: prescribe(key, value, files, SOLUTE_FIELD) };
}

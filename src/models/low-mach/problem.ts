// A scenario with its material spelled out, and the equation of state Σ ρ_s/ρ̄_s = 1.
import type { Liquid } from "../../physics/mixture/liquid.js";
import { InputError } from "../../runtime/errors.js";
import { liquidOf } from "../../simulation/schema/liquid.js";
import type { FieldValue } from "../../simulation/schema/values.js";
import { materialOf } from "./materials.js";
import type { Scenario } from "./schema.js";

export type Problem = Omit<Scenario, "species" | "fluid"> & {
  species: (NonNullable<Scenario["species"]>[number] & { density: number })[];
  fluid: Scenario["fluid"] & { viscosity: FieldValue };
};

export function problemOf(scenario: Scenario): Problem {
  const { fluid, diffusion } = scenario;
  const material = scenario.material && materialOf(scenario.material, scenario);
  const given: Scenario["species"] = scenario.species ?? material?.species;
  if (!given) throw new InputError("species is missing; add a [[species]] table for each liquid, or a [material].");
  const species = given.map(({ density = fluid.density, ...others }, s) => {
    if (density === undefined)
      throw new InputError(`species[${s}].density is missing; give that of the pure liquid, or fluid.density for all.`);
    return { ...others, density };
  });
  const viscosity = fluid.viscosity ?? material?.viscosity;
  if (viscosity === undefined || (typeof viscosity === "number" && viscosity < 0))
    throw new InputError(`fluid.viscosity is ${viscosity ?? "missing"}; it must be a number from 0 up, or a formula.`);
  const maxwellStefan =
    diffusion.coefficients !== undefined || species.some(({ diffusivity }) => diffusivity !== undefined);
  if (maxwellStefan && diffusion.diffusivity !== undefined)
    throw new InputError(
      "Give diffusion.diffusivity, diffusion.coefficients or the species' diffusivity, not two of them.",
    );
  const diffusivity = maxwellStefan ? undefined : (diffusion.diffusivity ?? material?.diffusivity);
  return { ...scenario, species, fluid: { ...fluid, viscosity }, diffusion: { ...diffusion, diffusivity } };
}

/** Under Fick's law only its thermodynamics count. */
export function liquidOfProblem(problem: Problem): Liquid {
  return liquidOf(
    problem.diffusion.diffusivity === undefined ? problem : { ...problem, diffusion: { coefficients: 1 } },
  );
}

export const isExplicit = ({ scheme }: Problem): boolean => scheme.integrator !== "implicit-trapezoidal";

export const hasUniformDensity = ({ species }: Problem): boolean =>
  species.every(({ density }) => density === species[0].density);

export function densityOf({ species }: Problem, massFractions: readonly number[]): number {
  const volume = massFractions.reduce((sum, w, s) => sum + w / species[s].density, 0);
  if (volume > 0) return 1 / volume;
  throw new InputError(
    `The mass fractions [${massFractions.join(", ")}] take up no volume; check each species' density.`,
  );
}

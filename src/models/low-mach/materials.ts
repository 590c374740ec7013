// The three mixtures of Donev et al. (2014), as the species and the laws that they stand for.
import * as z from "zod";
import { boltzmannOf, type UnitSystem } from "../../physics/units.js";
import { InputError } from "../../runtime/errors.js";
import { choice, positive, table } from "../../simulation/schema/values.js";

export const materialTable = table({
  name: choice(["water-glycerol", "hard-disks", "hard-spheres"]).describe(
    "It gives [[species]], fluid.viscosity and diffusion.diffusivity, unless the scenario does.",
  ),
  massRatio: positive.optional().describe("Of hard disks or spheres: m₁/m₀, with m₀ = 1; 1 if absent."),
  viscosity: positive.optional().describe("η₀, of pure water or of the lighter disks or spheres."),
  diffusivity: positive.optional().describe("χ₀, in pure water or at a mass ratio of 1."),
}).optional();

type Given = NonNullable<z.output<typeof materialTable>>;

export interface Material {
  species: { name: string; density: number; molecularMass?: number; molarMass?: number }[];
  viscosity: string | number;
  diffusivity: string | number;
}

/** Equations 46 and 47, in cgs: Stokes and Einstein's χη is constant. */
function waterGlycerol({ viscosity = 0.01, diffusivity = 1e-5, massRatio }: Given): Material {
  if (massRatio !== undefined) throw new InputError("material.massRatio is for hard disks and spheres; remove it.");
  const thickening = "exp(2.06 * w0 + 2.32 * w0^2)";
  return {
    species: [
      { name: "glycerol", molarMass: 92.094, density: 1.29 },
      { name: "water", molarMass: 18.015, density: 1 },
    ],
    viscosity: `${viscosity} * ${thickening}`,
    diffusivity: `${diffusivity} / ${thickening}`,
  };
}

/** For a diameter of 1, at packing fractions of 0.6 and 0.45, and k_BT = 1. */
const HARD_PARTICLES = {
  "hard-disks": { numberDensity: (4 * 0.6) / Math.PI, viscosity: 2.5, diffusivity: 0.09 },
  "hard-spheres": { numberDensity: (6 * 0.45) / Math.PI, viscosity: 2.32, diffusivity: 0.053 },
};

/** Equations C-1 and C-2: ν is linear in c, and falls as 1/√m; χ goes as the relative thermal speed. */
function hardParticles(given: Given, usual: (typeof HARD_PARTICLES)["hard-disks"], thermalEnergy: number): Material {
  const speed = Math.sqrt(thermalEnergy);
  const { massRatio: ratio = 1, viscosity = usual.viscosity * speed, diffusivity = usual.diffusivity * speed } = given;
  return {
    species: [
      { name: "light", molecularMass: 1, density: usual.numberDensity },
      { name: "heavy", molecularMass: ratio, density: ratio * usual.numberDensity },
    ],
    viscosity: ratio === 1 ? viscosity : `${viscosity} * (w0 + w1 / sqrt(${ratio})) / (w0 + w1 / ${ratio})`,
    diffusivity: diffusivity * Math.sqrt((1 + ratio) / (2 * ratio)),
  };
}

export function materialOf(
  given: Given,
  scenario: { units: UnitSystem; boltzmannConstant?: number; fluid: { temperature: number } },
): Material {
  const units = given.name === "water-glycerol" ? "cgs" : "reduced";
  if (scenario.units !== units)
    throw new InputError(`material.name is "${given.name}", which is given in other units; set units = "${units}".`);
  if (given.name === "water-glycerol") return waterGlycerol(given);
  if (scenario.fluid.temperature === 0)
    throw new InputError("fluid.temperature is 0, but it sets how hard particles move; switch noise off in [noise].");
  return hardParticles(given, HARD_PARTICLES[given.name], boltzmannOf(scenario) * scenario.fluid.temperature);
}

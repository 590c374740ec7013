// What theory expects at equilibrium: Debye and Hückel's in a periodic box, and Poisson and Boltzmann's between walls.
import type { ParticleTheory } from "../../analysis/particles/subject.js";
import { doubleLayer } from "../../physics/double-layer.js";
import {
  chargeStructureFactor,
  debyeLength,
  screenedPairCorrelation,
  type Electrolyte,
} from "../../physics/electrolyte.js";
import { wallsOf, type Scenario, type WallSettings } from "./schema.js";

/** A charge this much narrower than its core acts as a point. */
const NARROW = 1 / 6;

/**
 * An ion feels its own image in each wall, screened as in the bulk (Onsager and Samaras 1934). That needs a salt, and
 * images that repel; with other images there is no theory.
 */
function slitTheory({ box, scheme }: Scenario, electrolyte: Electrolyte, walls: WallSettings[]): ParticleTheory {
  const { permittivity, species } = electrolyte;
  const height = box.size[2];
  const values = walls.map(({ surfaceCharge }) => surfaceCharge.value ?? 0);
  const strengths = walls.map(({ potential, permittivity: { value = permittivity } }) => {
    if (scheme.electrostatics === "off") return 0;
    return potential.value === undefined ? (permittivity - value) / (permittivity + value) : -1;
  });
  const charges = species.filter(({ numberDensity }) => numberDensity > 0).map(({ charge }) => charge);
  const isSalt = Math.min(...charges) < 0 && Math.max(...charges) > 0;
  if (!values.every((value) => typeof value === "number")) return {};
  if (strengths.some((strength) => strength < 0 || (strength > 0 && !isSalt))) return {};
  const screening = debyeLength(electrolyte);
  const imageEnergy = (charge: number, z: number): number =>
    [z, height - z].reduce(
      (sum, gap, side) =>
        sum +
        (strengths[side] * charge * charge * Math.exp((-2 * gap) / screening)) / (16 * Math.PI * permittivity * gap),
      0,
    );
  const layer = doubleLayer(
    electrolyte,
    height,
    values.map((value) => ({ electrode: false, value })),
    imageEnergy,
  );
  return layer
    ? { numberDensity: (index, axis, z) => (axis === 2 ? layer.density(index, z) : species[index].numberDensity) }
    : {};
}

export function slabTheory(scenario: Scenario, given: Electrolyte): ParticleTheory {
  const { scheme, noise, forces, steric } = scenario;
  const interacts = scheme.electrostatics !== "off" && given.species.some(({ charge }) => charge !== 0);
  const electrolyte = interacts ? given : { ...given, species: given.species.map((ion) => ({ ...ion, charge: 0 })) };
  if (noise.mass !== 1 || forces.electricField.some((component) => component !== 0)) return {};
  const walls = wallsOf(scenario);
  if (walls.length > 0) return slitTheory(scenario, electrolyte, walls);
  const uniform: ParticleTheory = { numberDensity: (index) => electrolyte.species[index].numberDensity };
  const core = steric ? Math.min(...given.species.map(({ diameter }) => diameter)) : 0;
  if (!interacts || scheme.chargeWidth > NARROW * core) return uniform;
  return {
    ...uniform,
    pairCorrelation: (a, b, r) => screenedPairCorrelation(electrolyte, a, b, r),
    densitySpectrum: (density, k) => (density === "charge" ? chargeStructureFactor(electrolyte, k) : undefined),
  };
}

// What theory expects: Debye, Hückel and Onsager's in a periodic box, and Poisson and Boltzmann's in a slit.
import { binMean, type ParticleTheory } from "../../analysis/particles/subject.js";
import { AXIS_NAMES } from "../../grid/grid.js";
import {
  chargeStructureFactor,
  idealConductivity,
  onsagerConductivity,
  screenedPairCorrelation,
  type Electrolyte,
} from "../../physics/electrolyte.js";
import { doubleLayer } from "../../physics/double-layer.js";
import { electrolyteOf } from "../../simulation/particles/ions.js";
import type { IonDomain } from "./kernels.js";
import { mobilitiesOf, steadyFieldOf } from "./parameters.js";
import type { Scenario } from "./schema.js";
import { wallsOf, type Walls } from "./walls.js";

/** A cubic lattice of spheres slows each by this times a/L (Hasimoto 1959). */
export const LATTICE_DRAG = 2.837297;
/** A window shorter than this share of the charge's relaxation time sees no relaxation of the ions' clouds. */
const SHORT_WINDOW = 0.05;

/** With the diffusivities that the ions have in the scheme. */
export function movingElectrolyte(scenario: Scenario, { layout, grid }: IonDomain): Electrolyte {
  const electrolyte = electrolyteOf(scenario, layout);
  const { totals } = mobilitiesOf(scenario, grid);
  const species = electrolyte.species.map((ion, index) => ({
    ...ion,
    diffusivity: totals[index] * electrolyte.thermalEnergy,
  }));
  return { ...electrolyte, species };
}

function slitTheory(scenario: Scenario, { grid }: IonDomain, electrolyte: Electrolyte, walls: Walls): ParticleTheory {
  const { axis, kinds, values } = walls;
  const field = steadyFieldOf(scenario);
  const width = grid.size[axis];
  if (field?.[axis] !== 0) return {};
  const sides = [0, 1].map((side) => ({ electrode: kinds[side] === "value", value: values[side] }));
  const uncharged = { ...electrolyte, species: electrolyte.species.map((ion) => ({ ...ion, charge: 0 })) };
  const interacts = scenario.scheme.electrostatics !== "off";
  const layer = doubleLayer(interacts ? electrolyte : uncharged, width, sides);
  if (!layer) return {};
  const [h, layers] = [grid.spacing[axis], [...Array(grid.cells[axis]).keys()]];
  return {
    numberDensity: (species, along, z) =>
      along === axis ? layer.density(species, z) : electrolyte.species[species].numberDensity,
    profile(name, along) {
      const component = AXIS_NAMES.findIndex((axisName) => name === `velocity_${axisName}`);
      if (along !== axis || !interacts || component === axis || field[component] === 0) return undefined;
      const value = (z: number): number =>
        component < 0 ? layer.potential(z) : (layer.flow(z) * field[component]) / scenario.fluid.viscosity;
      return layers.map((index) => binMean(index * h, h, value) ?? NaN);
    },
  };
}

/** Of ions that feel no forces from each other. */
function freeTheory(scenario: Scenario, { grid }: IonDomain, { species, thermalEnergy }: Electrolyte): ParticleTheory {
  const { hydrodynamics } = scenario.scheme;
  if (hydrodynamics && !grid.cells.every((cells) => cells === grid.cells[0])) return {};
  const images = hydrodynamics
    ? (LATTICE_DRAG * thermalEnergy) / (6 * Math.PI * scenario.fluid.viscosity * grid.size[0])
    : 0;
  return { diffusivity: (index) => species[index].diffusivity - images };
}

export function ionTheory(scenario: Scenario, domain: IonDomain): ParticleTheory {
  const { scheme, noise, fluid, steric } = scenario;
  const { layout } = domain;
  if ((scheme.hydrodynamics && noise.momentum !== 1) || (scheme.dryDiffusion && noise.mass !== 1)) return {};
  const [electrolyte, walls] = [movingElectrolyte(scenario, domain), wallsOf(scenario, layout)];
  if (walls) return slitTheory(scenario, domain, electrolyte, walls);
  const uniform: ParticleTheory = { numberDensity: (species) => electrolyte.species[species].numberDensity };
  const field = steadyFieldOf(scenario);
  if (scheme.electrostatics === "off" || !layout.isCharged || layout.count === 1)
    return steric && layout.count > 1 ? uniform : { ...uniform, ...freeTheory(scenario, domain, electrolyte) };
  if (!field) return uniform;
  const [strength, viscosity] = [Math.hypot(...field), scheme.hydrodynamics ? fluid.viscosity : Infinity];
  if (strength > 0) return { ...uniform, conductivity: onsagerConductivity(electrolyte, viscosity, strength) };
  const ideal = idealConductivity(electrolyte);
  const [wet = NaN, dry = NaN] = [viscosity, Infinity].map((each) => onsagerConductivity(electrolyte, each));
  const unrelaxed = scheme.hydrodynamics ? ideal + wet - dry : ideal;
  return {
    ...uniform,
    pairCorrelation: (a, b, r) =>
      scheme.electrostatics === "mesh" ? undefined : screenedPairCorrelation(electrolyte, a, b, r),
    densitySpectrum: (density, k) => (density === "charge" ? chargeStructureFactor(electrolyte, k) : undefined),
    windowedConductivity: (window) =>
      window * ideal < SHORT_WINDOW * fluid.permittivity && !Number.isNaN(unrelaxed) ? unrelaxed : undefined,
  };
}

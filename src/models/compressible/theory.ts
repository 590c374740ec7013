// Equilibrium thermodynamics, and the linearised dynamics about it: Rayleigh and Brillouin peaks.
import { EquilibriumTheory, type Linearisation } from "../../analysis/equilibrium-theory.js";
import type { Theory } from "../../analysis/measurement.js";
import { AXIS_NAMES } from "../../grid/grid.js";
import { triple, type Triple } from "../../numerics/block.js";
import { dot, matrixOf } from "../../numerics/dense.js";
import { hasMovingWall } from "../../simulation/schema/flow.js";
import type { Gas, GasPoint } from "./gas.js";
import type { CompressibleModel } from "./model.js";
import { mixesUnequalMasses, wallsOffPressure } from "./side-warnings.js";

/** Whether all the sides that fix a value fix the same one, now and later. */
function isUndriven({ scenario, sides, domain }: CompressibleModel): boolean {
  if (scenario.forces.gravity?.some((g) => g !== 0) || hasMovingWall(scenario, domain.grid)) return false;
  const lists = sides.all.map(({ temperature, pressure, massFractions }) => [temperature, pressure, ...massFractions]);
  if (
    mixesUnequalMasses(scenario) &&
    sides.all.some(({ massFractions, pressure }) => massFractions.length > 0 && !pressure)
  )
    return false;
  return Array.from({ length: 2 + scenario.species.length }, (_, slot) =>
    lists.flatMap((list) => list[slot] ?? []),
  ).every((fixed) =>
    fixed.every(
      ({ values, varies }) =>
        !varies && values.every((value) => Math.abs(value - fixed[0].values[0]) <= 1e-9 * Math.abs(value)),
    ),
  );
}

/** Whether gas streams between reservoirs faster than chance explains. */
function flowsThrough(
  { sides, gas, scenario, domain: { grid } }: CompressibleModel,
  means: Record<string, number>,
): boolean {
  const energy = gas.boltzmann * means.temperature * Math.max(scenario.noise.momentum, scenario.noise.initial);
  const thermal = Math.sqrt((means.density * energy) / (grid.cellCount * grid.cellVolume));
  return sides.all.some(
    ({ passage, record }) => passage.open && Math.abs(means[`momentum_${AXIS_NAMES[record.axis]}`]) > 5 * thermal,
  );
}

/** In terms of (δρ_k…, δT) and δv, about a uniform state. */
function linearise(gas: Gas, point: GasPoint, flow: Triple, field: string, averaging: Triple): Linearisation {
  const { partialDensities, temperature } = point;
  const density = partialDensities.reduce((sum, partial) => sum + partial);
  const index = Number(field.split("_").at(-1));
  const axis = AXIS_NAMES.findIndex((name) => field === `momentum_${name}`);
  const of = (
    species: (k: number) => number,
    heat = 0,
    velocity: (axis: number) => number = () => 0,
  ): Linearisation => {
    const scales = gas.thermalScales(point);
    return {
      scalars: [...gas.masses.map((_, k) => species(k)), heat].map((share, i) => share * scales[i]),
      velocity: triple(velocity),
    };
  };
  if (field === "density") return of(() => 1);
  if (field === "temperature") return of(() => 0, 1);
  if (field === "pressure")
    return of((k) => (gas.boltzmann * temperature) / gas.masses[k], gas.pressure(point) / temperature);
  if (field.startsWith("partial_density")) return of((k) => Number(k === index));
  if (field.startsWith("mass_fraction"))
    return of((k) => (Number(k === index) - partialDensities[index] / density) / density);
  if (axis >= 0)
    return of(
      () => flow[axis] * averaging[axis],
      0,
      (along) => (along === axis ? density : 0),
    );
  const kinetic = flow.reduce((sum, speed, along) => sum + speed * speed * (averaging[along] ** 2 - 0.5), 0);
  return of(
    (k) => gas.specificHeats[k] * temperature + kinetic,
    dot(partialDensities, gas.specificHeats),
    (along) => density * flow[along] * averaging[along],
  );
}

export function equilibriumTheory(model: CompressibleModel, means: Record<string, number>): Theory {
  const { scenario, gas, sides, derived } = model;
  const { grid } = model.domain;
  const { momentum, heat, mass } = scenario.noise;
  const species = gas.masses.length;
  const undamped = scenario.fluid.viscosity === 0 || scenario.fluid.conductivity === 0;
  if (heat !== momentum || (species > 1 && mass !== momentum) || undamped || !isUndriven(model)) return {};
  if (flowsThrough(model, means) || wallsOffPressure(model).length > 0) return {};
  const partialDensities = gas.masses.map((_, k) => means[`partial_density_${k}`] ?? means.density);
  const held = sides.all.some(({ passage }) => passage.shear);
  const flow = triple((axis) =>
    held || !grid.periodic[axis] ? 0 : (means[`momentum_${AXIS_NAMES[axis]}`] ?? 0) / means.density,
  );
  const temperature = sides.all.find((side) => side.temperature)?.temperature?.values[0] ?? means.temperature;
  const point = { partialDensities, temperature };
  const staggered = derived.momentumStrides[0] > 0;
  const { sound, damping } = gas.linearised(point);
  return new EquilibriumTheory(grid, {
    equipartition: (gas.boltzmann * temperature) / means.density,
    noiseFactor: momentum,
    checkerboards: staggered ? undefined : { excited: scenario.noise.initial > 0 },
    flow,
    openShare: triple(
      (axis) =>
        1 -
        Number(sides.all.some(({ record, side, passage }) => record.axis === axis && side === 0 && !passage.open)) /
          grid.cells[axis],
    ),
    linearise: (field, averaging) => linearise(gas, point, flow, field, staggered ? averaging : [1, 1, 1]),
    dynamics: staggered
      ? {
          kinematicViscosity: gas.transport(point).viscosity / means.density,
          longitudinal: (k) => matrixOf(sound.length, sound.length, (i, j) => k * sound[i][j] - k * k * damping[i][j]),
        }
      : undefined,
  });
}

// Walls and reservoirs that do something other than what their keys suggest.
import { AXIS_NAMES } from "../../grid/grid.js";
import type { CompressibleModel } from "./model.js";
import type { Scenario } from "./schema.js";
import type { Side } from "./sides.js";

const mean = (values: Float64Array): number => values.reduce((sum, value) => sum + value) / values.length;
const nameOf = ({ record, side }: Side): string => `boundaries.${AXIS_NAMES[record.axis]}${side ? "High" : "Low"}`;

/** Only then does a difference in pressure drive diffusion. */
export function mixesUnequalMasses({ species }: Scenario): boolean {
  return new Set(species.map(({ molarMass, molecularMass }) => molarMass ?? molecularMass)).size > 1;
}

/** Walls that hold a pressure from which the layer beside them differs by 1% more than its fluctuations explain. */
export function wallsOffPressure({ scenario, sides, derived, gas, domain }: CompressibleModel): Side[] {
  if (!mixesUnequalMasses(scenario)) return [];
  derived.refresh();
  return sides.all.filter(({ passage, pressure, record }) => {
    if (passage.open || !pressure) return false;
    const [beside, temperature] = [derived.pressure, derived.temperature].map((field) =>
      mean(field.readLayer(record.axis, record.interior).data),
    );
    const molecules = (beside * pressure.values.length * domain.grid.cellVolume) / (gas.boltzmann * temperature);
    const chance = 6 * Math.sqrt(Math.max(...Object.values(scenario.noise)) / molecules);
    return Math.abs(beside / mean(pressure.values) - 1) > 0.01 + chance;
  });
}

/** Axes along which something pushes the gas from one reservoir to another, and no wall holds it back. */
function unresistedAxes({ scenario, sides, domain }: CompressibleModel): number[] {
  if (sides.all.some(({ passage }) => passage.shear && !passage.open)) return [];
  return domain.grid.walledAxes.filter((axis) => {
    const pair = sides.all.filter(({ record, passage }) => record.axis === axis && passage.open);
    const [low, high] = pair.map(({ pressure }) => (pressure ? mean(pressure.values) : 0));
    return pair.length === 2 && (Boolean(scenario.forces.gravity?.[axis]) || Math.abs(low / high - 1) > 1e-9);
  });
}

export function sideWarnings(model: CompressibleModel): string[] {
  return [
    ...wallsOffPressure(model).map(
      (side) =>
        `The gas beside ${nameOf(side)} is not at that wall's pressure, so barodiffusion keeps it from the wall's composition; set the wall's pressure to "local".`,
    ),
    ...unresistedAxes(model).map(
      (axis) =>
        `No wall resists a flow between the reservoirs across ${AXIS_NAMES[axis]}: unless their pressures balance its weight exactly, the gas accelerates without limit.`,
    ),
  ];
}

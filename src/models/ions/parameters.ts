import type { Grid } from "../../grid/grid.js";
import { boltzmannOf } from "../../physics/units.js";
import { KERNELS } from "./kernels.js";
import type { Scenario } from "./schema.js";

/** The first stream of each source of noise; the stress takes six. */
export const STREAMS = { dry: 0, difference: 1, stress: 2 };

export function thermalEnergyOf(scenario: Scenario): number {
  return boltzmannOf(scenario) * scenario.fluid.temperature;
}

/** In open solvent: of each species, and the part of it that the grid carries. */
export function mobilitiesOf(scenario: Scenario, grid: Grid): { totals: number[]; wet: number } {
  const { fluid, scheme, species } = scenario;
  const radius = KERNELS[scheme.fluidKernel].wetRadius * grid.spacing[0];
  const wet = scheme.hydrodynamics ? 1 / (6 * Math.PI * fluid.viscosity * radius) : 0;
  const totals = species.map(({ diffusivity }) =>
    scheme.dryDiffusion ? diffusivity / thermalEnergyOf(scenario) : wet,
  );
  return { totals, wet };
}

/** The applied field, unless it changes in time. */
export function steadyFieldOf({ forces }: Scenario): number[] | undefined {
  const field = forces.electricField ?? [];
  return field.every((component) => typeof component === "number") ? field : undefined;
}

/** A move longer than this may have carried an ion through another. */
export function leapOf({ species, steric }: Scenario, grid: Grid): number {
  return steric ? Math.max(...species.map(({ diameter }) => diameter)) : grid.spacing[0];
}

// The collocated scheme of Donev et al. (2010) for one ideal gas in a periodic box, with an energy or isothermal.
import type { Coefficient, CollocatedFluid, CollocatedKernels } from "../../build/kernels/collocated.js";
import type { Domain } from "../grid/domain.js";
import { Field, starts } from "../grid/field.js";
import { AXIS_NAMES, staggeredOn, type Grid } from "../grid/grid.js";
import { noiseRecords, type NoiseSource, type StageWork } from "../grid/runge-kutta.js";

/** The largest of (8 sin θ − sin 2θ)/6, the symbol of the fourth-order derivative. */
export const COLLOCATED_SYMBOL = 1.37222;

export interface CollocatedParameters extends Pick<
  CollocatedFluid,
  "gasConstant" | "specificHeat" | "fixedTemperature" | "viscosity" | "conductivity" | "gravity" | "timeStep"
> {
  boltzmann: number;
  bulkViscosity: number;
  /** The n in ζ = (1 − 2/n) η + κ. */
  traceDimension: number;
  noise: { momentum: number; heat: number };
}

/** Nothing is symmetrised: every face has a normal for each component. An isothermal fluid passes no `heat`. */
export function collocatedNoise({ axes }: Grid, momentum: number, heat?: number): NoiseSource[] {
  const stresses = axes.flatMap((a) =>
    axes.map((b) => [`stress_${AXIS_NAMES[a]}${AXIS_NAMES[b]}`, staggeredOn(a)] as const),
  );
  const heatFluxes = heat === undefined ? [] : axes.map((a) => [`heat_flux_${AXIS_NAMES[a]}`, staggeredOn(a)] as const);
  return [
    { staggerings: { ...Object.fromEntries(stresses), stress_corner: staggeredOn(...axes) }, amplitude: momentum },
    { staggerings: Object.fromEntries(heatFluxes), amplitude: heat ?? 0 },
  ];
}

/** The fields that a stage needs besides the integrator's. */
export const collocatedWorkFields = ({ dimension }: Grid): number => dimension + 3;

/**
 * Gives the function that takes a stage from an input with two layers of ghosts. `variablesOf` puts a state's fields in
 * the order density, momentum, energy.
 */
export function prepareCollocated(
  domain: Domain,
  kernels: CollocatedKernels,
  { boltzmann, bulkViscosity, traceDimension, noise, ...constants }: CollocatedParameters,
  state: readonly Field[],
  variablesOf: (state: readonly Field[]) => readonly Field[],
): (work: StageWork) => void {
  const { grid } = domain;
  const [temperature, rootTemperature, cornerStress, ...velocity] = starts(
    Array.from({ length: collocatedWorkFields(grid) }, () => new Field(domain)),
  );
  const share = 1 - 2 / traceDimension;
  const dilatation: Coefficient = {
    base: share * constants.viscosity.base + bulkViscosity,
    slope: share * constants.viscosity.slope,
  };
  const perStep = (2 * boltzmann) / (grid.cellVolume * constants.timeStep);
  const fluid: CollocatedFluid = {
    ...constants,
    mesh: grid.mesh,
    velocity,
    temperature,
    rootTemperature,
    cornerStress,
    dilatation,
    stressNoise: noise.momentum * perStep,
    heatNoise: noise.heat * perStep,
  };
  const start = starts(variablesOf(state));
  const rows = {
    ...grid.rows(25 * grid.dimension * grid.dimension),
    scratchBytes: 3 * start.length * 8 * (grid.cells[0] + 4),
  };
  return (work) => {
    const [input, output, normals] = [
      starts(variablesOf(work.input)),
      starts(variablesOf(work.output)),
      noiseRecords(work),
    ];
    kernels.storePrimitives(
      { count: grid.paddedLength / 2, cost: 10 },
      { fluid, state: input, first: -8 * grid.origin },
    );
    kernels.storeCornerStress(grid.pairs(5 << grid.dimension), { fluid, noise: normals });
    kernels.advanceCollocated(rows, {
      fluid,
      stage: { start, input, output, kept: work.kept, rate: work.rate, noise: normals },
    });
  };
}

import type { Coefficient } from "../../../build/kernels/collocated.js";
import { staggeredOn } from "../../grid/grid.js";
import {
  COLLOCATED_SYMBOL,
  collocatedNoise,
  collocatedWorkFields,
  prepareCollocated,
} from "../../physics/collocated-flow.js";
import { partsOf } from "./fields.js";
import type { SpatialScheme } from "./scheme.js";

export const collocated: SpatialScheme = {
  momentumAt: () => staggeredOn(),
  largestSymbol: COLLOCATED_SYMBOL,
  workFields: collocatedWorkFields,
  noiseSources: ({ noise }, grid) => collocatedNoise(grid, noise.momentum, noise.heat),
  prepare(domain, kernels, { fluid, forces, time, noise, scheme }, gas, state) {
    const atUnitTemperature = gas.hardSpheres.at(1, 1, [1]);
    const law = (name: "viscosity" | "conductivity"): Coefficient => ({
      base: fluid[name] ?? 0,
      slope: fluid[name] === undefined ? atUnitTemperature[name] : 0,
    });
    const parameters = {
      boltzmann: gas.boltzmann,
      gasConstant: gas.boltzmann / gas.masses[0],
      specificHeat: gas.specificHeats[0],
      fixedTemperature: 0,
      viscosity: law("viscosity"),
      conductivity: law("conductivity"),
      bulkViscosity: fluid.bulkViscosity,
      traceDimension: scheme.traceDimension,
      gravity: forces.gravity ?? [],
      timeStep: time.step,
      noise,
    };
    return prepareCollocated(domain, kernels.collocated, parameters, state, (fields) => {
      const { density, momentum, energy } = partsOf(fields);
      return [density, ...momentum, energy];
    });
  },
};

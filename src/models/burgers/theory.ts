// At equilibrium the values are independent, with the variance k_BT/(ρΔV), however strong the advection.
import type { Theory } from "../../analysis/measurement.js";
import { effectiveWavevector, halfPhases } from "../../analysis/wavevectors.js";
import type { BurgersModel } from "./model.js";

export function equilibriumTheory(model: BurgersModel, mean: number): Theory {
  const { scenario, ends, kinematicViscosity } = model;
  const { grid } = model.domain;
  const level = ends.every(({ varies, values }) => !varies && values[0] === ends[0].values[0]);
  if (!level || kinematicViscosity === 0) return {};
  const spectrum = model.equipartition * scenario.noise.momentum;
  // Of the entries that are averaged, one is the conserved mean or a fixed end.
  const free = 1 - 1 / grid.cellCount;
  if (ends.length > 0)
    return { variance: () => (spectrum * free * free) / grid.cellVolume, structureFactor: () => spectrum * free };
  return {
    variance: () => (spectrum * free) / grid.cellVolume,
    structureFactor: () => spectrum,
    correlation(_, __, mode) {
      const [k] = effectiveWavevector(grid, mode);
      const frequency = scenario.fluid.nonlinearity * mean * k * Math.cos(halfPhases(grid, mode)[0]);
      return (time) => {
        const size = spectrum * Math.exp(-kinematicViscosity * k * k * time);
        return [size * Math.cos(frequency * time), -size * Math.sin(frequency * time)];
      };
    },
  };
}

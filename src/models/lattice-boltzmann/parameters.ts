// A scenario in lattice units: lengths in cells and times in steps. Densities keep their units.
import type { Rates, Relaxation } from "../../../build/kernels/lattice.js";
import type { Grid } from "../../grid/grid.js";
import { relaxationRate } from "../../physics/lattice/velocity-sets.js";
import { boltzmannOf } from "../../physics/units.js";
import type { Scenario } from "./schema.js";

export interface Parameters {
  /** Δx/Δt */
  latticeSpeed: number;
  /** Of the shear stress, of the trace of the stress, and of the higher modes. */
  shearRate: number;
  bulkRate: number;
  higherRate: number;
  /** ζ, in physical units. */
  bulkViscosity: number;
  /** k_BT/ΔV over the square of the lattice speed, without the factors of `[noise]`. */
  thermalEnergy: number;
}

export function parametersOf(scenario: Scenario, grid: Grid): Parameters {
  const { fluid, time, scheme } = scenario;
  const latticeSpeed = grid.spacing[0] / time.step;
  const viscosityUnit = fluid.density * latticeSpeed * grid.spacing[0];
  const viscosity = fluid.viscosity / viscosityUnit;
  const shearRate = relaxationRate(viscosity);
  const higherRate = scheme.collision === "bgk" ? shearRate : 1;
  // The trace has the viscosity (2/d) cs² (1/ω − 1/2). A 2D grid is a slab of 3D fluid, whose shear adds η/3 to ζ.
  const [fromShear, traceSpeed] = grid.dimension === 2 ? [viscosity / 3, 1 / 3] : [0, 2 / 9];
  const bulkRate =
    fluid.bulkViscosity === undefined
      ? higherRate
      : relaxationRate(fluid.bulkViscosity / viscosityUnit + fromShear, traceSpeed);
  return {
    latticeSpeed,
    shearRate,
    bulkRate,
    higherRate,
    bulkViscosity: fluid.bulkViscosity ?? (traceSpeed * (1 / bulkRate - 0.5) - fromShear) * viscosityUnit,
    thermalEnergy: (boltzmannOf(scenario) * fluid.temperature) / (grid.cellVolume * latticeSpeed * latticeSpeed),
  };
}

/** BGK keeps its share of the populations themselves, so its modes keep nothing. */
export function ratesOf({ scheme }: Scenario, { shearRate, bulkRate, higherRate }: Parameters): Rates {
  const at = (rate: number): Relaxation => ({
    kept: scheme.collision === "bgk" ? 0 : 1 - rate,
    gain: Math.sqrt(rate * (2 - rate)),
  });
  return {
    bulk: at(bulkRate),
    normal: at(scheme.shearModes === "all" ? shearRate : 1),
    shear: at(shearRate),
    higherGain: at(higherRate).gain,
  };
}

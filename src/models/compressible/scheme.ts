// What a discretisation in space provides.
import type { CollocatedKernels } from "../../../build/kernels/collocated.js";
import type { GasKernels } from "../../../build/kernels/gas.js";
import type { Domain } from "../../grid/domain.js";
import type { Field } from "../../grid/field.js";
import type { Grid, Staggering } from "../../grid/grid.js";
import type { NoiseSource, StageWork } from "../../grid/runge-kutta.js";
import type { Gas } from "./gas.js";
import type { Scenario } from "./schema.js";

export interface Kernels {
  gas: GasKernels;
  collocated: CollocatedKernels;
}

export interface SpatialScheme {
  /** How many fields it allocates for itself. */
  workFields(grid: Grid): number;
  momentumAt(axis: number): Staggering;
  /** The largest k̃Δ that sound waves see along an axis. */
  readonly largestSymbol: number;
  /** The random stress, heat flux and mass flux; each amplitude is its noise factor. */
  noiseSources(scenario: Scenario, grid: Grid): NoiseSource[];
  /** Gives the function that takes one stage, from an input whose ghosts are filled. */
  prepare(
    domain: Domain,
    kernels: Kernels,
    scenario: Scenario,
    gas: Gas,
    state: readonly Field[],
  ): (work: StageWork) => void;
}

import type { Liquid } from "../../../build/kernels/twophase.js";
import type { Grid } from "../../grid/grid.js";
import { relaxationRate } from "../../physics/lattice/velocity-sets.js";
import { latticeStability } from "../../simulation/lattice-stability.js";
import type { Assessment } from "../../simulation/model.js";
import type { Parameters } from "./parameters.js";
import type { Scenario } from "./schema.js";

/** In cells: a little under the thinnest interface of De Rosis and Enan (2021). */
const THINNEST = 1.9;
/** Under pressure, a thinner interface between unlike densities gains momentum of its own. */
const THINNEST_UNDER_LOAD = 5;
const LARGEST_TESTED_RATIO = 1000;

export function assessPhases(
  { time, immersed }: Scenario,
  grid: Grid,
  parameters: Parameters,
  flowSpeed: number,
): Assessment {
  const { heavy, light, width, phaseRate, coupled } = parameters;
  const { diagnostics, instability, warnings } = latticeStability(grid, time.step, flowSpeed);
  const relaxationTime = ({ density, viscosity }: Liquid): number => 1 / relaxationRate(viscosity / density);
  const densityRatio = heavy.density / light.density;
  if (width < THINNEST)
    warnings.push(`The interface is ${width.toPrecision(2)} cells wide, and will stick to the grid; widen it.`);
  const contrast = Math.max(densityRatio, 1 / densityRatio);
  if (immersed && contrast > 2 && width < THINNEST_UNDER_LOAD - 1e-9)
    warnings.push(
      `Where the interface meets the body, the force may be several times too large; widen it to ${THINNEST_UNDER_LOAD} cells, and make the body a thin shell.`,
    );
  if (contrast > LARGEST_TESTED_RATIO)
    warnings.push(`The densities differ by more than the factor of ${LARGEST_TESTED_RATIO} that has been tested.`);
  return {
    diagnostics: {
      ...(coupled && {
        heavyRelaxationTime: relaxationTime(heavy),
        lightRelaxationTime: relaxationTime(light),
        densityRatio,
      }),
      phaseRelaxationTime: 1 / phaseRate,
      ...diagnostics,
      interfaceCells: width,
    },
    instability,
    warnings,
  };
}

import { velocityNames } from "../../analysis/wavevectors.js";
import type { Grid } from "../../grid/grid.js";
import { SOUND_SPEED } from "../../physics/lattice/velocity-sets.js";
import { latticeStability } from "../../simulation/lattice-stability.js";
import type { Assessment } from "../../simulation/model.js";
import type { Parameters } from "./parameters.js";
import type { Scenario } from "./schema.js";
import { channelProfile } from "./theory.js";

/** Of a cell's density, over its mean. At the first, one in three million is negative; the second is the paper's most. */
const LARGEST_FLUCTUATION = 0.2;
const NOTABLE_FLUCTUATION = 0.07;
/** With noise, De Rosis and Zhou (2026) found BGK to break down at this relaxation time and below. */
const LEAST_BGK_TIME = 0.505;

/** The speed to which a force will drive a channel, if the run lasts that long. */
function drivenSpeed(scenario: Scenario, grid: Grid, parameters: Parameters): number {
  const { forces, fluid, time } = scenario;
  const speeds = velocityNames(grid).map((name, axis) => {
    const force = forces.body?.[axis];
    if (typeof force !== "number" || force === 0 || !grid.periodic[axis] || grid.walledAxes.length !== 1) return 0;
    const profile = channelProfile(scenario, grid, parameters, name, grid.walledAxes[0]) ?? [];
    const steady = profile.reduce((most, speed) => Math.max(most, Math.abs(speed)), 0);
    return Math.min(steady, (Math.abs(force) * time.step * time.steps) / fluid.density);
  });
  return Math.hypot(...speeds);
}

export function assessFluid(
  scenario: Scenario,
  grid: Grid,
  parameters: Parameters,
  { flowSpeed, leastDensity }: { flowSpeed: number; leastDensity: number },
): Assessment {
  const { fluid, time, noise, scheme } = scenario;
  const relaxationTime = 1 / parameters.shearRate;
  const densityFluctuation = Math.sqrt((parameters.thermalEnergy * noise.momentum) / fluid.density) / SOUND_SPEED;
  const speed = Math.max(flowSpeed, drivenSpeed(scenario, grid, parameters));
  const { diagnostics, instability, warnings } = latticeStability(grid, time.step, speed);
  const fluctuates = `a cell's density fluctuates by ${Math.round(100 * densityFluctuation)}%`;
  const quietStep = (time.step * LARGEST_FLUCTUATION) / densityFluctuation;
  const tooNoisy = quietStep < (instability?.largestStableStep ?? time.step);
  if (densityFluctuation > NOTABLE_FLUCTUATION && !tooNoisy)
    warnings.push(`Variances will be too high, as ${fluctuates}; shorten time.step, or use larger cells.`);
  if (scheme.collision === "bgk" && relaxationTime <= LEAST_BGK_TIME)
    warnings.push(`BGK may blow up at a relaxation time of ${relaxationTime.toPrecision(4)}; use central moments.`);
  if (scheme.shearModes !== "all")
    warnings.push('With scheme.shearModes = "off-diagonal", only shear along an axis has the given viscosity.');
  return {
    diagnostics: {
      relaxationTime,
      ...diagnostics,
      bulkViscosity: parameters.bulkViscosity,
      densityFluctuation,
      cellVolume: grid.cellVolume,
      ...(fluid.molecularMass && { moleculesPerCell: (leastDensity * grid.cellVolume) / fluid.molecularMass }),
    },
    instability: tooNoisy ? { reason: fluctuates, largestStableStep: quietStep } : instability,
    warnings,
  };
}

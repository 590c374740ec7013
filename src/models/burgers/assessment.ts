import { triple } from "../../numerics/block.js";
import { advectiveStability, cellNumber, CENTRED_SCHEME, courantNumber } from "../../simulation/advective-stability.js";
import type { Assessment } from "../../simulation/model.js";
import { timesAhead } from "../../simulation/schema/flow.js";
import type { BurgersModel } from "./model.js";

/** The largest thermal speed on a grid, in standard deviations. */
const THERMAL_REACH = 5;
/** Runs last if either α²/β or α²/β^(3/2) is below its figure here; both were measured. */
const SAFE = { growth: 0.5, smoothed: 0.2 };

/**
 * A wave in a uniform flow sets the limit that is refused. Thermal speeds vary from cell to cell, and blow up only by
 * chance, so they get a warning.
 */
export function assess(model: BurgersModel, time: number): Assessment {
  const { scenario, ends, stages, kinematicViscosity } = model;
  const { grid } = model.domain;
  const { step, steps } = scenario.time;
  const { momentum, initial } = scenario.noise;
  const [spacing] = grid.spacing;
  const deviation = (factor: number): number => Math.sqrt((factor * model.equipartition) / grid.cellVolume);
  const inside =
    model.inspector.largestMagnitude(model.field) -
    THERMAL_REACH * deviation(time > 0 ? Math.max(momentum, initial) : initial);
  const fastest = Math.max(
    0,
    inside,
    ...ends.flatMap((end) => end.range(timesAhead(time, scenario.time)).map(Math.abs)),
  );
  const scale = Math.abs(scenario.fluid.nonlinearity);
  const flow = {
    speeds: triple((axis) => (axis === 0 ? scale * fastest : 0)),
    thermal: 0,
    diffusivity: kinematicViscosity,
  };
  const { instability, warnings } = advectiveStability(grid, [flow], step, steps, { ...CENTRED_SCHEME, stages });
  const thermalCfl = (scale * deviation(momentum) * step) / spacing;
  const viscousCfl = (kinematicViscosity * step) / spacing ** 2;
  if (Math.min(thermalCfl ** 2 / viscousCfl / SAFE.growth, thermalCfl ** 2 / viscousCfl ** 1.5 / SAFE.smoothed) > 1) {
    warnings.push(
      `With the thermal CFL number α = ${thermalCfl.toPrecision(3)} and the viscous one β = ${viscousCfl.toPrecision(3)}, ` +
        `explicit advection may blow up by chance. Shorten time.step until α²/β is below ${SAFE.growth}.`,
    );
  }
  return {
    diagnostics: {
      advectiveCfl: courantNumber(grid, flow, step),
      thermalCfl,
      viscousCfl,
      cellReynoldsNumber: cellNumber(grid, flow),
      cellVolume: grid.cellVolume,
    },
    instability,
    warnings,
  };
}

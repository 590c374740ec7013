// The limit that a lattice puts on the speed of a flow.
import type { Field } from "../grid/field.js";
import type { Grid } from "../grid/grid.js";
import { SOUND_SPEED } from "../physics/lattice/velocity-sets.js";
import type { Assessment } from "./model.js";

/** Past 1 − cs cells a step, which is Mach 0.73, sound would outrun the lattice. */
const LARGEST_MACH = 0.7;
/** Errors of compressibility go as its square. */
const NOTABLE_MACH = 0.3;

/** Of a velocity whose components all lie on the cells. */
export function largestSpeed(velocity: readonly Field[]): number {
  let square = 0;
  velocity[0].forEachEntry((at) => {
    square = Math.max(
      square,
      velocity.reduce((sum, { data }) => sum + data[at] * data[at], 0),
    );
  });
  return Math.sqrt(square);
}

export function latticeStability({ spacing }: Grid, step: number, flowSpeed: number): Assessment {
  const soundSpeed = (SOUND_SPEED * spacing[0]) / step;
  const machNumber = flowSpeed / soundSpeed;
  const reached = `the flow reaches a Mach number of ${machNumber.toPrecision(3)} on the lattice`;
  const unstable = machNumber > LARGEST_MACH;
  return {
    diagnostics: { machNumber, soundSpeed, advectiveCfl: (flowSpeed * step) / spacing[0] },
    instability: unstable ? { reason: reached, largestStableStep: (step * LARGEST_MACH) / machNumber } : undefined,
    warnings:
      machNumber > NOTABLE_MACH && !unstable
        ? [`Errors grow as the square of the Mach number, and ${reached}; shorten time.step.`]
        : [],
  };
}

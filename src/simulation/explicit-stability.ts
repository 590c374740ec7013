// The limits of three-stage Runge-Kutta for a compressible fluid.
import type { Grid } from "../grid/grid.js";
import { STABILITY_LIMITS } from "../numerics/runge-kutta.js";
import type { Assessment } from "./model.js";

/** The largest of each over the grid. */
export interface Rates {
  soundSpeed: number;
  flowSpeed: number;
  /** Of any longitudinal mode, whose damping is diffusivity · k̃². */
  diffusivity: number;
  /** The largest k̃Δ that sound waves see along an axis: 2 on a staggered grid. */
  largestSymbol: number;
}

export function explicitStability(grid: Grid, step: number, rates: Rates): Omit<Assessment, "warnings"> {
  const { soundSpeed, flowSpeed, diffusivity, largestSymbol } = rates;
  const resolved = grid.axes.filter((axis) => grid.cells[axis] > 1 || !grid.periodic[axis]);
  const overSpacing = Math.hypot(...resolved.map((axis) => 1 / grid.spacing[axis]));
  const finest = Math.min(...grid.axes.map((axis) => grid.spacing[axis]));
  const acoustic = STABILITY_LIMITS.oscillation / (largestSymbol * overSpacing * (soundSpeed + flowSpeed));
  const diffusive = STABILITY_LIMITS.decay / (4 * overSpacing * overSpacing * diffusivity);
  const largestStableStep = Math.min(acoustic, diffusive);
  const diagnostics = {
    acousticCfl: (soundSpeed * step) / finest,
    advectiveCfl: (flowSpeed * step) / finest,
    diffusiveCfl: (diffusivity * step) / finest ** 2,
    machNumber: flowSpeed / soundSpeed,
    soundSpeed,
    largestStableStep,
  };
  const reason =
    acoustic < diffusive
      ? `sound crosses too much of a cell, at an acoustic CFL number of ${diagnostics.acousticCfl.toPrecision(3)}`
      : `diffusion is too fast, at a diffusive CFL number of ${diagnostics.diffusiveCfl.toPrecision(3)}`;
  return { diagnostics, instability: step > largestStableStep ? { reason, largestStableStep } : undefined };
}

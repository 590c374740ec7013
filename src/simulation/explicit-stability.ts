// The limits of the explicit integrators for a compressible fluid.
import type { Grid } from "../grid/grid.js";
import { growthOf, largestStableStep, STABILITY_LIMITS } from "../numerics/integrators/stability.js";
import { stagesOf, type IntegratorChoice } from "../numerics/integrators/stages.js";
import type { Assessment } from "./model.js";

/** The largest of each over the grid. */
export interface Rates {
  soundSpeed: number;
  flowSpeed: number;
  /** Of any longitudinal mode, whose damping is diffusivity · k̃². */
  diffusivity: number;
  kinematicViscosity: number;
  /** The largest k̃Δ that sound waves see along an axis: 2 on a staggered grid. */
  largestSymbol: number;
}

/** With fewer than three stages, only viscosity keeps a wave from growing. Sound decays at ⅔νk̃² or faster. */
function dampedSoundLimit(choice: IntegratorChoice, frequency: number, damping: number): number {
  const stages = stagesOf(choice);
  const isStable = (step: number): boolean =>
    [1, 0.7, 0.5, 0.3, 0.1].every(
      (share) => growthOf(stages, [damping * share * share * step, frequency * share * step], [0, 0]) <= 0,
    );
  return largestStableStep(4 / frequency, isStable);
}

export function explicitStability(
  grid: Grid,
  { time: { step }, scheme }: { time: { step: number }; scheme: IntegratorChoice },
  rates: Rates,
): Omit<Assessment, "warnings"> {
  const { soundSpeed, flowSpeed, diffusivity, largestSymbol } = rates;
  const resolved = grid.axes.filter((axis) => grid.cells[axis] > 1 || !grid.periodic[axis]);
  const overSpacing = Math.hypot(...resolved.map((axis) => 1 / grid.spacing[axis]));
  const finest = Math.min(...grid.axes.map((axis) => grid.spacing[axis]));
  const threeStages = scheme.integrator === "runge-kutta-3";
  const frequency = largestSymbol * overSpacing * (soundSpeed + flowSpeed);
  const damping = (2 / 3) * rates.kinematicViscosity * (largestSymbol * overSpacing) ** 2;
  const acoustic = threeStages
    ? STABILITY_LIMITS.oscillation / frequency
    : dampedSoundLimit(scheme, frequency, damping);
  const diffusive = (threeStages ? STABILITY_LIMITS.decay : 2) / (4 * overSpacing * overSpacing * diffusivity);
  const largestStableStep = Math.min(acoustic, diffusive);
  const diagnostics = {
    acousticCfl: (soundSpeed * step) / finest,
    advectiveCfl: (flowSpeed * step) / finest,
    diffusiveCfl: (diffusivity * step) / finest ** 2,
    viscousCfl: (rates.kinematicViscosity * step) / finest ** 2,
    machNumber: flowSpeed / soundSpeed,
    soundSpeed,
    largestStableStep,
    cellVolume: grid.cellVolume,
  };
  const reason =
    acoustic < diffusive
      ? `sound crosses too much of a cell, at an acoustic CFL number of ${diagnostics.acousticCfl.toPrecision(3)}`
      : `diffusion is too fast, at a diffusive CFL number of ${diagnostics.diffusiveCfl.toPrecision(3)}`;
  return { diagnostics, instability: step > largestStableStep ? { reason, largestStableStep } : undefined };
}

/** Below this many molecules in a cell, a run with noise soon meets a negative density or temperature. */
const FEW_MOLECULES = 50;

export function sparseCellWarnings(molecules: number, noiseFactor: number): string[] {
  const share = Math.round(100 * Math.sqrt(noiseFactor / molecules));
  return molecules < FEW_MOLECULES * noiseFactor
    ? [`The density of a cell fluctuates by ${share}%, too much for Gaussian noise; use larger cells.`]
    : [];
}

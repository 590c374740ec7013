// Thermal velocities stir a mixture, so its mean profile spreads faster than the bare diffusivity χ₀ would have it
// (Donev et al. 2014, appendix C). For two species on a periodic grid.
import { sumOverModes } from "../../analysis/solenoidal-theory.js";
import { effectiveWavevector, halfPhases } from "../../analysis/wavevectors.js";
import { Field } from "../../grid/field.js";
import type { Grid } from "../../grid/grid.js";
import { positionOf, triple } from "../../numerics/block.js";
import { dot } from "../../numerics/dense.js";
import type { LiquidPoint } from "../../physics/mixture/liquid.js";
import { initialiseComposition } from "../../simulation/schema/liquid.js";
import { filteredShare } from "./filter.js";
import type { Medium } from "./medium.js";
import type { LowMachModel } from "./model.js";
import { densityOf } from "./problem.js";

/** The longest waves of a profile, which are all that a fit needs. */
const FITTED_MODES = 64;

/**
 * In the long run χ − χ₀ = (k_BT/ρV) Σ_k (1 − k̃_a²/k̃²) cos²(k_aΔ/2)/((ν + χ₀) k̃²) along axis a, where `transport` is
 * ν + χ₀. This is the mean over a `duration`, in which the longest waves may not have had their full effect.
 */
function enhancement(medium: Medium, axis: number, density: number, transport: number, duration: number): number {
  const { grid } = medium.domain;
  const { scheme, noise } = medium.problem;
  const sum = sumOverModes(grid, (mode) => {
    const k = effectiveWavevector(grid, mode);
    const lifetimes = transport * dot(k, k) * duration;
    const forgotten = -Math.expm1(-lifetimes);
    const driven = noise.momentum * filteredShare(scheme.noiseFilter, mode, grid);
    const reached =
      driven * (1 - forgotten / lifetimes) + ((noise.initial - driven) * forgotten ** 2) / (2 * lifetimes);
    return (reached * Math.cos(halfPhases(grid, mode)[axis]) ** 2 * (1 - k[axis] ** 2 / dot(k, k))) / dot(k, k);
  });
  return (medium.liquid.thermalEnergy * (sum ?? NaN)) / (density * transport);
}

/** The mean of each layer across an axis. */
function profileOf(grid: Grid, axis: number, values: Float64Array): number[] {
  const profile = new Array<number>(grid.cells[axis]).fill(0);
  values.forEach(
    (value, at) => (profile[positionOf(at, grid.cells)[axis]] += (value * profile.length) / values.length),
  );
  return profile;
}

/** ρ₀ as `[initial]` gives it. */
function initialPartialDensity({ medium: { problem, liquid, domain }, files }: LowMachModel): Float64Array {
  const fields = [new Field(domain), new Field(domain)];
  try {
    initialiseComposition(problem, liquid, files, fields);
    return fields[0].read().map((c) => c * densityOf(problem, [c, 1 - c]));
  } finally {
    for (const { data } of fields) domain.workspace.free(data);
  }
}

/** The χt with which the discrete heat equation takes one periodic profile closest to another. */
function fitSpreading(grid: Grid, axis: number, before: number[], after: number[]): number {
  const n = before.length;
  const modes = Array.from({ length: Math.min(FITTED_MODES, n >> 1) }, (_, index) => {
    const waves = [Math.cos, Math.sin].map((wave) => before.map((_, j) => wave((2 * Math.PI * (index + 1) * j) / n)));
    const [a, b] = [before, after].map((profile) => waves.map((wave) => dot(wave, profile)));
    const rate =
      effectiveWavevector(
        grid,
        triple(() => index + 1),
      )[axis] ** 2;
    return { rate, power: dot(a, a), overlap: dot(a, b) };
  });
  const slope = (spreading: number): number =>
    modes.reduce((sum, { rate, power, overlap }) => {
      const left = Math.exp(-rate * spreading);
      return sum + rate * left * (overlap - left * power);
    }, 0);
  // Once the longest wave has fallen to a hundredth, too little is left to fit.
  let [low, high] = [0, Math.log(100) / modes[0].rate];
  if (!(slope(low) < 0 && slope(high) > 0)) return NaN;
  for (let halving = 0; halving < 60; halving++) {
    if (slope((low + high) / 2) < 0) low = (low + high) / 2;
    else high = (low + high) / 2;
  }
  return low;
}

/** Up to `time`, or at the start for the whole run. The fit is along the axis on which the initial profile varies most. What cannot be known is NaN. */
export function diffusionDiagnostics(model: LowMachModel, mean: LiquidPoint, time: number): Record<string, number> {
  const { medium, scheme } = model;
  const { grid } = medium.domain;
  const w = [mean.massFractions];
  if (w[0].length !== 2 || medium.liquid.charges || grid.walledAxes.length > 0) return {};
  const [bare = NaN] = medium.diffusivityLaw ? (medium.diffusivityLaw.at(w) ?? []) : [mean.fastestDiffusion()];
  const [viscosity = NaN] = medium.viscosityLaw.at(w) ?? [];
  const initial = initialPartialDensity(model);
  const profiles = grid.axes.map((axis) => profileOf(grid, axis, initial));
  const spans = profiles.map((profile) =>
    profile.reduce((most, value) => Math.max(most, Math.abs(value - profile[0])), 0),
  );
  const axis = spans.indexOf(Math.max(...spans));
  const mixing = time > 0 && spans[axis] > 1e-9 * Math.abs(profiles[axis][0]);
  const present = (): number[] => profileOf(grid, axis, scheme.partialDensities[0].read());
  const duration = time || medium.problem.time.step * medium.problem.time.steps || Infinity;
  const stirring = medium.problem.forces.gravity?.some(Boolean)
    ? NaN
    : enhancement(medium, axis, mean.density, viscosity / mean.density + bare, duration);
  return {
    bareDiffusivity: bare,
    predictedEffectiveDiffusivity: bare + stirring,
    fittedEffectiveDiffusivity: mixing ? fitSpreading(grid, axis, profiles[axis], present()) / time : NaN,
  };
}

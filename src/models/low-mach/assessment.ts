// Diffusion and the relaxation of charge are explicit in every integrator, and viscosity in all but one. Advection and
// the oscillation of a stratified liquid limit the step too.
import type { Field } from "../../grid/field.js";
import { AXIS_NAMES } from "../../grid/grid.js";
import { perMass } from "../../grid/per-mass.js";
import { STABILITY_LIMITS } from "../../numerics/integrators/stability.js";
import { stagesOf } from "../../numerics/integrators/stages.js";
import { advectiveStability, cellNumber, courantNumber, flowSpeeds } from "../../simulation/advective-stability.js";
import {
  assessLiquid,
  diluteWarnings,
  electricWarnings,
  sampleCompositions,
} from "../../simulation/liquid-assessment.js";
import type { Assessment } from "../../simulation/model.js";
import { diffusionDiagnostics } from "./effective-diffusion.js";
import type { Law } from "./law.js";
import type { Medium } from "./medium.js";
import type { LowMachModel } from "./model.js";
import { isExplicit } from "./problem.js";

/** Beyond these the equation of state is worth a warning, and so is a mass fraction outside [0, 1]. */
const NOTABLE_DRIFT = 1e-6;
const NOTABLE_OVERSHOOT = 0.1;

/** The extremes of a coefficient over the cells and the reservoirs, or with `scratch` those of it over the density. */
function rangeOf(medium: Medium, { value, reservoirs }: Law, scratch?: Field): number[] {
  const { inspector, cellDensity, reservoirDensity } = medium;
  const densities = reservoirDensity.sides.map(({ prescribed }) => prescribed.values);
  const onReservoirs = densities.flatMap((density, side) => {
    const own =
      reservoirs?.sides[side]?.prescribed.values ?? (typeof value === "number" ? density.map(() => value) : []);
    const sorted = Float64Array.from(own, (entry, at) => entry / (scratch ? density[at] : 1)).sort();
    return sorted.length > 0 ? [sorted[0], sorted[sorted.length - 1]] : [];
  });
  if (scratch && typeof value !== "number") perMass(scratch, value, cellDensity);
  const inside =
    typeof value === "number"
      ? (scratch ? inspector.range([cellDensity]) : [1]).map((density) => value / density)
      : inspector.range([scratch ?? value]);
  return [Math.min(...inside, ...onReservoirs), Math.max(...inside, ...onReservoirs)];
}

/** The greatest √|g·∇ρ/ρ|. */
function buoyancyFrequency({ problem, cellDensity, domain: { grid } }: Medium): number {
  const { data } = cellDensity;
  let squared = 0;
  for (const [axis, g] of (problem.forces.gravity ?? []).entries()) {
    const [stride, scale] = [grid.strides[axis], (2 * Math.abs(g)) / grid.spacing[axis]];
    if (g === 0) continue;
    cellDensity.forEachEntry((at) => {
      squared = Math.max(squared, (scale * Math.abs(data[at] - data[at - stride])) / (data[at] + data[at - stride]));
    });
  }
  return Math.sqrt(squared);
}

/** The greatest |Σ ρ_s/ρ̄_s − 1|. */
function equationOfStateError({ medium, scheme: { scratch, partialDensities } }: LowMachModel): number {
  medium.cells.weightedSum(scratch, medium.specificVolumes, partialDensities);
  return Math.max(...medium.inspector.range([scratch]).map((volume) => Math.abs(volume - 1)));
}

function stateWarnings({ medium, scheme }: LowMachModel, drift: number): string[] {
  const { problem, inspector, massFractions, domain } = medium;
  const [least] = inspector.range(massFractions);
  const falling = domain.grid.axes.find((axis) => domain.grid.periodic[axis] && problem.forces.gravity?.[axis] !== 0);
  const held = scheme.boundaries[0].kinds.some((kinds) => kinds?.includes("value"));
  const warnings = {
    [`The cells are up to ${drift.toExponential(1)} off the equation of state; lower scheme.tolerance or scheme.driftCorrectionEvery.`]:
      drift > NOTABLE_DRIFT,
    [`A mass fraction has fallen to ${least.toPrecision(2)}; smooth the fronts, or use scheme.noiseFilter or scheme.advection = "bds".`]:
      least < -NOTABLE_OVERSHOOT,
    [`Gravity acts along ${AXIS_NAMES[falling ?? 0]}, which is periodic, so all the liquid falls; add walls, or forces.body to bear its weight.`]:
      falling !== undefined && !held && problem.forces.body?.[falling] === 0,
    'The BDS scheme damps fluctuations, so spectra will be too low; set scheme.advection = "centred".':
      problem.scheme.advection !== "centred" &&
      problem.noise.mass > 0 &&
      Boolean(problem.analysis?.structureFactors.length),
  };
  return Object.keys(warnings).filter((text) => warnings[text]);
}

export function assess(model: LowMachModel, time: number): Assessment {
  const { medium, scheme } = model;
  const { problem, inspector, diffusivityLaw, flux } = medium;
  const { grid } = medium.domain;
  const { step, steps } = problem.time;
  model.derived.refresh();
  const points = sampleCompositions(medium.massFractions, medium.fractionSides).map((w) => model.pointAt(w));
  const [mean] = points;
  const diffusivities = diffusivityLaw && rangeOf(medium, diffusivityLaw);
  const liquid = assessLiquid(grid, step, points, flux.electric, diffusivities);
  const [thinnest, thickest] = rangeOf(medium, medium.viscosityLaw, scheme.scratch);
  const finest = Math.min(...grid.axes.map((axis) => grid.spacing[axis]));
  const resolved = grid.axes.filter((axis) => grid.cells[axis] > 1 || !grid.periodic[axis]);
  const viscousRate = 4 * thickest * resolved.reduce((sum, axis) => sum + grid.spacing[axis] ** -2, 0);
  const viscousCfl = (thickest * step) / finest ** 2;
  const frequency = buoyancyFrequency(medium);
  const threeStages = problem.scheme.integrator === "runge-kutta-3";
  const decay = threeStages ? STABILITY_LIMITS.decay : 2;
  const [limit] = [
    { largestStableStep: decay / liquid.rate, reason: liquid.cause },
    {
      // In 1D the constraint leaves the velocity no freedom.
      largestStableStep: isExplicit(problem) && grid.dimension > 1 ? decay / viscousRate : Infinity,
      reason: `viscosity is explicit in this integrator, at a viscous CFL number of ${viscousCfl.toPrecision(3)}`,
    },
    {
      largestStableStep: (threeStages ? STABILITY_LIMITS.oscillation : 1) / frequency,
      reason: `buoyancy is too fast, with NΔt = ${(frequency * step).toPrecision(3)}`,
    },
  ].sort((a, b) => a.largestStableStep - b.largestStableStep);

  const speeds = flowSpeeds(scheme, inspector, problem, mean.liquid.thermalEnergy / mean.density, time);
  const { integrator } = problem.scheme;
  const stages = stagesOf({ integrator: isExplicit(problem) ? integrator : "trapezoidal" });
  const momentum = { ...speeds, diffusivity: thinnest, stages: stagesOf({ integrator }) };
  const species = { ...speeds, diffusivity: Math.max(liquid.slowestDiffusion, 0), stages };
  const carried = [
    ...(grid.dimension > 1 ? [momentum] : []),
    ...(problem.scheme.advection === "centred" ? [species] : []),
  ];
  const advective = advectiveStability(grid, carried, Math.min(step, limit.largestStableStep), steps);
  const drift = equationOfStateError(model);
  return {
    diagnostics: {
      advectiveCfl: courantNumber(grid, momentum, step),
      thermalCfl: (speeds.thermal * step) / finest,
      viscousCfl,
      cellReynoldsNumber: cellNumber(grid, momentum),
      cellPecletNumber: cellNumber(grid, species),
      schmidtNumber: thinnest / species.diffusivity,
      ...(frequency > 0 && { buoyancyNumber: frequency * step }),
      ...liquid.diagnostics,
      ...diffusionDiagnostics(model, mean, time),
      ...Object.fromEntries(Object.entries(scheme.iterations).filter(([, count]) => count > 0)),
      equationOfStateError: drift,
      largestStableStep: limit.largestStableStep,
    },
    instability: advective.instability ?? (step > limit.largestStableStep ? limit : undefined),
    warnings: [
      ...liquid.warnings,
      ...diluteWarnings(mean, problem.species),
      ...advective.warnings,
      ...(flux.electric ? electricWarnings(flux.electric, inspector, mean) : []),
      ...stateWarnings(model, drift),
    ],
    remarks: liquid.remarks,
  };
}

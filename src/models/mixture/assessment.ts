// Viscosity is implicit. Diffusion, the relaxation of charge and reactions are explicit, and their rates add: the
// midpoint rule needs Δt (4 D Σ Δ⁻² + σ/ε + r) < 2.
import { spectralRadius } from "../../numerics/dense.js";
import { reactionRelaxation } from "../../physics/chemistry/kinetics.js";
import type { LiquidPoint } from "../../physics/mixture/liquid.js";
import { advectiveStability, cellNumber, courantNumber, flowSpeeds } from "../../simulation/advective-stability.js";
import { InputError } from "../../runtime/errors.js";
import {
  assessLiquid,
  diluteWarnings,
  electricWarnings,
  sampleCompositions,
} from "../../simulation/liquid-assessment.js";
import type { Assessment } from "../../simulation/model.js";
import { buoyancyLimit, buoyancyWarnings } from "./buoyancy.js";
import type { Flow } from "./flow.js";
import type { MixtureModel } from "./model.js";

/** A species counts as absent below this share of its greatest mass fraction. */
const TRACE = 1e-3;
/** Below this many molecules of all kinds in a cell, the noise empties cells. */
const FEW_MOLECULES = 10;
/** Beyond this an error in Σw = 1 is worth a warning. */
const NOTABLE_DRIFT = 1e-6;

/** The fastest reaction. One that lacks a reactant is left out: the cut at zero keeps it from growing. */
function reactionRate({ kinetics }: MixtureModel, points: LiquidPoint[]): number {
  const greatest = points[0].massFractions.map((_, s) =>
    Math.max(...points.map(({ massFractions }) => massFractions[s])),
  );
  const rates = points.map((point) => {
    const present = (order: number, s: number): boolean => order === 0 || point.massFractions[s] > TRACE * greatest[s];
    const channels = kinetics.channels.filter(({ orders }) => orders.every(present));
    return channels.length > 0 ? spectralRadius(reactionRelaxation({ ...kinetics, channels }, point)) : 0;
  });
  return Math.max(...rates);
}

/** The greatest |Σ w_s − 1|. */
function massFractionSumError({ massFractions }: MixtureModel): number {
  const arrays = massFractions.map(({ data }) => data);
  let greatest = 0;
  massFractions[0].forEachEntry((at) => {
    let excess = -1;
    for (const data of arrays) excess += data[at];
    greatest = Math.max(greatest, Math.abs(excess));
  });
  return greatest;
}

function assessFlow(
  model: MixtureModel,
  flow: Flow,
  time: number,
  diffusivity: number,
  points: LiquidPoint[],
): Assessment & { buoyantStep: number } {
  const { scenario, inspector, massFractions } = model;
  const { grid } = model.domain;
  const { step, steps } = scenario.time;
  flow.setViscosity(time, massFractions);
  const { viscosity, density } = flow.fluid;
  const [thinnest, thickest] = typeof viscosity === "number" ? [viscosity, viscosity] : inspector.range([viscosity]);
  if (typeof viscosity !== "number" && thinnest <= 0)
    throw new InputError(`fluid.viscosity falls to ${thinnest.toPrecision(3)}; it must be positive everywhere.`);
  const speeds = flowSpeeds(flow, inspector, scenario, flow.equipartition, time);
  const [momentum, species] = [thinnest / density, diffusivity].map((own) => ({ ...speeds, diffusivity: own }));
  const centred = scenario.scheme.advection === "centred";
  const finest = Math.min(...grid.axes.map((axis) => grid.spacing[axis]));
  const { instability, warnings } = advectiveStability(grid, centred ? [momentum, species] : [momentum], step, steps);
  const diagnostics: Record<string, number> = {
    advectiveCfl: courantNumber(grid, momentum, step),
    thermalCfl: (speeds.thermal * step) / finest,
    viscousCfl: (thickest * step) / (density * finest ** 2),
    cellReynoldsNumber: cellNumber(grid, momentum),
    cellPecletNumber: cellNumber(grid, species),
    schmidtNumber: momentum.diffusivity / diffusivity,
  };
  if (flow.iterations > 0) diagnostics.stokesIterations = flow.iterations;
  if (!centred && scenario.noise.mass > 0 && scenario.analysis?.structureFactors.length)
    warnings.push('The BDS scheme damps fluctuations, so spectra will be too low; set scheme.advection = "centred".');
  warnings.push(...buoyancyWarnings(model, flow, points));
  return { diagnostics, instability, warnings, buoyantStep: buoyancyLimit(model, flow, points[0], thickest / density) };
}

export function assess(model: MixtureModel, time: number): Assessment {
  const { scenario, flow, fluxes, massFractions, inspector } = model;
  const { step } = scenario.time;
  const points = sampleCompositions(massFractions, fluxes.sides).map((w) => model.pointAt(w));
  const liquid = assessLiquid(model.domain.grid, step, points, fluxes.electric);
  const reaction = reactionRate(model, points);
  const moving = flow && assessFlow(model, flow, time, Math.max(liquid.slowestDiffusion, 0), points);
  const [speciesStep, buoyantStep] = [2 / (liquid.rate + reaction), moving?.buoyantStep ?? Infinity];
  const largestStableStep = Math.min(speciesStep, buoyantStep);
  const speciesCause =
    reaction > liquid.rate ? `a reaction is too fast, with rΔt = ${(reaction * step).toPrecision(3)}` : liquid.cause;
  const reason = buoyantStep < speciesStep ? "buoyancy is too fast in this stratified liquid" : speciesCause;
  const instabilities = [step > largestStableStep ? { reason, largestStableStep } : undefined, moving?.instability];
  const warnings = [...liquid.warnings, ...diluteWarnings(points[0], scenario.species), ...(moving?.warnings ?? [])];
  const drift = massFractionSumError(model);
  if (drift > NOTABLE_DRIFT) {
    warnings.push(
      `The mass fractions' sum is up to ${drift.toExponential(1)} from 1; lower scheme.tolerance, or keep the sum when you set a field.`,
    );
  }
  if (fluxes.electric) {
    fluxes.evaluate(massFractions, { time });
    warnings.push(...electricWarnings(fluxes.electric, inspector, points[0]));
  }
  if (liquid.diagnostics.moleculesPerCell < FEW_MOLECULES * scenario.noise.mass) {
    warnings.push(
      `A cell holds ${liquid.diagnostics.moleculesPerCell.toPrecision(2)} molecules in all, too few for this noise; use larger cells or more grid.depth.`,
    );
  }
  return {
    diagnostics: {
      ...moving?.diagnostics,
      ...liquid.diagnostics,
      ...(scenario.reactions.length > 0 && { reactionNumber: reaction * step }),
      massFractionSumError: drift,
      largestStableStep,
    },
    instability: instabilities
      .filter((each) => each !== undefined)
      .sort((a, b) => a.largestStableStep - b.largestStableStep)[0],
    warnings,
    remarks: liquid.remarks,
  };
}

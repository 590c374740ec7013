import type { Field } from "../../grid/field.js";
import { positionOf, triple } from "../../numerics/block.js";
import { halved } from "../../numerics/fft/plans.js";
import { boltzmannOf } from "../../physics/units.js";
import type { Assessment } from "../../simulation/model.js";
import type { FreeEnergy } from "./free-energy.js";
import { TALLY } from "./integrator.js";
import type { Coexistence } from "./phases.js";
import type { Problem } from "./problem.js";
import { implicitnessOf } from "./schema.js";

/** Russo et al. find the scheme accurate above 5 to 10. */
const FEW_PARTICLES = 10;
/** Of the time, the share in limited substeps that deserves a warning. */
const NOTABLY_LIMITED = 1e-4;

const short = (value: number): number => Number(value.toPrecision(3));

/** The largest step in V between neighbours along each axis, over k_BT. */
function potentialSteps({ grid, bulk }: Problem, external: Field | undefined): number[] {
  const values = external?.read() ?? new Float64Array();
  const strides = [1, grid.cells[0], grid.cells[0] * grid.cells[1]];
  return grid.axes.map((axis) => {
    const [stride, last] = [strides[axis], grid.cells[axis] - 1];
    const largest = values.reduce((most, value, index) => {
      const inside = Math.floor(index / stride) % (last + 1) < last;
      const neighbour = inside ? index + stride : grid.periodic[axis] ? index - last * stride : index;
      return Math.max(most, Math.abs(values[neighbour] - value));
    }, 0);
    return largest / bulk.parameters.thermalEnergy;
  });
}

/** The fastest decay about a uniform density, M ρ k̃² δμ/δρ. A step P in V stiffens an axis by (1 + cosh P)/2. */
function fastestRate(problem: Problem, { convolution }: FreeEnergy, steps: number[], density: number): number {
  const { grid, bulk, scenario } = problem;
  const resolved = grid.axes.filter((axis) => grid.cells[axis] > 1 || !grid.periodic[axis]);
  const symbol = (axis: number): number => (2 + 2 * Math.cosh(steps[axis])) / grid.spacing[axis] ** 2;
  const local = bulk.localStiffness(density);
  let fastest = local * resolved.reduce((sum, axis) => sum + symbol(axis), 0);
  if (convolution) {
    const { counts, transforms } = convolution;
    const [modes, interaction] = [halved(counts), bulk.interactionStiffness(density)];
    const squares = triple((axis) =>
      Float64Array.from({ length: modes[axis] }, (_, m) =>
        resolved.includes(axis) ? symbol(axis) * Math.sin((Math.PI * m) / counts[axis]) ** 2 : 0,
      ),
    );
    fastest = transforms.reduce((most, transform, index) => {
      const [i, j, k] = positionOf(index, modes);
      return Math.max(most, (squares[0][i] + squares[1][j] + squares[2][k]) * (local + interaction(transform)));
    }, 0);
  }
  return scenario.fluid.mobility * density * fastest;
}

function phaseDiagnostics(
  { phases, scenario }: Problem,
  coexistence: Coexistence | undefined,
  mean: number,
): Record<string, number> {
  if (!phases.critical) return {};
  const { thermalEnergy, density: criticalDensity } = phases.critical;
  const critical = { criticalTemperature: thermalEnergy / boltzmannOf(scenario), criticalDensity };
  if (!coexistence) return critical;
  const { chemicalPotential: coexistencePotential, pressure: coexistencePressure, ...densities } = coexistence;
  return {
    ...critical,
    ...densities,
    coexistencePotential,
    coexistencePressure,
    supersaturation: mean / densities.vapourDensity,
  };
}

export function assess(
  problem: Problem,
  energy: FreeEnergy,
  density: Field,
  tallies: Float64Array,
  time: number,
): Assessment {
  const { grid, bulk, scenario, reservoirs } = problem;
  const { scheme, noise, fluid } = scenario;
  const { step } = scenario.time;
  const values = density.read();
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  const outside = reservoirs.flatMap((side) => side?.density ?? []);
  const extremes = [Math.min, Math.max].map((pick) =>
    pick(
      values.reduce((a, b) => pick(a, b)),
      ...outside,
    ),
  );
  const steps = potentialSteps(problem, energy.externalAt(time));
  // The explicit schemes are stable for rate · Δt ≤ 2, and those with θ ≥ ½ always.
  const stableStep = (densities: number[]): number =>
    2 /
    (Math.max(0, 1 - 2 * implicitnessOf(scheme)) *
      Math.max(...densities.map((each) => fastestRate(problem, energy, steps, each))));
  const largestStableStep = stableStep(extremes);
  const finest = Math.min(...grid.axes.map((axis) => grid.spacing[axis]));
  const diffusiveCfl = (fluid.mobility * extremes[1] * bulk.localStiffness(extremes[1]) * step) / finest ** 2;
  const coexistence = problem.phases.coexistence();
  const particles = mean * grid.cellVolume;
  const share = (tally: number): number => tallies[tally] / tallies[TALLY.steps];

  const [warnings, remarks]: string[][] = [[], []];
  if (particles < FEW_PARTICLES * noise.mass)
    warnings.push(
      `A cell holds ${short(particles)} particles on average, too few for Gaussian noise; use larger cells.`,
    );
  if (share(TALLY.limited) > NOTABLY_LIMITED) {
    warnings.push(
      `For ${short(100 * share(TALLY.limited))}% of the time, fluxes were limited to keep the density positive; ` +
        "the emptiest cells are not accurate. Use larger cells or a smaller time.step.",
    );
  }
  if (noise.mass > 0 && scheme.randomFlux !== "face" && scheme.randomFlux !== "forward")
    warnings.push(
      `scheme.randomFlux = "${scheme.randomFlux}" averages the noise, so the spectrum is not that of equilibrium.`,
    );
  const richest = Math.max(mean, ...outside);
  if (coexistence && richest > coexistence.vapourDensity) {
    // A supersaturated vapour compresses its drops to its own chemical potential.
    const potential = bulk.chemicalPotential(Math.min(richest, coexistence.vapourSpinodal));
    const inLiquid = stableStep([problem.phases.density(potential, "liquid") ?? coexistence.liquidDensity]);
    if (step > inLiquid) warnings.push(`A liquid may form, and is stable only up to time.step = ${short(inLiquid)}.`);
    const state = mean > coexistence.vapourSpinodal && mean < coexistence.liquidSpinodal ? "unstable" : "metastable";
    if (mean > coexistence.vapourDensity && mean < coexistence.liquidDensity)
      remarks.push(`A uniform fluid of the mean density is ${state}.`);
  }
  const steepest = Math.max(...steps);
  const reason =
    steepest > 1
      ? `the potential changes by ${short(steepest)} k_BT between two cells, which makes diffusion there stiff`
      : `diffusion is too fast, at a diffusive CFL number of ${short(diffusiveCfl)}`;
  return {
    diagnostics: {
      diffusiveCfl,
      largestStableStep,
      cellVolume: grid.cellVolume,
      moleculesPerCell: particles,
      ...(problem.table && { kernelIntegral: problem.table.integral }),
      ...phaseDiagnostics(problem, coexistence, mean),
      halvedShare: share(TALLY.halved),
      substepsPerStep: share(TALLY.substeps),
      limitedShare: share(TALLY.limited),
    },
    instability: step > largestStableStep ? { reason, largestStableStep } : undefined,
    warnings,
    remarks,
  };
}

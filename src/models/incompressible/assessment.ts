// Advection limits the step, and in an explicit integrator so do viscosity and diffusion.
import { AXIS_NAMES } from "../../grid/grid.js";
import { triple } from "../../numerics/block.js";
import {
  advectiveStability,
  cellNumber,
  CENTRED_SCHEME,
  courantNumber,
  flowSpeeds,
  type Transport,
} from "../../simulation/advective-stability.js";
import type { Assessment } from "../../simulation/model.js";
import type { IncompressibleModel } from "./model.js";
import { fluidParameters } from "./parameters.js";

const FEW_MOLECULES = 10;

export function assess(
  { domain: { grid }, scenario, momentum, solute, inspector, stages }: IncompressibleModel,
  time: number,
): Assessment {
  const { fluid, noise, scheme } = scenario;
  const { step, steps } = scenario.time;
  const { kinematicViscosity, equipartition } = fluidParameters(scenario);
  const { speeds, thermal } = flowSpeeds(momentum, inspector, scenario, equipartition, time);
  const flow = { speeds, thermal, diffusivity: kinematicViscosity };
  const finest = Math.min(...grid.axes.map((axis) => grid.spacing[axis]));

  const transports: Transport[] = scheme.integrator === "split" ? [] : [flow];
  const warnings: string[] = [];
  const diagnostics: Record<string, number> = {
    advectiveCfl: courantNumber(grid, flow, step),
    thermalCfl: (thermal * step) / finest,
    viscousCfl: (kinematicViscosity * step) / finest ** 2,
    cellReynoldsNumber: cellNumber(grid, flow),
    cellVolume: grid.cellVolume,
    moleculesPerCell: (fluid.density * grid.cellVolume) / (fluid.molecularMass ?? NaN),
  };
  if (momentum.iterations > 0) diagnostics.stokesIterations = momentum.iterations;
  if (solute) {
    const { diffusivity, drift, molecularVolume } = solute.parameters;
    const carried = { speeds: triple((axis) => speeds[axis] + Math.abs(drift[axis])), thermal, diffusivity };
    let sum = 0;
    solute.massFraction.forEachEntry((at) => (sum += solute.massFraction.data[at]));
    const molecules = (sum / grid.cellCount) * (grid.cellVolume / molecularVolume);
    transports.push(carried);
    Object.assign(diagnostics, {
      diffusiveCfl: (diffusivity * step) / finest ** 2,
      cellPecletNumber: cellNumber(grid, carried),
      schmidtNumber: kinematicViscosity / diffusivity,
      soluteMoleculesPerCell: molecules,
    });
    if (molecules > 0 && molecules < FEW_MOLECULES * noise.mass) {
      warnings.push(
        `A cell holds ${molecules.toPrecision(2)} solute molecules on average, too few for Gaussian noise; use larger cells.`,
      );
    }
    if (scenario.solute?.soretCoefficient !== 0 && drift.every((speed) => speed === 0)) {
      warnings.push("solute.soretCoefficient has no effect without a solute.temperatureGradient.");
    }
    for (const axis of grid.walledAxes.filter((axis) => Math.abs(drift[axis]) * grid.spacing[axis] > 2 * diffusivity)) {
      warnings.push(
        `The Soret layer is thinner than half a cell, so the profile along ${AXIS_NAMES[axis]} will oscillate; use more cells.`,
      );
    }
  }
  const limits = advectiveStability(grid, transports, step, steps, { ...CENTRED_SCHEME, stages });
  return { diagnostics, instability: limits.instability, warnings: [...warnings, ...limits.warnings] };
}

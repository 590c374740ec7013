import type { Fluid, FluidState, IsothermalKernels } from "../../../build/kernels/isothermal.js";
import { clearWallFaces, noiseWeights, type Boundary } from "../../grid/boundary.js";
import { Field, starts, wrap } from "../../grid/field.js";
import { AXIS_NAMES, staggeredOn, type Grid } from "../../grid/grid.js";
import { noiseRecords, stressStaggerings, type NoiseSource, type StageWork } from "../../grid/runge-kutta.js";
import { boltzmannOf } from "../../physics/units.js";
import { BodyForce } from "../../simulation/body-force.js";
import type { InputFiles } from "../../simulation/input-files.js";
import { driftTable, soluteParameters } from "../../simulation/schema/solute.js";
import type { FluidFields } from "./fields.js";
import type { Scenario } from "./schema.js";

export interface Walls {
  velocity: Boundary[];
  massFraction: Boundary | undefined;
}

export function staggeredNoise({ solute, noise, fluid }: Scenario, grid: Grid): NoiseSource[] {
  const fluxes = solute ? grid.axes.map((axis) => [`mass_flux_${AXIS_NAMES[axis]}`, staggeredOn(axis)] as const) : [];
  return [
    { staggerings: stressStaggerings(grid), amplitude: noise.momentum * fluid.temperature },
    { staggerings: Object.fromEntries(fluxes), amplitude: noise.mass * (solute?.molecularMass ?? 0) },
  ];
}

/** Gives the function that takes a stage. */
export function prepareStaggered(
  kernels: IsothermalKernels,
  scenario: Scenario,
  files: InputFiles,
  fields: FluidFields,
  walls: Walls,
): (work: StageWork) => void {
  const { density, velocity, massFraction } = fields;
  const { domain } = density;
  const { grid } = domain;
  const { dimension } = grid;
  const { viscosity, bulkViscosity, soundSpeed, temperature } = scenario.fluid;
  const perStep = 1 / (grid.cellVolume * scenario.time.step);
  const thermal = 2 * boltzmannOf(scenario) * temperature * scenario.noise.momentum * perStep;
  const conductance = scenario.fluid.density * (scenario.solute?.diffusivity ?? 0);
  const force = new BodyForce(domain, scenario.forces.body, files, 0);
  const isotropicStress = new Field(domain);
  // The trace's weight gives ⟨Σ_aa Σ_bb⟩ = 2k_BT (2η δ_ab + ζ − 2η/3)/(ΔV Δt) in any dimension.
  const whole = Math.max(0, 2 * viscosity + dimension * (bulkViscosity - (2 * viscosity) / 3));
  const fluid: Fluid = {
    mesh: grid.mesh,
    axes: grid.axes.map((axis) => ({
      velocity: velocity[axis].start,
      force: force.starts[axis],
      shearWeights: noiseWeights(density, walls.velocity[(axis + 1) % dimension], axis),
      fluxWeights: walls.massFraction ? noiseWeights(density, walls.massFraction, axis) : 0,
      drift: driftTable(scenario, density, axis),
      imposedGradient: soluteParameters(scenario)?.imposedGradient[axis] ?? 0,
    })),
    massFraction: massFraction?.start ?? 0,
    isotropicStress: isotropicStress.start,
    timeStep: scenario.time.step,
    soundSpeed,
    viscosity,
    bulkViscosity,
    conductance,
    shearAmplitude: Math.sqrt(thermal * viscosity),
    traceAmplitude: (Math.sqrt(thermal * whole) - Math.sqrt(2 * thermal * viscosity)) / dimension,
    fluxAmplitude: Math.sqrt(2 * conductance * (scenario.solute?.molecularMass ?? 0) * scenario.noise.mass * perStep),
  };
  const record = (state: readonly Field[]): FluidState => {
    const addresses = starts(state);
    return {
      density: addresses[0],
      momentum: addresses.slice(1, 1 + dimension),
      solute: addresses.at(1 + dimension) ?? 0,
    };
  };
  const start = record(Object.values(fields.state));
  const scratchBytes = 8 * (grid.cells[0] + 1);

  return (work) => {
    const { input, output, time, kept, rate } = work;
    const momentum = input.slice(1, 1 + dimension);
    // Beyond a wall the momentum only meets a normal velocity of zero, so any finite ghost serves.
    momentum.forEach((component, axis) => walls.velocity[axis].fillGhosts(component, time));
    fields.refresh(input);
    velocity.forEach((component, axis) => walls.velocity[axis].fillGhosts(component, time));
    if (massFraction) walls.massFraction?.fillGhosts(massFraction, time);
    force.setTime(time);
    const args = {
      fluid,
      stage: { start, input: record(input), output: record(output), kept, rate, noise: noiseRecords(work) },
    };
    kernels.storeIsotropicStress(grid.rows(2 * dimension), args);
    wrap([isotropicStress]);
    kernels.advanceMomentum({ ...grid.rows(3 * dimension * dimension), scratchBytes }, args);
    kernels.advanceDensities({ ...grid.rows((massFraction ? 10 : 1) * dimension), scratchBytes }, args);
    output.forEach(clearWallFaces);
  };
}

// Equilibrium, where S_ρρ = ρk_BT/cs² and S_vv = k_BT/ρ at every wavenumber, and laminar flow between two walls.
import { EquilibriumTheory } from "../../analysis/equilibrium-theory.js";
import type { Theory } from "../../analysis/measurement.js";
import { effectiveWavevector, polarisation, velocityNames } from "../../analysis/wavevectors.js";
import type { Grid } from "../../grid/grid.js";
import type { Triple } from "../../numerics/block.js";
import { SOUND_SPEED } from "../../physics/lattice/velocity-sets.js";
import { boltzmannOf } from "../../physics/units.js";
import { laminarProfile } from "../../simulation/laminar-profile.js";
import { hasMovingWall } from "../../simulation/schema/flow.js";
import type { Parameters } from "./parameters.js";
import type { Scenario } from "./schema.js";

/** In cells a step. The modes are orthogonal at rest only, and a flow shifts the variances by about its square. */
const SLOW_FLOW = 0.02;

/** Half-way bounce-back is exact for a parabola where (1/ω − ½)(1/ω₃ − ½) = 3/16. */
export function channelProfile(
  scenario: Scenario,
  grid: Grid,
  { shearRate, higherRate }: Parameters,
  field: string,
  axis: number,
): number[] | undefined {
  const slip = (16 / 3) * (1 / shearRate - 0.5) * (1 / higherRate - 0.5) - 1;
  return scenario.obstacles ? undefined : laminarProfile(scenario, grid, field, axis, slip);
}

export function theoryOf(
  scenario: Scenario,
  grid: Grid,
  parameters: Parameters,
  means: Record<string, number>,
): Theory {
  const { fluid, noise, forces, obstacles } = scenario;
  const { latticeSpeed } = parameters;
  const { density } = means;
  const names = velocityNames(grid);
  if (hasMovingWall(scenario, grid) || forces.body?.some((force) => force !== 0)) {
    if (Math.abs(density / fluid.density - 1) > 1e-6) return {};
    return { profile: (field, axis) => channelProfile(scenario, grid, parameters, field, axis) };
  }
  const flowing = names.some((name) => Math.abs(means[name]) > SLOW_FLOW * latticeSpeed);
  if (obstacles || flowing || fluid.viscosity === 0) return {};

  const equipartition = (boltzmannOf(scenario) * fluid.temperature * noise.momentum) / density;
  const ofDensity = (density * Math.sqrt(equipartition)) / (SOUND_SPEED * latticeSpeed);
  const flat = new EquilibriumTheory(grid, {
    equipartition,
    noiseFactor: 1,
    flow: [0, 0, 0],
    openShare: [1, 1, 1],
    linearise: () => ({ scalars: [ofDensity], velocity: [0, 0, 0] }),
  });
  // Σ (−1)^i ρu along an axis is conserved but for its sign, between walls or on an even side, and so stays cold.
  const staggered = (axis: number): boolean => !grid.periodic[axis] || grid.cells[axis] % 2 === 0;
  const coldAxis = (mode: Triple): number =>
    grid.axes.findIndex((axis) =>
      mode.every((m, other) => 2 * Math.abs(m) === (other === axis ? grid.cells[axis] : 0)),
    );
  return {
    variance(field) {
      const axis = names.indexOf(field);
      const cold = axis >= 0 && grid.cells[axis] > 1 && staggered(axis) ? 1 : 0;
      const variance = flat.variance(field);
      return variance && variance - (cold * equipartition) / grid.volume;
    },
    structureFactor(a, b, mode) {
      const axis = coldAxis(mode);
      const along = (name: string): number => polarisation(name, effectiveWavevector(grid, mode))?.[axis] ?? 0;
      return (flat.structureFactor(a, b, mode) ?? 0) - (axis < 0 ? 0 : equipartition * along(a) * along(b));
    },
  };
}

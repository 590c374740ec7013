// Small inputs files. A repeated key takes its last value, so tests change one by adding lines.
import { onTestFinished } from "vitest";
import { convertFhdex } from "../../src/fhdex/index.js";
import { createSimulation } from "../../src/index.js";

export const BOLTZMANN = 1.38e-16;
export const UNIVERSAL = 8.3e7;

export const GAS = `# Neon and krypton, 20 °C
prob_hi = 1.8e-4 4.8e-5 5.6e-5
n_cells = 18 6 8
max_grid_size = 8 8 8
fixed_dt = 1.e-12
max_step = 4
seed = 7
k_B = ${BOLTZMANN}
Runiv = ${UNIVERSAL}
algorithm_type = 2
advection_type = 2
nspecies = 2
molmass = 20.2 83.8
diameter = 2.6e-8 4.2e-8
dof = 3 5
hcv = -1 -1
hcp = -1 -1
rho0 = 1.4e-3
rhobar = 0.3 0.7
T_init = 293
bc_vel_lo = -1 -1 -1
bc_vel_hi = -1 -1 -1
`;

export const LIQUID = `prob_lo = 0.0 0.0
prob_hi = 24. 18.   # the far corner
n_cells = 16 12
cell_depth = 70
fixed_dt = 0.2
max_step = 4
prob_type = 0
seed = 3
visc_coef = 0.8
k_B = 1
T_init = 0.02
bc_vel_lo = -1 -1
bc_vel_hi = -1 -1
`;

export const scenarioOf = (text, options) => convertFhdex(text, options).scenario;

export async function simulationOf(text, options) {
  const simulation = await createSimulation(scenarioOf(text, options), { threads: 1 });
  onTestFinished(() => simulation.dispose());
  return simulation;
}

/** A field as a function of its indices. */
export function entriesOf({ data, stride }) {
  return (...index) => data[stride.reduce((at, step, axis) => at + step * index[axis], 0)];
}

export function indicesOf([nx, ny = 1, nz = 1]) {
  return Array.from({ length: nx * ny * nz }, (_, at) => [at % nx, Math.floor(at / nx) % ny, Math.floor(at / nx / ny)]);
}

// Thermal equilibrium. Runs start from rest unless they say otherwise.
import type { ScalarObservable } from "../../analysis/observable.js";
import { exactCovariance } from "../../index.js";
import type { Runtime } from "../../runtime/runtime.js";
import type { Summary } from "../../simulation/summary.js";
import { largestOf, type Comparison, type ValidationCase } from "../case.js";
import { afterRun, curveOf, mean, modesOf, within } from "../common.js";
import { latticeFluid, onEachLattice, SOURCE, type FluidLattice } from "./common.js";

const TEMPERATURE = 1 / 3000;
const VELOCITIES = ["velocity_x", "velocity_y", "velocity_z"];

const varianceOf = ({ observables }: Summary, field: string): number =>
  (observables[`variance_${field}`] as ScalarObservable).value;

/** Odd sides have no staggered momentum. */
async function exactSpectra(lattice: FluidLattice, runtime: Runtime): Promise<Comparison> {
  const [density, temperature, spacing, step] = [0.9, 2e-4, 0.7, 0.3];
  const cells = [5, 3, 3].slice(0, Number(lattice[1]));
  const scenario = {
    ...latticeFluid(lattice, cells, 0, { density, temperature }),
    grid: { cells, size: cells.map((count) => count * spacing) },
    time: { step, steps: 0 },
  };
  const exact = await exactCovariance(scenario, { runtime });
  const expected = (field: string): number =>
    field === "density" ? 3 * density * temperature * (step / spacing) ** 2 : temperature / density;
  const measured = largestOf(["density", ...VELOCITIES.slice(0, cells.length)], (field) =>
    largestOf(modesOf(cells), (mode) => Math.abs(exact.structureFactor(field, field, mode).real / expected(field) - 1)),
  );
  return { name: `${lattice}, largest relative error`, measured, expected: 0, tolerance: 1e-7 };
}

function equipartition(runtime: Runtime): Promise<Comparison[]> {
  const fields = ["density", ...VELOCITIES.slice(0, 2)];
  const scenario = {
    ...latticeFluid("D2Q9", [64, 64], 10000, { temperature: TEMPERATURE }),
    analysis: { skip: 2000 },
  };
  return afterRun(scenario, runtime, (_, summary) =>
    fields.map((field) =>
      within(0.01, `variance of ${field}`, varianceOf(summary, field), (field === "density" ? 3 : 1) * TEMPERATURE),
    ),
  );
}

/** At the paper's temperature the scheme's nonlinearity, 0.4%, is larger than the error bars; here it is not. */
function sampledSpectra(runtime: Runtime): Promise<Comparison[]> {
  const fields = ["density", ...VELOCITIES.slice(0, 2)];
  const scenario = {
    ...latticeFluid("D2Q9", [32, 32], 20000, { temperature: 1e-6 }),
    analysis: { every: 20, skip: 2000, structureFactors: fields },
  };
  return afterRun(scenario, runtime, (_, summary) =>
    fields.map((field) => {
      const { value, error, theory = [] } = curveOf(summary, `structure_factor_${field}`);
      const measured = largestOf(value.keys(), (shell) => Math.abs(value[shell] - theory[shell]) / (error[shell] ?? 0));
      return { name: `${field}, worst shell in standard errors`, measured, expected: 0, tolerance: 4 };
    }),
  );
}

/** The mean over the components. */
function velocityVariance(fluid: object, steps: number, initial: number, runtime: Runtime): Promise<number> {
  const scenario = {
    ...latticeFluid("D2Q9", [48, 48], steps, fluid),
    noise: { initial },
    analysis: { skip: steps / 2 },
  };
  return afterRun(scenario, runtime, (_, summary) => mean([0, 1].map((axis) => varianceOf(summary, VELOCITIES[axis]))));
}

async function scaling(runtime: Runtime): Promise<Comparison[]> {
  const rows: Comparison[] = [];
  const settings = [...[6000, 3000, 1500, 750].map((cold) => [1, cold]), ...[0.5, 2, 4].map((rho) => [rho, 3000])];
  for (const [density, coldness] of settings) {
    const fluid = { density, viscosity: 0.1 * density, temperature: 1 / coldness };
    const measured = await velocityVariance(fluid, 1500, 0, runtime);
    rows.push(within(0.025, `⟨u²⟩ at ρ = ${density}, k_BT = 1/${coldness}`, measured, 1 / (coldness * density)));
  }
  return rows;
}

/** From a thermal state, since the ends of the range would take long to warm up. */
async function relaxationTimes(runtime: Runtime): Promise<Comparison[]> {
  const rows: Comparison[] = [];
  for (const time of [0.5, 0.5001, 0.5005, 0.501, 0.505, 0.51, 0.55, 0.7, 1, 1.5, 2, 5, 10, 50, 100]) {
    const measured = await velocityVariance({ viscosity: (time - 0.5) / 3, temperature: TEMPERATURE }, 1e4, 1, runtime);
    rows.push(within(0.02, `⟨u²⟩ at τ = ${time}`, measured, TEMPERATURE));
  }
  return rows;
}

function box(cells: number[], runtime: Runtime): Promise<Comparison[]> {
  const scenario = { ...latticeFluid("D3Q27", cells, 400, { temperature: TEMPERATURE }), analysis: { skip: 200 } };
  return afterRun(scenario, runtime, (_, summary) =>
    VELOCITIES.map((field) => within(0.01, `variance of ${field}`, varianceOf(summary, field), TEMPERATURE)),
  );
}

function kurtosis(runtime: Runtime): Promise<Comparison[]> {
  return afterRun(latticeFluid("D3Q27", [50, 50, 50], 60, { temperature: TEMPERATURE }), runtime, (simulation) =>
    VELOCITIES.map((field) => {
      const squares = simulation.field(field).data.map((u) => u * u);
      const measured = mean(squares.map((square) => square * square)) / mean(squares) ** 2;
      return { name: `kurtosis of ${field}`, measured, expected: 3, tolerance: 0.06 };
    }),
  );
}

export const equilibriumCases: ValidationCase[] = [
  {
    name: "Exact spectra",
    source: "Equipartition",
    run: (runtime) => onEachLattice((lattice) => exactSpectra(lattice, runtime)),
  },
  { name: "Equipartition on 64²", source: `${SOURCE}, table II`, run: equipartition },
  { name: "Sampled spectra", source: `${SOURCE}, eq. 36`, run: sampledSpectra },
  { name: "Temperature and density", source: `${SOURCE}, eqs. 75 to 77`, run: scaling },
  { name: "Relaxation times", source: `${SOURCE}, figure 5`, slow: true, run: relaxationTimes },
  ...[
    [50, 50, 50],
    [25, 50, 100],
    [60, 15, 30],
    [20, 80, 40],
  ].map((cells) => ({
    name: `D3Q27 on ${cells.join(" × ")}`,
    source: `${SOURCE}, table III`,
    slow: true,
    run: (runtime: Runtime) => box(cells, runtime),
  })),
  { name: "Gaussian velocities on 50³", source: `${SOURCE}, figure 7`, run: kurtosis },
];

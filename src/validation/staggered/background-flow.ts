// Equilibrium in a uniform flow, where the explicit advection leaves an error of second order in the step.
import { ModeSet } from "../../analysis/wavevectors.js";
import { exactCovariance } from "../../index.js";
import type { Runtime } from "../../runtime/runtime.js";
import { largestOf, type Comparison, type ValidationCase } from "../case.js";
import { afterRun, scalarOf, meanOverModes } from "../common.js";
import { awkwardScenario, FLUID, PAPER, SPACING, VISCOSITY } from "./common.js";

const CELLS = [32, 32, 32];
const SIDE = 0.55;
const TEMPERATURE = 1e-6;
const EQUIPARTITION = TEMPERATURE / FLUID.density;

/** The flow in units of ν/Δx, α = VΔt/Δx, and the mean of S − 1 and the largest S from the scheme's symbols. */
const FIGURES = [
  { figure: "Fig. 2", flow: [0, 0, 1], alpha: 0.5, mean: 0.013671, largest: 1.048249 },
  { figure: "Fig. 2", flow: [0, 0, 1], alpha: 0.25, mean: 0.004662, largest: 1.013329 },
  { figure: "Fig. 3", flow: [1, 1 / 3, 1 / 3], alpha: 0.5, mean: 0.017034 },
  { figure: "Fig. 3", flow: [1, 1 / 3, 1 / 3], alpha: 0.25, mean: 0.00575 },
  { figure: "Fig. 3", flow: [1, 1 / 3, 1 / 3], alpha: 0.125, mean: 0.001778 },
];

function scenarioOf({ flow, alpha }: (typeof FIGURES)[number], steps: number): object {
  const speed = VISCOSITY / SIDE;
  return {
    model: "incompressible",
    grid: { cells: CELLS, size: CELLS.map((count) => count * SIDE) },
    fluid: { ...FLUID, temperature: TEMPERATURE },
    initial: { velocity: flow.map((share) => share * speed) },
    time: { step: (alpha * SIDE) / speed, steps },
    noise: { initial: 1 },
    analysis: { every: 2, skip: 200, structureFactors: ["vortical_0", "vortical_1"] },
  };
}

const modeSet = new ModeSet([CELLS[0], CELLS[1], CELLS[2]]);

const meanExcess = (spectrum: Float64Array): number => meanOverModes(modeSet, spectrum) / EQUIPARTITION - 1;

async function exact(runtime: Runtime, figures: typeof FIGURES): Promise<Comparison[]> {
  const rows: Comparison[] = [];
  for (const each of figures) {
    const covariance = await exactCovariance(scenarioOf(each, 0), { runtime });
    const spectrum = Float64Array.from(
      { length: modeSet.length },
      (_, index) => covariance.structureFactor("vortical_0", "vortical_0", modeSet.modeAt(index)).real,
    );
    const name = `${each.figure}, α = ${each.alpha}`;
    rows.push({ name: `${name}, mean S − 1`, measured: meanExcess(spectrum), expected: each.mean, tolerance: 1e-6 });
    if (!each.largest) continue;
    const largest = largestOf(spectrum, (value) => value / EQUIPARTITION);
    rows.push({ name: `${name}, largest S`, measured: largest, expected: each.largest, tolerance: 1e-6 });
  }
  return rows;
}

async function sampled(runtime: Runtime): Promise<Comparison[]> {
  const rows: Comparison[] = [];
  for (const each of FIGURES) {
    const spectra = await afterRun(scenarioOf(each, 4000), runtime, (simulation) => simulation.spectra());
    const mean = (meanExcess(spectra.vortical_0.data) + meanExcess(spectra.vortical_1.data)) / 2;
    rows.push({
      name: `${each.figure}, α = ${each.alpha}, mean S − 1`,
      measured: mean,
      expected: each.mean,
      tolerance: 1e-3,
    });
  }
  return rows;
}

async function dynamic(runtime: Runtime): Promise<Comparison[]> {
  const [cells, mode, flow, step] = [[8, 6], [1, -1], [1.4, -0.6], 0.04];
  const phases = mode.map((m, axis) => (2 * Math.PI * m) / cells[axis]);
  const rate = VISCOSITY * phases.reduce((sum, phase, axis) => sum + (2 - 2 * Math.cos(phase)) / SPACING[axis] ** 2, 0);
  const doppler = phases.reduce((sum, phase, axis) => sum + (flow[axis] * Math.sin(phase)) / SPACING[axis], 0);
  const scenario = awkwardScenario(cells, step, {
    solute: undefined,
    initial: { velocity: flow },
    time: { step, steps: 1_000_000 },
    analysis: { every: 3, dynamic: { fields: ["vortical_0"], modes: [mode], window: 256, fit: "lorentzian" } },
  });
  const summary = await afterRun(scenario, runtime, (_, summary) => summary);
  const [centre, halfWidth] = ["shift", "damping"].map(
    (name) => scalarOf(summary, `${name}_vortical_0_${mode.join("_")}`).value,
  );
  return [
    { name: "peak position", measured: centre, expected: doppler, tolerance: 0.05 * doppler },
    { name: "half width", measured: halfWidth, expected: rate, tolerance: 0.05 * rate },
  ];
}

const source = `${PAPER}, Figs. 2 and 3; values from the scheme's symbols`;

export const backgroundFlowCases: ValidationCase[] = [
  {
    name: "Background flow, exact",
    source,
    run: (runtime) =>
      exact(
        runtime,
        FIGURES.filter(({ alpha }) => alpha === 0.5),
      ),
  },
  {
    name: "Background flow, exact",
    source,
    slow: true,
    run: (runtime) =>
      exact(
        runtime,
        FIGURES.filter(({ alpha }) => alpha < 0.5),
      ),
  },
  { name: "Background flow, sampled", source, slow: true, run: sampled },
  {
    name: "Dynamic spectrum of a vortical mode",
    source: "Lorentzian of width νk̃² about the Doppler shift",
    slow: true,
    run: dynamic,
  },
];

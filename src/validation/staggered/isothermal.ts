// The compressible half of the paper.
import { ModeSet } from "../../analysis/wavevectors.js";
import { exactCovariance } from "../../index.js";
import { dot } from "../../numerics/dense.js";
import type { Runtime } from "../../runtime/runtime.js";
import { eulerImbalance } from "../balance.js";
import { largestOf, type Comparison, type ValidationCase } from "../case.js";
import { afterRun, conservationRow, mean, meanOverModes, scalarOf, within } from "../common.js";
import { awkwardScenario, cellVolume, FLUID, MASS_FRACTION, PAPER, SOLUTE } from "./common.js";

const SOUND_SPEED = 1.7;

async function balance(runtime: Runtime): Promise<Comparison[]> {
  const cells = [6, 5];
  const fluid = { density: 0.9, viscosity: 1.3, bulkViscosity: 0.6, temperature: 1.4, soundSpeed: SOUND_SPEED };
  const solute = { ...SOLUTE, molecularMass: 0.8 };
  const ofDensity = (fluid.density * fluid.temperature) / SOUND_SPEED ** 2;
  const share = (name: string): number => ({ density: 1, partial_density_0: MASS_FRACTION })[name] ?? 0;
  const own = (name: string): number =>
    name.startsWith("momentum")
      ? fluid.density * fluid.temperature
      : name === "density"
        ? 0
        : fluid.density * solute.molecularMass * MASS_FRACTION * (1 - MASS_FRACTION);
  const covariance = (a: string, b: string): number =>
    (share(a) * share(b) * ofDensity + (a === b ? own(a) : 0)) / cellVolume(cells);
  const walls = {
    periodic: undefined,
    "no-slip": { massFraction: MASS_FRACTION },
    "free-slip": { velocity: "free-slip" },
  };
  const rows: Comparison[] = [];
  for (const [name, wall] of Object.entries(walls)) {
    const tables = {
      model: "isothermal",
      fluid,
      solute,
      boundaries: { x: wall, y: wall },
      scheme: { noiseWeights: "identical" },
    };
    rows.push({
      name,
      measured: await eulerImbalance(awkwardScenario(cells, 0.06, tables), covariance, runtime),
      expected: 0,
      tolerance: 1e-12,
    });
  }
  return rows;
}

async function conservation(runtime: Runtime): Promise<Comparison[]> {
  const initial = { massFraction: MASS_FRACTION, velocity: [0.2, -0.1, 0.3] };
  const scenario = awkwardScenario([5, 4, 3], 0.05, {
    model: "isothermal",
    fluid: { ...FLUID, soundSpeed: SOUND_SPEED },
    initial,
  });
  return [
    await conservationRow(
      "periodic",
      scenario,
      500,
      ["density", "partial_density_0", "momentum_x", "momentum_y", "momentum_z"],
      runtime,
    ),
  ];
}

const [SIDE, TEMPERATURE] = [0.55, 1e-6];
const STEP = (0.25 * SIDE) / SOUND_SPEED;
const FLOW = [0.2, 0.1, 0.05].map((mach) => mach * SOUND_SPEED);
const [SHEAR, BULK] = [0.017, 0.041].map((beta) => (beta * SIDE * SIDE) / STEP);
const SPECTRA = { density: (FLUID.density * TEMPERATURE) / SOUND_SPEED ** 2, velocity: TEMPERATURE / FLUID.density };
const VELOCITIES = ["velocity_x", "velocity_y", "velocity_z"];

/** The setting of Fig. 4, at a fraction of its step. */
function figureScenario(cells: number, noiseWeights: string, fraction: number, steps = 0, analysis?: object): object {
  return {
    model: "isothermal",
    grid: { cells: [cells, cells, cells], size: FLOW.map(() => cells * SIDE) },
    fluid: {
      density: FLUID.density,
      viscosity: FLUID.density * SHEAR,
      bulkViscosity: FLUID.density * BULK,
      temperature: TEMPERATURE,
      soundSpeed: SOUND_SPEED,
    },
    initial: { velocity: FLOW },
    time: { step: fraction * STEP, steps },
    scheme: { noiseWeights },
    noise: { initial: 1 },
    analysis,
  };
}

const modes = new ModeSet([30, 30, 30]);

async function exactSpectra(
  runtime: Runtime,
  weights: string,
  fraction: number,
): Promise<(name: string) => Float64Array> {
  const exact = await exactCovariance(figureScenario(30, weights, fraction), { runtime });
  return (name) =>
    Float64Array.from(
      { length: modes.length },
      (_, index) => exact.structureFactor(name, name, modes.modeAt(index)).real,
    );
}

function figureRows(spectrum: (name: string) => Float64Array, tolerance: number): Comparison[] {
  const velocity = mean(VELOCITIES.map((name) => meanOverModes(modes, spectrum(name))));
  return [
    {
      name: "mean S_ρρ − 1",
      measured: meanOverModes(modes, spectrum("density")) / SPECTRA.density - 1,
      expected: -0.034614,
      tolerance,
    },
    { name: "mean S_vv − 1", measured: velocity / SPECTRA.velocity - 1, expected: -0.009674, tolerance },
  ];
}

async function figure(runtime: Runtime): Promise<Comparison[]> {
  const spectrum = await exactSpectra(runtime, "two-sample", 1);
  const least = -largestOf(spectrum("density").subarray(1), (value) => -value) / SPECTRA.density;
  return [...figureRows(spectrum, 1e-6), { name: "least S_ρρ", measured: least, expected: 0.930149, tolerance: 1e-6 }];
}

async function convergence(runtime: Runtime): Promise<Comparison[]> {
  const table = [
    ["two-sample", 2, -0.004818],
    ["two-sample", 4, -0.000608],
    ["second-order", 1, -0.031935],
    ["second-order", 2, -0.003779],
    ["second-order", 4, -0.000438],
  ] as const;
  const rows: Comparison[] = [];
  for (const [weights, divisor, expected] of table) {
    const measured =
      meanOverModes(modes, (await exactSpectra(runtime, weights, 1 / divisor))("density")) / SPECTRA.density - 1;
    rows.push({ name: `${weights} weights, Δt/${divisor}, mean S_ρρ − 1`, measured, expected, tolerance: 1e-6 });
  }
  return rows;
}

async function sampled(runtime: Runtime): Promise<Comparison[]> {
  const scenario = figureScenario(30, "two-sample", 1, 8000, {
    every: 4,
    skip: 400,
    structureFactors: ["density", ...VELOCITIES],
  });
  const spectra = await afterRun(scenario, runtime, (simulation) => simulation.spectra());
  return figureRows((name) => spectra[name].data, 1e-3);
}

/** Mode (1, 1, 1) of 15³ cells is the paper's (2, 2, 2) of 30³. Its mirror images differ only in their Doppler shift. */
async function dynamic(runtime: Runtime): Promise<Comparison[]> {
  const mirrored = [-1, 0, 1, 2].map((flipped) => FLOW.map((_, axis) => (axis === flipped ? -1 : 1)));
  const fields = ["density", "vortical_0", "vortical_1"];
  const scenario = figureScenario(15, "two-sample", 1, 300_000, {
    every: 6,
    dynamic: { fields, modes: mirrored, window: 1024, fit: ["arma", "lorentzian", "lorentzian"] },
  });
  const summary = await afterRun(scenario, runtime, (_, summary) => summary);
  const wavenumber = (Math.sqrt(3) * 2 * Math.sin(Math.PI / 15)) / SIDE;
  const doppler = (mode: number[]): number => (dot(FLOW, mode) * Math.sin((2 * Math.PI) / 15)) / SIDE;
  const fitted = (name: string, field: string): number[] =>
    mirrored.map((mode) => scalarOf(summary, `${name}_${field}_${mode.join("_")}`).value);
  const vortical = fields.slice(1).flatMap((field) => fitted("damping", field));
  const damping = (((4 / 3) * SHEAR + BULK) * wavenumber ** 2) / 2;
  return [
    within(0.05, "Brillouin peak, position", mean(fitted("frequency", "density")), SOUND_SPEED * wavenumber),
    within(0.05, "Brillouin peak, half width", mean(fitted("damping", "density")), damping),
    within(0.05, "vortical peak, position", fitted("shift", "vortical_0")[0], doppler(mirrored[0])),
    within(0.05, "vortical peak, half width", mean(vortical), SHEAR * wavenumber ** 2),
  ];
}

const source = `${PAPER}, Figs. 3 and 4; values from the scheme's symbols`;

export const isothermalCases: ValidationCase[] = [
  { name: "Isothermal balance L C + C Lᵀ + K Kᵀ", source: `${PAPER}, section 3.2`, run: balance },
  { name: "Isothermal conservation", source: "Flux form", run: conservation },
  { name: "Isothermal Fig. 4, exact", source, run: figure },
  { name: "Isothermal Figs. 3 and 4, exact", source, slow: true, run: convergence },
  { name: "Isothermal Fig. 4, sampled", source, slow: true, run: sampled },
  { name: "Isothermal Fig. 5", source: `${PAPER}, section 4.2.1`, slow: true, run: dynamic },
];

// Steady states between unlike walls, and the long-range correlations about them.
import { exactCovariance, type ExactCovariance, type FieldData } from "../../index.js";
import { writeNpz } from "../../io/npz.js";
import type { Runtime } from "../../runtime/runtime.js";
import type { Comparison, ValidationCase } from "../case.js";
import { afterRun, curveOf, mean, within } from "../common.js";
import { cube, gasScenario, NEON, NEON_KRYPTON, PAPER, QUIET, WIDER_ARGON } from "./gases.js";
import { propertiesOf } from "./transport.js";

const [CELLS, SIDE, CHOSEN] = [128, 3e-6, 31];
const CELL_VOLUME = SIDE ** 3;
const LABELLED_NEON = { spheres: [NEON, NEON], density: 8.17e-4, temperature: 300 };

function labelledScenario(low: number, high: number, tables: object = {}): object {
  const wall = (fraction: number): object => ({ temperature: 300, massFractions: [fraction, 1 - fraction] });
  const profile = `${low} + ${high - low} * x / Lx`;
  return gasScenario(LABELLED_NEON, [CELLS], cube(SIDE), 1e-12, {
    boundaries: { xLow: wall(low), xHigh: wall(high) },
    initial: { massFractions: [profile, `1 - (${profile})`] },
    ...tables,
  });
}

const withChosen = (exact: ExactCovariance, a: string, b: string, cell: number): number =>
  CELL_VOLUME * exact.covariance(a, [CHOSEN], b, [cell]);

async function labelledEquilibrium(runtime: Runtime): Promise<Comparison[]> {
  const exact = await exactCovariance(labelledScenario(0.5, 0.5), { runtime });
  const at = (cell: number): number => withChosen(exact, "partial_density_0", "partial_density_0", cell);
  return [within(1e-4, "same cell", at(CHOSEN), 1.3635e-26), within(1e-4, "cell 63", at(63), -5.3471e-29)];
}

async function labelledSampled(runtime: Runtime): Promise<Comparison[]> {
  const scenario = labelledScenario(0.5, 0.5, {
    time: { step: 1e-12, steps: 2_000_000 },
    noise: { initial: 1 },
    analysis: { every: 10, correlations: { axis: "x", cell: CHOSEN, fields: ["partial_density_0"] } },
  });
  const { value } = await afterRun(scenario, runtime, (_, summary) =>
    curveOf(summary, "correlation_partial_density_0"),
  );
  return [within(0.02, "same cell", CELL_VOLUME * value[CHOSEN], 1.3635e-26)];
}

const OTHER_CELLS = [15, 30, 32, 63, 95];

async function labelledGradient(runtime: Runtime): Promise<Comparison[]> {
  // The values are the limit of short steps; at the paper's step the chosen cell's neighbours are 4e-31 from it.
  const exact = await exactCovariance(labelledScenario(0.1, 0.9, { time: { step: 2.5e-13, steps: 0 } }), { runtime });
  const table = {
    partial_density_0: [5.99e-30, 2.64e-30, 1.59e-30, -2.706e-29, -6.023e-29],
    partial_density_1: [-6.11e-29, -3.421e-29, -1.316e-29, 2.62e-30, -4.63e-29],
  };
  return [
    within(
      1e-3,
      "partial_density_0, same cell",
      withChosen(exact, "partial_density_0", "partial_density_0", CHOSEN),
      8.1293e-27,
    ),
    ...Object.entries(table).flatMap(([name, values]) =>
      OTHER_CELLS.map((cell, index) => ({
        name: `${name} with partial_density_0 in cell ${cell}`,
        measured: withChosen(exact, name, "partial_density_0", cell),
        expected: values[index],
        tolerance: 2e-31,
      })),
    ),
  ];
}

function soretScenario(step: number, steps: number, tables: object = {}): object {
  const boundaries = { xLow: { temperature: 273 }, xHigh: { temperature: 519 } };
  return gasScenario(NEON_KRYPTON, [CELLS], cube(SIDE), step, {
    boundaries,
    time: { step, steps },
    noise: QUIET,
    ...tables,
  });
}

/** The fields at a late time. The step can lengthen once the pressure has risen. */
function settledFields(runtime: Runtime, time: number, tables?: object): Promise<Record<string, FieldData>> {
  return afterRun(soretScenario(3.2e-12, 20_000, tables), runtime, (simulation) => {
    const step = 0.97 * simulation.summary().diagnostics.largestStableStep;
    simulation.update({ time: { step } });
    simulation.step(Math.ceil((time - simulation.time) / step));
    return Object.fromEntries(simulation.fieldNames.map((name) => [name, simulation.field(name)]));
  });
}

/** The slowest mode decays at Đπ²/L², which is 2e7 a second. */
async function soretSteadyState(runtime: Runtime): Promise<Comparison[]> {
  const fields = await settledFields(runtime, 5e-7);
  const [pressure, temperature, neon] = ["pressure", "temperature", "mass_fraction_0"].map((name) => fields[name].data);
  const expected = [
    [0, 0.440403, 274.2557],
    [63, 0.511475, 408.7994],
    [127, 0.55579, 518.2119],
  ];
  const wall = { ...NEON_KRYPTON, temperature: 273 };
  const { conductivity } = await propertiesOf(wall, runtime, [neon[0], 1 - neon[0]]);
  return [
    within(1e-4, "p", mean(pressure), 1.454582e6),
    within(1e-4, "Q", (-conductivity * (temperature[0] - 273)) / (SIDE / 2), -2.312122e9),
    ...expected.flatMap(([cell, fraction, heat]) => [
      within(1e-4, `Y in cell ${cell}`, neon[cell], fraction),
      within(1e-4, `T in cell ${cell}`, temperature[cell], heat),
    ]),
  ];
}

async function withoutSoret(runtime: Runtime): Promise<Comparison[]> {
  const fluid = { density: NEON_KRYPTON.density, temperature: NEON_KRYPTON.temperature, thermodiffusion: false };
  const neon = (await settledFields(runtime, 1e-6, { fluid })).mass_fraction_0.data;
  return [within(1e-4, "Y in cell 0", neon[0], 0.5)];
}

async function soretCorrelations(runtime: Runtime): Promise<Comparison[]> {
  const steady = writeNpz(await settledFields(runtime, 2e-6));
  const from = { file: "steady.npz" };
  const initial = { density: from, temperature: from, massFractions: [from, from] };
  const exact = await exactCovariance(soretScenario(5e-13, 0, { initial, noise: {} }), {
    runtime,
    files: { [from.file]: steady },
  });
  const table = {
    temperature: [6.528e-18, 1.0017e-17, 1.0001e-17, 5.4e-18, 4.11e-18],
    partial_density_0: [-2.73e-28, -2.42e-28, -2.394e-28, -2.065e-28, -1.741e-28],
  };
  return [
    within(0.01, "temperature, same cell", withChosen(exact, "temperature", "temperature", CHOSEN), 2.6153e-15),
    ...Object.entries(table).flatMap(([name, values]) =>
      OTHER_CELLS.map((cell, index) =>
        within(0.01, `${name}, cell ${cell}`, withChosen(exact, name, name, cell), values[index]),
      ),
    ),
  ];
}

/** On a quarter of the paper's 256 cells between the walls, so with four times its gradient. */
async function giantFluctuations(runtime: Runtime): Promise<Comparison[]> {
  const [cells, side, modes] = [[64, 32], 1.252e-5, [4, 8]];
  const wall = (fraction: number): object => ({ temperature: 273, massFractions: [fraction, 1 - fraction] });
  const scenario = gasScenario(
    { spheres: [WIDER_ARGON, WIDER_ARGON], density: 1.78e-3, temperature: 273 },
    cells,
    cube(side),
    1e-10,
    {
      boundaries: { xLow: wall(0.25), xHigh: wall(0.75) },
      initial: { massFractions: ["0.25 + 0.5 * x / Lx", "0.75 - 0.5 * x / Lx"] },
    },
  );
  const exact = await exactCovariance(scenario, { runtime, modes: modes.map((m) => [0, m]) });
  return modes.map((m) => {
    const wavenumber = (2 / side) * Math.sin((Math.PI * m) / cells[1]);
    return within(
      0.15,
      `S of Y with v_x, m = ${m}`,
      exact.structureFactor("mass_fraction_0", "velocity_x", [0, m]).real,
      (-4 * 1.28422e-8) / wavenumber ** 2,
    );
  });
}

const [labelled, soret] = ["B", "C"].map((part) => `${PAPER}, section IV ${part}; values from the discrete equations`);

export const gradientCases: ValidationCase[] = [
  { name: "Soret steady state", source: soret, run: soretSteadyState },
  { name: "Steady state without the Soret effect", source: soret, slow: true, run: withoutSoret },
  { name: "Soret correlations with cell 31", source: soret, slow: true, run: soretCorrelations },
  { name: "Labelled neon at equilibrium, exact", source: labelled, slow: true, run: labelledEquilibrium },
  { name: "Labelled neon at equilibrium, sampled", source: labelled, slow: true, run: labelledSampled },
  { name: "Labelled neon under a gradient, with cell 31", source: labelled, slow: true, run: labelledGradient },
  { name: "Giant fluctuations in argon", source: `${PAPER}, eq. 33`, slow: true, run: giantFluctuations },
];

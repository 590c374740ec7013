import { createSimulation, exactCovariance } from "../../index.js";
import type { Runtime } from "../../runtime/runtime.js";
import { using, type Comparison, type ValidationCase } from "../case.js";
import { afterRun, mean, modesOf, within } from "../common.js";
import {
  changed,
  convergenceOrders,
  DONEV,
  flatSpectra,
  largestSum,
  midpointDecay,
  NON_IDEAL,
  sidesOf,
  TERNARY_FRACTIONS,
  waveResponse,
} from "../liquids/mixtures.js";
import { CHARGES_PER_MASS, diluteSalt, NEUTRAL_TERNARY } from "./liquids.js";

const ELECTRONEUTRAL = { scheme: { electrolyte: "electroneutral" } };
const VARIANTS = [
  { name: "ideal", changes: {}, diffusivity: 0.60114504, spectra: [0.0448, -0.0616, 0.0847, 0.0168, -0.0231, 0.0063] },
  { name: "non-ideal", changes: NON_IDEAL, diffusivity: 1.028626, spectra: [0.0261818, -0.036, 0.0495] },
];
const KINDS_OF_SIDE = Object.entries(sidesOf(TERNARY_FRACTIONS));
const PAIRS = [
  [0, 0],
  [0, 1],
  [1, 1],
  [0, 2],
  [1, 2],
  [2, 2],
];

async function decay(runtime: Runtime): Promise<Comparison[]> {
  const rows: Comparison[] = [];
  for (const { name, changes, diffusivity } of VARIANTS) {
    const { response, scale } = await waveResponse(
      changed(NEUTRAL_TERNARY, changes),
      { spacing: 0.8, step: 0.11 },
      [[1, -11 / 8, 3 / 8]],
      runtime,
    );
    rows.push({
      name: `${name}, D`,
      measured: midpointDecay(response[0][0]) / scale,
      expected: diffusivity,
      tolerance: 1e-6,
    });
  }
  return rows;
}

function equilibrium(
  measure: (scenario: object, pairs: number[][], runtime: Runtime) => Promise<number[]>,
  kinds = KINDS_OF_SIDE,
): ValidationCase["run"] {
  return async (runtime) => {
    const rows: Comparison[] = [];
    for (const [kind, sides] of kinds) {
      for (const { name, changes, spectra } of VARIANTS) {
        const pairs = PAIRS.slice(0, spectra.length);
        const measured = await measure(changed(NEUTRAL_TERNARY, changes, sides), pairs, runtime);
        rows.push(
          ...pairs.map(([i, j], index) =>
            within(0.01, `${kind}, ${name}, S${i + 1}${j + 1}`, measured[index], spectra[index]),
          ),
        );
      }
    }
    return rows;
  };
}

async function exactSpectra(scenario: object, pairs: number[][], runtime: Runtime): Promise<number[]> {
  const cells = [4, 5];
  const small = changed(scenario, { grid: { cells, size: cells }, scheme: { flow: false, tolerance: 1e-14 } });
  const exact = await exactCovariance(small, { runtime });
  return pairs.map(([i, j]) =>
    mean(modesOf(cells).map((mode) => exact.structureFactor(`mass_fraction_${i}`, `mass_fraction_${j}`, mode).real)),
  );
}

async function neutrality(runtime: Runtime): Promise<Comparison[]> {
  const ions = CHARGES_PER_MASS.reduce((sum, z, s) => sum + Math.abs(z) * TERNARY_FRACTIONS[s], 0);
  const rows: Comparison[] = [];
  for (const [kind, advection, steps] of [
    ["periodic", "centred", 10_000],
    ["reservoirs", "bds", 300],
  ] as const) {
    const settings = {
      grid: { cells: [5, 4], size: [5, 4] },
      noise: { momentum: 1 },
      fluid: { permittivity: 0.1 },
      scheme: { advection },
    };
    await using(
      createSimulation(changed(NEUTRAL_TERNARY, sidesOf(TERNARY_FRACTIONS)[kind], settings), { runtime }),
      (simulation) => {
        const row = (name: string): Comparison => ({
          name: `${kind}, ${advection}, ${name}`,
          measured: largestSum(simulation, CHARGES_PER_MASS) / ions,
          expected: 0,
          tolerance: 1e-9,
        });
        simulation.step(steps);
        rows.push(row(`largest charge after ${steps} noisy steps`));
        for (const [s, sign] of [
          [0, 1],
          [2, -1],
        ]) {
          const name = `mass_fraction_${s}`;
          simulation.setField(
            name,
            simulation.field(name).data.map((w, cell) => w + sign * 3e-7 * Math.cos((2 * Math.PI * cell) / 5)),
          );
        }
        simulation.step(1, { noise: {} });
        rows.push(row("a step after a seed of 10⁻⁶"));
      },
    );
  }
  return rows;
}

const IONS = {
  Na: { molecularMass: 2.3, valence: 1, diffusivity: 1.33 },
  Cl: { molecularMass: 3.5, valence: -1, diffusivity: 2.03 },
  H: { molecularMass: 0.1, valence: 1, diffusivity: 9.35 },
  OH: { molecularMass: 1.7, valence: -1, diffusivity: 5.33 },
};

async function ambipolar(runtime: Runtime): Promise<Comparison[]> {
  const rows: Comparison[] = [];
  for (const [cation, anion, expected] of [
    ["H", "Cl", 3.33576],
    ["Na", "OH", 2.1288],
    ["Na", "Cl", 1.60708],
  ] as const) {
    const ratio = IONS[anion].molecularMass / IONS[cation].molecularMass;
    const salt = diluteSalt(IONS[cation], IONS[anion], 1e-6 / ratio, ELECTRONEUTRAL);
    const { response, scale } = await waveResponse(
      salt,
      { spacing: 1.1, step: 0.04 },
      [[1, ratio, -1 - ratio]],
      runtime,
    );
    const printed = await afterRun(salt, runtime, (_, { diagnostics }) => diagnostics.ambipolarDiffusivity_0_1);
    rows.push(
      within(1e-4, `${cation}${anion}, from a wave`, midpointDecay(response[0][0]) / scale, expected),
      within(1e-5, `${cation}${anion}, as printed`, printed, expected),
    );
  }
  return rows;
}

function liquidJunction(runtime: Runtime): Promise<Comparison[]> {
  const [cells, low] = [64, 1e-7];
  const scenario = diluteSalt(IONS.H, IONS.Cl, `${low} * (1 + x / Lx)`, {
    grid: { cells: [cells], size: [cells] },
    boundaries: {
      xLow: { massFractions: [low, "neutral", "rest"] },
      xHigh: { massFractions: [2 * low, "neutral", "rest"] },
    },
    scheme: { ...ELECTRONEUTRAL.scheme, flow: false },
    time: { step: 0.05, steps: 1000 },
  });
  return afterRun(scenario, runtime, (simulation) => {
    const [potential, w] = ["potential", "mass_fraction_0"].map((name) => simulation.field(name).data);
    const line = (cell: number): number => low * (1 + (cell + 0.5) / cells);
    const drop = (potential[cells - 1] - potential[0]) / (0.9 * Math.log(line(cells - 1) / line(0)));
    return [
      within(1e-3, "ΔΦ over (k_BT/e) ln(w_b/w_a)", drop, -0.643234),
      {
        name: "largest departure from a straight profile",
        measured: Math.max(...w.map((value, cell) => Math.abs(value / line(cell) - 1))),
        expected: 0,
        tolerance: 1e-3,
      },
    ];
  });
}

function smoothFront(runtime: Runtime): Promise<Comparison[]> {
  const scenarioAt = (cells: number): object => ({
    model: "mixture",
    grid: { cells: [cells, cells], size: [1, 1] },
    fluid: { density: 1.3, viscosity: 0.02, temperature: 0.9, permittivity: 0.003 },
    species: [
      { molecularMass: 2.3, valence: 1, diffusivity: 0.003 },
      { molecularMass: 0.4, valence: 1, diffusivity: 0.009 },
      { molecularMass: 3.5, valence: -2, diffusivity: 0.004 },
      { molecularMass: 1.8, diffusivity: 0.005 },
    ],
    boundaries: { y: { velocity: "free-slip" } },
    initial: {
      massFractions: [
        "0.05 + 0.03 * tanh(2 * cos(pi * y) + 0.5 * sin(2 * pi * x))",
        "0.01 - 0.005 * cos(2 * pi * x) * cos(pi * y)",
        "neutral",
        "rest",
      ],
      velocity: ["0.1 * sin(2 * pi * x) * cos(pi * y)", "-0.2 * cos(2 * pi * x) * sin(pi * y)"],
    },
    noise: { momentum: 0, mass: 0 },
    time: { step: 0.4 / cells, steps: cells / 2 },
    ...ELECTRONEUTRAL,
  });
  return convergenceOrders(scenarioAt, ["mass_fraction_0", "potential", "velocity_y"], runtime);
}

export const electroneutralCases: ValidationCase[] = [
  { name: "Electroneutral wave", source: `${DONEV}, equation 18`, run: decay },
  {
    name: "Electroneutral equilibrium, exact covariance",
    source: `${DONEV}, equation 31`,
    run: equilibrium(exactSpectra),
  },
  ...KINDS_OF_SIDE.map(([kind, sides]) => ({
    name: `Electroneutral equilibrium, sampled on 32², ${kind}`,
    source: `${DONEV}, equation 31`,
    slow: true,
    run: equilibrium((scenario, pairs, runtime) => flatSpectra(scenario, 4000, pairs, runtime), [[kind, sides]]),
  })),
  { name: "Neutrality", source: `${DONEV}, equation 33`, run: neutrality },
  { name: "Ambipolar diffusion", source: `${DONEV}, equation 24`, run: ambipolar },
  { name: "HCl between reservoirs", source: `${DONEV}, equation 22`, run: liquidJunction },
  { name: "A smooth electroneutral front", source: `${DONEV}, section III B`, run: smoothFront },
];

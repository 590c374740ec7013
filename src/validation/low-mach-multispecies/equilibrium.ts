// The ternary mixture of Kim et al. (2018), with pure densities that make ρ = 3.
import { exactCovariance } from "../../index.js";
import { dot } from "../../numerics/dense.js";
import type { Runtime } from "../../runtime/runtime.js";
import { largestOf, type Comparison, type ValidationCase } from "../case.js";
import { afterRun, modesOf } from "../common.js";
import { changed } from "../liquids/mixtures.js";
import { sampledRow, symbolOf, trapezoidalVariance, vanishing } from "../low-mach/common.js";

const [CELLS, SIZE, DEPTH, STEP] = [[6, 5], [5.4, 6], 1e9, 0.1];
const [DENSITY, PURE, DIFFUSIVITY, TEMPERATURE] = [3, [2, 3, 27 / 7], 0.7, 1];
/** ρS₀ over the first two species (Donev et al. 2019, equation 27). */
const SPREAD = [
  [0.21, -0.0525],
  [-0.0525, 0.485625],
];
/** δρ = −ρ² Σ δw_s/ρ̄_s, over the same two. */
const OF_DENSITY = [0, 1].map((s) => DENSITY ** 2 * (1 / PURE[2] - 1 / PURE[s]));
const DENSITY_SPECTRUM =
  dot(
    OF_DENSITY,
    SPREAD.map((row) => dot(row, OF_DENSITY)),
  ) / DENSITY;

/** With one Đ for all pairs, every mode of the composition decays at one rate. */
export const TERNARY = {
  model: "low-mach",
  grid: { cells: CELLS, size: SIZE, depth: DEPTH },
  fluid: { viscosity: 9, temperature: TEMPERATURE },
  species: PURE.map((density, s) => ({ density, molecularMass: s + 1 })),
  diffusion: { coefficients: DIFFUSIVITY },
  initial: { massFractions: [0.2, 0.35, 0.45] },
  time: { step: STEP, steps: 0 },
};

export const IONS = {
  fluid: { permittivity: 10 },
  species: TERNARY.species.map((species, s) => ({ ...species, charge: [2, 2, -5][s] })),
};

const factorAt = (squared: number): number => trapezoidalVariance(DIFFUSIVITY * squared * STEP);

type Spectra = [a: string, b: string, expected: (wavenumberSquared: number) => number][];

const NEUTRAL: Spectra = [
  ...[
    [0, 0],
    [0, 1],
    [1, 1],
  ].map(([i, j]): Spectra[number] => [
    `mass_fraction_${i}`,
    `mass_fraction_${j}`,
    (squared) => (factorAt(squared) * SPREAD[i][j]) / DENSITY,
  ]),
  ["density", "density", (squared) => factorAt(squared) * DENSITY_SPECTRUM],
  ["vortical_0", "vortical_0", () => TEMPERATURE / DENSITY],
];
/** ρ² zᵀS₀z, with zᵀS₀z = 1.75, and λ_D⁻². */
const CHARGE_SPREAD = 1.75 * DENSITY ** 2;
const SCREENING = CHARGE_SPREAD / (IONS.fluid.permittivity * TEMPERATURE);
const CHARGED: Spectra = [
  [
    "charge_density",
    "charge_density",
    (squared) => (factorAt(squared + SCREENING) * CHARGE_SPREAD * squared) / (squared + SCREENING),
  ],
];
const ELECTRONEUTRAL: Spectra = [["mass_fraction_0", "mass_fraction_0", (squared) => factorAt(squared) * 0.0448]];

async function exact(runtime: Runtime): Promise<Comparison[]> {
  const forms: [string, object, Spectra][] = [
    ["neutral", {}, NEUTRAL],
    ["charged", IONS, CHARGED],
    ["electroneutral", { ...IONS, scheme: { electrolyte: "electroneutral" } }, ELECTRONEUTRAL],
  ];
  const rows: Comparison[] = [];
  for (const [form, tables, spectra] of forms) {
    const modes = modesOf(CELLS);
    const found = await exactCovariance(changed(TERNARY, tables, { scheme: { tolerance: 1e-13 } }), { runtime, modes });
    for (const [a, b, expected] of spectra) {
      const error = (mode: number[]): number =>
        Math.abs(found.structureFactor(a, b, mode).real / expected(symbolOf(mode, CELLS, SIZE)) - 1);
      rows.push(vanishing(`${form}, largest relative error of ${a} with ${b}`, largestOf(modes, error), 1e-6));
    }
  }
  return rows;
}

async function sampled(runtime: Runtime): Promise<Comparison[]> {
  const rows: Comparison[] = [];
  for (const [tables, spectra] of [
    [{}, NEUTRAL],
    [IONS, CHARGED],
  ] as const) {
    const scenario = changed(TERNARY, tables, { time: { steps: 15_000 }, analysis: { every: 5, skip: 200 } });
    const observables = await afterRun(scenario, runtime, (_, summary) => summary.observables);
    for (const [name, , expected] of spectra.filter(([a, b]) => a === b && `variance_${a}` in observables)) {
      const sum = modesOf(CELLS).reduce((total, mode) => total + expected(symbolOf(mode, CELLS, SIZE)), 0);
      rows.push(sampledRow(`variance of ${name}`, observables[`variance_${name}`], sum / (SIZE[0] * SIZE[1] * DEPTH)));
    }
  }
  return rows;
}

const source = "Donev et al. 2019, eqs. 27, 30 and 31, times the trapezoidal rule's factor";

export const equilibriumCases: ValidationCase[] = [
  { name: "Equilibrium, exact", source, run: exact },
  { name: "Equilibrium, sampled", source, slow: true, run: sampled },
];

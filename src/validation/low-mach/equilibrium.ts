import type { ScalarObservable } from "../../analysis/observable.js";
import { exactCovariance } from "../../index.js";
import type { Runtime } from "../../runtime/runtime.js";
import { largestOf, type Comparison, type ValidationCase } from "../case.js";
import { afterRun, mean, modesOf, within } from "../common.js";
import { changed } from "../liquids/mixtures.js";
import { PAPER, sampledRow, symbolOf, trapezoidalVariance, vanishing } from "./common.js";

const [CELLS, SIZE, DEPTH, STEP] = [[6, 5], [5.4, 6], 1e9, 0.3];
const [C, PURE, MASSES] = [0.35, [1.2, 2.9], [0.7, 1.9]];
const [VISCOSITY, DIFFUSIVITY, TEMPERATURE] = [0.8, 0.55, 1.4];
const DENSITY = 1 / (C / PURE[0] + (1 - C) / PURE[1]);
const FRACTION_SPECTRUM = (C * (1 - C) * (C * MASSES[1] + (1 - C) * MASSES[0])) / DENSITY;

/** Each quantity's spectrum (equation A-1), and the diffusivity that damps it. */
const SPECTRA = {
  mass_fraction_0: [FRACTION_SPECTRUM, DIFFUSIVITY],
  density: [(DENSITY ** 2 * (1 / PURE[1] - 1 / PURE[0])) ** 2 * FRACTION_SPECTRUM, DIFFUSIVITY],
  vortical_0: [TEMPERATURE / DENSITY, VISCOSITY / DENSITY],
};

const UNIFORM = {
  model: "low-mach",
  grid: { cells: CELLS, size: SIZE, depth: DEPTH },
  fluid: { viscosity: VISCOSITY, temperature: TEMPERATURE },
  species: PURE.map((density, s) => ({ density, molecularMass: MASSES[s] })),
  diffusion: { diffusivity: DIFFUSIVITY },
  initial: { massFractions: [C, "rest"] },
  time: { step: STEP, steps: 0 },
  scheme: { integrator: "midpoint" },
};

function thirdOrderVariance(z: number): number {
  const [r2, r3] = [Math.SQRT2, Math.sqrt(3)];
  const passed = [(1 - z) ** 2 / 6, (1 - z) / 6, 2 / 3];
  const second = [(2 * r2 + r3) / 5, (3 * r3 - 4 * r2) / 5, (r2 - 2 * r3) / 10];
  const [a, b] = [passed, passed.map((share, stage) => share * second[stage])].map((terms) => 3 * mean(terms));
  return (2 * z * (a * a + b * b)) / (1 - (1 - z + z ** 2 / 2 - z ** 3 / 6) ** 2);
}

/** The factor on the variance of a mode with z = λΔt (Delong et al. 2013). */
const VARIANCE_FACTORS: Record<string, (z: number) => number> = {
  euler: (z) => 2 / (2 - z),
  trapezoidal: trapezoidalVariance,
  midpoint: (z) => (4 * (z * z - 2 * z + 2)) / ((2 - z) * (z * z - 2 * z + 4)),
  "runge-kutta-3": thirdOrderVariance,
};

function expectedAt(quantity: keyof typeof SPECTRA, integrator: string, mode: number[]): number {
  const [spectrum, diffusivity] = SPECTRA[quantity];
  return spectrum * VARIANCE_FACTORS[integrator](diffusivity * symbolOf(mode, CELLS, SIZE) * STEP);
}

async function exact(runtime: Runtime): Promise<Comparison[]> {
  const rows: Comparison[] = [];
  for (const integrator of Object.keys(VARIANCE_FACTORS)) {
    const modes = modesOf(CELLS);
    const found = await exactCovariance(changed(UNIFORM, { scheme: { integrator, tolerance: 1e-13 } }), {
      runtime,
      modes,
    });
    for (const name of ["mass_fraction_0", "density", "vortical_0"] as const) {
      const error = (mode: number[]): number =>
        Math.abs(found.structureFactor(name, name, mode).real / expectedAt(name, integrator, mode) - 1);
      rows.push(vanishing(`${integrator}, largest relative error of ${name}`, largestOf(modes, error), 1e-6));
    }
  }
  return rows;
}

function sampled(runtime: Runtime): Promise<Comparison[]> {
  const tables = { time: { steps: 20_000 }, analysis: { every: 3, skip: 100, structureFactors: ["vortical_0"] } };
  const overModes = (name: keyof typeof SPECTRA): number =>
    modesOf(CELLS).reduce((sum, mode) => sum + expectedAt(name, "midpoint", mode), 0) / (SIZE[0] * SIZE[1] * DEPTH);
  return afterRun(changed(UNIFORM, tables), runtime, (simulation, { observables }) => {
    const { vortical_0: vortical, vortical_0_error: error } = simulation.spectra();
    return [
      sampledRow("variance of c", observables.variance_mass_fraction_0, overModes("mass_fraction_0")),
      sampledRow("variance of ρ", observables.variance_density, overModes("density")),
      ...[1, 2, 3].map((m) =>
        sampledRow(
          `vortical mode (${m}, 0)`,
          { value: vortical.data[m], error: error.data[m] },
          expectedAt("vortical_0", "midpoint", [m, 0]),
        ),
      ),
    ];
  });
}

function dynamic(runtime: Runtime): Promise<Comparison[]> {
  const modes = [
    [1, 0],
    [0, 1],
    [1, 1],
    [1, -1],
  ];
  const analysis = {
    every: 1,
    skip: 100,
    dynamic: { fields: ["density", "vortical_0"], modes, window: 256, fit: "lorentzian" },
  };
  return afterRun(changed(UNIFORM, { time: { step: 0.2, steps: 50_000 }, analysis }), runtime, (_, { observables }) => {
    const fitted = (name: string): number =>
      mean(modes.map((mode) => (observables[`diffusivity_${name}_${mode.join("_")}`] as ScalarObservable).value));
    return [
      within(0.05, "χ from the width of S_ρρ", fitted("density"), DIFFUSIVITY),
      within(0.05, "ν from the width of the vortical spectrum", fitted("vortical_0"), VISCOSITY / DENSITY),
    ];
  });
}

const source = `${PAPER}, eq. A-1, times each integrator's factor`;

export const equilibriumCases: ValidationCase[] = [
  { name: "Equilibrium, exact", source, run: exact },
  { name: "Equilibrium, sampled", source, slow: true, run: sampled },
  { name: "Dynamic spectra", source: `${PAPER}, section II B`, slow: true, run: dynamic },
];

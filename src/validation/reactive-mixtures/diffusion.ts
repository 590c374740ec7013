import { exactCovariance } from "../../index.js";
import { matrixOf, type Matrix } from "../../numerics/dense.js";
import type { Runtime } from "../../runtime/runtime.js";
import { largestOf, type Comparison, type ValidationCase } from "../case.js";
import { modesOf } from "../common.js";
import {
  changed,
  eigenvalues,
  flatSpectra,
  KIM,
  midpointDecay,
  NON_IDEAL,
  sidesOf,
  TERNARY,
  TERNARY_FRACTIONS,
  waveResponse,
  withModel,
} from "../liquids/mixtures.js";

const SMALL = { grid: { cells: [3, 2], size: [3, 2] }, fluid: { density: 1.7 } };

/** Wχ as the kernels find it. */
function mobilityAt(massFractions: number[], runtime: Runtime): Promise<Matrix> {
  return withModel(
    changed(TERNARY, SMALL, { initial: { massFractions } }),
    runtime,
    ({ fluxes, massFractions: fields }) => {
      fluxes.evaluate(fields, { time: 0 });
      return matrixOf(3, 3, (i, j) => fluxes.cells.mobility(i, j).read()[0] / SMALL.fluid.density);
    },
  );
}

async function diffusionMatrix(runtime: Runtime): Promise<Comparison[]> {
  const mobility = await mobilityAt(TERNARY_FRACTIONS, runtime);
  const upper = [[2.07971591, 0.32573864, -1.17767045], [1.97232955, -1.67880682], [1.82914773]];
  return upper.flatMap((row, i) =>
    row.map((expected, offset) => ({
      name: `χ${i + 1}${i + offset + 1}`,
      measured: mobility[i][i + offset] / TERNARY_FRACTIONS[i],
      expected,
      tolerance: 1e-8,
    })),
  );
}

async function vanishingSpecies(runtime: Runtime): Promise<Comparison[]> {
  const expected = [0.294, -0.196, -0.849333, -0.294, 0.196, -1.600667, 0, 0, 2.45];
  const rows: Comparison[] = [];
  for (const trace of [0, 1e-7]) {
    const mobility = (await mobilityAt([0.4, 0.6 - trace, trace], runtime)).flatMap((row) => [...row]);
    const measured = largestOf(expected.keys(), (index) => Math.abs(mobility[index] - expected[index]));
    // m̄ = 1/0.7 and m₃ = 3.
    rows.push({ name: `w₃ = ${trace}, D₃`, measured: mobility[8] / 2.1, expected: 7 / 6, tolerance: 1e-6 });
    rows.push({ name: `w₃ = ${trace}, largest error in Wχ`, measured, expected: 0, tolerance: 1e-6 });
  }
  return rows;
}

const VARIANTS = [
  { name: "ideal", changes: {}, diffusivities: [0.59771866, 1.19773588], spectra: [0.21, -0.0525, 0.485625] },
  {
    name: "non-ideal",
    changes: NON_IDEAL,
    diffusivities: [0.89720304, 1.70262173],
    spectra: [0.1662593, -0.0007253, 0.2796978],
  },
];
const PAIRS = [
  [0, 0],
  [0, 1],
  [1, 1],
];

async function fickianDecay(runtime: Runtime): Promise<Comparison[]> {
  const rows: Comparison[] = [];
  for (const { name, changes, diffusivities } of VARIANTS) {
    const directions = [
      [1, 0, -1],
      [0, 1, -1],
    ];
    const { response, scale } = await waveResponse(
      changed(TERNARY, changes),
      { spacing: 0.8, step: 0.11 },
      directions,
      runtime,
    );
    const measured = eigenvalues(response)
      .toReversed()
      .map((factor) => midpointDecay(factor) / scale);
    rows.push(
      ...diffusivities.map((expected, index) => ({
        name: `${name}, D${index + 1}`,
        measured: measured[index],
        expected,
        tolerance: 1e-6,
      })),
    );
  }
  return rows;
}

/** The tolerance is 1% of the diagonal. */
function spectrumRows(name: string, measured: number[], expected: number[]): Comparison[] {
  const diagonal = [expected[0], expected[2]];
  return PAIRS.map(([i, j], index) => ({
    name: `${name}, ρS${i + 1}${j + 1}`,
    measured: measured[index],
    expected: expected[index],
    tolerance: 0.01 * Math.sqrt(diagonal[i] * diagonal[j]),
  }));
}

function sampledEquilibrium(sides: object): ValidationCase["run"] {
  return async (runtime) => {
    const rows: Comparison[] = [];
    for (const { name, changes, spectra } of VARIANTS) {
      const measured = await flatSpectra(changed(TERNARY, changes, sides), 10_000, PAIRS, runtime);
      rows.push(...spectrumRows(name, measured, spectra));
    }
    return rows;
  };
}

async function exactEquilibrium(runtime: Runtime): Promise<Comparison[]> {
  const cells = [4, 5];
  const density = 3;
  const modes = modesOf(cells);
  const rows: Comparison[] = [];
  for (const [kind, sides] of Object.entries(sidesOf(TERNARY_FRACTIONS))) {
    for (const { name, changes, spectra } of VARIANTS) {
      const scenario = changed(TERNARY, changes, sides, { grid: { cells, size: [4.4, 4.5] }, fluid: { density } });
      const exact = await exactCovariance(scenario, { runtime });
      // The mode that strays furthest stands for all.
      const measured = PAIRS.map(([i, j], index) =>
        modes
          .map((mode) => density * exact.structureFactor(`mass_fraction_${i}`, `mass_fraction_${j}`, mode).real)
          .reduce((worst, value) =>
            Math.abs(value - spectra[index]) > Math.abs(worst - spectra[index]) ? value : worst,
          ),
      );
      rows.push(...spectrumRows(`${kind}, ${name}`, measured, spectra));
    }
  }
  return rows;
}

async function equipartition(runtime: Runtime): Promise<Comparison[]> {
  const cells = [4, 5];
  const rows: Comparison[] = [];
  for (const viscosity of [0.9, 900, "900 * exp(w0)"]) {
    const fluid = { density: 3, temperature: 1.3, viscosity };
    const exact = await exactCovariance(
      changed(TERNARY, { grid: { cells, size: [4.4, 4.5] }, fluid, scheme: { tolerance: 1e-14 } }),
      { runtime },
    );
    const error = (mode: number[]): number =>
      Math.abs((exact.structureFactor("vortical_0", "vortical_0", mode).real * 3) / 1.3 - 1);
    rows.push({
      name: `η = ${viscosity}, largest error in k_BT/ρ`,
      measured: largestOf(modesOf(cells), error),
      expected: 0,
      tolerance: 1e-6,
    });
  }
  return rows;
}

const THEORY = "Donev et al. 2019, equation 27";

export const diffusionCases: ValidationCase[] = [
  { name: "Diffusion matrix of a ternary mixture", source: `${KIM}, equation A4`, run: diffusionMatrix },
  { name: "A vanishing species", source: `${KIM}, equations 39 and 40`, run: vanishingSpecies },
  { name: "Decay of a sine wave", source: `${KIM}, equation 11`, run: fickianDecay },
  { name: "Equilibrium, exact covariance of the worst mode", source: THEORY, run: exactEquilibrium },
  { name: "Equilibrium of the velocity", source: `${KIM}, equation 31`, run: equipartition },
  ...Object.entries(sidesOf(TERNARY_FRACTIONS)).map(([kind, sides]) => ({
    name: `Equilibrium, sampled on 32², ${kind}`,
    source: THEORY,
    slow: true,
    run: sampledEquilibrium(sides),
  })),
];

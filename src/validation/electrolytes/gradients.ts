import { matrixProduct } from "../../numerics/dense.js";
import type { Runtime } from "../../runtime/runtime.js";
import type { Comparison, ValidationCase } from "../case.js";
import { within } from "../common.js";
import { changed, DONEV, eigenvalues, midpointDecay, waveResponse } from "../liquids/mixtures.js";
import { betweenReservoirs } from "../liquids/steady.js";

/** Two cations and an anion in a solvent, with their mass fractions times `dilution`. */
function threeIons(dilution: number): object {
  return {
    model: "mixture",
    grid: { cells: [64, 64], size: [64, 64], depth: 1e6 },
    fluid: { density: 1, viscosity: 1000, temperature: 1 },
    species: [1, 1, -1, 0].map((valence) => ({ molecularMass: 1, valence })),
    diffusion: { coefficients: [[1], [1, 1], [1, 0.5, 1.5]] },
    initial: { massFractions: [5e-3 * dilution, 5e-3 * dilution, "neutral", "rest"] },
    scheme: { electrolyte: "electroneutral", tolerance: 1e-14 },
    noise: { mass: 0 },
    time: { step: 0.05, steps: 0 },
  };
}

async function diffusionMatrix(runtime: Runtime): Promise<Comparison[]> {
  const directions = [
    [1, 0, 1, -2],
    [0, 1, 1, -2],
  ];
  const { response, scale } = await waveResponse(threeIons(1e-4), { spacing: 1, step: 0.05 }, directions, runtime);
  // Y = I − response + Y²/2, by iteration.
  const solve = (y: typeof response): typeof response => {
    const squared = matrixProduct(y, y);
    return response.map((row, i) => row.map((entry, j) => Number(i === j) - entry + squared[i][j] / 2));
  };
  const matrix = Array.from({ length: 20 })
    .reduce(
      solve,
      response.map((row) => row.map(() => 0)),
    )
    .flatMap((row) => [...row]);
  const rates = eigenvalues(response).map((factor) => midpointDecay(factor) / scale);
  return [
    ...[10 / 9, 2 / 9, 1 / 18, 11 / 18].map((expected, index) => ({
      name: `entry ${index + 1}`,
      measured: matrix[index] / scale,
      expected,
      tolerance: 1e-4,
    })),
    ...[1, -1].map((sign, index) =>
      within(1e-4, `eigenvalue ${index + 1}`, rates[index], (31 + sign * Math.sqrt(97)) / 36),
    ),
  ];
}

/** η k̃⁴ S/(k_BT h²) for S₁₁, S₂₂ and S₁₂. */
const SPECTRA: Record<number, number[]> = {
  1: [0.3772, 0.5625, -0.4543],
  2: [0.7654, 1.1409, -0.9217],
  4: [0.9751, 1.4532, -1.1742],
  8: [1.0794, 1.6086, -1.2999],
  16: [1.1285, 1.6817, -1.359],
};

async function giantFluctuations(runtime: Runtime): Promise<Comparison[]> {
  const between = (low: number, high: number): (number | string)[] => [low, high, "neutral", "rest"];
  const scenario = changed(threeIons(1), {
    boundaries: { yLow: { massFractions: between(4.5e-3, 5.5e-3) }, yHigh: { massFractions: between(5.5e-3, 4.5e-3) } },
    initial: { massFractions: ["4.5e-3 + 1e-3 * y / Ly", "5.5e-3 - 1e-3 * y / Ly", "neutral", "rest"] },
  });
  const modes = Object.keys(SPECTRA).map((n) => [Number(n), 0]);
  const { exact } = await betweenReservoirs(
    scenario,
    { cells: 64, size: 64, step: 0.25, steps: 15_000 },
    modes,
    runtime,
  );
  return modes.flatMap((mode) =>
    [
      [0, 0],
      [1, 1],
      [0, 1],
    ].map(([i, j], index) => {
      const scale = (1000 * (2 * Math.sin((Math.PI * mode[0]) / 64)) ** 4) / (1e-3 / 64) ** 2;
      const measured = scale * exact.structureFactor(`mass_fraction_${i}`, `mass_fraction_${j}`, mode).real;
      return within(0.03, `n = ${mode[0]}, S${i + 1}${j + 1}`, measured, SPECTRA[mode[0]][index]);
    }),
  );
}

export const gradientCases: ValidationCase[] = [
  { name: "Diffusion matrix of three dilute ions", source: `${DONEV}, section IV A`, run: diffusionMatrix },
  {
    name: "Giant fluctuations of three ions",
    source: `${DONEV}, section IV A; the Lyapunov equation of the grid equations`,
    slow: true,
    run: giantFluctuations,
  },
];

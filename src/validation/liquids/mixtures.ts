// The mixtures of Kim et al. (2018) and Donev et al. (2019), and ways to measure them.
import { ModeSet } from "../../analysis/wavevectors.js";
import { createSimulation, type FieldData, type Simulation } from "../../index.js";
import type { MixtureModel } from "../../models/mixture/model.js";
import { models } from "../../models/registry.js";
import { triple } from "../../numerics/block.js";
import { matrixOf, type Matrix } from "../../numerics/dense.js";
import type { Runtime } from "../../runtime/runtime.js";
import { startSimulation } from "../../simulation/create.js";
import { mergeScenario } from "../../simulation/plan.js";
import { using, type Comparison } from "../case.js";
import { afterRun, mean, meanOverModes } from "../common.js";

export const KIM = "Kim et al. 2018";
export const DONEV = "Donev et al. 2019";

export const NOISELESS = { momentum: 0, mass: 0, chemistry: 0 };
export const TERNARY_FRACTIONS = [0.2, 0.35, 0.45];
export const NON_IDEAL = {
  diffusion: {
    excessHessian: [
      [4, 1.5, 2.5],
      [1.5, 3, 0.5],
      [2.5, 0.5, 2],
    ],
  },
};

export function changed(scenario: object, ...changes: object[]): object {
  return changes.reduce((merged, change) => mergeScenario(merged, change) as object, scenario);
}

export const TERNARY = {
  model: "mixture",
  grid: { cells: [32, 32], size: [32, 32], depth: 1e6 },
  fluid: { density: 1, viscosity: 1, temperature: 1 },
  species: [1, 2, 3].map((molecularMass) => ({ molecularMass })),
  diffusion: { coefficients: [[0.5], [1, 1.5]] },
  initial: { massFractions: TERNARY_FRACTIONS },
  time: { step: 0.02, steps: 0 },
};

/** Periodic, or with a kind of side across y. */
export function sidesOf(massFractions: readonly number[]): Record<string, object> {
  return { periodic: {}, walls: { boundaries: { y: {} } }, reservoirs: { boundaries: { y: { massFractions } } } };
}

export function withModel<T>(scenario: object, runtime: Runtime, read: (model: MixtureModel) => T): Promise<T> {
  return using(startSimulation(models, scenario, { runtime }), ({ system }) => read(system.model as MixtureModel));
}

/** The factor by which the midpoint rule multiplies the equilibrium variance of a mode with z = λΔt. */
export function midpointVariance(z: number): number {
  return (z * (2 - 2 * z + z * z)) / (1 - (1 - z + (z * z) / 2) ** 2);
}

/** The z = λΔt of a mode that a step multiplies by 1 − z + z²/2. */
export function midpointDecay(factor: number): number {
  return 1 - Math.sqrt(2 * factor - 1);
}

/** Of a 2 × 2 matrix, the lesser first. */
export function eigenvalues([[a, b], [c, d]]: Matrix): number[] {
  return [-1, 1].map((sign) => (a + d + sign * Math.sqrt((a - d) ** 2 + 4 * b * c)) / 2);
}

const WAVE_CELLS = 12;

/**
 * What one step without noise makes of small sine waves on a 1D grid. Column j is the wave along `directions[j]`, and
 * row i its amplitude in mass fraction i. Also gives k̃² Δt.
 */
export async function waveResponse(
  scenario: object,
  { spacing, step }: { spacing: number; step: number },
  directions: number[][],
  runtime: Runtime,
): Promise<{ response: Matrix; scale: number }> {
  const wave = Array.from({ length: WAVE_CELLS }, (_, cell) => Math.sin((4 * Math.PI * cell) / WAVE_CELLS));
  const settings = {
    grid: { cells: [WAVE_CELLS], size: [WAVE_CELLS * spacing] },
    time: { step },
    noise: NOISELESS,
    scheme: { flow: false, tolerance: 1e-14 },
  };
  const columns: number[][] = [];
  for (const direction of directions) {
    const column = await using(createSimulation(changed(scenario, settings), { runtime }), (simulation) => {
      const names = direction.map((_, s) => `mass_fraction_${s}`);
      const base = names.map((name) => simulation.field(name).data[0]);
      const size =
        1e-4 * Math.min(...direction.map((share, s) => (share === 0 ? Infinity : base[s] / Math.abs(share))));
      names.forEach((name, s) =>
        simulation.setField(
          name,
          wave.map((sine) => base[s] + size * direction[s] * sine),
        ),
      );
      simulation.step();
      return names.map(
        (name, s) => (2 * mean(simulation.field(name).data.map((w, cell) => (w - base[s]) * wave[cell]))) / size,
      );
    });
    columns.push(column);
  }
  const wavenumber = (2 / spacing) * Math.sin((2 * Math.PI) / WAVE_CELLS);
  return {
    response: matrixOf(directions.length, directions.length, (i, j) => columns[j][i]),
    scale: wavenumber ** 2 * step,
  };
}

/** A sampled run from equilibrium, and the mean over the modes of the spectrum of each pair of mass fractions. */
export function flatSpectra(scenario: object, steps: number, pairs: number[][], runtime: Runtime): Promise<number[]> {
  const names = pairs.map((pair) => pair.map((s) => `mass_fraction_${s}`));
  const sampled = changed(scenario, {
    time: { steps },
    noise: { initial: 1 },
    analysis: { every: 5, structureFactors: names },
  });
  return afterRun(sampled, runtime, (simulation) => {
    const { shape } = simulation.field("mass_fraction_0");
    const modes = new ModeSet(triple((axis) => shape[axis] ?? 1));
    const spectra = simulation.spectra();
    return names.map(([a, b]) => meanOverModes(modes, spectra[a === b ? a : `${a}_${b}`].data));
  });
}

/** The largest over the cells of |Σ_s weights[s] w_s − offset|. */
export function largestSum(simulation: Simulation, weights: readonly number[], offset = 0): number {
  const fields = weights.map((_, s) => simulation.field(`mass_fraction_${s}`).data);
  return Math.max(
    ...fields[0].map((_, cell) => Math.abs(fields.reduce((sum, w, s) => sum + weights[s] * w[cell], -offset))),
  );
}

/** The order of a scheme, from the differences in some fields between runs on 2D grids of 16², 32² and 64² cells. */
export async function convergenceOrders(
  scenarioAt: (cells: number) => object,
  fields: string[],
  runtime: Runtime,
): Promise<Comparison[]> {
  const sizes = [16, 32, 64];
  const results: FieldData[][] = [];
  for (const cells of sizes)
    results.push(
      await afterRun(scenarioAt(cells), runtime, (simulation) => fields.map((name) => simulation.field(name))),
    );
  return fields.map((name, index) => {
    const [coarse, fine] = [0, 1].map((level) => {
      const [{ data, shape, location }, finer] = [results[level][index], results[level + 1][index]];
      // A face is the mean of two finer ones, and a cell of four.
      const [across, along] = [location === "face-x" ? 0 : 1, location === "face-y" ? 0 : finer.shape[0]];
      const differences = data.map((value, entry) => {
        const at = 2 * (entry % shape[0]) + 2 * finer.shape[0] * Math.floor(entry / shape[0]);
        return Math.abs(value - mean([0, across, along, across + along].map((shift) => finer.data[at + shift])));
      });
      return mean(differences);
    });
    // An order above 2 is no fault.
    return {
      name: `order of ${name}, up to 2`,
      measured: Math.min(Math.log2(coarse / fine), 2),
      expected: 2,
      tolerance: 0.2,
    };
  });
}

// What both topics of the low Mach model measure.
import type { Simulation } from "../../index.js";
import type { LowMachModel } from "../../models/low-mach/model.js";
import { models } from "../../models/registry.js";
import type { Runtime } from "../../runtime/runtime.js";
import { startSimulation } from "../../simulation/create.js";
import type { ModelSimulation } from "../../simulation/simulation.js";
import { largestOf, using, type Comparison } from "../case.js";
import { afterRun, mean } from "../common.js";
import { changed, NOISELESS } from "../liquids/mixtures.js";

export const PAPER = "Donev et al. 2014";

export function withModel<T>(
  scenario: object,
  runtime: Runtime,
  use: (model: LowMachModel, simulation: ModelSimulation) => T,
): Promise<T> {
  return using(startSimulation(models, scenario, { runtime }), (simulation) =>
    use(simulation.system.model as LowMachModel, simulation),
  );
}

export function vanishing(name: string, measured: number, tolerance: number): Comparison {
  return { name, measured, expected: 0, tolerance };
}

function partialDensities(simulation: Simulation): { fields: Float64Array[]; pure: number[] } {
  const pure = (simulation.scenario.species as { density: number }[]).map(({ density }) => density);
  return { fields: pure.map((_, s) => simulation.field(`partial_density_${s}`).data), pure };
}

/** The largest |Σ ρ_s/ρ̄_s − 1|. */
export function equationOfStateError(simulation: Simulation): number {
  const { fields, pure } = partialDensities(simulation);
  return largestOf(fields[0].keys(), (cell) => Math.abs(fields.reduce((sum, rho, s) => sum + rho[cell] / pure[s], -1)));
}

/** The equation of state after `change`, and the totals of the species and of `others` across it. */
export function invariantRows(
  name: string,
  simulation: Simulation,
  change: () => void,
  tolerances: { state: number; totals?: number },
  others: string[] = [],
): Comparison[] {
  const totals = (): number[] =>
    [...partialDensities(simulation).fields, ...others.map((field) => simulation.field(field).data)].map(mean);
  const before = totals();
  change();
  const drift = largestOf(totals().entries(), ([index, total]) => Math.abs(total / before[index] - 1));
  return [
    vanishing(`${name}, equation of state`, equationOfStateError(simulation), tolerances.state),
    ...(tolerances.totals ? [vanishing(`${name}, relative change of the totals`, drift, tolerances.totals)] : []),
  ];
}

/** Perturbs every species by 1e-3 with zero mean, and corrects the drift. */
export function driftRows(scenario: object, runtime: Runtime): Promise<Comparison[]> {
  return withModel(scenario, runtime, ({ scheme }, simulation) => {
    partialDensities(simulation).fields.forEach((field, s) => {
      const rough = field.map((_, cell) => 1e-3 * Math.sin((cell + 1) ** 2 * (s + 1.7)));
      const offset = mean(rough);
      simulation.setField(
        `partial_density_${s}`,
        field.map((rho, cell) => rho + rough[cell] - offset),
      );
    });
    const correct = (): void => scheme.drift.apply(scheme.partialDensities);
    return invariantRows("corrected", simulation, correct, { state: 1e-14, totals: 1e-14 });
  });
}

const largestGap = (a: Float64Array, b: Float64Array): number => largestOf(a.keys(), (i) => Math.abs(a[i] - b[i]));

/** The order in time of some fields, from runs to `duration` in 10, 20 and 40 steps. */
export async function timeOrders(
  scenario: object,
  duration: number,
  fields: string[],
  runtime: Runtime,
): Promise<number[]> {
  const results: Float64Array[][] = [];
  for (const steps of [10, 20, 40]) {
    const run = changed(scenario, { time: { step: duration / steps, steps } });
    results.push(await afterRun(run, runtime, (simulation) => fields.map((name) => simulation.field(name).data)));
  }
  const [coarse, middle, fine] = results;
  return fields.map((_, i) => Math.log2(largestGap(coarse[i], middle[i]) / largestGap(middle[i], fine[i])));
}

/** Liquids of densities 1 and 4, in which ρ₀ obeys the heat equation with χ = 1. `tables` say how they diffuse. */
function line(cells: number, partialDensity: string, duration: number, cfl: number, tables: object): object {
  const steps = Math.ceil((duration * cells * cells) / cfl);
  return changed(
    {
      model: "low-mach",
      grid: { cells: [cells], size: [1] },
      fluid: { viscosity: 1, temperature: 0 },
      species: [
        { molecularMass: 1, density: 1 },
        { molecularMass: 2.5, density: 4 },
      ],
      initial: { massFractions: [`(${partialDensity}) / (4 - 3 * (${partialDensity}))`, "rest"] },
      time: { step: duration / steps, steps },
      noise: NOISELESS,
    },
    tables,
  );
}

/** The largest error in ρ₀ of a cosine that has decayed for t = 0.01. */
export function mixingError(cells: number, tables: object, runtime: Runtime): Promise<number> {
  const amplitude = 0.3 * Math.exp(-4 * Math.PI ** 2 * 0.01);
  return afterRun(line(cells, "0.5 + 0.3 * cos(2 * pi * x)", 0.01, 0.1, tables), runtime, (simulation) => {
    const { data } = simulation.field("partial_density_0");
    return largestGap(
      data,
      data.map((_, i) => 0.5 + amplitude * Math.cos((2 * Math.PI * (i + 0.5)) / cells)),
    );
  });
}

/** Between reservoirs ρ₀ is linear, and v = γχ ∂ρ₀/∂x/(1 − γρ₀) with γ = 1/ρ̄₀ − 1/ρ̄₁. */
export async function reservoirRows(tables: object, runtime: Runtime): Promise<Comparison[]> {
  const [low, slope, gamma] = [0.2, 0.3, 0.75];
  const [xLow, xHigh] = [low, low + slope].map((rho) => ({ massFractions: [rho / (4 - 3 * rho), "rest"] }));
  const errors: number[][] = [];
  for (const cells of [12, 24]) {
    const scenario = changed(line(cells, `${low} + ${slope} * x`, 0.6, 0.4, tables), { boundaries: { xLow, xHigh } });
    const row = await afterRun(scenario, runtime, (simulation) => {
      const [rho, v] = ["partial_density_0", "velocity_x"].map((name) => simulation.field(name).data);
      return [
        largestGap(
          rho,
          rho.map((_, i) => low + (slope * (i + 0.5)) / cells),
        ),
        largestGap(
          v,
          v.map((_, i) => (gamma * slope) / (1 - gamma * (low + (slope * i) / cells))),
        ),
      ];
    });
    errors.push(row);
  }
  return ["ρ₀", "the velocity"].map((name, index) => ({
    name: `order of ${name}`,
    measured: Math.log2(errors[0][index] / errors[1][index]),
    expected: 2,
    tolerance: 0.2,
  }));
}

/** k̃² on a grid. */
export function symbolOf(mode: readonly number[], cells: readonly number[], size: readonly number[]): number {
  return mode.reduce((sum, m, a) => sum + (((2 * cells[a]) / size[a]) * Math.sin((Math.PI * m) / cells[a])) ** 2, 0);
}

/** The factor by which the trapezoidal rule multiplies the equilibrium variance of a mode with z = λΔt. */
export const trapezoidalVariance = (z: number): number => (2 - z) / (2 - z + (z * z) / 2);

/** A sampled value beside the expected one, to four standard errors. */
export function sampledRow(name: string, observable: unknown, expected: number): Comparison {
  const { value, error } = observable as { value: number; error: number };
  return { name, measured: value, expected, tolerance: 4 * error };
}

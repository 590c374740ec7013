import type { CurveObservable, ScalarObservable } from "../analysis/observable.js";
import type { ModeSet } from "../analysis/wavevectors.js";
import { createSimulation, type Simulation } from "../index.js";
import type { Runtime } from "../runtime/runtime.js";
import type { Summary } from "../simulation/summary.js";
import { largestOf, using, type Comparison } from "./case.js";

/** Runs a scenario to its end, and reads something from it. */
export function afterRun<T>(
  scenario: object,
  runtime: Runtime,
  read: (simulation: Simulation, summary: Summary) => T,
): Promise<T> {
  return using(createSimulation(scenario, { runtime }), async (simulation) => read(simulation, await simulation.run()));
}

/** A comparison whose tolerance is a share of the expected value. */
export function within(share: number, name: string, measured: number, expected: number): Comparison {
  return { name, measured, expected, tolerance: share * Math.abs(expected) };
}

export const mean = (values: Float64Array | number[]): number =>
  [...values].reduce((sum, value) => sum + value, 0) / values.length;

/** Every entry of an array of some shape, x fastest. */
export function entriesOf(shape: readonly number[]): number[][] {
  return shape.reduce<number[][]>(
    (entries, count) => Array.from({ length: count }, (_, index) => entries.map((entry) => [...entry, index])).flat(),
    [[]],
  );
}

/** Every mode of a periodic grid but k = 0, with −n/2 < m ≤ n/2. */
export function modesOf(cells: readonly number[]): number[][] {
  return entriesOf(cells)
    .slice(1)
    .map((entry) => entry.map((m, axis) => (2 * m > cells[axis] ? m - cells[axis] : m)));
}

export function curveOf({ observables }: Summary, name: string): CurveObservable {
  return observables[name] as CurveObservable;
}

export function scalarOf({ observables }: Summary, name: string): ScalarObservable {
  return observables[name] as ScalarObservable;
}

/** The mean of a stored spectrum over all modes but k = 0. */
export function meanOverModes(modes: ModeSet, spectrum: Float64Array): number {
  const weights = spectrum.map((_, index) => (index === 0 ? 0 : modes.multiplicity(modes.modeAt(index))));
  return mean(spectrum.map((value, index) => value * weights[index])) / mean(weights);
}

/** The largest relative change of some fields' totals over a run with noise. */
export function conservationRow(
  name: string,
  scenario: object,
  steps: number,
  conserved: readonly string[],
  runtime: Runtime,
): Promise<Comparison> {
  return using(createSimulation(scenario, { runtime }), (simulation) => {
    const means = (): number[] => conserved.map((field) => mean(simulation.field(field).data));
    const before = means();
    simulation.step(steps);
    const measured = largestOf(means().entries(), ([index, value]) => Math.abs(value / before[index] - 1));
    return { name: `${name}, largest relative change`, measured, expected: 0, tolerance: 1e-12 };
  });
}

// Fluctuation-dissipation balance of an explicit model, from the matrices of one Euler stage of the real kernels.
import type { RungeKutta } from "../grid/runge-kutta.js";
import { models } from "../models/registry.js";
import type { Runtime } from "../runtime/runtime.js";
import { startSimulation } from "../simulation/create.js";
import type { GridSystem } from "../simulation/grid-system.js";
import type { Model } from "../simulation/model.js";
import { largestOf, using } from "./case.js";
import { entriesOf } from "./common.js";

/** A central difference of eighth order: [multiple of the impulse, weight]. */
const DIFFERENCE = [
  [1, 4 / 5],
  [2, -1 / 5],
  [3, 4 / 105],
  [4, -1 / 280],
];
const IMPULSE = 1 / 128;

/**
 * The largest entry of L C + C Lᵀ + K Kᵀ over the largest of K Kᵀ. `covariance` is C between two fields of the state in
 * one cell. The scenario must be uniform, have "identical" noise weights, and noise about as strong as its fields.
 */
export function eulerImbalance(
  scenario: object,
  covariance: (a: string, b: string) => number,
  runtime: Runtime,
): Promise<number> {
  return using(startSimulation(models, scenario, { runtime }), ({ system }) => {
    const { state, noise, integrator } = system.model as Model & { integrator: RungeKutta };
    const { grid } = (system as GridSystem).plan;
    const variables = Object.entries(state).flatMap(([name, field], index) =>
      entriesOf(field.shape)
        .map((at, entry) => ({ name, index, entry, at }))
        .filter(({ at }) =>
          grid.walledAxes.every((axis) => !field.staggering[axis] || at[axis] % grid.cells[axis] > 0),
        ),
    );
    const derivative = (disturb: (size: number) => void): number[] => {
      const after = (size: number): number[] => {
        disturb(size);
        const result = integrator.firstStage(0).map((field) => field.read());
        return variables.map(({ index, entry }) => result[index][entry]);
      };
      const terms = DIFFERENCE.map(([multiple, weight]) => ({
        weight,
        high: after(multiple * IMPULSE),
        low: after(-multiple * IMPULSE),
      }));
      disturb(0);
      return variables.map((_, i) =>
        terms.reduce((sum, { weight, high, low }) => sum + (weight * (high[i] - low[i])) / IMPULSE, 0),
      );
    };
    const drift = variables.map(({ name, entry }, j) => {
      const base = state[name].read();
      return derivative((size) => state[name].write(base.with(entry, base[entry] + size))).map(
        (value, i) => value - Number(i === j),
      );
    });
    const forcing = Object.entries(noise.fields).flatMap(([name, { length }]) =>
      Array.from({ length }, (_, entry) =>
        derivative((size) => noise.supply({ [name]: new Float64Array(length).with(entry, size) })),
      ),
    );
    const inCell = variables.map((one) =>
      variables.flatMap((other, k) =>
        other.at.join() === one.at.join() ? [[k, covariance(other.name, one.name)]] : [],
      ),
    );
    const relaxation = (i: number, j: number): number =>
      inCell[j].reduce((sum, [k, value]) => sum + drift[k][i] * value, 0);
    const heating = (i: number, j: number): number => forcing.reduce((sum, column) => sum + column[i] * column[j], 0);
    const pairs = entriesOf([variables.length, variables.length]);
    const residual = largestOf(pairs, ([i, j]) => Math.abs(relaxation(i, j) + relaxation(j, i) + heating(i, j)));
    return residual / largestOf(variables.keys(), (i) => heating(i, i));
  });
}

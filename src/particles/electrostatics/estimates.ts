// Estimates of error and cost. Errors are RMS, for random charges, in units of the force between two charges at the mean
// spacing. Costs are a fixed model, never timings.
import { product, triple, type Triple } from "../../numerics/block.js";
import { passCost, radicesOf } from "../../numerics/fft/factors.js";
import { gridMapping, lengthOf } from "../box.js";
import type { System } from "./ewald-sum.js";

/** What an estimate knows of a system. */
export type Charges = Omit<System, "problem">;

export const ANGLES = Array.from({ length: 32 }, (_, index) => (Math.PI * (index + 0.5)) / 32);
export const MOST_RUNS = 2 ** 18;

/** Even lengths with a fast transform, ascending. */
export const LENGTHS = [1, 3, 5, 7, 9, 15, 21, 25, 27, 35, 45]
  .flatMap((odd) => Array.from({ length: 20 }, (_, power) => odd * (2 << power)))
  .filter((length) => length <= 2 ** 20)
  .sort((a, b) => a - b);

/** Rough nanoseconds for both transforms and the passes around them. */
export function meshCost(grid: Triple): number {
  const passes = [Math.ceil(grid[0] / 2), grid[1], grid[2]].flatMap((length) => radicesOf(length) ?? [61]);
  const beyondCache = product(grid) > 2 ** 22 ? 1.5 : 1;
  return beyondCache * product(grid) * (3 + passes.reduce((sum, radix) => sum + 1.2 * passCost(radix), 0));
}

/** Bisects between a value that passes a test and one that does not, and returns the last to pass. */
export function lastPassing(good: number, bad: number, passes: (value: number) => boolean): number {
  for (let step = 0; step < 11; step++) {
    const middle = Math.sqrt(good * bad);
    if (passes(middle)) good = middle;
    else bad = middle;
  }
  return good;
}

/** Kolafa and Perram's (1992) estimate, or the force of one neighbour just beyond the cutoff where that is larger. */
export function truncationError({ kernels, spacing }: Charges, alpha: number, cutoff: number): number {
  const [reach, r] = [alpha * cutoff, cutoff / spacing];
  return 2 * kernels.particles.exp(-reach * reach) * Math.max(1 / Math.sqrt(r), (reach + 1) / (r * r));
}

/** The squared potential of the longest waves: of random charges, and of one wave that carries all the force. */
export function longWaves({ box, count, spacing }: Charges): number {
  return box.lengths.reduce((sum, length) => {
    const squared = (length / spacing) * (length / spacing);
    return sum + (0.22 * squared * squared) / count + squared / (4 * Math.PI * Math.PI);
  }, 0);
}

/** The error along the first `axes` axes, as a function of α. */
export function meshError(
  charges: Charges,
  responses: Float64Array,
  ripple: number,
  grid: Triple,
  axes = 3,
): (alpha: number) => number {
  const { kernels, box, spacing } = charges;
  const mapping = gridMapping(box, grid);
  const densities = triple((axis) => spacing * lengthOf(triple((column) => mapping[3 * axis + column])));
  const fromRipple = ripple * longWaves(charges) * densities.reduce((sum, density) => sum + density * density, 0);
  return (alpha) =>
    Math.sqrt(
      grid.slice(0, axes).reduce((sum, nodes, axis) => {
        const step = box.lengths[axis] / (nodes * spacing);
        return (
          sum +
          kernels.electrostatics.meshErrorSquared(
            responses,
            ANGLES.length,
            alpha * spacing,
            step,
            step * densities[axis],
          )
        );
      }, fromRipple),
    );
}

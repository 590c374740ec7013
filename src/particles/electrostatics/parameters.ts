// The cheapest parameters whose estimated error meets a target. Errors are RMS, for random charges, in units of the
// force between two charges at the mean spacing. Costs are a fixed model, never timings.
import { product, triple, type Triple } from "../../numerics/block.js";
import { passCost, radicesOf } from "../../numerics/fft/factors.js";
import { Workspace } from "../../runtime/workspace.js";
import { gridMapping, lengthOf } from "../box.js";
import { mostRuns } from "../cell-list.js";
import { griddingCost } from "../gridding.js";
import { responsesOf } from "../windows.js";
import { effectiveCutoff, nearFieldCost, windowOf, type System } from "./ewald-sum.js";
import { MOST_NODES, type CoulombParameters } from "./spec.js";

const SUPPORTS = {
  p3m: [4, 5, 6, 7, 8, 10, 12, 14, 16],
  "spectral-ewald": [4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 28, 32],
};
const ANGLES = Array.from({ length: 32 }, (_, index) => (Math.PI * (index + 0.5)) / 32);
export const MOST_RUNS = 2 ** 18;

/** Even lengths with a fast transform, ascending. */
const LENGTHS = [1, 3, 5, 7, 9, 15, 21, 25, 27, 35, 45]
  .flatMap((odd) => Array.from({ length: 20 }, (_, power) => odd * (2 << power)))
  .filter((length) => length <= 2 ** 20)
  .sort((a, b) => a - b);

/** Grids with about the same spacing on each axis, from coarse to fine. */
function* gridsFor({ lengths }: System["box"]): Generator<Triple> {
  const longest = Math.max(...lengths);
  for (const most of LENGTHS) {
    const grid = triple((axis) => LENGTHS.find((n) => n >= 0.999 * most * (lengths[axis] / longest)) ?? most);
    if (product(grid) <= MOST_NODES) yield grid;
  }
}

/** Rough nanoseconds for both transforms and the passes around them. */
function meshCost(grid: Triple): number {
  const passes = [Math.ceil(grid[0] / 2), grid[1], grid[2]].flatMap((length) => radicesOf(length) ?? [61]);
  const beyondCache = product(grid) > 2 ** 22 ? 1.5 : 1;
  return beyondCache * product(grid) * (3 + passes.reduce((sum, radix) => sum + 1.2 * passCost(radix), 0));
}

/** Bisects between a value that passes a test and one that does not, and returns the last to pass. */
function lastPassing(good: number, bad: number, passes: (value: number) => boolean): number {
  for (let step = 0; step < 11; step++) {
    const middle = Math.sqrt(good * bad);
    if (passes(middle)) good = middle;
    else bad = middle;
  }
  return good;
}

/** Kolafa and Perram's (1992) estimate, or the force of one neighbour just beyond the cutoff where that is larger. */
function truncationError({ kernels, spacing }: System, alpha: number, cutoff: number): number {
  const [reach, r] = [alpha * cutoff, cutoff / spacing];
  return 2 * kernels.particles.exp(-reach * reach) * Math.max(1 / Math.sqrt(r), (reach + 1) / (r * r));
}

/** The error as a function of α. */
function meshError(
  { kernels, box, count, spacing }: System,
  responses: Float64Array,
  ripple: number,
  grid: Triple,
): (alpha: number) => number {
  const mapping = gridMapping(box, grid);
  const densities = triple((axis) => spacing * lengthOf(triple((column) => mapping[3 * axis + column])));
  // The squared potential of the longest waves: of random charges, and of one wave that carries all the force.
  const longWaves = box.lengths.reduce((sum, length) => {
    const squared = (length / spacing) * (length / spacing);
    return sum + (0.22 * squared * squared) / count + squared / (4 * Math.PI * Math.PI);
  }, 0);
  const fromRipple = ripple * longWaves * densities.reduce((sum, density) => sum + density * density, 0);
  return (alpha) =>
    Math.sqrt(
      grid.reduce((sum, nodes, axis) => {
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

/** The mesh and the cutoff share the target equally. Undefined if nothing within the pins and the limits meets it. */
export function chooseParameters(
  owner: Workspace,
  system: System,
  target: number,
  pins: Partial<CoulombParameters>,
): CoulombParameters | undefined {
  const { kernels, problem, box, count, spacing } = system;
  const share = target * Math.SQRT1_2;
  const workspace = Workspace.open({ runtime: owner.runtime });
  let best: { parameters?: CoulombParameters; cost: number } = { cost: Infinity };
  try {
    for (const support of pins.support ? [pins.support] : SUPPORTS[problem.method].toReversed()) {
      const window = windowOf(workspace, kernels, problem.method, support);
      const responses = responsesOf(workspace, kernels.particles, window, ANGLES);
      const ripple = kernels.electrostatics.rippleSquared(responsesOf(workspace, kernels.particles, window, [0]));
      for (const grid of pins.grid ? [pins.grid] : gridsFor(box)) {
        const farCost = meshCost(grid) + count * griddingCost(support);
        if (farCost >= best.cost) continue;
        const error = meshError(system, responses, ripple, grid);
        // Below 0.05 of the inverse step, the estimate's quadrature does not resolve the cloud.
        const step = Math.max(...grid.map((nodes, axis) => box.lengths[axis] / nodes));
        const splitting =
          pins.splitting ??
          Math.min(
            problem.beta,
            lastPassing(0.05 / step, 2 / step, (alpha) => error(alpha) <= share),
          );
        if (!(error(Math.max(splitting, 0.05 / step)) <= share)) continue;
        const suffices = (cutoff: number): boolean =>
          splitting === problem.beta || truncationError(system, splitting, cutoff) <= share;
        const cutoff =
          pins.cutoff ?? (splitting === problem.beta ? 0 : lastPassing(6 / splitting, 1 / splitting, suffices));
        const parameters = { splitting, cutoff, grid, support };
        const reach = effectiveCutoff(parameters);
        const runs = mostRuns(box, count, reach);
        const cost = farCost + count * (nearFieldCost(reach / spacing, splitting * reach > 3.6) + runs);
        if (cost < best.cost && runs <= MOST_RUNS && suffices(cutoff)) best = { parameters, cost };
      }
    }
  } finally {
    workspace.dispose();
  }
  return best.parameters;
}

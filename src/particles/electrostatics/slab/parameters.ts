// The cheapest parameters of a slab whose estimated error meets a target (../estimates.ts). Across the slab the estimates
// are those of a periodic box. Along z, the cloud is cut at `reach`, and its Chebyshev series at the last node.
import { product, type Triple } from "../../../numerics/block.js";
import { Workspace } from "../../../runtime/workspace.js";
import { mostRuns } from "../../cell-list.js";
import { griddingCost } from "../../gridding.js";
import { responsesOf } from "../../windows.js";
import {
  ANGLES,
  lastPassing,
  LENGTHS,
  longWaves,
  meshCost,
  meshError,
  MOST_RUNS,
  truncationError,
} from "../estimates.js";
import { effectiveCutoff, nearFieldCost, windowOf } from "../ewald-sum.js";
import { MOST_NODES } from "../spec.js";
import { LEAST_LEVELS, MOST_LEVELS, type SlabParameters } from "./spec.js";
import type { SlabSystem } from "./system.js";

const SUPPORTS = [16, 14, 12, 10, 8, 6, 5, 4];
/** How many heights of the slab a cloud may span. */
export const MOST_REFLECTIONS = 2000;

/** The fewest nodes that have a fast transform and pass a test of their degree; Infinity if there are none. */
export function fewestLevels(suffices: (degree: number) => boolean): number {
  return 1 + (LENGTHS.find((degree) => degree + 1 >= LEAST_LEVELS && suffices(degree)) ?? Infinity);
}

function* planesFor({ ax, by }: SlabSystem["box"]): Generator<[number, number]> {
  for (const most of LENGTHS) {
    const along = (length: number): number =>
      LENGTHS.find((n) => n >= (0.999 * most * length) / Math.max(ax, by)) ?? most;
    yield [along(ax), along(by)];
  }
}

interface NeedsAlongZ {
  reach: number;
  resolves(halfWidth: number, degree: number): boolean;
}

/** What keeps each of the two errors along z within `share`. */
function needsAlongZ(system: SlabSystem, splitting: number, share: number): NeedsAlongZ {
  const { log } = system.kernels.particles;
  const deviation = 1 / (2 * splitting);
  const width = deviation / system.spacing;
  // The force of a cloud on itself or of its neighbours, and what a cut window makes of a large potential.
  const force = Math.max(1 / (width * width), 1 / Math.sqrt(width));
  const ripple = Math.sqrt(longWaves(system)) / width;
  const exponent = (size: number): number => Math.max(3, log(size / share));
  const needed = exponent(force);
  return {
    reach: deviation * Math.sqrt(2 * exponent(0.2 * (force + ripple))),
    // The error is the square of the cloud's last coefficient, exp(−a) I(degree/2, a) for a Bessel function I.
    resolves(halfWidth, degree) {
      const [a, order] = [(halfWidth * halfWidth) / (4 * deviation * deviation), degree / 2];
      const root = Math.sqrt(a * a + order * order);
      return 2 * (a - root + order * log((order + root) / a)) >= needed;
    },
  };
}

function costOf({ problem, box, count, spacing }: SlabSystem, parameters: SlabParameters): number {
  const { grid, reach, splitting, support } = parameters;
  const [height, cutoff] = [box.cz, effectiveCutoff(parameters)];
  const mirrors = Object.values(problem.walls).filter(({ strength }) => strength !== 0).length;
  // Nodes crowd towards the ends: these many lie under a cloud on average, and have images within the grid.
  const depth = Math.min(grid[2], (1.3 * 2 * reach * grid[2]) / (Math.PI * (height / 2 + reach)));
  const mirrored = Math.min(grid[2], (mirrors * grid[2] * Math.sqrt((4 * reach) / (height / 2 + reach))) / Math.PI);
  const mesh = meshCost([grid[0], grid[1], 1]) * grid[2] + product(grid) * (22 + 2 * mirrors + 0.2 * mirrored);
  const pairs = nearFieldCost(cutoff / spacing, splitting * cutoff > 3.6) + mostRuns(box, count, cutoff);
  const images = mirrors === 2 ? (30 * cutoff) / height : 0;
  return mesh + count * (griddingCost(support, depth) + 8 * depth + pairs + images);
}

/** Undefined if nothing within the pins and the limits meets the target. */
export function chooseSlabParameters(
  owner: Workspace,
  system: SlabSystem,
  target: number,
  pins: Partial<SlabParameters>,
): SlabParameters | undefined {
  const { kernels, problem, box, count } = system;
  const share = target / 2;
  const workspace = Workspace.open({ runtime: owner.runtime });
  let best: { parameters?: SlabParameters; cost: number } = { cost: Infinity };
  try {
    for (const support of pins.support ? [pins.support] : SUPPORTS) {
      const window = windowOf(workspace, kernels, "p3m", support);
      const responses = responsesOf(workspace, kernels.particles, window, ANGLES);
      const ripple = kernels.electrostatics.rippleSquared(responsesOf(workspace, kernels.particles, window, [0]));
      for (const [nx, ny] of pins.grid ? [pins.grid] : planesFor(box)) {
        if (nx * ny * LEAST_LEVELS > MOST_NODES || 30 * nx * ny * LEAST_LEVELS > best.cost) break;
        const error = meshError(system, responses, ripple, [nx, ny, 1], 2);
        const step = Math.max(box.ax / nx, box.by / ny);
        // Below 0.05 of the inverse step, the estimate's quadrature does not resolve the cloud.
        const [least, most] = [0.05 / step, Math.min(problem.beta, 2 / step)];
        const resolves = (alpha: number): boolean => error(Math.max(alpha, least)) <= share;
        if (!resolves(pins.splitting ?? least)) continue;
        const sharpest = pins.splitting ?? (resolves(most) ? most : lastPassing(least, most, resolves));
        // Where z needs most of the nodes, as in a needle or on a pinned grid, wider clouds may be the better ones.
        const softer = pins.splitting === undefined && (pins.grid || Math.max(nx, ny) === 2);
        for (let splitting = sharpest, tries = softer ? 40 : 1; tries > 0; tries--, splitting *= 0.9) {
          const needs = needsAlongZ(system, splitting, share);
          const reach = pins.reach ?? needs.reach;
          const resolved = (degree: number): boolean => needs.resolves(box.cz / 2 + reach, degree);
          const grid: Triple = pins.grid ?? [nx, ny, fewestLevels(resolved)];
          if (grid[2] > MOST_LEVELS || product(grid) > MOST_NODES || reach > MOST_REFLECTIONS * box.cz) continue;
          if (reach < needs.reach || !resolved(grid[2] - 1)) continue;
          const unsplit = splitting === problem.beta;
          const suffices = (cutoff: number): boolean => unsplit || truncationError(system, splitting, cutoff) <= share;
          const cutoff = pins.cutoff ?? (unsplit ? 0 : lastPassing(6 / splitting, 1 / splitting, suffices));
          const parameters = { splitting, cutoff, grid, support, reach };
          const cost = costOf(system, parameters);
          const fits = mostRuns(box, count, effectiveCutoff(parameters)) <= MOST_RUNS;
          if (cost < best.cost && fits && suffices(cutoff)) best = { parameters, cost };
        }
      }
    }
  } finally {
    workspace.dispose();
  }
  return best.parameters;
}

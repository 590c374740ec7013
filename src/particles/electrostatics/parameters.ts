// The cheapest parameters of a periodic sum whose estimated error meets a target.
import { product, triple, type Triple } from "../../numerics/block.js";
import { Workspace } from "../../runtime/workspace.js";
import { mostRuns } from "../cell-list.js";
import { griddingCost } from "../gridding.js";
import { responsesOf } from "../windows.js";
import { ANGLES, lastPassing, LENGTHS, meshCost, meshError, MOST_RUNS, truncationError } from "./estimates.js";
import { effectiveCutoff, nearFieldCost, windowOf, type System } from "./ewald-sum.js";
import { MOST_NODES, type CoulombParameters } from "./spec.js";

const SUPPORTS = {
  p3m: [4, 5, 6, 7, 8, 10, 12, 14, 16],
  "spectral-ewald": [4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 28, 32],
};

/** Grids with about the same spacing on each axis, from coarse to fine. */
function* gridsFor({ lengths }: System["box"]): Generator<Triple> {
  const longest = Math.max(...lengths);
  for (const most of LENGTHS) {
    const grid = triple((axis) => LENGTHS.find((n) => n >= 0.999 * most * (lengths[axis] / longest)) ?? most);
    if (product(grid) <= MOST_NODES) yield grid;
  }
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

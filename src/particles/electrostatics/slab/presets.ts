// The parameters of Maxian et al. (2021), Table I, and two tighter rows made in the same way.
import { product, type Triple } from "../../../numerics/block.js";
import { quote } from "../../../runtime/checks.js";
import { InputError } from "../../../runtime/errors.js";
import { HIGHEST_ORDER, MOST_NODES } from "../spec.js";
import { fewestLevels } from "./parameters.js";
import { MOST_LEVELS, type Preset, type SlabParameters } from "./spec.js";
import type { SlabSystem } from "./system.js";

/** The share of the force at which the near field is cut; and, in grid steps, a cloud's deviation and its extent. */
const ROWS = {
  3: { cut: 5e-4, deviation: 1.2, extent: 10 },
  4: { cut: 1e-4, deviation: 1.4, extent: 12 },
  6: { cut: 1e-7, deviation: 1.4, extent: 16 },
  7: { cut: 1e-10, deviation: 1.6, extent: 22 },
};

/** Forces come from the slope of the window, which falls off more slowly than the window: it reaches these steps further. */
const SLOPE_MARGIN = 1.5;

export function presetParameters({ kernels, problem, box }: SlabSystem, { digits, nodes }: Preset): SlabParameters {
  const { erf, exp } = kernels.particles;
  const { cut, deviation: inSteps, extent } = ROWS[digits];
  const [step, width] = [box.ax / nodes, 1 / (2 * problem.beta)];
  const [deviation, reach] = [inSteps * step, (extent / 2 + SLOPE_MARGIN) * step];
  if (deviation <= (1 + 1e-12) * width) {
    const most = Math.ceil((inSteps * box.ax) / width - 1e-9) - 1;
    throw new InputError(
      `preset.nodes is ${nodes}, which leaves the clouds no wider than the charges; it may be ${most} at most.`,
    );
  }
  const levels = fewestLevels((degree) => degree * step >= Math.PI * (box.cz / 2 + reach));
  const grid: Triple = [nodes, Math.max(2, Math.ceil(box.by / step - 1e-9)), levels];
  if (grid[2] > MOST_LEVELS || product(grid) > MOST_NODES) {
    throw new InputError(`preset.nodes is ${nodes}, for which the grid ${quote(grid)} is too large; lower it.`);
  }
  // The share of a Gaussian's charge within r, which gives its field.
  const enclosed = (r: number, variance: number): number => {
    const x = Math.min(r / Math.sqrt(2 * variance), 10);
    return erf(x) - (2 * x * exp(-x * x)) / Math.sqrt(Math.PI);
  };
  let [inner, outer] = [deviation, 20 * deviation];
  for (let halving = 0; halving < 40; halving++) {
    const r = (inner + outer) / 2;
    if (enclosed(r, 2 * deviation * deviation - width * width) > (1 - cut) * enclosed(r, width * width)) outer = r;
    else inner = r;
  }
  const cutoff = outer + (extent / (2 * inSteps)) * width;
  return { splitting: 1 / (2 * deviation), cutoff, grid, support: Math.min(extent, HIGHEST_ORDER), reach };
}

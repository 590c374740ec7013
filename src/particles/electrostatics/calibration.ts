// Estimates assume random charges; crystals, clusters and thin boxes can defeat them. So a new plan is measured, on the
// caller's own charges, against a far more accurate one with another splitting, and tightened until it passes.
import { product } from "../../numerics/block.js";
import { InputError, RunError } from "../../runtime/errors.js";
import { Workspace } from "../../runtime/workspace.js";
import { mostRuns } from "../cell-list.js";
import { effectiveCutoff, planEwaldSum, type ChargeArrays, type EwaldSum, type System } from "./ewald-sum.js";
import { chooseParameters, MOST_RUNS } from "./parameters.js";
import type { CoulombParameters } from "./spec.js";

export interface Plan {
  system: System;
  parameters: CoulombParameters;
  workspace: Workspace;
  sum: EwaldSum;
}

/** Shares of the tolerance: what the estimate aims at, and what the measurement must show. */
const AIM = 0.5;
const PASS = 0.6;
const [REFERENCE_GAIN, LEAST_GAIN] = [30, 4];
const ATTEMPTS = 5;

/** Below it, a tighter aim gains nothing over round-off. */
const TIGHTEST_AIM = 1e-12;

/**
 * What the estimate aims at, so that the plan also serves later positions. The errors of a few charges do not average,
 * and in a box thinner than the spacing a charge and its images act as a line or a sheet, with a stronger field.
 */
function firstTarget({ problem, box, count, spacing }: System): number {
  const thinness = Math.sqrt(product([box.ax, box.by, box.cz].map((edge) => Math.max(1, spacing / edge))));
  return Math.max(TIGHTEST_AIM, (AIM * problem.tolerance) / (thinness * (1 + (3 * thinness) / count)));
}

/** Builds a plan and runs it once; a plan that fails is released. */
function tryPlan(owner: Workspace, system: System, parameters: CoulombParameters, run: (sum: EwaldSum) => void): Plan {
  const reach = effectiveCutoff(parameters);
  if (mostRuns(system.box, system.count, reach) > MOST_RUNS) {
    throw new InputError(
      `parameters.cutoff is ${parameters.cutoff}, which spans too many images of the box; lower it.`,
    );
  }
  const workspace = Workspace.open({ runtime: owner.runtime });
  try {
    const sum = planEwaldSum(workspace, system, parameters);
    run(sum);
    return { system, parameters, workspace, sum };
  } catch (error) {
    workspace.dispose();
    throw error;
  }
}

/** The RMS difference over the RMS of `exact`, or over the floor where that is larger, for `count` particles. */
function relativeError(values: Float64Array, exact: Float64Array, count: number, floor: number): number {
  if (floor === 0) return 0;
  let [difference, size] = [0, 0];
  for (let i = 0; i < exact.length; i++) {
    const [miss, value] = [(values[i] - exact[i]) / floor, exact[i] / floor];
    difference += miss * miss;
    size += value * value;
  }
  return Math.sqrt(difference / Math.max(size, count));
}

/** A plan that meets the tolerance. `run` sums over the arrays, which are left with that plan's results. */
export function calibrate(owner: Workspace, system: System, arrays: ChargeArrays, run: (sum: EwaldSum) => void): Plan {
  const { problem, count, spacing } = system;
  const { tolerance, pins } = problem;
  const { splitting, cutoff, grid, support } = pins;
  const pinned =
    splitting && cutoff !== undefined && grid && support ? { splitting, cutoff, grid, support } : undefined;
  if (pinned && problem.unchecked) return tryPlan(owner, system, pinned, run);

  const charge = Math.sqrt(arrays.charges.reduce((sum, q) => sum + q * q, 0) / count);
  const potential = (problem.coupling * charge) / spacing;
  let least = Infinity;
  for (let attempt = 0, target = firstTarget(system); attempt < (pinned ? 1 : ATTEMPTS); attempt++) {
    const parameters = pinned ?? chooseParameters(owner, system, target, pins);
    if (!parameters) break;
    // On the same grid, the reference takes no more memory than the plan. Near round-off it can gain less.
    const choose = (gain: number, fixed = {}): CoulombParameters | undefined =>
      chooseParameters(owner, system, target / gain, fixed);
    const finer =
      (grid ? undefined : choose(REFERENCE_GAIN, { grid: parameters.grid })) ??
      choose(REFERENCE_GAIN) ??
      choose(LEAST_GAIN);
    if (!finer) break;
    tryPlan(owner, system, finer, run).workspace.dispose();
    const [forces, potentials] = [arrays.forces.slice(), arrays.potentials.slice()];
    const plan = tryPlan(owner, system, parameters, run);
    const error = Math.max(
      relativeError(arrays.forces, forces, count, (potential * charge) / spacing),
      relativeError(arrays.potentials, potentials, count, potential),
    );
    if (error <= (pinned ? 1 : PASS) * tolerance) return plan;
    plan.workspace.dispose();
    least = Math.min(least, error);
    target *= Math.max(1e-3, (0.5 * PASS * tolerance) / error);
  }
  const reached = least < Infinity ? `; the least error reached was ${least.toExponential(1)}` : "";
  if (Object.values(pins).some((value) => value !== undefined)) {
    throw new InputError(
      `The pinned parameters cannot deliver a tolerance of ${tolerance}${reached}. Pin fewer, or raise the tolerance.`,
    );
  }
  throw new RunError(
    `A tolerance of ${tolerance} cannot be delivered for ${count} charges in this box${reached}. Raise the tolerance.`,
  );
}

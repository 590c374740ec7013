// Estimates assume random charges; crystals, clusters and thin boxes can defeat them. So a new plan is measured, on the
// caller's own charges, against a far more accurate one with another splitting, and tightened until it passes.
import { product } from "../../numerics/block.js";
import { InputError, RunError } from "../../runtime/errors.js";
import { Workspace } from "../../runtime/workspace.js";
import { mostRuns } from "../cell-list.js";
import { MOST_RUNS, type Charges } from "./estimates.js";
import { effectiveCutoff, type ChargeArrays, type EwaldSum } from "./ewald-sum.js";
import type { CoulombParameters, Problem } from "./spec.js";

/** A kind of sum, for a given count and box. */
export interface Planning<Parameters extends CoulombParameters> {
  system: Charges & { problem: Pick<Problem, "tolerance" | "coupling" | "beta" | "unchecked"> };
  pins: Partial<Parameters>;
  /** The pins, if they leave nothing to choose. */
  pinned: Parameters | undefined;
  choose: (target: number, pins: Partial<Parameters>) => Parameters | undefined;
  /** Pins for the reference of a plan, which keep it from taking more memory. */
  referencePins(parameters: Parameters): Partial<Parameters> | undefined;
  build(workspace: Workspace, parameters: Parameters): EwaldSum;
}

export interface Plan<Parameters> {
  parameters: Parameters;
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
export function firstTarget({ problem, box, count, spacing }: Planning<CoulombParameters>["system"]): number {
  const thinness = Math.sqrt(product([box.ax, box.by, box.cz].map((edge) => Math.max(1, spacing / edge))));
  return Math.max(TIGHTEST_AIM, (AIM * problem.tolerance) / (thinness * (1 + (3 * thinness) / count)));
}

/** Builds a plan and runs it once; a plan that fails is released. */
function tryPlan<Parameters extends CoulombParameters>(
  owner: Workspace,
  planning: Planning<Parameters>,
  parameters: Parameters,
  run: (sum: EwaldSum) => void,
): Plan<Parameters> {
  const { system } = planning;
  const reach = effectiveCutoff(parameters);
  if (mostRuns(system.box, system.count, reach) > MOST_RUNS) {
    throw new InputError(
      `parameters.cutoff is ${parameters.cutoff}, which spans too many images of the box; lower it.`,
    );
  }
  const workspace = Workspace.open({ runtime: owner.runtime });
  try {
    const sum = planning.build(workspace, parameters);
    run(sum);
    return { parameters, workspace, sum };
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
export function calibrate<Parameters extends CoulombParameters>(
  owner: Workspace,
  planning: Planning<Parameters>,
  arrays: ChargeArrays,
  run: (sum: EwaldSum) => void,
): Plan<Parameters> {
  const { system, pins, pinned, choose } = planning;
  const { problem, count, spacing } = system;
  const { tolerance } = problem;
  if (pinned && problem.unchecked) return tryPlan(owner, planning, pinned, run);

  const charge = Math.sqrt(arrays.charges.reduce((sum, q) => sum + q * q, 0) / count);
  const potential = (problem.coupling * charge) / spacing;
  let least = Infinity;
  for (let attempt = 0, target = firstTarget(system); attempt < (pinned ? 1 : ATTEMPTS); attempt++) {
    const parameters = pinned ?? choose(target, pins);
    if (!parameters) break;
    const fixed = planning.referencePins(parameters);
    // Near round-off, the reference can gain less.
    const finer =
      (fixed && choose(target / REFERENCE_GAIN, fixed)) ??
      choose(target / REFERENCE_GAIN, {}) ??
      choose(target / LEAST_GAIN, {});
    if (!finer) break;
    tryPlan(owner, planning, finer, run).workspace.dispose();
    const [forces, potentials] = [arrays.forces.slice(), arrays.potentials.slice()];
    const plan = tryPlan(owner, planning, parameters, run);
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

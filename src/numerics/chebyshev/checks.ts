// The checks that createChebyshev and createBvp share.
import { quote, requireArray, requireFinite, requireInteger } from "../../runtime/checks.js";
import { InputError, RunError } from "../../runtime/errors.js";
import type { Workspace } from "../../runtime/workspace.js";
import { nodesOf, type LineKernels } from "./lines.js";

const MOST_POINTS = 2 ** 20 + 1;
export const MOST_ENTRIES = 2 ** 27;

export interface Interval {
  points: number;
  ends: [number, number];
  middle: number;
  halfWidth: number;
}

export function readInterval(
  spec: { points: number; interval?: ArrayLike<number> },
  leastPoints: number,
  batch: number,
): Interval {
  const { interval = [-1, 1] } = spec;
  const points = requireInteger("points", spec.points, leastPoints, MOST_POINTS);
  if (points * batch > MOST_ENTRIES) {
    throw new InputError(
      `${batch} lines of ${points} points are ${points * batch} entries; the limit is ${MOST_ENTRIES}.`,
    );
  }
  requireArray("interval", interval, 2);
  requireFinite("interval", interval);
  const [low, high] = [interval[0], interval[1]];
  if (!(high - low >= 1e-60 && high - low <= 1e60)) {
    throw new InputError(`interval is ${quote([low, high])}; it must be [low, high], from 1e-60 to 1e60 long.`);
  }
  return { points, ends: [low, high], middle: (low + high) / 2, halfWidth: (high - low) / 2 };
}

/** The caller's own copy of the nodes, whose first and last are the ends exactly. */
export function publicNodes(workspace: Workspace, kernels: LineKernels, interval: Interval): Float64Array {
  const nodes = nodesOf(workspace, kernels, interval.points, interval.middle, interval.halfWidth).slice();
  [nodes[nodes.length - 1], nodes[0]] = interval.ends;
  return nodes;
}

/** Copies a caller's array to where kernels can work on it. */
export function takeIn(workspace: Workspace, name: string, values: ArrayLike<number>, target: Float64Array): void {
  requireArray(name, values, target.length);
  // Refuses an array that has been freed.
  workspace.holds(name, values);
  requireFinite(name, values);
  target.set(values);
}

/** A result as a new array, or in the caller's. */
export function handOut(workspace: Workspace, name: string, result: Float64Array, output?: Float64Array): Float64Array {
  for (let i = 0; i < result.length; i++) {
    if (!Number.isFinite(result[i])) throw new RunError("The result overflowed; scale the input down.");
  }
  if (output === undefined) return result.slice();
  if (!(output instanceof Float64Array))
    throw new InputError(`${name} is ${quote(output)}; it must be a Float64Array.`);
  requireArray(name, output, result.length);
  workspace.holds(name, output);
  output.set(result);
  return output;
}

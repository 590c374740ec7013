import { afterAll } from "vitest";
import { createSimulation } from "../../src/index.js";
import { createRuntime } from "../../src/runtime/index.js";

/** One runtime for a test file, and a creator of simulations on it. */
export async function sharedRuntime(threads = 1) {
  const runtime = await createRuntime({ threads });
  afterAll(() => runtime.dispose());
  return { runtime, simulate: (scenario, options = {}) => createSimulation(scenario, { runtime, ...options }) };
}

export function largestDifference(a, b) {
  if (a.length !== b.length) throw new Error(`Lengths differ: ${a.length} and ${b.length}.`);
  return Array.from(a).reduce((most, value, i) => Math.max(most, Math.abs(value - b[i])), 0);
}

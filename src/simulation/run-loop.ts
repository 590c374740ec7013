import { quote, requireKeys } from "../runtime/checks.js";
import { InputError } from "../runtime/errors.js";
import { yieldToEvents } from "../runtime/platform.js";
import type { RunOptions } from "./interface.js";

const SLICE_MILLISECONDS = 50;

export interface Runnable {
  readonly steps: number;
  readonly totalSteps: number;
  readonly time: number;
  /** Takes one step, and gives the moments if it sampled. */
  advance(): Record<string, number> | undefined;
}

export function requireRunOptions(options: RunOptions): RunOptions {
  requireKeys("options", options, ["signal", "onProgress", "onStep"]);
  const { signal, onProgress, onStep } = options;
  for (const [name, callback] of Object.entries({ onProgress, onStep })) {
    if (callback !== undefined && typeof callback !== "function") {
      throw new InputError(`options.${name} is ${quote(callback)}; it must be a function.`);
    }
  }
  if (signal !== undefined && typeof signal?.throwIfAborted !== "function") {
    throw new InputError(`options.signal is ${quote(signal)}; it must be the signal of an AbortController.`);
  }
  return options;
}

export async function runToEnd(runnable: Runnable, options: RunOptions): Promise<void> {
  const { signal, onProgress, onStep } = requireRunOptions(options);
  const start = { steps: runnable.steps, milliseconds: performance.now() };
  let sliceEnd = 0;
  while (runnable.steps < runnable.totalSteps) {
    signal?.throwIfAborted();
    const moments = runnable.advance();
    onStep?.(moments);
    const now = performance.now();
    const { steps, totalSteps, time } = runnable;
    if (now < sliceEnd && steps < totalSteps) continue;
    const stepsPerSecond = (1000 * (steps - start.steps)) / Math.max(now - start.milliseconds, 1e-3);
    onProgress?.({
      steps,
      totalSteps,
      time,
      stepsPerSecond,
      secondsLeft: Math.max(0, totalSteps - steps) / stepsPerSecond,
    });
    await yieldToEvents();
    sliceEnd = performance.now() + SLICE_MILLISECONDS;
  }
}

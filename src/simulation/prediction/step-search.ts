import { roundedDown } from "../system.js";

/** The search spans this factor on each side of the scenario's step. */
export const SEARCH_RANGE = 1024;
const [PRECISION, MOST_TRIALS] = [1.03, 16];

interface Trial {
  step: number;
  error: number;
}

/**
 * The longest step up to `ceiling` that was tried and met the bound, within 3% of one that did not; undefined if none
 * did. The error is taken to grow with the step.
 */
export function largestStep(
  first: Trial,
  errorAt: (step: number) => number,
  bound: number,
  ceiling: number,
): number | undefined {
  let [trial, good, bad] = [first, undefined as Trial | undefined, undefined as Trial | undefined];
  for (let count = 0; count < MOST_TRIALS; count++) {
    if (trial.error <= bound) good = trial;
    else bad = trial;
    if (good && (bad ? bad.step <= PRECISION * good.step : good.step >= ceiling)) break;
    if (!good && trial.step <= first.step / SEARCH_RANGE) break;
    const factor = Math.min(8, Math.max(1 / 8, (bound / trial.error) * (good ? 1.1 : 0.9)));
    const step = Math.min(ceiling, roundedDown(good && bad ? between(good, bad, bound) : trial.step * factor));
    trial = { step, error: errorAt(step) };
  }
  return good?.step;
}

/** Where a power law through both meets the bound, kept clear of either. */
function between(good: Trial, bad: Trial, bound: number): number {
  const share = Math.log(bound / good.error) / Math.log(bad.error / good.error);
  const step = good.step * (bad.step / good.step) ** (share > 0 && share < 1 ? share : 0.5);
  return Math.min(bad.step / 1.012, Math.max(good.step * 1.018, step));
}

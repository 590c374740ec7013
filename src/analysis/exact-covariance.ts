// The stationary covariance of a step with no sampling: C = Q C Q* + R R* for each mode of the periodic axes
// (Donev et al. 2010). What the step conserves has no variance.
import type { Grid } from "../grid/grid.js";
import type { Triple } from "../numerics/block.js";
import { InputError } from "../runtime/errors.js";
import { ImpulseResponses, periodicCounts, variablesOf, type Stepper } from "./impulse-responses.js";
import { SolvedCovariance, type Solution, type Term } from "./solved-covariance.js";
import { ModeSet } from "./wavevectors.js";

export const MOST_VARIABLES = 1024;

/** Gives their number in one mode. */
export function requireFewVariables(grid: Grid, state: Stepper["state"]): number {
  const { length } = variablesOf(grid, state);
  if (length <= MOST_VARIABLES) return length;
  throw new InputError(
    `Linearising the step couples ${length} values between the walls; the limit is ${MOST_VARIABLES}. Use fewer cells of the same size.`,
  );
}

/** Solves for the given modes, or for all. The fields are left disturbed. */
export function solveCovariance(stepper: Stepper, wanted?: readonly Triple[]): SolvedCovariance {
  const { grid, workspace } = stepper.domain;
  const modes = new ModeSet(periodicCounts(grid));
  const indices = wanted
    ? [...new Set(wanted.map((mode) => modes.locate(mode).index))]
    : [...Array(modes.length).keys()];
  const n = requireFewVariables(grid, stepper.state);
  const steps = workspace.float64(2 * n * n * indices.length);
  const covariances = workspace.float64(steps.length);
  const responses = new ImpulseResponses(stepper, indices);

  for (const r of responses.noiseColumns()) {
    for (let row = 0; row < r.length; row += 2) {
      const first = row - (row % (2 * n));
      for (let j = 0; j < 2 * n; j += 2) {
        covariances[row * n + j] += r[row] * r[first + j] + r[row + 1] * r[first + j + 1];
        covariances[row * n + j + 1] += r[row + 1] * r[first + j] - r[row] * r[first + j + 1];
      }
    }
  }
  let column = 0;
  for (const q of responses.stateColumns()) {
    for (let row = 0; row < q.length; row += 2) {
      steps[row * n + column] = q[row];
      steps[row * n + column + 1] = q[row + 1];
    }
    column += 2;
  }
  const keptSteps = steps.slice();
  stepper.kernels.solveLyapunov(
    { count: indices.length, cost: 50 * n ** 3, scratchBytes: 32 * n * n },
    { n, steps, covariances, roundOff: responses.roundOff ** 2 },
  );
  const outputs = variablesOf(grid, stepper.fields);
  const { scales } = responses;
  const inState = stepper.refresh
    ? measuredMap([...responses.outputColumns(outputs, stepper.refresh)], outputs.length)
    : (_: number, output: number): Term[] => [[output, [scales[outputs[output].field], 0]]];
  const solved = { covariances: covariances.slice(), steps: keptSteps };
  return new SolvedCovariance(grid, stepper.fields, {
    ...solved,
    indices,
    size: n,
    timeStep: stepper.timeStep,
    inState,
  });
}

function measuredMap(columns: Float64Array[], outputs: number): Solution["inState"] {
  return (problem, output) => {
    const at = 2 * (problem * outputs + output);
    return columns.flatMap((column, variable): Term[] =>
      column[at] || column[at + 1] ? [[variable, [column[at], column[at + 1]]]] : [],
    );
  };
}

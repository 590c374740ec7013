// The stationary covariance of a step with no sampling: C = Q C Q* + R R* for each mode of the periodic axes
// (Donev et al. 2010). What the step conserves has no variance.
import type { Field } from "../grid/field.js";
import type { Grid } from "../grid/grid.js";
import { positionOf, product, triple, type Triple } from "../numerics/block.js";
import { quote, requireChoice } from "../runtime/checks.js";
import { InputError, RunError } from "../runtime/errors.js";
import { ImpulseResponses, periodicCounts, variablesOf, type Stepper, type Variable } from "./impulse-responses.js";
import type { Complex } from "./measurement.js";
import { quantityNames, termsOf } from "./quantities.js";
import { halfPhases, ModeSet } from "./wavevectors.js";

export const MOST_VARIABLES = 1024;

/** The covariance that a scenario's scheme will produce at its step size, in the limit of weak noise. */
export interface ExactCovariance {
  /** V⟨â b̂*⟩ of two quantities, as `[analysis]` measures it. A mode has one whole number for each axis. */
  structureFactor(a: string, b: string, mode: readonly number[]): { real: number; imaginary: number };
  /** ⟨δa δb⟩ between two entries of two fields. It needs every mode. */
  covariance(a: string, entryA: readonly number[], b: string, entryB: readonly number[]): number;
}

export function requireIndices(name: string, value: readonly number[], grid: Grid): Triple {
  if (!Array.isArray(value) || value.length !== grid.dimension || !value.every(Number.isSafeInteger)) {
    throw new InputError(`${name} is ${quote(value)}; it must be ${grid.dimension} whole numbers, one for each axis.`);
  }
  return triple((axis) => (value[axis] as number | undefined) ?? 0);
}

/** Solves for the given modes, or for all. The fields are left disturbed. */
export function solveCovariance(stepper: Stepper, wanted?: readonly Triple[]): ExactCovariance {
  const { grid, workspace } = stepper.domain;
  const modes = new ModeSet(periodicCounts(grid));
  const indices = wanted
    ? [...new Set(wanted.map((mode) => modes.locate(mode).index))]
    : [...Array(modes.length).keys()];
  const n = variablesOf(grid, stepper.state).length;
  if (n > MOST_VARIABLES) {
    throw new InputError(`The exact covariance couples ${n} values between the walls; the limit is ${MOST_VARIABLES}.`);
  }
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
  stepper.kernels.solveLyapunov(
    { count: indices.length, cost: 50 * n ** 3, scratchBytes: 32 * n * n },
    { n, steps, covariances, roundOff: responses.roundOff ** 2 },
  );
  const outputs = variablesOf(grid, stepper.fields);
  const inState = stepper.refresh
    ? measuredMap([...responses.outputColumns(outputs, stepper.refresh)], outputs.length)
    : (_: number, output: number): Term[] => [[output, [responses.scales[outputs[output].field], 0]]];
  return new SolvedCovariance(grid, stepper.fields, outputs, inState, indices, Float64Array.from(covariances));
}

/** A variable of any field, at one of the solved modes, as a sum over the state's variables. */
type OutputMap = (problem: number, output: number) => Term[];

function measuredMap(columns: Float64Array[], outputs: number): OutputMap {
  return (problem, output) => {
    const at = 2 * (problem * outputs + output);
    return columns.flatMap((column, variable): Term[] =>
      column[at] || column[at + 1] ? [[variable, [column[at], column[at + 1]]]] : [],
    );
  };
}

/** A weight on one variable. */
type Term = [variable: number, weight: Complex];

class SolvedCovariance implements ExactCovariance {
  private readonly modes: ModeSet;
  private readonly problems: Map<number, number>;
  private readonly fields: Record<string, Pick<Field, "staggering" | "layout">> = {};

  /** `matrices` hold ⟨x̂ x̂*⟩ over the number of periodic cells, for plain sums x̂ of the scaled state. */
  constructor(
    private readonly grid: Grid,
    fields: Readonly<Record<string, Field>>,
    private readonly variables: Variable[],
    private readonly inState: OutputMap,
    indices: number[],
    private readonly matrices: Float64Array,
  ) {
    this.modes = new ModeSet(periodicCounts(grid));
    this.problems = new Map(indices.map((index, problem) => [index, problem]));
    for (const [name, { staggering, layout }] of Object.entries(fields)) this.fields[name] = { staggering, layout };
  }

  structureFactor(a: string, b: string, given: readonly number[]): { real: number; imaginary: number } {
    const { grid } = this;
    const mode = requireIndices("mode", given, grid);
    const terms = (quantity: string): Term[] => {
      requireChoice("The quantity", quantity, quantityNames(grid, Object.keys(this.fields)));
      const weights = new Map(termsOf(grid, this.fields, quantity).map(([field, weight]) => [field, weight(mode)]));
      return this.variables.flatMap(({ field, position }, variable): Term[] => {
        const weight = weights.get(field);
        if (!weight || position.some((index, axis) => index === grid.cells[axis])) return [];
        return [[variable, times(weight, this.wave(mode, position, -1))]];
      });
    };
    const scale = (grid.cellVolume * product(periodicCounts(grid))) / grid.cellCount;
    const left = terms(a);
    const [real, imaginary] = this.contract(left, a === b ? left : terms(b), mode);
    return { real: scale * real, imaginary: scale * imaginary };
  }

  covariance(a: string, entryA: readonly number[], b: string, entryB: readonly number[]): number {
    const counts = periodicCounts(this.grid);
    const [termA, termB] = [this.entryTerm(a, entryA), this.entryTerm(b, entryB)];
    let sum = 0;
    for (let index = 0; index < product(counts); index++) {
      const mode = positionOf(index, counts);
      sum += this.contract([termA(mode)], [termB(mode)], mode)[0];
    }
    return sum / product(counts);
  }

  private entryTerm(name: string, entry: readonly number[]): (mode: Triple) => Term {
    const { grid } = this;
    const { counts } = this.fields[requireChoice("The field", name, Object.keys(this.fields))].layout;
    const position = requireIndices("The entry", entry, grid);
    if (position.some((index, axis) => index < 0 || index >= counts[axis])) {
      throw new InputError(
        `${name} has no entry ${quote(entry)}; its shape is ${quote(counts.slice(0, grid.dimension))}.`,
      );
    }
    const variable = this.variables.findIndex(
      (candidate) =>
        candidate.field === name && grid.walledAxes.every((axis) => candidate.position[axis] === position[axis]),
    );
    return (mode) => [variable, this.wave(mode, position, 1)];
  }

  /** exp(± i k·x) */
  private wave(mode: Triple, position: Triple, sign: number): Complex {
    const phase = halfPhases(this.grid, mode).reduce((sum, half, axis) => sum + 2 * sign * half * position[axis], 0);
    return [Math.cos(phase), Math.sin(phase)];
  }

  /** Σ a_i C_ij b_j* */
  private contract(a: Term[], b: Term[], mode: Triple): Complex {
    const { matrices } = this;
    const n = Math.sqrt(matrices.length / (2 * this.problems.size));
    const { index, conjugate } = this.modes.locate(mode);
    const problem = this.problems.get(index);
    if (problem === undefined) {
      throw new InputError(
        `Mode ${quote(mode.slice(0, this.grid.dimension))} was not solved; add it to options.modes.`,
      );
    }
    if (!Number.isFinite(matrices[2 * problem * n * n])) {
      throw new RunError(
        `Mode ${quote(mode.slice(0, this.grid.dimension))} has no stationary covariance: the step does not damp it.`,
      );
    }
    // The stored mode of a conjugate one takes conjugate weights, and gives the conjugate result.
    const sign = conjugate ? -1 : 1;
    const [ofA, ofB] = [a, b].map((terms) =>
      terms.flatMap(([output, [real, imaginary]]) =>
        this.inState(problem, output).map(([variable, share]): Term => [
          variable,
          times([real, sign * imaginary], share),
        ]),
      ),
    );
    let [real, imaginary] = [0, 0];
    for (const [i, left] of ofA) {
      for (const [j, right] of ofB) {
        const at = 2 * ((problem * n + i) * n + j);
        const term = times(times(left, [matrices[at], matrices[at + 1]]), [right[0], -right[1]]);
        real += term[0];
        imaginary += term[1];
      }
    }
    return [real, sign * imaginary];
  }
}

function times(a: Complex, b: Complex): Complex {
  return [a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]];
}

// Spectra and covariances of any quantities, from the step Q and the stationary covariance C of each mode's state.
import type { Field } from "../grid/field.js";
import type { Grid } from "../grid/grid.js";
import { positionOf, product, triple, type Triple } from "../numerics/block.js";
import { quote, requireChoice, requireFinite, requireInteger } from "../runtime/checks.js";
import { InputError, RunError } from "../runtime/errors.js";
import { periodicCounts, variablesOf, type Variable } from "./impulse-responses.js";
import type { Complex, Theory } from "./measurement.js";
import { imagesOf, mirroredGrid } from "./mirror.js";
import { ModeStep } from "./mode-step.js";
import { quantityNames, termsOf } from "./quantities.js";
import { halfPhases, ModeSet } from "./wavevectors.js";

export interface ComplexValue {
  real: number;
  imaginary: number;
}

/** The fluctuations that a scenario's scheme will produce at its step size, in the limit of weak noise. */
export interface ExactCovariance {
  /** V⟨â b̂*⟩ of two quantities, as `[analysis]` measures it. A mode has one whole number for each axis. */
  structureFactor(a: string, b: string, mode: readonly number[]): ComplexValue;
  /** The same for the fields and their images in the walls, at a mode of that larger grid. */
  mirroredStructureFactor(a: string, b: string, mode: readonly number[]): ComplexValue;
  /** V⟨â(t) b̂*(0)⟩ after a number of steps. */
  correlation(a: string, b: string, mode: readonly number[], steps: number): ComplexValue;
  /** Δt Σ V⟨â(t) b̂*(0)⟩ exp(iωt) over all steps, earlier and later. */
  dynamicStructureFactor(a: string, b: string, mode: readonly number[], frequency: number): ComplexValue;
  /** ⟨δa δb⟩ between two entries of two fields. It needs every mode. */
  covariance(a: string, entryA: readonly number[], b: string, entryB: readonly number[]): number;
}

export function requireIndices(name: string, value: readonly number[], grid: Grid): Triple {
  if (!Array.isArray(value) || value.length !== grid.dimension || !value.every(Number.isSafeInteger)) {
    throw new InputError(`${name} is ${quote(value)}; it must be ${grid.dimension} whole numbers, one for each axis.`);
  }
  return triple((axis) => (value[axis] as number | undefined) ?? 0);
}

/** A weight on one variable. */
export type Term = [variable: number, weight: Complex];

export interface Solution {
  /** The places of the solved modes in the spectrum of the periodic axes. */
  indices: number[];
  /** The number of the state's variables. */
  size: number;
  timeStep: number;
  steps: Float64Array;
  /** ⟨x̂ x̂*⟩ over the number of periodic cells, for plain sums x̂ of the scaled state. */
  covariances: Float64Array;
  /** A variable of any field, at one of the solved modes, as a sum over the state's variables. */
  inState(problem: number, output: number): Term[];
}

const times = (a: Complex, b: Complex): Complex => [a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]];
const valueOf = ([real, imaginary]: Complex): ComplexValue => ({ real, imaginary });

/** exp(± i k·x) */
function wave(grid: Grid, mode: Triple, position: Triple, sign: number): Complex {
  const phase = halfPhases(grid, mode).reduce((sum, half, axis) => sum + 2 * sign * half * position[axis], 0);
  return [Math.cos(phase), Math.sin(phase)];
}

/** Two sums a and b over one mode's state x. The stored mode of a conjugate one takes conjugates, and gives them. */
interface Contraction {
  problem: number;
  /** −1 for a conjugate mode. */
  sign: number;
  /** ⟨x b*⟩ */
  carried: Float64Array;
  /** a, applied to such a vector. */
  read: (vector: Float64Array) => Complex;
}

export class SolvedCovariance implements ExactCovariance {
  private readonly modes: ModeSet;
  private readonly problems: Map<number, number>;
  private readonly fields: Record<string, Pick<Field, "staggering" | "layout">> = {};
  private readonly variables: Variable[];
  private readonly names: string[];
  private readonly mirrored: Grid;
  private latest: { problem: number; step: ModeStep } | undefined;

  constructor(
    private readonly grid: Grid,
    fields: Readonly<Record<string, Field>>,
    readonly solution: Solution,
  ) {
    this.modes = new ModeSet(periodicCounts(grid));
    this.problems = new Map(solution.indices.map((index, problem) => [index, problem]));
    for (const [name, { staggering, layout }] of Object.entries(fields)) this.fields[name] = { staggering, layout };
    this.variables = variablesOf(grid, fields);
    this.names = quantityNames(grid, Object.keys(fields));
    this.mirrored = mirroredGrid(grid);
  }

  structureFactor(a: string, b: string, mode: readonly number[]): ComplexValue {
    return this.correlation(a, b, mode, 0);
  }

  mirroredStructureFactor(a: string, b: string, mode: readonly number[]): ComplexValue {
    const { read, carried } = this.between(a, b, requireIndices("mode", mode, this.grid), this.mirrored);
    return valueOf(read(carried));
  }

  correlation(a: string, b: string, mode: readonly number[], steps: number): ComplexValue {
    requireInteger("steps", steps, 0);
    return valueOf(this.inTime(this.between(a, b, requireIndices("mode", mode, this.grid)))(steps));
  }

  dynamicStructureFactor(a: string, b: string, given: readonly number[], frequency: number): ComplexValue {
    const { timeStep } = this.solution;
    const mode = requireIndices("mode", given, this.grid);
    requireFinite("frequency", [frequency]);
    const onward = ({ problem, sign, carried, read }: Contraction): Complex =>
      read(this.stepOf(problem).summed(carried, sign * frequency * timeStep));
    const forward = this.between(a, b, mode);
    const [later, equalTime] = [onward(forward), forward.read(forward.carried)];
    const earlier = a === b ? later : onward(this.between(b, a, mode));
    return {
      real: timeStep * (later[0] + earlier[0] - equalTime[0]),
      imaginary: timeStep * (later[1] - earlier[1] - equalTime[1]),
    };
  }

  covariance(a: string, entryA: readonly number[], b: string, entryB: readonly number[]): number {
    const counts = periodicCounts(this.grid);
    const [termA, termB] = [this.entryTerm(a, entryA), this.entryTerm(b, entryB)];
    let sum = 0;
    for (let index = 0; index < product(counts); index++) {
      const mode = positionOf(index, counts);
      const { read, carried } = this.contraction([termA(mode)], [termB(mode)], mode, 1);
      sum += read(carried)[0];
    }
    return sum / product(counts);
  }

  /** Its correlations hold at whole numbers of steps. */
  asTheory(): Theory {
    const equalTime = ({ read, carried }: Contraction): number => read(carried)[0];
    return {
      structureFactor: (a, b, mode) => equalTime(this.between(a, b, mode)),
      mirroredStructureFactor: (a, b, mode) => equalTime(this.between(a, b, mode, this.mirrored)),
      correlation: (a, b, mode) => {
        const after = this.inTime(this.between(a, b, mode));
        return (time) => after(Math.round(time / this.solution.timeStep));
      },
    };
  }

  /** Each call goes on from the last, if it can. */
  private inTime({ problem, carried, read }: Contraction): (steps: number) => Complex {
    let [vector, taken] = [carried, 0];
    return (steps) => {
      if (steps < taken) [vector, taken] = [carried, 0];
      if (steps > taken) [vector, taken] = [this.stepOf(problem).advance(vector, steps - taken), steps];
      return read(vector);
    };
  }

  private matrixOf(matrices: Float64Array, problem: number): Float64Array {
    const length = 2 * this.solution.size ** 2;
    return matrices.subarray(problem * length, (problem + 1) * length);
  }

  private stepOf(problem: number): ModeStep {
    if (this.latest?.problem !== problem)
      this.latest = { problem, step: new ModeStep(this.matrixOf(this.solution.steps, problem)) };
    return this.latest.step;
  }

  /** The amplitudes of two quantities, on this grid or on its mirrored one. */
  private between(a: string, b: string, mode: Triple, on = this.grid): Contraction {
    const { grid, fields } = this;
    const terms = (quantity: string): Term[] => {
      requireChoice("The quantity", quantity, this.names);
      const weights = new Map(termsOf(on, fields, quantity).map(([field, weight]) => [field, weight(mode)]));
      return this.variables.flatMap(({ field, position }, variable): Term[] => {
        const weight = weights.get(field);
        if (!weight || position.some((index, axis) => index === grid.cells[axis])) return [];
        return (on === grid ? [{ position, sign: 1 }] : imagesOf(grid, field, fields[field], position)).map((image) => [
          variable,
          times(times(weight, [image.sign, 0]), wave(on, mode, image.position, -1)),
        ]);
      });
    };
    const left = terms(a);
    const scale = (grid.cellVolume * product(periodicCounts(grid))) / on.cellCount;
    return this.contraction(left, a === b ? left : terms(b), mode, scale);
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
    return (mode) => [variable, wave(grid, mode, position, 1)];
  }

  private contraction(a: Term[], b: Term[], mode: Triple, scale: number): Contraction {
    const { solution } = this;
    const { index, conjugate } = this.modes.locate(mode);
    const problem = this.problems.get(index);
    const name = (): string => `Mode ${quote(mode.slice(0, this.grid.dimension))}`;
    if (problem === undefined) throw new InputError(`${name()} was not solved; add it to options.modes.`);
    const matrix = this.matrixOf(solution.covariances, problem);
    if (!Number.isFinite(matrix[0]))
      throw new RunError(`${name()} has no stationary covariance: the step does not damp it.`);
    const sign = conjugate ? -1 : 1;
    const [ofA, ofB] = [a, b].map((terms) =>
      terms.flatMap(([output, [real, imaginary]]) =>
        solution
          .inState(problem, output)
          .map(([variable, share]): Term => [variable, times([real, sign * imaginary], share)]),
      ),
    );
    const carried = new Float64Array(2 * solution.size);
    for (const [j, [real, imaginary]] of ofB) {
      for (let i = 0, at = 2 * j; i < carried.length; i += 2, at += carried.length) {
        carried[i] += matrix[at] * real + matrix[at + 1] * imaginary;
        carried[i + 1] += matrix[at + 1] * real - matrix[at] * imaginary;
      }
    }
    const read = (vector: Float64Array): Complex => {
      let [real, imaginary] = [0, 0];
      for (const [i, weight] of ofA) {
        real += weight[0] * vector[2 * i] - weight[1] * vector[2 * i + 1];
        imaginary += weight[0] * vector[2 * i + 1] + weight[1] * vector[2 * i];
      }
      return [scale * real, scale * sign * imaginary];
    };
    return { problem, sign, carried, read };
  }
}

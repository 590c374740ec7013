// The public FFT: checks the caller's arrays, and brings them to the kernels and back.
import { fftFamily, type FftKernels } from "../../../build/kernels/fft.js";
import { quote, requireArray, requireFinite } from "../../runtime/checks.js";
import { InputError, RunError } from "../../runtime/errors.js";
import { Workspace, type RuntimeOptions } from "../../runtime/workspace.js";
import { denseLayout, product } from "../block.js";
import { roundTripScale } from "./basis-recipes.js";
import type { BlockTransform } from "./block-transform.js";
import { Planner } from "./planner.js";
import { halved, planBases, planComplex, planReal } from "./plans.js";
import { readSpec, type FftSpec, type Problem } from "./spec.js";

type Output = Float64Array | Float32Array | number[];

export interface Fft {
  /** How many numbers a signal and a spectrum hold, over the whole batch. A complex entry counts as two. */
  readonly signalLength: number;
  readonly spectrumLength: number;
  /** Unnormalised. The output may be the input. */
  forward(signal: ArrayLike<number>): Float64Array;
  forward<Spectrum extends Output>(signal: ArrayLike<number>, output: Spectrum): Spectrum;
  /** Normalised, so that it undoes `forward`. */
  inverse(spectrum: ArrayLike<number>): Float64Array;
  inverse<Signal extends Output>(spectrum: ArrayLike<number>, output: Signal): Signal;
  dispose(): void;
}

function plan(planner: Planner, problem: Problem, forward: boolean): BlockTransform {
  const { counts, batch } = problem;
  const scales =
    problem.kind === "bases" ? problem.bases.map((basis, axis) => roundTripScale(basis, counts[axis])) : counts;
  const direction = { forward, batch, scale: forward ? 1 : 1 / product(scales) };
  if (problem.kind === "bases") return planBases(planner, denseLayout(counts), problem.bases, direction);
  return problem.kind === "real"
    ? planReal(planner, denseLayout(counts), direction)
    : planComplex(planner, counts, direction);
}

function isFloating(array: unknown): array is Float64Array | Float32Array {
  return array instanceof Float64Array || array instanceof Float32Array;
}

function overlap(a: Float64Array, b: Float64Array): boolean {
  return a.byteOffset < b.byteOffset + b.byteLength && b.byteOffset < a.byteOffset + a.byteLength;
}

class PlannedFft implements Fft {
  readonly signalLength: number;
  readonly spectrumLength: number;
  private readonly planner: Planner;
  private readonly analysis: BlockTransform;
  private readonly synthesis: BlockTransform;
  private readonly flag: Int32Array;

  constructor(
    private readonly workspace: Workspace,
    private readonly kernels: FftKernels,
    private readonly problem: Problem,
  ) {
    const { kind, counts, batch } = problem;
    this.signalLength = batch * product(counts) * (kind === "complex" ? 2 : 1);
    this.spectrumLength = kind === "real" ? 2 * batch * product(halved(counts)) : this.signalLength;
    this.planner = new Planner(workspace, kernels);
    this.analysis = plan(this.planner, problem, true);
    this.synthesis = plan(this.planner, problem, false);
    this.flag = workspace.int32(1);
  }

  forward<Spectrum extends Output>(signal: ArrayLike<number>, output?: Spectrum): Spectrum {
    return this.transform(true, signal, output) as Spectrum;
  }

  inverse<Signal extends Output>(spectrum: ArrayLike<number>, output?: Signal): Signal {
    return this.transform(false, spectrum, output) as Signal;
  }

  dispose(): void {
    this.workspace.dispose();
  }

  private transform(forward: boolean, input: ArrayLike<number>, output: Output | undefined): Output {
    const { workspace, signalLength, spectrumLength, problem } = this;
    const name = forward ? "signal" : "spectrum";
    const length = forward ? spectrumLength : signalLength;
    workspace.requireOpen("This FFT");
    requireArray(name, input, forward ? signalLength : spectrumLength);
    if (output !== undefined) {
      requireArray("output", output, length);
      if (Array.isArray(output) && Object.isFrozen(output)) throw new InputError("output is frozen; pass a copy.");
      if (!isFloating(output) && !Array.isArray(output)) {
        throw new InputError(`output is ${quote(output)}; it must be a Float64Array, a Float32Array or a plain array.`);
      }
    }
    const target = workspace.holds("output", output) ? output : this.staging(length);
    const source = this.sourceFor(name, input, target);
    // The way back from a real spectrum transforms the other axes first, and must not do so in the caller's array.
    const needsMiddle = !forward && problem.kind === "real" && problem.counts[1] * problem.counts[2] > 1;
    const middle = needsMiddle ? this.staging(spectrumLength) : target;
    (forward ? this.analysis : this.synthesis).run(source.byteOffset, target.byteOffset, middle.byteOffset);
    const overwritten = workspace.holds(name, input) && overlap(input, target);
    this.requireFiniteResult(name, overwritten ? [] : input, target);
    if (output === undefined) return target.slice();
    if (Array.isArray(output)) target.forEach((value, index) => (output[index] = value));
    else if (output !== target) output.set(target);
    return output;
  }

  /** Signal and spectrum share one array where their lengths agree, which those of a real transform never do. */
  private staging(length: number): Float64Array {
    return this.planner.shared(`staging ${length}`, () => this.workspace.float64(length));
  }

  /** The input where kernels can read it: in the target, or clear of it. */
  private sourceFor(name: string, input: ArrayLike<number>, target: Float64Array): Float64Array {
    if (this.workspace.holds(name, input)) {
      if (!overlap(input, target)) return input;
      // The input is about to be overwritten, so it is checked while it can still be handed back whole.
      this.flag[0] = 0;
      this.kernels.flagNonFinite({ count: input.length, cost: 0.2 }, { flag: this.flag, values: input });
      if (this.flag[0] !== 0) requireFinite(name, input);
      if (input.byteOffset === target.byteOffset && input.length === target.length) return input;
    } else if (!isFloating(input)) requireFinite(name, input);
    const copy = this.staging(input.length);
    copy.set(input);
    return copy;
  }

  /** Every number of an input enters the first two of its result, so those show whether a search is needed. */
  private requireFiniteResult(name: string, input: ArrayLike<number>, result: Float64Array): void {
    const size = result.length / this.problem.batch;
    for (let first = 0; first < result.length; first += size) {
      if (Number.isFinite(result[first]) && Number.isFinite(result[first + Math.min(1, size - 1)])) continue;
      requireFinite(name, input);
      throw new RunError(`The transform overflowed; scale the ${name} down.`);
    }
  }
}

/** Plans a transform. docs/fft.md has the conventions, which are those of numpy.fft and scipy.fft. */
export async function createFft(spec: FftSpec, options?: RuntimeOptions): Promise<Fft> {
  const problem = readSpec(spec);
  return Workspace.build(
    options,
    async (workspace) => new PlannedFft(workspace, await workspace.load(fftFamily), problem),
  );
}

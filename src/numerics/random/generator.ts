// The public generator. assembly/random/counters.ts draws the layout of the counter.
import { Distribution, PHILOX_SCRATCH_BYTES } from "../../../assembly/random/counters.js";
import { randomFamily, type RandomKernels } from "../../../build/kernels/random.js";
import { quote, requireArray, requireInteger, requireKeys } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { Workspace, type RuntimeOptions } from "../../runtime/workspace.js";

export interface RandomSpec {
  /** A whole number from 0 to 2⁵³ − 1. */
  seed: number;
  /** A whole number from 0, the default, to 2³² − 1. Streams of one seed are independent. */
  stream?: number;
}

/** A sequence of variates, each of which takes one position. A fill returns the array it was given. */
export interface Random {
  /** The position of the next variate. */
  readonly position: number;
  /** Uniform variates strictly between 0 and 1, with 52 random bits. */
  uniform<Out extends Float64Array | number[]>(out: Out): Out;
  /** Normal variates with mean 0 and variance 1. */
  normal<Out extends Float64Array | Float32Array | number[]>(out: Out): Out;
  /** Poisson variates, with one mean for all or one for each, from 0 to 1e15. */
  poisson<Out extends Float64Array | number[]>(out: Out, means: number | ArrayLike<number>): Out;
  seek(position: number): void;
  dispose(): void;
}

type Output = Float64Array | Float32Array | number[];

const WORD = 2 ** 32;
const POSITIONS = 2 ** 53;
/** Counts stay far below 2⁵³, up to which doubles hold every whole number. */
const LARGEST_MEAN = 1e15;
/** Entries copied at a time to and from arrays outside the shared memory. */
const PIECE_LENGTH = 1 << 15;
/** Variates in a group of four counters, and rough nanoseconds for them. */
const GROUPS = {
  [Distribution.Uniform]: { size: 8, cost: 25 },
  [Distribution.Normal]: { size: 8, cost: 50 },
  [Distribution.Poisson]: { size: 4, cost: 150 },
};

function requireOutput(out: unknown, distribution: Distribution): void {
  if (Array.isArray(out) && Object.isFrozen(out) && out.length > 0) throw new InputError("out is frozen; pass a copy.");
  const single = out instanceof Float32Array;
  if (out instanceof Float64Array || Array.isArray(out) || (single && distribution === Distribution.Normal)) return;
  const reason = single ? ", whose rounding would change the distribution" : "";
  throw new InputError(`out is ${quote(out)}${reason}; it must be a Float64Array or a plain array.`);
}

function isMean(value: unknown): boolean {
  return typeof value === "number" && value >= 0 && value <= LARGEST_MEAN;
}

function requireMeans(means: number | ArrayLike<number>, length: number): void {
  const refuse = (name: string, value: unknown): never => {
    throw new InputError(
      `${name} is ${quote(value)}; a mean must be a number from 0 to ${LARGEST_MEAN.toExponential()}.`,
    );
  };
  if (typeof means !== "object") return isMean(means) ? undefined : refuse("means", means);
  requireArray("means", means, length);
  for (let i = 0; i < length; i++) if (!isMean(means[i])) refuse(`means[${i}]`, means[i]);
}

function copy(to: Output, toStart: number, from: ArrayLike<number>, fromStart: number, length: number): void {
  if (from instanceof Float64Array && !Array.isArray(to)) to.set(from.subarray(fromStart, fromStart + length), toStart);
  else for (let i = 0; i < length; i++) to[toStart + i] = from[fromStart + i];
}

export class Generator implements Random {
  private next = 0;
  private piece: Float64Array | undefined;

  constructor(
    private readonly workspace: Workspace,
    private readonly kernels: RandomKernels,
    private readonly seed: number,
    private readonly stream: number,
  ) {}

  get position(): number {
    return this.next;
  }

  uniform<Out extends Output>(out: Out): Out {
    return this.fill(Distribution.Uniform, out, 0);
  }

  normal<Out extends Output>(out: Out): Out {
    return this.fill(Distribution.Normal, out, 0);
  }

  poisson<Out extends Output>(out: Out, means: number | ArrayLike<number>): Out {
    return this.fill(Distribution.Poisson, out, means);
  }

  seek(position: number): void {
    this.workspace.requireOpen("This generator");
    this.next = requireInteger("position", position, 0);
  }

  dispose(): void {
    this.workspace.dispose();
  }

  private fill<Out extends Output>(distribution: Distribution, out: Out, means: number | ArrayLike<number>): Out {
    const { workspace } = this;
    workspace.requireOpen("This generator");
    requireOutput(out, distribution);
    const outInPlace = workspace.holds("out", out);
    const meansInPlace = typeof means === "number" || workspace.holds("means", means);
    requireMeans(means, out.length);
    if (ArrayBuffer.isView(out) && ArrayBuffer.isView(means)) this.requireApart(out, means);
    if (out.length > POSITIONS - this.next) {
      throw new InputError(
        `${out.length} variates from position ${this.next} pass the stream's end, 2^53; use another stream.`,
      );
    }
    if (outInPlace && meansInPlace) this.draw(distribution, out, means);
    else this.drawByCopy(distribution, out, means);
    return out;
  }

  /** The means may be the output itself, but a shifted view of it would be overwritten before it is read. */
  private requireApart(out: ArrayBufferView, means: ArrayBufferView): void {
    const { heap } = this.workspace.runtime;
    const together = out.buffer === means.buffer || (heap.holds(out) && heap.holds(means));
    const shift = means.byteOffset - out.byteOffset;
    const same = shift === 0 && means.byteLength === out.byteLength;
    if (together && !same && shift < out.byteLength && -shift < means.byteLength) {
      throw new InputError("out and means overlap in part; pass the same array or separate ones.");
    }
  }

  private drawByCopy(distribution: Distribution, out: Output, means: number | ArrayLike<number>): void {
    this.piece ??= this.workspace.float64(PIECE_LENGTH);
    for (let start = 0; start < out.length; start += PIECE_LENGTH) {
      const piece = this.piece.subarray(0, out.length - start);
      if (typeof means !== "number") copy(piece, 0, means, start, piece.length);
      this.draw(distribution, piece, typeof means === "number" ? means : piece);
      copy(out, start, piece, 0, piece.length);
    }
  }

  private draw(distribution: Distribution, out: Float64Array, means: number | Float64Array): void {
    const { seed, next, kernels } = this;
    const { size, cost } = GROUPS[distribution];
    const fixed = { key0: seed % WORD, key1: Math.floor(seed / WORD), word0: this.stream, word2: distribution };
    const fill = { fixed, firstGroup: Math.floor(next / size), skipped: next % size, out, length: out.length };
    const work = { count: Math.ceil((fill.skipped + out.length) / size), cost, scratchBytes: PHILOX_SCRATCH_BYTES };
    if (distribution !== Distribution.Poisson)
      kernels.continuous(work, { fill, normal: distribution === Distribution.Normal });
    else if (typeof means === "number") kernels.poisson(work, { fill, means: 0, mean: means });
    else kernels.poisson(work, { fill, means, mean: 0 });
    this.next += out.length;
  }
}

export function createRandom(spec: RandomSpec, options?: RuntimeOptions): Promise<Random> {
  return Workspace.build(options, async (workspace) => {
    requireKeys("The generator's spec", spec, ["seed", "stream"]);
    const seed = requireInteger("seed", spec.seed, 0);
    const stream = requireInteger("stream", spec.stream ?? 0, 0, WORD - 1);
    return new Generator(workspace, await workspace.load(randomFamily), seed, stream);
  });
}

import type { AlgebraKernels } from "../../build/kernels/algebra.js";
import type { Workspace } from "../runtime/workspace.js";

const DOT_BLOCK = 1024;

/** result = A vector; the two are distinct. */
export type LinearMap = (result: Float64Array, vector: Float64Array) => void;

/** result = a x + b y, on whole arrays of a workspace. */
export function combine(
  kernels: AlgebraKernels,
  result: Float64Array,
  a: number,
  x: Float64Array,
  b: number,
  y: Float64Array,
): void {
  kernels.combine({ count: Math.ceil(result.length / 2), cost: 1.5 }, { result, a, x, b, y });
}

/** Vectors of one length. Sums are taken in an order that the threads do not affect. */
export class VectorSpace {
  private readonly blocks: number;
  private readonly blockSums: Float64Array;

  /** `mostDots` is the largest number of products that one call of `dots` takes. */
  constructor(
    private readonly workspace: Workspace,
    readonly kernels: AlgebraKernels,
    readonly length: number,
    mostDots = 1,
  ) {
    this.blocks = Math.ceil(length / DOT_BLOCK);
    this.blockSums = workspace.float64(this.blocks * mostDots);
  }

  vector(): Float64Array {
    return this.workspace.float64(this.length);
  }

  dot(x: Float64Array, y: Float64Array): number {
    return this.dots(x, [y])[0];
  }

  /** The products of x with each of the others, in one pass. */
  dots(x: Float64Array, others: Float64Array[]): number[] {
    const { blockSums: sums, length } = this;
    const work = { count: this.blocks, cost: 0.4 * DOT_BLOCK * others.length };
    this.kernels.dotBlocks(work, { sums, blockLength: DOT_BLOCK, length, x, others });
    return others.map((_, index) => this.total(index, others.length));
  }

  /** result = Σ weights[j] vectors[j], of which only the first may be the result. Gives result·result. */
  accumulate(result: Float64Array, weights: number[], vectors: Float64Array[]): number {
    const { blockSums: sums, length } = this;
    const work = { count: this.blocks, cost: 0.4 * DOT_BLOCK * (vectors.length + 1) };
    this.kernels.accumulate(work, { sums, blockLength: DOT_BLOCK, length, result, weights, vectors });
    return this.total(0, 1);
  }

  private total(first: number, stride: number): number {
    let sum = 0;
    for (let block = 0; block < this.blocks; block++) sum += this.blockSums[first + block * stride];
    return sum;
  }
}

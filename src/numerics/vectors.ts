import type { AlgebraKernels } from "../../build/kernels/algebra.js";
import type { Workspace } from "../runtime/workspace.js";

const DOT_BLOCK = 4096;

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
  private readonly blockSums: Float64Array;

  constructor(
    private readonly workspace: Workspace,
    readonly kernels: AlgebraKernels,
    readonly length: number,
  ) {
    this.blockSums = workspace.float64(Math.ceil(length / DOT_BLOCK));
  }

  vector(): Float64Array {
    return this.workspace.float64(this.length);
  }

  dot(x: Float64Array, y: Float64Array): number {
    const { blockSums: sums, length } = this;
    this.kernels.dotBlocks({ count: sums.length, cost: DOT_BLOCK }, { sums, blockLength: DOT_BLOCK, length, x, y });
    return sums.reduce((total, sum) => total + sum, 0);
  }
}

// Builds the stages of assembly/fft, and keeps their tables.
import { StageKind } from "../../../assembly/fft/constants.js";
import type { FftKernels, Stage } from "../../../build/kernels/fft.js";
import type { Workspace } from "../../runtime/workspace.js";
import { hasButterfly, passCost, radicesOf } from "./factors.js";

export const COMPLEX_BYTES = 16;
const FOLD_ROW_DOUBLES = 7;
const IDENTITY = [1, 0, 0, 1];

/** Of the exponent: −1 forward, 1 backward. */
export type Sign = -1 | 1;

/** A stage, with the rough nanoseconds it takes for a line. */
export type CostedStage = Stage & { cost: number };

/** What happens to a line: stages, and FFTs of lengths that have radices. */
export type Recipe = (CostedStage | { length: number; sign: Sign })[];

export function longestLine(recipe: Recipe): number {
  return Math.max(...recipe.map((step) => Math.max(step.length, "kind" in step ? step.count : 0)));
}

/** Its layout and meaning are in assembly/fft/folds.ts. */
export interface FoldRow {
  modes: [number, number];
  slots: [number, number];
  matrix: [number, number, number, number];
}

function stage(kind: StageKind, fields: Partial<CostedStage> & Pick<Stage, "count" | "length">): CostedStage {
  const cost = 0.6 * Math.max(fields.count, fields.length);
  return {
    kind,
    sign: 1,
    table: 0,
    radix: 0,
    span: 1,
    roots: 0,
    entryStep: 0,
    lineStep: 0,
    scale: 1,
    cost,
    ...fields,
  };
}

export class Planner {
  private readonly tables = new Map<string, Float64Array>();

  constructor(
    readonly workspace: Workspace,
    readonly kernels: FftKernels,
  ) {}

  /** An array that is made once for each key. */
  shared(key: string, make: () => Float64Array): Float64Array {
    const table = this.tables.get(key) ?? make();
    this.tables.set(key, table);
    return table;
  }

  /** exp(2πi power(k) / order) for k below `count`, interleaved. Powers are whole and not negative. */
  roots(count: number, order: number, power: (k: number) => number): Float64Array {
    const roots = this.workspace.float64(2 * count);
    for (let k = 0; k < count; k++) roots[2 * k] = power(k);
    this.kernels.rootsOfUnity({ count, cost: 30 }, { roots, order });
    return roots;
  }

  /** A table made from roots that are needed for nothing else. */
  fromRoots<T>(count: number, order: number, power: (k: number) => number, use: (roots: Float64Array) => T): T {
    const roots = this.roots(count, order, power);
    const result = use(roots);
    this.workspace.free(roots);
    return result;
  }

  /** The FFT of a length that has radices. */
  passes(length: number, sign: Sign): CostedStage[] {
    let rest = length;
    return (radicesOf(length) ?? []).map((radix) => {
      const order = rest;
      const roots = hasButterfly(radix) ? 0 : this.oddRadixRoots(radix);
      const common = { length, radix, sign, roots, cost: passCost(radix) * length };
      rest /= radix;
      if (rest === 1) return stage(StageKind.Pass, { ...common, count: length / radix });
      const power = (i: number): number => Math.floor(i / radix) * (i % radix);
      const table = this.twiddles(`pass ${order} ${radix} ${sign}`, order, order, power, (cos, sin) => [
        cos,
        sign * sin,
      ]);
      return stage(StageKind.Pass, { ...common, count: rest, span: length / order, table });
    });
  }

  /** Entry k becomes entry j of a line of the given length, times a whole weight: `pick(k)` is [j, weight]. */
  select(length: number, count: number, pick: (k: number) => [number, number]): CostedStage {
    const table = this.workspace.int32(2 * count);
    for (let k = 0; k < count; k++) table.set(pick(k), 2 * k);
    return stage(StageKind.Select, { length, count, table });
  }

  /** Multiplies by complex factors (their conjugates for sign −1), and cuts or pads with zeros to `count` entries. */
  multiply(length: number, count: number, table: Float64Array, sign: Sign): CostedStage {
    return stage(StageKind.Multiply, { length, count, table, sign, entryStep: COMPLEX_BYTES });
  }

  scale(length: number, factor: number): CostedStage {
    return stage(StageKind.Multiply, { length, count: length, table: this.workspace.float64([factor, 0]) });
  }

  fold(forward: boolean, length: number, count: number, rowOf: (m: number) => FoldRow): CostedStage {
    const table = this.workspace.float64(FOLD_ROW_DOUBLES * count);
    const words = new Int32Array(table.buffer, table.byteOffset, 2 * table.length);
    for (let m = 0; m < count; m++) {
      const { modes, slots, matrix } = rowOf(m);
      const row = FOLD_ROW_DOUBLES * m;
      words.set(modes, 2 * row);
      words.set(slots, 2 * (row + 1));
      table.set(matrix, row + 2);
      words[2 * (row + 6)] = Number(matrix.every((value, i) => value === IDENTITY[i]));
    }
    return stage(forward ? StageKind.Fold : StageKind.Unfold, { length, count, table });
  }

  /** Untangles (sign −1) or tangles the modes of 2 `half` real numbers. Only tangling is scaled. */
  tangle(half: number, sign: Sign, scale = 1): CostedStage {
    const count = Math.floor(half / 2) + 1;
    const weight = (cos: number, sin: number): [number, number] => [(1 - sin) / 2, (sign * cos) / 2];
    const table = this.twiddles(`tangle ${half} ${sign}`, count, 2 * half, (m) => m, weight);
    return sign < 0
      ? stage(StageKind.Untangle, { length: half, count, table })
      : stage(StageKind.Tangle, { length: half + 1, count, table, scale });
  }

  private oddRadixRoots(radix: number): Float64Array {
    const half = (radix - 1) / 2;
    const power = (i: number): number => (Math.floor(i / half) + 1) * ((i % half) + 1);
    return this.shared(`radix ${radix}`, () => this.roots(half * half, radix, power));
  }

  /** Functions of roots of unity, in the form that `timesTwiddle` takes. */
  private twiddles(
    key: string,
    count: number,
    order: number,
    power: (k: number) => number,
    valueOf: (cos: number, sin: number) => [number, number],
  ): Float64Array {
    return this.shared(key, () =>
      this.fromRoots(count, order, power, (roots) => {
        const table = this.workspace.float64(4 * count);
        for (let k = 0; k < count; k++) {
          const [real, imaginary] = valueOf(roots[2 * k], roots[2 * k + 1]);
          table[4 * k] = table[4 * k + 1] = real;
          table[4 * k + 2] = -imaginary;
          table[4 * k + 3] = imaginary;
        }
        return table;
      }),
    );
  }
}

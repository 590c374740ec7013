import type { Mesh } from "../../build/kernels/grid.js";
import { product, triple, type BlockLayout, type Triple } from "../numerics/block.js";
import type { Work } from "../runtime/kernel.js";

export const AXIS_NAMES = ["x", "y", "z"] as const;
export type AxisName = (typeof AXIS_NAMES)[number];

/** The axes along which a field sits on faces: none for cells, one for faces, two for edges. */
export type Staggering = Triple<boolean>;

export function staggeredOn(...axes: number[]): Staggering {
  return triple((axis) => axes.includes(axis));
}

export interface GridSpec {
  cells: readonly number[];
  size: readonly number[];
  periodic: readonly boolean[];
  /** The measure of the missing dimensions: a thickness in 2D, an area in 1D. */
  depth?: number;
  /** Where this grid starts along the last axis of a larger one, in cells. */
  offset?: number;
  /** Layers of ghosts on each side. */
  halo?: 1 | 2;
}

/**
 * A uniform grid: geometry and memory layout only. An axis beyond the dimension has one periodic cell.
 *
 * Every field has the same padded layout, x fastest, with `halo` ghosts on each side of each axis. Entry i of a face field
 * is the low face of cell i, so a high wall is entry n. Rows have an even length and cell 0 is aligned for SIMD.
 */
export class Grid {
  readonly dimension: number;
  /** [0], [0, 1] or [0, 1, 2]. */
  readonly axes: readonly number[];
  readonly walledAxes: readonly number[];
  readonly cells: Triple;
  readonly size: Triple;
  readonly spacing: Triple;
  readonly periodic: Triple<boolean>;
  readonly offset: Triple;
  readonly halo: number;
  readonly cellCount: number;
  readonly cellVolume: number;
  readonly volume: number;
  /** In entries; 0 beyond the dimension. */
  readonly strides: Triple;
  /** The index of entry (0, 0, 0) in a padded array, and that array's length. */
  readonly origin: number;
  readonly paddedLength: number;
  readonly mesh: Mesh;

  constructor({ cells, size, periodic, depth = 1, offset = 0, halo = 1 }: GridSpec) {
    this.dimension = cells.length;
    this.axes = cells.map((_, axis) => axis);
    this.walledAxes = this.axes.filter((axis) => !periodic[axis]);
    this.cells = triple((axis) => cells[axis] ?? 1);
    this.size = triple((axis) => size[axis] ?? 1);
    this.spacing = triple((axis) => this.size[axis] / this.cells[axis]);
    this.periodic = triple((axis) => periodic[axis] ?? true);
    this.offset = triple((axis) => (axis === cells.length - 1 ? offset : 0));
    this.halo = halo;
    this.cellCount = product(cells);
    this.cellVolume = product(this.spacing) * depth;
    this.volume = product(size) * depth;
    const padded = cells.map((count, axis) => count + 2 * halo + (axis === 0 ? count % 2 : 0));
    this.strides = triple((axis) => (axis < cells.length ? product(padded.slice(0, axis)) : 0));
    this.origin = 2 + halo * (this.strides[1] + this.strides[2]);
    this.paddedLength = product(padded) + 2;
    this.mesh = {
      dimension: this.dimension,
      axes: triple((axis) => ({
        cells: this.cells[axis],
        stride: 8 * this.strides[axis],
        spacing: this.spacing[axis],
      })),
    };
  }

  /** The entries of a field: one for each cell, and one more on an axis whose faces end in walls. */
  layout(staggering: Staggering = staggeredOn()): BlockLayout {
    const counts = triple((axis) => this.cells[axis] + Number(staggering[axis] && !this.periodic[axis]));
    return { counts, strides: this.strides };
  }

  /** The coordinates of entry (0, 0, 0) of the whole grid. */
  firstPoint(staggering: Staggering): Triple {
    const shift = (axis: number): number => (staggering[axis] || axis >= this.dimension ? 0 : 0.5);
    return triple((axis) => shift(axis) * this.spacing[axis]);
  }

  /** The range of a kernel that takes pairs of entries, from (0, 0, 0) to the high faces, with the ghosts between. */
  pairs(nanoseconds: number): Work {
    return {
      count: Math.ceil((this.axes.reduce((last, axis) => last + this.cells[axis] * this.strides[axis], 0) + 1) / 2),
      cost: nanoseconds,
    };
  }

  /** The range of a kernel that takes rows. */
  rows(nanosecondsPerCell: number): Work {
    return { count: this.cells[1] * this.cells[2], cost: nanosecondsPerCell * this.cells[0] };
  }
}

/** The two other axes, in order. */
export function axesAcross(axis: number): [inner: number, outer: number] {
  return [axis === 0 ? 1 : 0, axis === 2 ? 1 : 2];
}

import { xFastestStride, type NdArray } from "../io/array.js";
import { forEachEntry, forEachRow, product, triple, type BlockLayout } from "../numerics/block.js";
import { combine } from "../numerics/vectors.js";
import type { Domain } from "./domain.js";
import { axesAcross, staggeredOn, type Staggering } from "./grid.js";

/** Values on the cells, faces or edges of a grid, in its padded layout. */
export class PaddedArray<Data extends Float64Array | Float32Array> {
  readonly layout: BlockLayout;

  constructor(
    readonly domain: Domain,
    readonly staggering: Staggering,
    public data: Data,
  ) {
    this.layout = domain.grid.layout(staggering);
  }

  get shape(): number[] {
    return this.layout.counts.slice(0, this.domain.grid.dimension);
  }

  /** The number of entries, ghosts excluded. */
  get length(): number {
    return product(this.layout.counts);
  }

  /** The address of entry (0, 0, 0). */
  get start(): number {
    return this.data.byteOffset + this.data.BYTES_PER_ELEMENT * this.domain.grid.origin;
  }

  /** The address of the entry `index` steps along an axis from (0, 0, 0). */
  layer(axis: number, index: number): number {
    return this.start + this.data.BYTES_PER_ELEMENT * index * this.domain.grid.strides[axis];
  }

  /** Calls back with each entry's index in `data`. For set-up and diagnostics, not for a time step. */
  forEachEntry(visit: (index: number) => void): void {
    forEachEntry(this.layout, this.domain.grid.origin, visit);
  }

  /** A dense copy, x fastest. */
  read(values: Float64Array = new Float64Array(this.length)): Float64Array {
    const { data, layout } = this;
    const [count] = layout.counts;
    forEachRow(layout, this.domain.grid.origin, (at, dense) => values.set(data.subarray(at, at + count), dense));
    return values;
  }

  /** A copy of one layer across an axis, without that axis. */
  readLayer(axis: number, index: number): NdArray {
    const { counts, strides } = this.layout;
    const layout = { counts: triple((other) => (other === axis ? 1 : counts[other])), strides };
    const data = new Float64Array(product(layout.counts));
    forEachEntry(layout, this.domain.grid.origin + index * strides[axis], (at, dense) => (data[dense] = this.data[at]));
    const shape = this.shape.toSpliced(axis, 1);
    return { data, shape, stride: xFastestStride(shape) };
  }

  write(values: Float64Array): void {
    const { data, layout } = this;
    const [count] = layout.counts;
    forEachRow(layout, this.domain.grid.origin, (at, dense) => data.set(values.subarray(dense, dense + count), at));
  }
}

/** Fills the ghosts of the periodic axes, for arrays of one type on one grid. */
export function wrap(arrays: readonly PaddedArray<Float64Array | Float32Array>[], depth = 1): void {
  const { grid, kernels } = arrays[0].domain;
  const [fields, single] = [starts(arrays), arrays[0].data instanceof Float32Array];
  for (const axis of grid.axes) {
    if (!grid.periodic[axis]) continue;
    const [inner, outer] = axesAcross(axis);
    const count = outer < grid.dimension ? grid.cells[outer] + 2 * depth : 1;
    const cost = depth * arrays.length * (axis === 0 ? 12 * grid.cells[inner] : 30 + grid.cells[inner]);
    kernels.grid.wrapGhosts({ count, cost }, { mesh: grid.mesh, axis, depth, fields, single });
  }
}

export class Field extends PaddedArray<Float64Array> {
  /** Given `data`, the field shares it with another that is never needed at the same time. */
  constructor(domain: Domain, staggering: Staggering = staggeredOn(), data?: Float64Array) {
    super(domain, staggering, data ?? domain.workspace.float64(domain.grid.paddedLength));
  }

  /** Exchanges storage with another field. */
  swap(other: Field): void {
    [this.data, other.data] = [other.data, this.data];
  }

  /** this = a x + b y, ghosts included. */
  combine(a: number, x: Field, b: number, y: Field): void {
    combine(this.domain.kernels.algebra, this.data, a, x.data, b, y.data);
  }
}

/** One field on the faces of each axis. */
export function faceFields(domain: Domain): Field[] {
  return domain.grid.axes.map((axis) => new Field(domain, staggeredOn(axis)));
}

export function starts(fields: readonly { start: number }[]): number[] {
  return fields.map((field) => field.start);
}

import { product } from "../numerics/block.js";
import { quote } from "../runtime/checks.js";
import { InputError } from "../runtime/errors.js";

/** Entry [i, j, k] is data[i·stride[0] + j·stride[1] + k·stride[2]]. */
export interface NdArray {
  data: Float64Array;
  shape: number[];
  stride: number[];
}

/** An array to be written. Without a stride it is in C order, the last axis fastest. */
export interface NdArrayInput {
  data: Float64Array;
  shape: number[];
  stride?: number[];
}

/** Fortran order, that of our fields. */
export function xFastestStride(shape: readonly number[]): number[] {
  return shape.map((_, axis) => product(shape.slice(0, axis)));
}

/** C order. */
export function lastFastestStride(shape: readonly number[]): number[] {
  return shape.map((_, axis) => product(shape.slice(axis + 1)));
}

/** Whether the array lies as it would with this stride. That of an axis with one entry does not matter. */
export function hasStride(array: NdArray, stride: readonly number[]): boolean {
  return array.shape.every((length, axis) => length === 1 || array.stride[axis] === stride[axis]);
}

/** The array with its stride filled in, once it is known that every entry lies within the data. */
export function requireNdArray(name: string, array: NdArrayInput): NdArray {
  const areCounts = (list: unknown): boolean =>
    Array.isArray(list) && list.every((count) => Number.isSafeInteger(count) && count >= 0);
  if (!(array?.data instanceof Float64Array) || !areCounts(array.shape)) {
    throw new InputError(`${name} must be { data, shape }: a Float64Array, and a list of whole numbers.`);
  }
  const { data, shape, stride = lastFastestStride(shape) } = array;
  if (!areCounts(stride) || stride.length !== shape.length) {
    throw new InputError(`${name} has stride ${quote(stride)}; it must be one whole number from 0 up for each axis.`);
  }
  const needed = product(shape) && shape.reduce((end, length, axis) => end + (length - 1) * stride[axis], 1);
  if (array.stride ? data.length < needed : data.length !== needed) {
    throw new InputError(`${name} has ${data.length} entries, but its shape ${quote(shape)} takes ${needed}.`);
  }
  return { data, shape, stride };
}

/** The entries in Fortran order: the array's own data where they already lie so, or else a copy. */
export function xFastest(array: NdArray): Float64Array {
  const { data, shape, stride } = requireNdArray("The array", array);
  const count = product(shape);
  if (hasStride({ data, shape, stride }, xFastestStride(shape))) {
    return data.length === count ? data : data.subarray(0, count);
  }
  const ordered = new Float64Array(count);
  const index = shape.map(() => 0);
  for (let to = 0, from = 0; to < count; to++) {
    ordered[to] = data[from];
    for (let axis = 0; axis < shape.length; axis++) {
      from += stride[axis];
      if (++index[axis] < shape[axis]) break;
      from -= stride[axis] * shape[axis];
      index[axis] = 0;
    }
  }
  return ordered;
}

/** The entries in C order, likewise. */
export function lastFastest(array: NdArray): Float64Array {
  const { data, shape, stride } = requireNdArray("The array", array);
  return xFastest({ data, shape: shape.toReversed(), stride: stride.toReversed() });
}

// What of a field goes into its picture.
import { requireNdArray, xFastest, xFastestStride, type NdArray } from "../io/array.js";
import { quote } from "../runtime/checks.js";
import { InputError } from "../runtime/errors.js";

export interface FieldPicture {
  title: string;
  /** 1D, or 2D and indexed [horizontal, vertical]. */
  values: NdArray;
  /** The physical size along each axis. */
  extent: number[];
  axes: string[];
}

const MAX_PICTURE_ENTRIES = 512;

/** A view of the plane of a 3D array at one index along one axis. The other axes keep their order. */
export function planeOf({ data, shape, stride }: NdArray, axis: number, index = Math.floor(shape[axis] / 2)): NdArray {
  const others = (list: number[]): number[] => list.filter((_, other) => other !== axis);
  return { data: data.subarray(index * stride[axis]), shape: others(shape), stride: others(stride) };
}

/** The means of a 1D or 2D array over blocks, so many along each axis; x fastest. */
function averageDown({ data, shape: [nx, ny = 1], stride: [alongX, alongY = 0] }: NdArray, shape: number[]): NdArray {
  const [width, height = 1] = shape;
  const means = new Float64Array(width * height);
  const counts = new Uint32Array(width * height);
  for (let j = 0; j < ny; j++) {
    for (let i = 0; i < nx; i++) {
      const pixel = Math.floor((i * width) / nx) + width * Math.floor((j * height) / ny);
      means[pixel] += data[i * alongX + j * alongY];
      counts[pixel]++;
    }
  }
  counts.forEach((count, pixel) => (means[pixel] /= count));
  return { data: means, shape, stride: xFastestStride(shape) };
}

/** A copy of a 1D or 2D field, or of the middle z plane of a 3D one, averaged down along any long axis. */
export function sliceForPicture(name: string, field: NdArray, size: number[]): FieldPicture {
  const array = requireNdArray(name, field);
  const { shape } = array;
  const dimension = Math.min(shape.length, 2);
  if (shape.length < 1 || shape.length > 3 || shape.includes(0) || size.length < dimension) {
    throw new InputError(
      `${name} has shape ${quote(shape)} and size ${quote(size)}; a picture takes a field of 1 to 3 axes.`,
    );
  }
  const plane = shape.length === 3 ? planeOf(array, 2) : array;
  const pixels = plane.shape.map((length) => Math.ceil(length / Math.ceil(length / MAX_PICTURE_ENTRIES)));
  // Averaging shrinks fluctuations, so the title owns up to it.
  const averaged = pixels.some((count, axis) => count < shape[axis]) ? `, averaged down to ${pixels.join(" × ")}` : "";
  return {
    title: `${name}${shape.length === 3 ? ", middle z plane" : ""}${averaged}`,
    values: averageDown(plane, pixels),
    extent: size.slice(0, dimension),
    axes: ["x", "y"].slice(0, dimension),
  };
}

/** An array less the mean of each layer across an axis; x fastest. Values that are not finite count for nothing. */
export function lessProfile(array: NdArray, axis: number): NdArray {
  const { shape } = array;
  const [data, stride] = [xFastest(array), xFastestStride(shape)];
  const layerOf = (index: number): number => Math.floor(index / stride[axis]) % shape[axis];
  const [sums, counts] = [new Float64Array(shape[axis]), new Uint32Array(shape[axis])];
  data.forEach((value, index) => {
    if (!Number.isFinite(value)) return;
    sums[layerOf(index)] += value;
    counts[layerOf(index)]++;
  });
  return { data: data.map((value, index) => value - sums[layerOf(index)] / counts[layerOf(index)]), shape, stride };
}

/** A profile that leaves less than this share of the variance hides the fluctuations about it. */
const HIDDEN_SHARE = 0.1;

/** The axis along which a 2D array is nearly all profile, and yet not only that. */
export function profileAxis(array: NdArray): number | undefined {
  if (array.shape.length < 2) return undefined;
  const data = xFastest(array);
  const squares = (values: Float64Array): number => values.reduce((sum, value) => sum + value * value, 0);
  const mean = data.reduce((sum, value) => sum + value / data.length, 0);
  const [total, roundOff] = [squares(data.map((value) => value - mean)), 1e-24 * squares(data)];
  return [1, 0].find((axis) => {
    const rest = squares(lessProfile(array, axis).data);
    return rest > roundOff && rest < HIDDEN_SHARE * total;
  });
}

/** A 2D picture less its mean profile along an axis: by default the one whose profile hides the rest, if any does. */
export function withoutProfile(picture: FieldPicture, axis = profileAxis(picture.values)): FieldPicture | undefined {
  if (axis === undefined) return undefined;
  const title = `${picture.title}, less its profile along ${picture.axes[axis]}`;
  return { ...picture, title, values: lessProfile(picture.values, axis) };
}

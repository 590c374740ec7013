// What of a field goes into its picture.
import { requireNdArray, xFastestStride, type NdArray } from "../io/array.js";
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

/** A copy of a 1D or 2D field, or of the middle z plane of a 3D one, averaged down along any long axis. */
export function sliceForPicture(name: string, field: NdArray, size: number[]): FieldPicture {
  const { data, shape, stride } = requireNdArray(name, field);
  const dimension = Math.min(shape.length, 2);
  if (shape.length < 1 || shape.length > 3 || shape.includes(0) || size.length < dimension) {
    throw new InputError(
      `${name} has shape ${quote(shape)} and size ${quote(size)}; a picture takes a field of 1 to 3 axes.`,
    );
  }
  const [nx, ny = 1, nz = 1] = shape;
  const [alongX, alongY = 0, alongZ = 0] = stride;
  const plane = Math.floor(nz / 2) * alongZ;
  const [width, height] = [nx, ny].map((length) => Math.ceil(length / Math.ceil(length / MAX_PICTURE_ENTRIES)));

  const means = new Float64Array(width * height);
  const counts = new Uint32Array(width * height);
  for (let j = 0; j < ny; j++) {
    for (let i = 0; i < nx; i++) {
      const pixel = Math.floor((i * width) / nx) + width * Math.floor((j * height) / ny);
      means[pixel] += data[plane + i * alongX + j * alongY];
      counts[pixel]++;
    }
  }
  counts.forEach((count, pixel) => (means[pixel] /= count));

  const pictureShape = [width, height].slice(0, dimension);
  // Averaging shrinks fluctuations, so the title owns up to it.
  const averaged = width < nx || height < ny ? `, averaged down to ${pictureShape.join(" × ")}` : "";
  return {
    title: `${name}${shape.length === 3 ? ", middle z plane" : ""}${averaged}`,
    values: { data: means, shape: pictureShape, stride: xFastestStride(pictureShape) },
    extent: size.slice(0, dimension),
    axes: ["x", "y"].slice(0, dimension),
  };
}

/** A profile that leaves less than this share of the variance hides the fluctuations about it. */
const HIDDEN_SHARE = 0.1;

/** A 2D picture less its mean profile, if it is nearly all profile along one axis and yet not only that. */
export function withoutProfile(picture: FieldPicture): FieldPicture | undefined {
  const { data, shape, stride } = picture.values;
  if (shape.length < 2) return undefined;
  const about = (layers: number, layerOf: (index: number) => number): Float64Array => {
    const means = new Float64Array(layers);
    data.forEach((value, index) => (means[layerOf(index)] += (value * layers) / data.length));
    return data.map((value, index) => value - means[layerOf(index)]);
  };
  const squares = (values: Float64Array): number => values.reduce((sum, value) => sum + value * value, 0);
  const [total, roundOff] = [squares(about(1, () => 0)), 1e-24 * squares(data)];
  for (const axis of [1, 0]) {
    const rest = about(shape[axis], (index) => Math.floor(index / stride[axis]) % shape[axis]);
    if (squares(rest) > roundOff && squares(rest) < HIDDEN_SHARE * total) {
      return {
        ...picture,
        title: `${picture.title}, less its profile along ${picture.axes[axis]}`,
        values: { data: rest, shape, stride },
      };
    }
  }
  return undefined;
}

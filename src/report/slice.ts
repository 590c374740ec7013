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

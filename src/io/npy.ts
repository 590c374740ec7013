// NumPy's .npy: a magic string, a version, the length of the header, the header (a Python dictionary), the entries.
import { product } from "../numerics/block.js";
import { quote } from "../runtime/checks.js";
import { InputError } from "../runtime/errors.js";
import { hasStride, lastFastestStride, requireNdArray, xFastest, xFastestStride } from "./array.js";
import type { NdArray, NdArrayInput } from "./array.js";
import { bytesOf, concatenate, decodeUtf8, encodeUtf8, requireBytes, viewOf } from "./bytes.js";

/** The most entries read from one file: 2 GiB as float64. */
export const MAX_ARRAY_ENTRIES = 2 ** 28;

const MAGIC = [0x93, ...encodeUtf8("NUMPY")];
const MAX_HEADER_BYTES = 10_000;
const MAX_AXES = 32;
const ALIGNMENT = 64;

type EntryReader = (view: DataView, at: number, littleEndian: boolean) => number;

const READERS: Partial<Record<string, EntryReader>> = {
  b1: (view, at) => Math.sign(view.getUint8(at)),
  i1: (view, at) => view.getInt8(at),
  u1: (view, at) => view.getUint8(at),
  i2: (view, at, little) => view.getInt16(at, little),
  u2: (view, at, little) => view.getUint16(at, little),
  i4: (view, at, little) => view.getInt32(at, little),
  u4: (view, at, little) => view.getUint32(at, little),
  i8: (view, at, little) => Number(view.getBigInt64(at, little)),
  u8: (view, at, little) => Number(view.getBigUint64(at, little)),
  f2: (view, at, little) => halfPrecision(view.getUint16(at, little)),
  f4: (view, at, little) => view.getFloat32(at, little),
  f8: (view, at, little) => view.getFloat64(at, little),
};

const REFUSED_KINDS: Partial<Record<string, string>> = {
  O: "Python objects",
  c: "complex numbers",
  S: "strings",
  U: "strings",
  V: "structured records",
  M: "dates",
  m: "time spans",
  f: "extended-precision numbers",
};

/** IEEE 754 binary16: a sign, 5 bits of exponent and 10 of fraction. */
function halfPrecision(bits: number): number {
  const sign = bits >> 15 ? -1 : 1;
  const exponent = (bits >> 10) & 31;
  const fraction = bits & 1023;
  if (exponent === 31) return fraction ? NaN : sign * Infinity;
  return (sign * (exponent ? (1024 + fraction) * (1 << (exponent - 1)) : fraction)) / (1 << 24);
}

/** A checked .npy file whose entries are not yet converted. */
export interface NpyContent {
  /** NumPy's code for the type, without the byte order: "f8", "u1". */
  type: string;
  shape: number[];
  payload: Uint8Array;
  toArray(): NdArray;
}

function splitHeader(bytes: Uint8Array, what: string): [header: string, payload: Uint8Array] {
  if (!MAGIC.every((byte, at) => bytes[at] === byte)) throw new InputError(`${what} is not a NumPy .npy file.`);
  if (bytes.length < 12) throw new InputError(`${what} is cut short within its header.`);
  const version = bytes[6];
  if (version < 1 || version > 3) throw new InputError(`${what} has .npy version ${version}; 1 to 3 can be read.`);
  const [start, length] =
    version === 1 ? [10, viewOf(bytes).getUint16(8, true)] : [12, viewOf(bytes).getUint32(8, true)];
  if (start + length > bytes.length) throw new InputError(`${what} is cut short within its header.`);
  return [
    decodeUtf8(bytes.subarray(start, start + Math.min(length, MAX_HEADER_BYTES))),
    bytes.subarray(start + length),
  ];
}

export function openNpy(bytes: Uint8Array, what: string): NpyContent {
  const [header, payload] = splitHeader(requireBytes(what, bytes), what);
  const damaged = new InputError(`${what} has a damaged .npy header: ${quote(header.trim())}.`);
  const description = /['"]descr['"]: *(?:\[|['"]([<>|=]?)(\w+))/.exec(header);
  if (!description) throw damaged;
  const [, byteOrder, type = "V"] = description;
  const read = Object.hasOwn(READERS, type) && READERS[type];
  if (!read) {
    const kind = REFUSED_KINDS[type[0]] ?? `entries of type ${quote(type)}`;
    throw new InputError(`${what} holds ${kind}; save an array of real numbers, such as float64.`);
  }
  const fortranOrder = /['"]fortran_order['"]: *(True|False)/.exec(header)?.[1];
  // Python 2 wrote lengths as 3L.
  const lengths = /['"]shape['"]: *\(((?:\d{1,9}L?, *)*(?:\d{1,9}L?)?)\)/.exec(header)?.[1];
  if (fortranOrder === undefined || lengths === undefined) throw damaged;
  const shape = (lengths.match(/\d+/g) ?? []).map(Number);
  const count = product(shape);
  if (shape.length > MAX_AXES) throw new InputError(`${what} has ${shape.length} axes; the limit is ${MAX_AXES}.`);
  const width = Number(type[1]);
  if (payload.length !== count * width) {
    const sizes = `its shape ${quote(shape)} takes ${count * width} bytes, and it has ${payload.length}`;
    throw new InputError(`${what} is cut short or damaged: ${sizes}.`);
  }

  function toArray(): NdArray {
    if (count > MAX_ARRAY_ENTRIES)
      throw new InputError(`${what} has ${count} entries; the limit is ${MAX_ARRAY_ENTRIES}.`);
    const data = new Float64Array(count);
    const [view, littleEndian] = [viewOf(payload), byteOrder !== ">"];
    if (type === "f8" && littleEndian) bytesOf(data).set(payload);
    else
      for (let entry = 0; entry < count; entry++)
        data[entry] = (read as EntryReader)(view, entry * width, littleEndian);
    return { data, shape, stride: fortranOrder === "True" ? xFastestStride(shape) : lastFastestStride(shape) };
  }
  return { type, shape, payload, toArray };
}

/** Any array of real numbers or booleans, as float64 in the order of the file. Messages call the file `what`. */
export function readNpy(bytes: Uint8Array, what = "The file"): NdArray {
  return openNpy(bytes, what).toArray();
}

function headerBytes(description: string, shape: number[], fortranOrder: boolean): Uint8Array {
  const tuple = `(${shape.join(", ")}${shape.length === 1 ? "," : ""})`;
  const text = `{'descr': '${description}', 'fortran_order': ${fortranOrder ? "True" : "False"}, 'shape': ${tuple}, }`;
  const length = Math.ceil((10 + text.length + 1) / ALIGNMENT) * ALIGNMENT - 10;
  return Uint8Array.of(...MAGIC, 1, 0, length & 255, length >> 8, ...encodeUtf8(`${text.padEnd(length - 1)}\n`));
}

/** The header and the entries of a file, the entries being a view wherever they are contiguous. */
export function npyParts(content: NdArrayInput | Uint8Array, what: string): Uint8Array[] {
  if (content instanceof Uint8Array) return [headerBytes("|u1", [content.length], false), content];
  const array = requireNdArray(what, content);
  const { data, shape } = array;
  if (shape.length > MAX_AXES) throw new InputError(`${what} has ${shape.length} axes; the limit is ${MAX_AXES}.`);
  return hasStride(array, lastFastestStride(shape))
    ? [headerBytes("<f8", shape, false), bytesOf(data.subarray(0, product(shape)))]
    : [headerBytes("<f8", shape, true), bytesOf(xFastest(array))];
}

export function writeNpy(array: NdArrayInput): Uint8Array<ArrayBuffer> {
  return concatenate(npyParts(array, "The array"));
}

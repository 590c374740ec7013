import fc from "fast-check";
import { InputError } from "../../src/runtime/errors.js";

export const toBase64 = (bytes) => Buffer.from(bytes).toString("base64");
export const fromBase64 = (text) => Buffer.from(text, "base64");

/** The result, or undefined after an InputError. Any other error fails the test. */
export function resultOrRefusal(read) {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** The file with a few bytes changed, and perhaps cut short. */
export function damaged(bytes) {
  const place = fc.nat(bytes.length - 1);
  const changes = fc.array(fc.tuple(place, fc.nat(255)), { maxLength: 4 });
  return fc.tuple(changes, fc.option(place, { freq: 2 })).map(([edits, length]) => {
    const copy = Uint8Array.from(bytes);
    for (const [at, byte] of edits) copy[at] = byte;
    return copy.subarray(0, length ?? copy.length);
  });
}

/** Nested lists, as NumPy's tolist gives them. */
export function toLists({ data, shape, stride }, offset = 0, axis = 0) {
  if (axis === shape.length) return data[offset];
  return Array.from({ length: shape[axis] }, (_, i) =>
    toLists({ data, shape, stride }, offset + i * stride[axis], axis + 1),
  );
}

export const ramp = (length) => Float64Array.from({ length }, (_, index) => 0.37 * index - 1.1);

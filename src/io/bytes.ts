// Large files are written as a lazy sequence of chunks. A chunk is valid only until the next is pulled.
// Typed arrays are taken to be little-endian, as they are wherever WebAssembly shares memory with them.
import { quote } from "../runtime/checks.js";
import { InputError } from "../runtime/errors.js";

export function concatenate(chunks: Iterable<Uint8Array>): Uint8Array<ArrayBuffer> {
  const copies = Array.from(chunks, (chunk) => new Uint8Array(chunk));
  const whole = new Uint8Array(totalLength(copies));
  let offset = 0;
  for (const copy of copies) {
    whole.set(copy, offset);
    offset += copy.length;
  }
  return whole;
}

export function totalLength(parts: readonly Uint8Array[]): number {
  return parts.reduce((length, part) => length + part.length, 0);
}

export function bytesOf(view: ArrayBufferView): Uint8Array {
  return new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** A file's content, as Node (a Buffer) or a browser (an ArrayBuffer) gives it. */
export function requireBytes(name: string, value: unknown): Uint8Array {
  if (ArrayBuffer.isView(value)) return bytesOf(value);
  if (value instanceof ArrayBuffer) return new Uint8Array(value);
  throw new InputError(`${name} is ${quote(value)}; it must be the file's content, as a Uint8Array.`);
}

export function encodeUtf8(text: string): Uint8Array {
  return new TextEncoder().encode(text);
}

/** The copy is for browsers, which do not decode from shared memory. */
export function decodeUtf8(bytes: Uint8Array): string {
  return new TextDecoder().decode(new Uint8Array(bytes));
}

const BASE64_DIGITS = encodeUtf8("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/");

/** Base 64, as ASCII bytes. */
export function encodeBase64(bytes: Uint8Array): Uint8Array {
  const digits = new Uint8Array(4 * Math.ceil(bytes.length / 3));
  for (let from = 0, to = 0; from < bytes.length; from += 3) {
    const bits = (bytes[from] << 16) | ((bytes[from + 1] ?? 0) << 8) | (bytes[from + 2] ?? 0);
    for (let shift = 18; shift >= 0; shift -= 6) digits[to++] = BASE64_DIGITS[(bits >> shift) & 63];
  }
  return digits.fill("=".charCodeAt(0), Math.ceil((4 * bytes.length) / 3));
}

import { zlibSync } from "fflate";
import { concatenate, decodeUtf8, encodeBase64, encodeUtf8 } from "../io/bytes.js";
import { crc32 } from "../io/crc32.js";

const SIGNATURE = Uint8Array.of(0x89, ...encodeUtf8("PNG\r\n\x1a\n"));
/** 8 bits a channel, RGBA, and the one standard compression, filtering and order of rows. */
const FORMAT = [8, 6, 0, 0, 0];

function bigEndian(value: number): Uint8Array {
  return Uint8Array.of(value >>> 24, value >>> 16, value >>> 8, value);
}

function chunk(type: string, content: Uint8Array): Uint8Array[] {
  const name = encodeUtf8(type);
  return [bigEndian(content.length), name, content, bigEndian(crc32(content, crc32(name)))];
}

/** The pixels are RGBA, in rows from the top. */
export function pngDataUri(pixels: Uint8ClampedArray, width: number): string {
  const rowBytes = 4 * width;
  const height = pixels.length / rowBytes;
  // Each row opens with a zero: no filter.
  const rows = new Uint8Array((rowBytes + 1) * height);
  for (let row = 0; row < height; row++) {
    rows.set(pixels.subarray(row * rowBytes, (row + 1) * rowBytes), row * (rowBytes + 1) + 1);
  }
  const file = concatenate([
    SIGNATURE,
    ...chunk("IHDR", Uint8Array.of(...bigEndian(width), ...bigEndian(height), ...FORMAT)),
    ...chunk("IDAT", zlibSync(rows)),
    ...chunk("IEND", new Uint8Array()),
  ]);
  return `data:image/png;base64,${decodeUtf8(encodeBase64(file))}`;
}

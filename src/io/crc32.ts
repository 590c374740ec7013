// The CRC-32 of zip and PNG, eight bytes at a time ("slicing by 8", Kounavis and Berry 2005).
import { viewOf } from "./bytes.js";

const POLYNOMIAL = 0xedb88320;

/** Entry 256 k + b is the remainder of byte b followed by k zero bytes. */
const REMAINDERS = Int32Array.from({ length: 8 * 256 }, (_, entry) => {
  let remainder = entry & 255;
  for (let bit = 0; bit < 8 * (1 + (entry >> 8)); bit++) remainder = (remainder >>> 1) ^ (remainder & 1 && POLYNOMIAL);
  return remainder;
});

/** The remainder of four bytes followed by some zero bytes. */
function wordRemainder(word: number, zeros: number): number {
  return (
    REMAINDERS[256 * (zeros + 3) + (word & 255)] ^
    REMAINDERS[256 * (zeros + 2) + ((word >>> 8) & 255)] ^
    REMAINDERS[256 * (zeros + 1) + ((word >>> 16) & 255)] ^
    REMAINDERS[256 * zeros + (word >>> 24)]
  );
}

/** `previous` is the CRC of the bytes that came before. */
export function crc32(bytes: Uint8Array, previous = 0): number {
  const view = viewOf(bytes);
  const { length } = bytes;
  let crc = ~previous;
  let at = 0;
  for (; at + 8 <= length; at += 8) {
    crc = wordRemainder(crc ^ view.getInt32(at, true), 4) ^ wordRemainder(view.getInt32(at + 4, true), 0);
  }
  for (; at < length; at++) crc = (crc >>> 8) ^ REMAINDERS[(crc ^ bytes[at]) & 255];
  return ~crc >>> 0;
}

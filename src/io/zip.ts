// Zip archives. Each entry is a local header and its content; a directory of the entries and an end record follow.
// All numbers are little-endian, and one too large for its field is all ones there and stands in a zip64 record.
import { Inflate } from "fflate";
import { formatBytes, quote, suggest } from "../runtime/checks.js";
import { InputError } from "../runtime/errors.js";
import { decodeUtf8, encodeUtf8, requireBytes, totalLength, viewOf } from "./bytes.js";
import { crc32 } from "./crc32.js";

/** The most that the deflated entries of one archive may unpack to. */
export const MAX_INFLATED_BYTES = 2 ** 30;

const MAX_16 = 0xffff;
const MAX_32 = 0xffffffff;
const SIGNATURE = { local: 0x04034b50, directory: 0x02014b50, end: 0x06054b50, locator64: 0x07064b50 };
const [LOCAL_BYTES, DIRECTORY_BYTES, END_BYTES, LOCATOR64_BYTES] = [30, 46, 22, 20];
const [STORED, DEFLATED] = [0, 8];
const [ENCRYPTED, UTF8_NAME] = [1, 1 << 11];
const ZIP64_EXTRA = 1;
const VERSION = 20;
const FIRST_OF_1980 = 0x21;
/** Deflate expands a byte to at most this many. */
const MAX_EXPANSION = 1032;
const INFLATE_PIECE = 1 << 14;
/** A deflate stream that takes in this many pieces and gives nothing has ended early. */
const MAX_IDLE_PIECES = 8;

const short = (value: number): number[] => [value & 255, value >>> 8];
const long = (value: number): number[] => [...short(value & MAX_16), ...short(value >>> 16)];

/** An uncompressed archive that depends on nothing but its entries. It pulls one at a time, and copies no part. */
export function* zipChunks(entries: Iterable<[name: string, parts: Uint8Array[]]>): Iterable<Uint8Array> {
  const directory = new Map<string, Uint8Array>();
  let offset = 0;
  let directoryBytes = 0;
  for (const [name, parts] of entries) {
    const nameBytes = encodeUtf8(name);
    const size = totalLength(parts);
    const nextOffset = offset + LOCAL_BYTES + nameBytes.length + size;
    directoryBytes += DIRECTORY_BYTES + nameBytes.length;
    if (directory.has(name)) throw new InputError(`The archive would hold ${quote(name)} twice.`);
    if (nameBytes.length > MAX_16) throw new InputError(`The name ${quote(name)} is longer than ${MAX_16} bytes.`);
    if (directory.size === MAX_16) throw new InputError(`An archive holds at most ${MAX_16} entries.`);
    if (nextOffset + directoryBytes + END_BYTES >= MAX_32) {
      throw new InputError(`An archive holds less than 4 GiB, and ${quote(name)} would take it past that.`);
    }
    const crc = parts.reduce((previous, part) => crc32(part, previous), 0);
    const description = [
      ...[VERSION, UTF8_NAME, STORED, 0, FIRST_OF_1980].flatMap(short),
      ...[crc, size, size].flatMap(long),
      ...[nameBytes.length, 0].flatMap(short),
    ];
    const commentDiskAndAttributes = new Array<number>(10).fill(0);
    const listing = [...long(SIGNATURE.directory), ...short(VERSION), ...description, ...commentDiskAndAttributes];
    directory.set(name, Uint8Array.from([...listing, ...long(offset), ...nameBytes]));
    yield Uint8Array.from([...long(SIGNATURE.local), ...description, ...nameBytes]);
    yield* parts;
    offset = nextOffset;
  }
  yield* directory.values();
  const counts = [0, 0, directory.size, directory.size].flatMap(short);
  yield Uint8Array.from([...long(SIGNATURE.end), ...counts, ...long(directoryBytes), ...long(offset), ...short(0)]);
}

export interface ZipArchive {
  names: string[];
  /** The content, its CRC verified. That of a stored entry is a view of the archive. */
  read(name: string): Uint8Array;
}

interface Entry {
  name: string;
  deflated: boolean;
  crc: number;
  size: number;
  packed: Uint8Array;
}

function readDirectory(bytes: Uint8Array, what: string): Entry[] {
  const damaged = (): InputError => new InputError(`${what} is damaged: its list of contents does not fit the file.`);
  const span = (at: number, length: number): Uint8Array => {
    if (at < 0 || at + length > bytes.length) throw damaged();
    return bytes.subarray(at, at + length);
  };
  const number = (at: number, width: number): number => span(at, width).reduceRight((high, low) => 256 * high + low, 0);

  const lastEnd = bytes.length - END_BYTES;
  const view = viewOf(bytes);
  let end = lastEnd;
  for (; end < 0 || view.getUint32(end, true) !== SIGNATURE.end; end--) {
    if (end > 0 && end > lastEnd - MAX_16) continue;
    const begunAsZip = bytes.length >= 4 && number(0, 4) === SIGNATURE.local;
    throw new InputError(
      `${what} ${begunAsZip ? "is cut short: its end is missing" : "is not a .npz or zip archive"}.`,
    );
  }
  let [count, directoryBytes, start] = [number(end + 10, 2), number(end + 12, 4), number(end + 16, 4)];
  if (end >= LOCATOR64_BYTES && number(end - LOCATOR64_BYTES, 4) === SIGNATURE.locator64) {
    const end64 = number(end - LOCATOR64_BYTES + 8, 8);
    [count, directoryBytes, start] = [32, 40, 48].map((field) => number(end64 + field, 8));
  }
  if (count > MAX_16) throw new InputError(`${what} lists ${count} entries; the limit is ${MAX_16}.`);

  const entries: Entry[] = [];
  let at = start;
  let unclaimed = start;
  while (entries.length < count) {
    if (number(at, 4) !== SIGNATURE.directory) throw damaged();
    const [flags, method, nameBytes, extraBytes, commentBytes] = [8, 10, 28, 30, 32].map((field) =>
      number(at + field, 2),
    );
    const name = decodeUtf8(span(at + DIRECTORY_BYTES, nameBytes));
    if (flags & ENCRYPTED || (method !== STORED && method !== DEFLATED)) {
      throw new InputError(
        `${what} holds ${quote(name)} encrypted or packed in an unknown way; save it with numpy.savez.`,
      );
    }
    let extra = at + DIRECTORY_BYTES + nameBytes;
    const extraEnd = extra + extraBytes;
    while (extra < extraEnd && number(extra, 2) !== ZIP64_EXTRA) extra += 4 + number(extra + 2, 2);
    let wideFields = 0;
    const [size, packedSize, local] = [24, 20, 42].map((field) =>
      number(at + field, 4) === MAX_32 ? number(extra + 4 + 8 * wideFields++, 8) : number(at + field, 4),
    );
    if (number(local, 4) !== SIGNATURE.local || name !== decodeUtf8(span(local + LOCAL_BYTES, number(local + 26, 2)))) {
      throw damaged();
    }
    const packed = span(local + LOCAL_BYTES + nameBytes + number(local + 28, 2), packedSize);
    // Entries that shared their bytes could unpack to any size.
    unclaimed -= packedSize;
    if (unclaimed < 0 || (method === STORED ? size !== packedSize : size > MAX_EXPANSION * packedSize)) throw damaged();
    entries.push({ name, deflated: method === DEFLATED, crc: number(at + 16, 4), size, packed });
    at = extraEnd + commentBytes;
  }
  if (at !== start + directoryBytes) throw damaged();
  return entries;
}

/** Undefined unless the entry unpacks to exactly its stated size. Piece by piece, so a false size is caught early. */
function inflate({ packed, size }: Entry): Uint8Array | undefined {
  const content = new Uint8Array(size);
  let filled = 0;
  let idlePieces = 0;
  const stream = new Inflate((piece) => {
    idlePieces = piece.length > 0 ? 0 : idlePieces + 1;
    content.set(piece, filled);
    filled += piece.length;
  });
  try {
    for (let at = 0; at < packed.length && idlePieces < MAX_IDLE_PIECES; at += INFLATE_PIECE) {
      stream.push(packed.subarray(at, at + INFLATE_PIECE), at + INFLATE_PIECE >= packed.length);
    }
  } catch {
    return undefined;
  }
  return filled === size ? content : undefined;
}

/** Messages call the archive `what`. */
export function openZip(bytes: Uint8Array, what: string): ZipArchive {
  const entries = new Map<string, Entry>();
  let inflatedBytes = 0;
  for (const entry of readDirectory(requireBytes(what, bytes), what)) {
    if (entries.has(entry.name)) throw new InputError(`${what} holds ${quote(entry.name)} twice.`);
    entries.set(entry.name, entry);
    if (entry.deflated) inflatedBytes += entry.size;
  }
  if (inflatedBytes > MAX_INFLATED_BYTES) {
    throw new InputError(
      `${what} would unpack to ${formatBytes(inflatedBytes)}; the limit is 1 GiB. Save it uncompressed.`,
    );
  }
  const names = [...entries.keys()];
  return {
    names,
    read(name) {
      const entry = entries.get(name);
      if (!entry) throw new InputError(`${what} has no entry ${quote(name)}. ${suggest(name, names)}`);
      const content = entry.deflated ? inflate(entry) : entry.packed;
      if (content && crc32(content) === entry.crc) return content;
      throw new InputError(`${what} is damaged: ${quote(name)} does not match its checksum.`);
    },
  };
}

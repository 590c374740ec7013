// The one place that turns a file, as people save it, into text.
import { InputError } from "../runtime/errors.js";
import { requireBytes, viewOf } from "./bytes.js";

type Encoding = "utf-8" | "utf-16le" | "utf-16be" | "utf-32le" | "utf-32be";

/** The mark of UTF-32LE begins with that of UTF-16LE, so it is tried first. */
const BYTE_ORDER_MARKS: [Encoding, number[]][] = [
  ["utf-32le", [0xff, 0xfe, 0, 0]],
  ["utf-32be", [0, 0, 0xfe, 0xff]],
  ["utf-16le", [0xff, 0xfe]],
  ["utf-16be", [0xfe, 0xff]],
  ["utf-8", [0xef, 0xbb, 0xbf]],
];

/** Bytes 0x80 to 0x9f, where Windows-1252 departs from Latin-1. Some releases of Node decode it as Latin-1. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

// eslint-disable-next-line no-control-regex
const NOT_TEXT = /[\0-\x08\x0e-\x1a\x1c-\x1f]/;
const CONTROL_Z = "\x1a";

/** Text that is mostly ASCII shows its encoding by where the zero bytes fall. */
function guessEncoding(bytes: Uint8Array): Encoding {
  const zeros = [0, 0, 0, 0];
  for (let at = 0; at < bytes.length; at++) if (bytes[at] === 0) zeros[at % 4]++;
  const words = bytes.length / 4;
  if (zeros[3] === words && zeros[2] > words / 2) return "utf-32le";
  if (zeros[0] === words && zeros[1] > words / 2) return "utf-32be";
  if (zeros[1] + zeros[3] > words / 2 && zeros[1] + zeros[3] > zeros[0] + zeros[2]) return "utf-16le";
  return zeros[0] + zeros[2] > words / 2 ? "utf-16be" : "utf-8";
}

/** Undefined where the bytes are not in that encoding. */
function decode(bytes: Uint8Array, encoding: Encoding): string | undefined {
  try {
    if (!encoding.startsWith("utf-32")) return new TextDecoder(encoding, { fatal: true }).decode(new Uint8Array(bytes));
    const view = viewOf(bytes);
    let text = "";
    for (let at = 0; at < bytes.length; at += 4)
      text += String.fromCodePoint(view.getUint32(at, encoding === "utf-32le"));
    return text;
  } catch {
    if (encoding !== "utf-8") return undefined;
    return Array.from(bytes, (byte) => WINDOWS_1252[byte - 0x80] ?? String.fromCharCode(byte)).join("");
  }
}

/** Without a byte-order mark or a final Ctrl-Z, and with \n ending every line. */
export function normalizeText(text: string): string {
  const lines = text.replace(/^\ufeff+/, "").replace(/\r\r?\n|\r/g, "\n");
  const trimmed = lines.trimEnd();
  return trimmed.endsWith(CONTROL_Z) ? trimmed.slice(0, -1) : lines;
}

/** UTF-8, UTF-16 or UTF-32, with or without a mark, or else Windows-1252. Messages call the file `what`. */
export function decodeText(content: Uint8Array, what = "The file"): string {
  const bytes = requireBytes(what, content);
  const marked = BYTE_ORDER_MARKS.find(([, mark]) => mark.every((byte, at) => bytes[at] === byte));
  const decoded = marked ? decode(bytes.subarray(marked[1].length), marked[0]) : decode(bytes, guessEncoding(bytes));
  const text = decoded === undefined ? undefined : normalizeText(decoded);
  if (text !== undefined && !NOT_TEXT.test(text)) return text;
  throw new InputError(`${what} is binary or damaged, not text; save it as plain text in UTF-8.`);
}

/** The shortest decimal that reads back as the same float, the sign of zero included. */
export function exactNumber(value: number): string {
  return Object.is(value, -0) ? "-0.0" : String(value);
}

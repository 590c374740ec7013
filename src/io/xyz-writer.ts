// Frames as extended XYZ.
import { quote, requireArray, requireFinite, requireKeys } from "../runtime/checks.js";
import { InputError } from "../runtime/errors.js";
import { exactNumber } from "./text.js";

export interface XyzFrameInput {
  /** "X" by default. */
  species?: readonly string[];
  positions: ArrayLike<number>;
  /** Three lengths, or three lattice vectors. */
  box?: ArrayLike<number> | ArrayLike<ArrayLike<number>>;
  periodic?: readonly boolean[];
  properties?: Record<string, ArrayLike<number> | readonly string[]>;
  info?: Record<string, string | number | boolean>;
}

function requireWord(name: string, value: unknown, pattern: RegExp): string {
  if (typeof value === "string" && pattern.test(value)) return value;
  throw new InputError(`${name} is ${quote(value)}; it must be one word.`);
}

function numberWords(name: string, values: unknown, length?: number): string[] {
  requireArray(name, values, length);
  requireFinite(name, values);
  return Array.from(values, exactNumber);
}

function latticeWords(box: NonNullable<XyzFrameInput["box"]>): string[] {
  requireArray("box", box, 3);
  if (typeof box[0] === "object") return [0, 1, 2].flatMap((index) => numberWords(`box[${index}]`, box[index], 3));
  return numberWords("box", box).flatMap((length, index) => [0, 1, 2].map((axis) => (axis === index ? length : "0")));
}

function formatFrame(frame: XyzFrameInput): string {
  requireKeys("A frame", frame, ["species", "positions", "box", "periodic", "properties", "info"]);
  const { positions, box, periodic, properties = {}, info = {} } = frame;
  requireArray("positions", positions);
  const count = Math.ceil(positions.length / 3);
  const { species = Array<string>(count).fill("X") } = frame;
  requireArray("positions", positions, 3 * count);
  requireArray("species", species, count);
  const reserved = [
    ...Object.keys(properties).filter((name) => /^(species|pos)$/i.test(name)),
    ...Object.keys(info).filter((key) => /^(lattice|properties|pbc)$/i.test(key)),
  ];
  if (reserved.length > 0) throw new InputError(`The name "${reserved[0]}" is the format's own; choose another.`);
  const columns = Object.entries({ species, pos: positions, ...properties }).map(([name, values]) => {
    requireWord("A property's name", name, /^[^\s:="]+$/);
    requireArray(name, values);
    const width = count > 0 ? values.length / count : name === "pos" ? 3 : 1;
    if (!Number.isInteger(width) || width < 1) {
      throw new InputError(
        `${name} has ${values.length} entries; it must have as many for each of ${count} particles.`,
      );
    }
    const isText = name === "species" || (name !== "pos" && typeof values[0] === "string");
    const words = isText
      ? Array.from(values, (word, i) => requireWord(`${name}[${i}]`, word, /^\S+$/))
      : numberWords(name, values);
    return { label: `${name}:${isText ? "S" : "R"}:${width}`, width, words };
  });
  const header = [`Properties=${columns.map(({ label }) => label).join(":")}`];
  if (box) header.unshift(`Lattice="${latticeWords(box).join(" ")}"`);
  if (periodic) {
    requireArray("periodic", periodic, 3);
    header.push(`pbc="${periodic.map((flag) => (flag ? "T" : "F")).join(" ")}"`);
  }
  for (const [key, value] of Object.entries(info)) {
    const text = typeof value === "boolean" ? (value ? "T" : "F") : String(value);
    const escaped = text.replace(/["\\]/g, "\\$&").replace(/\r\n?|\n/g, "\\n");
    header.push(
      `${requireWord("A key of info", key, /^[^\s="]+$/)}=${/^[\w.+-]+$/.test(text) ? text : `"${escaped}"`}`,
    );
  }
  const rows = Array.from({ length: count }, (_, i) =>
    columns.flatMap(({ width, words }) => words.slice(i * width, (i + 1) * width)).join(" "),
  );
  return `${[count, header.join(" "), ...rows].join("\n")}\n`;
}

/** The text of one frame or of several. Numbers read back exactly. */
export function writeXyz(frames: XyzFrameInput | readonly XyzFrameInput[]): string {
  return [frames].flat().map(formatFrame).join("");
}

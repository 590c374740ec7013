// Extended XYZ: for each frame a count, a line of key=value pairs, and a line for each particle.
import { quote } from "../runtime/checks.js";
import { Lines, wordsOf } from "./lines.js";

export interface XyzFrame {
  species: string[];
  /** [x0, y0, z0, x1, …] */
  positions: Float64Array;
  /** The three vectors of `Lattice`. */
  box?: number[][];
  /** From `pbc`; all true by default if there is a box. */
  periodic: boolean[];
  /** The other columns by name, flat like the positions. Logical ones hold 0 and 1. */
  properties: Record<string, Float64Array | string[]>;
  /** The other keys of the second line, as text. If it has no keys, it is `comment`. */
  info: Record<string, string>;
}

interface Column {
  name: string;
  type: string;
  width: number;
}

const PLAIN_COLUMNS = "species:S:1:pos:R:3";
const WIDEST_COLUMN = 10_000;
const PAIR =
  /([^\s=]+)(?:\s*=\s*("(?:[^"\\]|\\.)*"|'[^']*'|[“”][^“”]*[“”]|\{[^{}]*\}|\[(?:[^[\]]|\[[^[\]]*\])*\]|\S*))?/g;

function unquoted(value: string): string {
  if (/^".*"$/.test(value))
    return value.slice(1, -1).replace(/\\(["\\n])/g, (_, next: string) => (next === "n" ? "\n" : next));
  return /^['“”{].*['“”}]$/.test(value) ? value.slice(1, -1) : value;
}

function logical(lines: Lines, line: number, word: string): boolean {
  if (/^(t|true|1|f|false|0)$/i.test(word)) return /^[t1]/i.test(word);
  throw lines.fault(line, `${quote(word)} is neither T nor F.`);
}

function readColumns(lines: Lines, line: number, text: string): Column[] {
  const parts = text.split(":");
  const columns = Array.from({ length: Math.ceil(parts.length / 3) }, (_, index) => {
    const [name, type = "", width] = parts.slice(3 * index);
    return {
      name: /^(species|pos)$/i.test(name) ? name.toLowerCase() : name,
      type: type.toUpperCase(),
      width: Number(width),
    };
  });
  const sound = ({ name, type, width }: Column): boolean =>
    /^[SRIL]$/.test(type) &&
    Number.isInteger(width) &&
    width >= 1 &&
    width <= WIDEST_COLUMN &&
    (name !== "species" || width === 1) &&
    (name !== "pos" || (type === "R" && width === 3));
  const names = new Set(columns.map(({ name }) => name));
  if (columns.every(sound) && names.has("pos") && names.size === columns.length) return columns;
  throw lines.fault(
    line,
    `Properties is ${quote(text)}; it must list distinct name:type:width, as in ${PLAIN_COLUMNS}.`,
  );
}

/** `columns` is undefined in a plain XYZ file. */
function readHeader(lines: Lines, line: number): Pick<XyzFrame, "box" | "periodic" | "info"> & { columns?: Column[] } {
  const text = lines.all[line].trim();
  const pairs = text.includes("=") ? [...text.matchAll(PAIR)] : [];
  const info = new Map(pairs.map(([, key, value = "T"]) => [key, unquoted(value)]));
  if (pairs.length === 0 && text) info.set("comment", text);
  const take = (name: string): string | undefined => {
    const keys = pairs.map(([, key]) => key).filter((key) => key.toLowerCase() === name.toLowerCase());
    if (keys.length > 1) throw lines.fault(line, `${name} is given twice; keep one.`);
    const value = info.get(keys[0]);
    info.delete(keys[0]);
    return value;
  };
  const list = (name: string, length: number): string[] | undefined => {
    const value = take(name);
    const words = value === undefined ? value : wordsOf(value.includes("[") ? value.replace(/[[\],]/g, " ") : value);
    if (words === undefined || words.length === length) return words;
    throw lines.fault(line, `${name} is ${quote(value)}; it must have ${length} entries, in quotes.`);
  };
  const lattice = list("Lattice", 9)?.map((word) => lines.number(line, word));
  const box = lattice && [0, 3, 6].map((first) => lattice.slice(first, first + 3));
  const periodic =
    list("pbc", 3)?.map((word) => logical(lines, line, word)) ?? Array<boolean>(3).fill(box !== undefined);
  const properties = take("Properties");
  const columns = properties === undefined ? undefined : readColumns(lines, line, properties);
  return { box, periodic, columns, info: Object.fromEntries(info) };
}

function readFrame(lines: Lines, first: number, count: number): XyzFrame {
  const { columns: declared, ...header } = readHeader(lines, first + 1);
  const columns = declared ?? readColumns(lines, first + 1, PLAIN_COLUMNS);
  const total = columns.reduce((sum, { width }) => sum + width, 0);
  const values = columns.map((): (string | number)[] => []);
  for (let line = first + 2; line < first + 2 + count; line++) {
    const words = wordsOf(lines.all[line]);
    if (declared ? words.length !== total : words.length < total) {
      throw lines.fault(
        line,
        `There are ${words.length} columns; each of the frame's ${count} particles needs ${total}.`,
      );
    }
    let at = 0;
    columns.forEach(({ name, type, width }, index) => {
      for (const word of words.slice(at, (at += width))) {
        if (type === "S" || name === "species") values[index].push(word);
        else if (type === "L") values[index].push(Number(logical(lines, line, word)));
        else values[index].push(type === "I" ? lines.integer(line, word) : lines.number(line, word));
      }
    });
  }
  const { species, pos, ...properties } = Object.fromEntries(
    columns.map(({ name, type }, index) => [
      name,
      type === "S" || name === "species" ? (values[index] as string[]) : Float64Array.from(values[index] as number[]),
    ]),
  );
  return {
    species: (species as string[]) ?? Array<string>(count).fill("X"),
    positions: pos as Float64Array,
    ...header,
    properties,
  };
}

/** Every frame of a plain or extended XYZ file. */
export function readXyz(source: string | Uint8Array, fileName = "The XYZ file"): XyzFrame[] {
  const lines = new Lines(source, fileName);
  const frames: XyzFrame[] = [];
  for (let line = 0; line < lines.all.length; line++) {
    const words = wordsOf(lines.all[line]);
    if (words.length === 0) continue;
    if (words.length > 1 || !/^\d+$/.test(words[0])) {
      throw lines.fault(line, `A frame must start with its number of particles, not ${quote(lines.all[line].trim())}.`);
    }
    const count = Number(words[0]);
    if (line + 2 + count > lines.all.length)
      throw lines.fault(line, `The file ends before the frame's ${count} particles do.`);
    frames.push(readFrame(lines, line, count));
    line += count + 1;
  }
  return frames;
}

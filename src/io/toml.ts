// TOML in and out. Reading is smol-toml's, with its errors put in words that say what to do.
import { parse, TomlError } from "smol-toml";
import { SyntaxFault } from "./spelling.js";
import { exactNumber } from "./text.js";

export type Table = Record<string, unknown>;

export function isTable(value: unknown): value is Table {
  return Object.prototype.toString.call(value) === "[object Object]";
}

const MENDS: [cause: RegExp, mend: string][] = [
  [/redefine/, "This key or table is set twice. Keep one."],
  [/nested/, "Lists and tables nest too deeply."],
  [/escape/, "A backslash in double quotes starts an escape. Double it, or use single quotes."],
  [/in strings|unfinished string/, "This text has no closing quote. Add one."],
  [/unfinished (array|table)/, "This list or table is never closed. Add the ] or }."],
  [/comma/, "A comma, ] or } is missing here or just before."],
  [/leading zero/, "A number starts with a needless 0. Remove it."],
  [
    /numeric|underscore|losslessly/,
    "This is not a number. Write it like 1.5e-9, without a unit; a formula goes in quotes.",
  ],
  [/invalid value/, "A value must be a number, true, false, a [list], a { table } or text in quotes."],
  [/end-of-line/, "Something follows the value. Give one setting a line, no units, and formulas in quotes."],
  [/key|declaration/, "A line must be key = value, a [table] or a # comment."],
];

export function parseToml(text: string, maxDepth: number): unknown {
  try {
    return parse(text, { maxDepth });
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const cause = error.message.split("\n")[0];
    throw new SyntaxFault(MENDS.find(([pattern]) => pattern.test(cause))?.[1] ?? `${cause}.`, error.line);
  }
}

const LINE_WIDTH = 100;

function formatString(text: string): string {
  return JSON.stringify(text).replaceAll("\x7f", "\\u007f");
}

function formatKey(key: string): string {
  return /^[\w-]+$/.test(key) ? key : formatString(key);
}

function formatNumber(value: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "nan" : value > 0 ? "inf" : "-inf";
  return Math.abs(value) > Number.MAX_SAFE_INTEGER ? value.toExponential().replace("+", "") : exactNumber(value);
}

function formatInline(value: unknown): string {
  if (typeof value === "string") return formatString(value);
  if (typeof value === "number") return formatNumber(value);
  if (Array.isArray(value)) return `[${value.map(formatInline).join(", ")}]`;
  if (!isTable(value)) return String(value);
  const pairs = Object.entries(value).map(([key, item]) => `${formatKey(key)} = ${formatInline(item)}`);
  return pairs.length > 0 ? `{ ${pairs.join(", ")} }` : "{}";
}

/** Tables get a heading at the top level, and deeper down where they would not fit on a line. */
function formatTable(table: Table, path: string[]): string {
  let settings = "";
  let sections = "";
  for (const [key, value] of Object.entries(table)) {
    const line = `${formatKey(key)} = ${formatInline(value)}\n`;
    const isLong = line.length > LINE_WIDTH;
    const inner = [...path, formatKey(key)];
    const mayHaveHeading = path.length === 0 || isLong;
    if (mayHaveHeading && isTable(value)) sections += `\n[${inner.join(".")}]\n${formatTable(value, inner)}`;
    else if (mayHaveHeading && Array.isArray(value) && value.length > 0 && value.every(isTable)) {
      for (const item of value) sections += `\n[[${inner.join(".")}]]\n${formatTable(item, inner)}`;
    } else if (isLong && Array.isArray(value)) {
      settings += `${formatKey(key)} = [\n${value.map((item) => `  ${formatInline(item)},\n`).join("")}]\n`;
    } else settings += line;
  }
  return settings + sections;
}

/** The table holds nothing but tables, lists, numbers, text and booleans. */
export function formatToml(table: Table): string {
  return formatTable(table, []).trimStart();
}

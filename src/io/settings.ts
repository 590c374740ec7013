// Scenario files as plain data, and back. Nothing here knows what the keys mean.
import { quote } from "../runtime/checks.js";
import { InputError } from "../runtime/errors.js";
import { encodeUtf8, requireBytes } from "./bytes.js";
import { parseJson } from "./json.js";
import { DECIMAL_COMMA, strictSpelling, SyntaxFault, type Syntax } from "./spelling.js";
import { decodeText, normalizeText } from "./text.js";
import { formatToml, isTable, parseToml, type Table } from "./toml.js";

/** Of a file; a string may have as many characters. */
export const MAX_SCENARIO_BYTES = 2 ** 22;
/** Of lists and tables within each other, the scenario itself being the first. */
export const MAX_SCENARIO_DEPTH = 32;

const SHOWN_CHARACTERS = 120;

function requireSize(what: string, length: number): void {
  if (length <= MAX_SCENARIO_BYTES) return;
  throw new InputError(`${what} is larger than the limit of 4 MiB. Keep large arrays in .npy or .npz files.`);
}

/** A copy made of ordinary objects and arrays, without undefined keys. `checkLeaf` sees every other value, and the keys. */
function plainCopy(root: unknown, what: string, checkLeaf?: (leaf: unknown, place: string) => void): unknown {
  function copy(value: unknown, place: string, depth: number): unknown {
    if (!Array.isArray(value) && !isTable(value)) {
      checkLeaf?.(value, place);
      return value;
    }
    if (depth > MAX_SCENARIO_DEPTH) {
      throw new InputError(`${what} nests lists and tables more than ${MAX_SCENARIO_DEPTH} deep, at ${quote(place)}.`);
    }
    if (Array.isArray(value)) return Array.from(value, (item, index) => copy(item, `${place}[${index}]`, depth + 1));
    const table: Table = {};
    for (const [key, item] of Object.entries(value)) {
      if (key === "__proto__") throw new InputError(`${what} has a key "__proto__", which is not allowed. Remove it.`);
      checkLeaf?.(key, place);
      if (item !== undefined) table[key] = copy(item, place ? `${place}.${key}` : key, depth + 1);
    }
    return table;
  }
  return copy(root, "", 1);
}

/** What a faulty line shows of its cause, where that says more than the parser can. */
function evidentCause(line: string): string | undefined {
  const outsideText = line.replace(/"[^"]*"|'[^']*'/g, "''").replace(/#.*/, "");
  if (line.startsWith("```"))
    return "This is a Markdown fence, copied along with the scenario. Remove it and its twin.";
  if (/[\x80-\x9f]/.test(line)) return "The file is in a code page that cannot be read. Save it as UTF-8.";
  if (/\b(NaN|Infinity)\b/.test(outsideText)) return "NaN and Infinity are not settings. Give a finite number.";
  if (/[“”‘’]/.test(outsideText)) return 'There is a curly quote here. Type a straight one: ".';
  if (/[=:]\s*[^\s[,=:]*\d,\d|\d,0\d|\d,\d+ *;/.test(outsideText))
    return `This looks like a decimal comma. ${DECIMAL_COMMA}`;
  return undefined;
}

function parse(text: string, syntax: Syntax, what: string): unknown {
  try {
    const strict = strictSpelling(text, syntax);
    return plainCopy((syntax === "JSON" ? parseJson : parseToml)(strict, MAX_SCENARIO_DEPTH), what);
  } catch (error) {
    if (!(error instanceof SyntaxFault)) throw error;
    const line = text.split("\n")[error.line - 1].trim();
    const start = line.slice(0, SHOWN_CHARACTERS);
    const shown = start.replace(/[^\P{Cc}\t]/gu, "\ufffd") + (start === line ? "" : "...");
    const cause = (start === line && evidentCause(line)) || error.message;
    throw new InputError(`${what}, line ${error.line}, is not valid ${syntax}:\n    ${shown}\n${cause}`);
  }
}

/** TOML or JSON: as the name's extension says, or else JSON if it opens with a brace. */
export function parseScenario(source: string | Uint8Array, fileName?: string): Record<string, unknown> {
  const what = fileName ?? "The scenario";
  const content = typeof source === "string" ? source : requireBytes(what, source);
  requireSize(what, content.length);
  const text = typeof content === "string" ? normalizeText(content) : decodeText(content, what);
  if (!text.trim()) throw new InputError(`${what} is empty.`);
  const isJson = /\.json$/i.test(what) || (!/\.toml$/i.test(what) && /^\s*\{/.test(text));
  const scenario = parse(text, isJson ? "JSON" : "TOML", what);
  if (isTable(scenario)) return scenario;
  throw new InputError(`${what} holds ${quote(scenario)}; it must hold one object, { "model": ... }.`);
}

/** TOML that parseScenario reads back as the same value, every float bit for bit. Undefined keys are skipped. */
export function formatScenario(scenario: object): string {
  if (!isTable(scenario)) throw new InputError(`The scenario is ${quote(scenario)}; it must be an object.`);
  const plain = plainCopy(scenario, "The scenario", (leaf, place) => {
    if (typeof leaf === "string" ? !/\p{Surrogate}/u.test(leaf) : ["number", "boolean"].includes(typeof leaf)) return;
    const mend = "TOML holds only numbers, Unicode text, true, false, lists and tables";
    throw new InputError(`${place || "The scenario"} holds ${quote(leaf)}; ${mend}.`);
  });
  const text = formatToml(plain as Table) || "# No settings.\n";
  requireSize("The scenario", encodeUtf8(text).length);
  return text;
}

/** The comment on a scenario's first line, by which examples describe themselves. */
export function descriptionOf(text: string): string {
  return /^# *(.*)/.exec(text)?.[1] ?? "";
}

/** The value in `--set key=value`: a TOML value, or else the text itself. */
export function parseSettingValue(text: string): unknown {
  try {
    const { value, ...others } = parseScenario(`value = ${text}`, "--set");
    return Object.keys(others).length === 0 ? value : text;
  } catch (error) {
    if (error instanceof InputError) return text;
    throw error;
  }
}

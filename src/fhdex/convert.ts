// From an inputs file to a scenario, with an account of every key.
import { formatScenario, MAX_SCENARIO_BYTES } from "../io/settings.js";
import { decodeText, normalizeText } from "../io/text.js";
import { editDistance, quote, requireInteger, requireKeys } from "../runtime/checks.js";
import { InputError } from "../runtime/errors.js";
import { BOOKKEEPING, COMMON_ORIGINS } from "./common.js";
import { Inputs } from "./inputs.js";
import { lowMachFhd, namelistInputs } from "./liquid/low-mach-fhd.js";
import { isNamelist } from "./namelist.js";
import type { Choices, Origins, Translator } from "./program.js";
import { findProgram } from "./programs.js";
import { readEntries } from "./reader.js";

export interface FhdexOptions extends Choices {
  /** For messages. */
  fileName?: string;
  /** Such as "hydro" or "immersedIons". By default it is inferred. */
  program?: string;
}

export interface FhdexConversion {
  /** For `createSimulation` or `formatScenario`. */
  scenario: Record<string, unknown>;
  program: string;
  /** What was inferred or chosen. */
  notes: string[];
  /** Keys that have no effect, and statistics that are not measured. */
  warnings: string[];
  /** For keys of the scenario, where in the file they come from: "time.step" may give "fixed_dt (line 12)". */
  origins: Record<string, string>;
}

const MOST_NAMED_KEYS = 40;

/** Whether a text is FHDeX's rather than a scenario. */
export function isFhdexInputs(text: string): boolean {
  const sets = (keys: string): boolean => new RegExp(`^[^\\S\\n]*(${keys})[^\\S\\n]*[=(]`, "im").test(text);
  return (isNamelist(text) || sets("n_cells|prob_lo|prob_hi|fixed_dt|max_step")) && !sets("model");
}

function warnOfUnusedKeys(inputs: Inputs, program: string, { conditional }: Translator): void {
  const unused = [...inputs.entries].filter(
    ([key]) => !inputs.asked.has(key) && !BOOKKEEPING.test(key) && !conditional.test(key),
  );
  for (const [key, { line }] of unused.slice(0, MOST_NAMED_KEYS)) {
    const lowerCase = key.slice(0, 100).toLowerCase();
    const distance = (known: string): number => editDistance(lowerCase, known.toLowerCase());
    const [meant] = [...inputs.asked]
      .filter((known) => !inputs.has(known) && distance(known) <= Math.min(2, known.length / 4))
      .sort((a, b) => distance(a) - distance(b));
    inputs.warnings.add(
      `${inputs.what}, line ${line}: ${quote(key)} is no key that ${describeProgram(program)} uses, and is passed over.` +
        (meant ? ` Did you mean ${meant}?` : ""),
    );
  }
  if (unused.length > MOST_NAMED_KEYS) inputs.warnings.add(`So are ${unused.length - MOST_NAMED_KEYS} more keys.`);
}

function locate(origins: Origins, { entries }: Inputs): Record<string, string> {
  const places = Object.entries(origins).map(([target, keys]) => [
    target,
    keys.flatMap((key) => (entries.has(key) ? `${key} (line ${entries.get(key)?.line})` : [])).join(", "),
  ]);
  return Object.fromEntries(places.filter(([, place]) => place)) as Record<string, string>;
}

/** A copy without the undefined entries. */
function withoutGaps(scenario: object, what: string): Record<string, unknown> {
  const text = JSON.stringify(scenario, (_, value: unknown) => {
    if (typeof value !== "number" || Number.isFinite(value)) return value;
    throw new InputError(`${what} has numbers so extreme that one derived from them is ${value}. Check their units.`);
  });
  return JSON.parse(text) as Record<string, unknown>;
}

const NAMELIST_PROGRAM = "LowMachFHD";

function readProgram(
  text: string,
  what: string,
  named?: string,
): { inputs: Inputs; name: string; translator: Translator } {
  if (!isNamelist(text)) {
    const inputs = new Inputs(readEntries(text, what), what);
    return { inputs, ...findProgram(inputs, named) };
  }
  if (named !== undefined && named !== NAMELIST_PROGRAM)
    throw new InputError(`${what} holds Fortran namelists, which are for ${NAMELIST_PROGRAM}; leave out --program.`);
  return { inputs: namelistInputs(text, what), name: NAMELIST_PROGRAM, translator: lowMachFhd };
}

const describeProgram = (name: string): string => (name === NAMELIST_PROGRAM ? name : `FHDeX's ${name} program`);

/** The scenario that an FHDeX inputs file describes. Physics that fluctus does not have is an error naming the key. */
export function convertFhdex(source: string | Uint8Array, options: FhdexOptions = {}): FhdexConversion {
  requireKeys("options", options, ["fileName", "program", "dimension", "seed"]);
  const { fileName: what = "The inputs file", program, dimension, seed } = options;
  if (dimension !== undefined) requireInteger("The dimension", dimension, 1, 3);
  if (seed !== undefined) requireInteger("The seed", seed, 0);
  const text = typeof source === "string" ? normalizeText(source) : decodeText(source, what);
  if (!text.trim()) throw new InputError(`${what} is empty.`);
  if (text.length > MAX_SCENARIO_BYTES) throw new InputError(`${what} is larger than the limit of 4 MiB.`);
  if (!isFhdexInputs(text))
    throw new InputError(`${what} is not an FHDeX inputs file, which has n_cells and prob_hi, and no model.`);
  const { inputs, name, translator } = readProgram(text, what, program);
  const scenario = translator.translate(inputs, { dimension, seed });
  warnOfUnusedKeys(inputs, name, translator);
  return {
    scenario: withoutGaps(scenario, what),
    program: name,
    notes: [...inputs.notes],
    warnings: [...inputs.warnings],
    origins: locate({ ...COMMON_ORIGINS, ...translator.origins }, inputs),
  };
}

/** As TOML, under comments that keep the notes and warnings. */
export function formatConversion({ scenario, program, notes, warnings }: FhdexConversion): string {
  const comments = [
    `Converted from input to ${describeProgram(program)}.`,
    ...notes,
    ...warnings.map((text) => `Warning: ${text}`),
  ];
  return `${comments.map((text) => `# ${text.replace(/\p{Cc}/gu, " ")}\n`).join("")}\n${formatScenario(scenario)}`;
}

/** A message about the scenario, followed by the user's keys behind those that it names. */
export function withOrigins(message: string, origins: Record<string, string>): string {
  const named = Object.keys(origins).filter((key) => {
    // A bare word, such as "species", is a key only where a dot or an index follows.
    const end = key.includes(".") ? "\\b" : "(\\.\\w|\\[)";
    return new RegExp(`(^|[^.\\w])${key.replaceAll(".", "\\.")}${end}`).test(message);
  });
  return [message, ...named.map((key) => `In the inputs file, ${key} comes from ${origins[key]}.`)].join(" ");
}

// A scenario file or an FHDeX inputs file, with the command line's overrides, and the arrays that it reads.
import { dirname, resolve } from "node:path";
import { convertFhdex, isFhdexInputs, withOrigins, type FhdexConversion } from "../fhdex/convert.js";
import { MAX_SCENARIO_BYTES, MAX_SCENARIO_DEPTH, parseScenario, parseSettingValue } from "../io/settings.js";
import { decodeText } from "../io/text.js";
import { isTable, type Table } from "../io/toml.js";
import { models } from "../models/registry.js";
import { quote } from "../runtime/checks.js";
import { InputError } from "../runtime/errors.js";
import { startSimulation } from "../simulation/create.js";
import { fileReferences } from "../simulation/input-files.js";
import type { ModelSimulation } from "../simulation/simulation.js";
import { readInput } from "./files.js";

export interface Overrides {
  steps?: number;
  seed?: number;
  /** Each is key=value. */
  set?: string[];
  /** Of an FHDeX inputs file, like `dimension`. */
  program?: string;
  dimension?: number;
}

function withValue(table: unknown, [key, ...rest]: string[], value: unknown): Table {
  const base = isTable(table) ? table : {};
  return { ...base, [key]: rest.length > 0 ? withValue(base[key], rest, value) : value };
}

function withSetting(scenario: Table, setting: string): Table {
  const [, key, value] = /^\s*(\w+(?:\.\w+)*)\s*=(.*)$/s.exec(setting) ?? [];
  if (key === undefined || key.split(".").length > MAX_SCENARIO_DEPTH) {
    throw new InputError(
      `--set was given ${quote(setting)}; it must be key=value, such as fluid.viscosity=0.2 or "grid.cells=[64, 32]".`,
    );
  }
  return withValue(scenario, key.split("."), parseSettingValue(value.trim()));
}

function withOverrides(given: Table, { steps, seed, set = [] }: Overrides): Table {
  let scenario = set.reduce(withSetting, given);
  if (steps !== undefined) scenario = withValue(scenario, ["time", "steps"], steps);
  if (seed !== undefined) scenario = withValue(scenario, ["seed"], seed);
  return scenario;
}

const readText = (path: string): string => decodeText(readInput(path, MAX_SCENARIO_BYTES), path);

/** Says on standard error what it inferred and passed over. */
export function loadFhdex(path: string, options: Overrides, text = readText(path)): FhdexConversion {
  const { program, dimension, seed } = options;
  const conversion = convertFhdex(text, { fileName: path, program, dimension, seed });
  for (const note of conversion.notes) console.error(`Note: ${note}`);
  for (const warning of conversion.warnings) console.error(`Warning: ${warning}`);
  return { ...conversion, scenario: withOverrides(conversion.scenario, options) };
}

function loadScenario(path: string, options: Overrides): Pick<FhdexConversion, "scenario" | "origins"> {
  const text = readText(path);
  if (isFhdexInputs(text) || (options.program ?? options.dimension) !== undefined)
    return loadFhdex(path, options, text);
  return { scenario: withOverrides(parseScenario(text, path), options), origins: {} };
}

/** An error in the input names the FHDeX keys from which the scenario's came. */
export async function withScenarioFile<T>(
  path: string,
  options: Overrides,
  use: (scenario: Table, files: Record<string, Uint8Array>) => Promise<T>,
): Promise<T> {
  const { scenario, origins } = loadScenario(path, options);
  const names = new Set(fileReferences(scenario).map(({ file }) => file));
  const files = Object.fromEntries([...names].map((name) => [name, readInput(resolve(dirname(path), name))]));
  try {
    return await use(scenario, files);
  } catch (error) {
    throw error instanceof InputError ? new InputError(withOrigins(error.message, origins)) : error;
  }
}

export function startFromFile(path: string, options: Overrides, threads?: number): Promise<ModelSimulation> {
  return withScenarioFile(path, options, (scenario, files) => startSimulation(models, scenario, { threads, files }));
}

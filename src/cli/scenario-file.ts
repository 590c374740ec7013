// A scenario file with the command line's overrides, and the arrays that it reads.
import { dirname, resolve } from "node:path";
import { MAX_SCENARIO_BYTES, MAX_SCENARIO_DEPTH, parseScenario, parseSettingValue } from "../io/settings.js";
import { isTable, type Table } from "../io/toml.js";
import { quote } from "../runtime/checks.js";
import { InputError } from "../runtime/errors.js";
import { fileReferences, type InputFiles } from "../simulation/input-files.js";
import { readInput } from "./files.js";

export interface Overrides {
  steps?: number;
  seed?: number;
  /** Each is key=value. */
  set?: string[];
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

export function loadScenario(
  path: string,
  { steps, seed, set = [] }: Overrides,
): { scenario: Table; files: InputFiles } {
  let scenario = set.reduce(withSetting, parseScenario(readInput(path, MAX_SCENARIO_BYTES), path));
  if (steps !== undefined) scenario = withValue(scenario, ["time", "steps"], steps);
  if (seed !== undefined) scenario = withValue(scenario, ["seed"], seed);
  const names = new Set(fileReferences(scenario).map(({ file }) => file));
  return {
    scenario,
    files: Object.fromEntries([...names].map((name) => [name, readInput(resolve(dirname(path), name))])),
  };
}

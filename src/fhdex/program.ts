// What it takes to translate the inputs of one of FHDeX's programs.
import type { Table } from "../io/toml.js";
import type { Inputs } from "./inputs.js";

export interface Choices {
  /** The dimension that FHDeX was built for. By default it is inferred. */
  dimension?: number;
  /** In place of the file's. */
  seed?: number;
}

export type Scenario = Table & { model: string; grid: { cells: number[] } };

/** For a scenario key, the keys of the file that bear on it. */
export type Origins = Record<string, string[]>;

export interface Translator {
  /** Undefined entries of the result are left out. */
  translate(inputs: Inputs, choices: Choices): Scenario;
  /** Keys that count only with some setting of another. `translate` reads or refuses them then. */
  conditional: RegExp;
  /** Besides those that all programs share. */
  origins: Origins;
}

export interface Program {
  /** Its folder in FHDeX's exec/. */
  name: string;
  /** Any of these keys marks a file as this program's, unless an earlier program claims it. */
  signs: string[];
  /** Another program, whose files bear the same signs. */
  twin?: string;
  /** Absent where fluctus cannot run the program's files. */
  translator?: Translator;
}

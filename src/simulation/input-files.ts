// The arrays that a scenario reads from files.
import type { Prescription } from "../grid/prescribed.js";
import type { NdArray } from "../io/array.js";
import { requireBytes } from "../io/bytes.js";
import { readNpy } from "../io/npy.js";
import { openNpz } from "../io/npz.js";
import { isTable } from "../io/toml.js";
import { parseFormula } from "../numerics/formula/index.js";
import { quote } from "../runtime/checks.js";
import { InputError, naming } from "../runtime/errors.js";
import type { FieldValue } from "./schema/values.js";

/** The content of each file, under the name that the scenario gives it. */
export type InputFiles = Record<string, Uint8Array>;

/** Every `{ file = … }` in a scenario. */
export function fileReferences(value: unknown): { file: string }[] {
  if (Array.isArray(value)) return value.flatMap(fileReferences);
  if (!isTable(value)) return [];
  return typeof value.file === "string" ? [value as { file: string }] : Object.values(value).flatMap(fileReferences);
}

/** Private copies of the files that a scenario reads. */
export function copyInputFiles(scenario: object, files: InputFiles): InputFiles {
  if (!isTable(files))
    throw new InputError(`options.files is ${quote(files)}; it must be an object that gives bytes by file name.`);
  const names = new Set(fileReferences(scenario).map(({ file }) => file));
  return Object.fromEntries(
    [...names].map((name) => {
      if (!Object.hasOwn(files, name))
        throw new InputError(`The scenario reads ${quote(name)}; pass its bytes in options.files.`);
      return [name, new Uint8Array(requireBytes(`options.files[${quote(name)}]`, files[name]))];
    }),
  );
}

export function readArray(bytes: Uint8Array, file: string, name: string | undefined, usualName: string): NdArray {
  const zipped = bytes[0] === 0x50 && bytes[1] === 0x4b;
  if (!zipped && name !== undefined)
    throw new InputError(`${file} holds one array without a name; remove array = ${quote(name)}.`);
  if (!zipped) return readNpy(bytes, file);
  const archive = openNpz(bytes, file);
  return archive.array(name ?? (archive.names.length === 1 ? archive.names[0] : usualName));
}

/** `usualName` is the array taken from an archive of several when the scenario names none. A formula may use the mass
 * fractions of `species` species. */
export function prescribe(
  key: string,
  value: FieldValue,
  files: InputFiles,
  usualName: string,
  species = 0,
): Prescription {
  if (typeof value === "number") return { key, value };
  if (typeof value === "string") return { key, value: naming(key, () => parseFormula(value, species)) };
  return { key, value: naming(key, () => readArray(files[value.file], value.file, value.array, usualName)) };
}

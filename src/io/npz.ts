// NumPy's .npz: a zip archive with one NAME.npy for each array.
import { product } from "../numerics/block.js";
import { quote, suggest } from "../runtime/checks.js";
import { InputError } from "../runtime/errors.js";
import { type NdArray, type NdArrayInput } from "./array.js";
import { concatenate } from "./bytes.js";
import { MAX_ARRAY_ENTRIES, npyParts, openNpy, type NpyContent } from "./npy.js";
import { openZip, zipChunks } from "./zip.js";

const SUFFIX = ".npy";

type NpzEntries = Iterable<[name: string, content: NdArrayInput | Uint8Array]>;

/** Lazy, as zipChunks is. Raw bytes are stored as an array of uint8, so that NumPy can open every member. */
export function npzChunks(entries: NpzEntries): Iterable<Uint8Array> {
  function* members(): Iterable<[string, Uint8Array[]]> {
    for (const [name, content] of entries) yield [name + SUFFIX, npyParts(content, `The array ${quote(name)}`)];
  }
  return zipChunks(members());
}

export function writeNpz(arrays: Record<string, NdArrayInput>): Uint8Array<ArrayBuffer> {
  if (typeof arrays !== "object" || arrays === null) {
    throw new InputError(`arrays is ${quote(arrays)}; it must be an object that holds arrays by name.`);
  }
  return concatenate(npzChunks(Object.entries(arrays)));
}

export interface NpzArchive {
  /** Without ".npy". Members of any other kind are left out. */
  names: string[];
  array(name: string): NdArray;
  /** What was written as raw bytes; a view of the archive unless that is compressed. */
  bytes(name: string): Uint8Array;
}

function openMembers(bytes: Uint8Array, what: string): { names: string[]; open: (name: string) => NpyContent } {
  const zip = openZip(bytes, what);
  const names = new Set(zip.names.filter((name) => name.endsWith(SUFFIX)).map((name) => name.slice(0, -SUFFIX.length)));
  if (names.size === 0 && zip.names.length > 0) throw new InputError(`${what} is a zip archive without .npy arrays.`);
  function open(name: string): NpyContent {
    if (!names.has(name)) throw new InputError(`${what} has no array ${quote(name)}. ${suggest(name, [...names])}`);
    return openNpy(zip.read(name + SUFFIX), `${what} (array ${quote(name)})`);
  }
  return { names: [...names], open };
}

/** Reads and verifies an array only when it is asked for. Messages call the archive `what`. */
export function openNpz(bytes: Uint8Array, what: string): NpzArchive {
  const { names, open } = openMembers(bytes, what);
  return {
    names,
    array: (name) => open(name).toArray(),
    bytes(name) {
      const { type, payload } = open(name);
      if (type !== "u1") throw new InputError(`${what} holds ${quote(name)} as type ${type}; it must be uint8.`);
      return payload;
    },
  };
}

export function readNpz(bytes: Uint8Array, what = "The file"): Record<string, NdArray> {
  const { names, open } = openMembers(bytes, what);
  const members = names.map(open);
  const count = members.reduce((sum, { shape }) => sum + product(shape), 0);
  if (count > MAX_ARRAY_ENTRIES)
    throw new InputError(`${what} has ${count} entries; the limit is ${MAX_ARRAY_ENTRIES}.`);
  return Object.fromEntries(members.map((member, index) => [names[index], member.toArray()]));
}

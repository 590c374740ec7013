// The syntax of Fortran namelists: groups from &name to /, with ! comments, slices and repeat counts.
import { looseNumber } from "../io/spelling.js";
import { quote } from "../runtime/checks.js";
import { InputError } from "../runtime/errors.js";
import type { Entry } from "./reader.js";

export interface NamelistSchema {
  /** In lower case. Others are passed over. */
  groups: readonly string[];
  /** Names ignore case, and are stored as spelt here or else in lower case. */
  spellings: readonly string[];
  /** Names whose subscripts and values are not looked at. */
  ignored: readonly string[];
  /** Arrays of several dimensions. Each line along `along` is an entry of its own, such as c_init(1,:). */
  arrays: Record<string, { extents: readonly number[]; along: number }>;
}

const LONGEST_LIST = 1000;
const TOKEN = /"[^"]*"|'[^']*'|![^]*|[A-Za-z]\w*(?:\s*\([^()]*\))?\s*=|[&$]\w+|\/|[^\s\u200b\u2060,;!/]+/g;
const LOGICAL = /^\.?(t|f|true|false)\.?$/i;

export function isNamelist(text: string): boolean {
  return /^[^\S\n]*&[a-z]/im.test(text);
}

interface Assignment {
  target: string;
  words: string[];
  line: number;
}

/** A group that comes twice is read once, as Fortran does. */
function readGroups(text: string, what: string): Map<string, Assignment[]> {
  const groups = new Map<string, Assignment[]>();
  let open: { name: string; line: number; assignments: Assignment[] } | undefined;
  const unclosed = (): InputError =>
    new InputError(`${what}, line ${open?.line}: the group &${open?.name} has no closing /.`);
  for (const [index, content] of text.split("\n").entries()) {
    if (!open && !/^\s*[&$]/.test(content)) continue;
    for (const token of content.match(TOKEN) ?? []) {
      if (token.startsWith("!")) break;
      if (token === "/" || /^[&$]end$/i.test(token)) {
        if (open && !groups.has(open.name)) groups.set(open.name, open.assignments);
        open = undefined;
        break;
      }
      if (/^[&$]/.test(token)) {
        if (open) throw unclosed();
        open = { name: token.slice(1).toLowerCase(), line: index + 1, assignments: [] };
      } else if (/^[A-Za-z]\w*\s*(\([^()]*\))?\s*=$/.test(token)) {
        open?.assignments.push({ target: token.slice(0, -1).replace(/\s/g, ""), words: [], line: index + 1 });
      } else if (!open?.assignments.at(-1)?.words.push(token)) {
        throw new InputError(
          `${what}, line ${index + 1}: ${quote(content.trim())} must be name = values, or a ! comment.`,
        );
      }
    }
  }
  if (open) throw unclosed();
  return groups;
}

/** With 3*0.5 written out, and logical values as 1 and 0. */
function plainWords(words: string[]): string[] {
  const plain: string[] = [];
  for (const word of words) {
    const [, count = "1", value] = /^(?:(\d+)\*)?([^]*)$/.exec(word) ?? [];
    const logical = LOGICAL.test(value) ? String(Number(/t/i.test(value))) : value;
    for (let copy = 0; copy < Number(count) && plain.length <= LONGEST_LIST; copy++) plain.push(logical);
  }
  return plain;
}

/** The first and the last index of each dimension. A single index in one dimension runs on from there. */
function rangesOf(subscripts: string | undefined, extents: readonly number[]): [number, number][] | undefined {
  const parts = subscripts?.split(",") ?? extents.map(() => ":");
  const ranges = parts.map((part, axis): [number, number] => {
    const [, first, colon, last] = /^(\d*)(:?)(\d*)$/.exec(part) ?? [];
    if (colon) return [Number(first || 1), Number(last || extents[axis])];
    return [Number(first), extents.length === 1 ? extents[0] : Number(first)];
  });
  const fits = ranges.every(([first, last], axis) => first >= 1 && first <= last && last <= extents[axis]);
  return fits && ranges.length === extents.length ? ranges : undefined;
}

/** The entries of the known groups, and the names of all groups. A value that is not given is an empty word. */
export function readNamelists(
  text: string,
  what: string,
  schema: NamelistSchema,
): { entries: Map<string, Entry>; groups: string[] } {
  const groups = readGroups(text, what);
  const entries = new Map<string, Entry>();
  for (const { target, words: written, line } of schema.groups.flatMap((group) => groups.get(group) ?? [])) {
    const [, given, subscripts] = /^(\w+)(?:\((.*)\))?$/.exec(target) ?? [];
    const name = schema.spellings.find((known) => known.toLowerCase() === given.toLowerCase()) ?? given.toLowerCase();
    if (schema.ignored.includes(name)) continue;
    const { extents, along } = Object.hasOwn(schema.arrays, name)
      ? schema.arrays[name]
      : { extents: [LONGEST_LIST], along: 0 };
    const [ranges, words] = [rangesOf(subscripts, extents), plainWords(written)];
    const fault = (mend: string): InputError => new InputError(`${what}, line ${line}: ${quote(target)} ${mend}`);
    if (!ranges) throw fault(`is no part of an array of shape (${extents.join(", ")}).`);
    const room = ranges.reduce((size, [first, last]) => size * (last - first + 1), 1);
    if (words.length > room) throw fault(`has ${words.length} values for ${room} places. Use points in decimals.`);
    const stray = words.slice(1).find((word) => looseNumber(word) === undefined);
    if (stray) throw fault(`has the value ${quote(stray)}; is an = or a ! missing?`);
    for (const [place, word] of words.entries()) {
      let rest = place;
      const indices = ranges.map(([first, last]) => {
        const index = first + (rest % (last - first + 1));
        rest = Math.floor(rest / (last - first + 1));
        return index;
      });
      const key =
        extents.length === 1 ? name : `${name}(${indices.map((index, axis) => (axis === along ? ":" : index)).join()})`;
      const earlier = entries.get(key)?.words ?? [];
      const length = Math.max(earlier.length, indices[along]);
      const all = Array.from({ length }, (_, index) => (index === indices[along] - 1 ? word : (earlier[index] ?? "")));
      entries.set(key, { words: all, line, partial: true });
    }
  }
  return { entries, groups: [...groups.keys()] };
}

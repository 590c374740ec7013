// The syntax of an inputs file: `key = value value …`, with # comments. Nothing here knows what the keys mean.
import { quote } from "../runtime/checks.js";
import { InputError } from "../runtime/errors.js";

export interface Entry {
  words: string[];
  /** Counted from 1. */
  line: number;
  /** Whether a value that is empty or absent has the key's default, as in a namelist. */
  partial?: boolean;
}

const TOKEN = /"[^"]*"?|#[^]*|=|[^\s\u200b\u2060"#=]+/g;
const KEY = /^[A-Za-z_][\w.()-]*$/;

/** A repeated key takes its last value. A list goes on after a \ and on lines that start with a number. */
export function readEntries(text: string, what: string): Map<string, Entry> {
  const entries = new Map<string, Entry>();
  let current: Entry | undefined;
  let continued = false;
  for (const [index, content] of text.split("\n").entries()) {
    const tokens = (content.match(TOKEN) ?? []).filter((token) => !token.startsWith("#"));
    const fault = (): InputError =>
      new InputError(`${what}, line ${index + 1}: ${quote(content.trim())} must be key = values, or a # comment.`);
    if (tokens.length === 0) continue;
    if (tokens[1] !== "=" && !continued && !/^[+-]?\.?\d/.test(tokens[0])) throw fault();
    for (let at = 0; at < tokens.length; at++) {
      if (tokens[at + 1] === "=" && KEY.test(tokens[at])) {
        entries.set(tokens[at++], (current = { words: [], line: index + 1 }));
        continue;
      }
      if (!current || tokens[at] === "=") throw fault();
      const word = tokens[at].replace(/[,;\\]$/, "").replace(/^"(.*)"$/, "$1");
      if (word) current.words.push(word);
    }
    continued = tokens[tokens.length - 1].endsWith("\\");
  }
  return entries;
}

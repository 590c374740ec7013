// Text files of words and numbers, read a line at a time, with faults that name the line.
import { quote } from "../runtime/checks.js";
import { InputError } from "../runtime/errors.js";
import { DECIMAL_COMMA, looseNumber } from "./spelling.js";
import { decodeText, normalizeText } from "./text.js";

export function wordsOf(text: string): string[] {
  return text.match(/[^\s\u200b\u2060]+/g) ?? [];
}

export class Lines {
  readonly all: string[];

  /** Messages call the file `name`. */
  constructor(
    source: string | Uint8Array,
    readonly name: string,
  ) {
    const text = typeof source === "string" ? normalizeText(source) : decodeText(source, name);
    if (!text.trim()) throw new InputError(`${name} is empty.`);
    this.all = text.split("\n");
  }

  /** Lines are counted from 0 here, and from 1 in the message. */
  fault(line: number, message: string): InputError {
    return new InputError(`${this.name}, line ${line + 1}: ${message}`);
  }

  number(line: number, word: string): number {
    const value = looseNumber(word);
    if (value !== undefined && Number.isFinite(value)) return value;
    throw this.fault(line, `${quote(word)} is not a finite number.${word.includes(",") ? ` ${DECIMAL_COMMA}` : ""}`);
  }

  integer(line: number, word: string): number {
    const value = this.number(line, word);
    if (Number.isSafeInteger(value)) return value;
    throw this.fault(line, `${quote(word)} is not a whole number.`);
  }
}

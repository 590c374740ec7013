// The keys of one file as typed values. It remembers which were read, so that none is dropped in silence.
import { DECIMAL_COMMA, looseNumber } from "../io/spelling.js";
import { quote } from "../runtime/checks.js";
import { InputError } from "../runtime/errors.js";
import type { Entry } from "./reader.js";

/** Which numbers a key may hold, with the words that finish "it must be". */
export interface Range {
  expected: string;
  holds: (value: number) => boolean;
}

export const ANY: Range = { expected: "a number", holds: () => true };
export const POSITIVE: Range = { expected: "a positive number", holds: (value) => value > 0 };
export const NON_NEGATIVE: Range = { expected: "a number from 0 up", holds: (value) => value >= 0 };
export const WHOLE: Range = { expected: "a whole number", holds: Number.isSafeInteger };

export function wholeFrom(least: number, most?: number): Range {
  return {
    expected: `a whole number from ${least} ${most === undefined ? "up" : `to ${most}`}`,
    holds: (value) => Number.isSafeInteger(value) && value >= least && value <= (most ?? Infinity),
  };
}

export class Inputs {
  /** What was inferred or chosen on the user's behalf. */
  readonly notes = new Set<string>();
  readonly warnings = new Set<string>();
  /** Every key that was asked for, present or not. */
  readonly asked = new Set<string>();

  constructor(
    readonly entries: ReadonlyMap<string, Entry>,
    /** The file's name in messages. */
    readonly what: string,
    /** Those that differ from FHDeX's. */
    private readonly defaults: Record<string, number> = {},
  ) {}

  has(key: string): boolean {
    return this.entries.has(key);
  }

  /** How many numbers the key starts with. */
  count(key: string): number {
    const words = this.entries.get(key)?.words ?? [];
    return [...words, ""].findIndex((word) => looseNumber(word) === undefined);
  }

  /** The first `count` values; more are unused. A key that is absent has `fallback` in each place, or is an error. */
  numbers(key: string, count: number, range: Range, usual?: number): number[] {
    this.asked.add(key);
    const fallback = (this.defaults[key] as number | undefined) ?? usual;
    const entry = this.entries.get(key);
    const words = entry?.partial
      ? Array.from({ length: count }, (_, index) => entry.words[index] || String(fallback))
      : entry?.words;
    if (!words && fallback !== undefined) return new Array<number>(count).fill(fallback);
    const expected = `it must be ${count === 1 ? range.expected : `${count} values, each ${range.expected}`}.`;
    if (words?.some((word) => /\d,\d/.test(word))) throw this.fault(key, `${DECIMAL_COMMA} Put blanks between values.`);
    const values = (words ?? []).slice(0, count).map((word) => looseNumber(word) ?? NaN);
    if (values.length < count || !values.every((value) => Number.isFinite(value) && range.holds(value)))
      throw this.fault(key, expected);
    const rest = words?.slice(count) ?? [];
    if (rest.some((word) => looseNumber(word) === undefined))
      this.warn(key, `${quote(rest.join(" "))} is passed over, as in FHDeX.`);
    return values;
  }

  number(key: string, range: Range, fallback?: number): number {
    const [value] = this.numbers(key, 1, range, fallback);
    if (this.count(key) > 1) this.warn(key, "only the first value counts, as in FHDeX.");
    return value;
  }

  /** What a key's code stands for. Any other code is refused. */
  choice<T>(key: string, meanings: Record<number, T>, fallback: number, others: string): T {
    const code = this.number(key, WHOLE, fallback);
    if (code in meanings) return meanings[code];
    throw this.fault(key, `${others} The choices are ${Object.keys(meanings).join(", ")}.`);
  }

  /** Refuses physics that is switched on where the key is above `off`, its default. */
  refuseAbove(key: string, off: number, physics: string): void {
    if (this.number(key, WHOLE, off) > off) throw this.refusal(key, physics);
  }

  refusal(key: string, physics: string): InputError {
    return this.fault(key, `it asks for ${physics}, which fluctus does not have.`);
  }

  fault(key: string, mend: string): InputError {
    return new InputError(this.about(key, mend));
  }

  warn(key: string, text: string): void {
    this.warnings.add(this.about(key, text));
  }

  private about(key: string, text: string): string {
    const entry = this.entries.get(key);
    const joint = /^[A-Z][a-z]/.test(text) ? "." : ";";
    return entry
      ? `${this.what}, line ${entry.line}: ${key} is ${quote(entry.words.join(" "))}${joint} ${text}`
      : `${this.what}: ${key} is missing${joint} ${text}`;
  }
}

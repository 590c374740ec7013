// Checks of arguments at the public surface, and the wording that all messages share.
import { InputError } from "./errors.js";

/** A value as a message quotes it. */
export function quote(value: unknown): string {
  // An object without a prototype has no text of its own.
  let text = String(typeof value === "object" ? "" : (value as string));
  if (ArrayBuffer.isView(value)) text = `a ${value.constructor.name}`;
  else if (typeof value === "string" || typeof value === "object") {
    try {
      text = JSON.stringify(value, (_, item: unknown) => (typeof item === "bigint" ? String(item) : item));
    } catch {
      text = "a structure that contains itself";
    }
  }
  return text.length > 80 ? `${text.slice(0, 77)}...` : text;
}

export function formatBytes(bytes: number): string {
  const [scale, unit] = bytes >= 1e9 ? [1e9, "GB"] : bytes >= 1e6 ? [1e6, "MB"] : [1e3, "kB"];
  return `${Number((bytes / scale).toPrecision(3))} ${unit}`;
}

export function editDistance(from: string, to: string): number {
  let previous = Array.from({ length: to.length + 1 }, (_, index) => index);
  for (let i = 0; i < from.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < to.length; j++) {
      row.push(Math.min(row[j] + 1, previous[j + 1] + 1, previous[j] + (from[i] === to[j] ? 0 : 1)));
    }
    previous = row;
  }
  return previous[to.length];
}

/** The mend for an unknown name: the nearest known one, and the choices. */
export function suggest(name: string, known: readonly string[]): string {
  if (known.length === 0) return "There is nothing to choose from.";
  const distances = known.map((candidate) => editDistance(name.slice(0, 100).toLowerCase(), candidate.toLowerCase()));
  const nearest = `Did you mean "${known[distances.indexOf(Math.min(...distances))]}"?`;
  return known.length === 1 ? nearest : `${nearest} The choices are ${known.join(", ")}.`;
}

export function requireInteger(name: string, value: unknown, least: number, most = Number.MAX_SAFE_INTEGER): number {
  if (typeof value === "number" && Number.isInteger(value) && value >= least && value <= most) return value;
  throw new InputError(`${name} is ${quote(value)}; it must be a whole number from ${least} to ${most}.`);
}

export function requireBetween(name: string, value: unknown, least: number, most: number): number {
  if (typeof value === "number" && value >= least && value <= most) return value;
  throw new InputError(`${name} is ${quote(value)}; it must be a number from ${least} to ${most}.`);
}

export function requirePositive(name: string, value: unknown): void {
  if (typeof value !== "number" || !(value > 0 && value < Infinity))
    throw new InputError(`${name} is ${quote(value)}; it must be a positive number.`);
}

export function requireChoice<T extends string>(name: string, value: unknown, choices: readonly T[]): T {
  if (choices.includes(value as T)) return value as T;
  throw new InputError(`${name} is ${quote(value)}. ${suggest(String(value), choices)}`);
}

/** An object that has no keys but the known ones. */
export function requireKeys(name: string, value: unknown, known: readonly string[]): void {
  if (typeof value !== "object" || value === null || Array.isArray(value)) {
    throw new InputError(`${name} is ${quote(value)}; it must be an object with keys among ${known.join(", ")}.`);
  }
  const unknown = Object.keys(value).find((key) => !known.includes(key));
  if (unknown !== undefined) throw new InputError(`${name} has no key "${unknown}". ${suggest(unknown, known)}`);
}

/** An array or typed array, of the given length if there is one. */
export function requireArray(name: string, value: unknown, length?: number): asserts value is ArrayLike<number> {
  if (!Array.isArray(value) && !(ArrayBuffer.isView(value) && "length" in value)) {
    throw new InputError(`${name} is ${quote(value)}; it must be an array of numbers.`);
  }
  if (length !== undefined && value.length !== length) {
    throw new InputError(
      `${name} has ${String(value.length)} ${value.length === 1 ? "entry" : "entries"}; it must have ${length}.`,
    );
  }
}

export function requireFinite(name: string, values: ArrayLike<number>): void {
  for (let i = 0; i < values.length; i++) {
    if (!Number.isFinite(values[i])) {
      throw new InputError(`${name}[${i}] is ${quote(values[i])}; it must be a finite number.`);
    }
  }
}

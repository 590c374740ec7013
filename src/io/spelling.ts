// Makes TOML or JSON, as people type and paste it, strict. Strings and comments are left alone, and lines keep their numbers.

export type Syntax = "TOML" | "JSON";

/** A fault at a place in a text. The message says what is wrong and how to mend it. */
export class SyntaxFault extends Error {
  constructor(
    message: string,
    /** Counted from 1. */
    readonly line: number,
  ) {
    super(message);
  }
}

export function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split("\n").length;
}

/** Strings match even if unfinished, so that the parser finds the fault and the scan stays linear. */
const TOKEN = new RegExp(
  [
    /"""(?:[^"\\]+|\\[^]?|"(?!""))*(?:"{3,5})?/,
    /'''(?:[^']+|'(?!''))*(?:'{3,5})?/,
    /"(?:[^"\\\n]+|\\.?)*"?/,
    /'[^'\n]*'?/,
    /#[^\n]*/,
    /[^\s\u200b\u2060"'#=:,[\]{}]+/,
    /[^]/,
  ]
    .map((pattern) => pattern.source)
    .join("|"),
  "g",
);

const ODD_SPACE = /^(?:[^\S\n\t]|[\u200b\u2060])$/;
const ODD_MINUS = /[\u2010-\u2013\u2212]/g;
const LOOSE_NUMBER = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eEdD]([+-]?\d+))?$/;

export const DECIMAL_COMMA = "Write numbers with a decimal point and no commas: 0.5 for 0,5, and 5000 for 5,000.";

/** The value of a number as people type it, 1.d-9 included; undefined for any other word. */
export function looseNumber(word: string): number | undefined {
  const plain = word.replace(ODD_MINUS, "-");
  return LOOSE_NUMBER.test(plain) ? Number(plain.replace(/d/i, "e")) : undefined;
}

/** 1.d-9, 1., .5 and their kin in strict form; any other word as it is. */
function strictNumber(word: string, fault: (message: string) => SyntaxFault): string {
  const match = LOOSE_NUMBER.exec(word);
  if (!match) return word;
  const [, sign, whole, fraction, exponent] = match as (string | undefined)[];
  const digits = `${sign === "-" ? "-" : ""}${whole || "0"}`;
  if (fraction === undefined && exponent === undefined && Number.isSafeInteger(Number(digits))) return digits;
  const strict = `${digits}.${fraction || "0"}e${exponent ?? "0"}`;
  const size = Math.abs(Number(strict));
  if (size === Infinity || (size === 0 && /[1-9]/.test(digits + fraction))) {
    throw fault("A number is out of range. Keep sizes between 1e-308 and 1e308, changing units if need be.");
  }
  return strict;
}

/** An open bracket or brace, with the offsets of the commas directly within it. */
interface Nest {
  isList: boolean;
  commas: number[];
}

/**
 * [12,5, 4,5] is valid, and is not what its author meant. The sign is commas between digits, never two in a row, among
 * commas that have a space. [96,40] has no such sign and is two numbers.
 */
function findDecimalComma(text: string, commas: number[]): number | undefined {
  const tight = commas.map((at) => /^\d,\d$/.test(text.slice(at - 1, at + 2)));
  if (!commas.some((at) => /\s/.test(text[at + 1]))) return undefined;
  if (tight.some((isTight, index) => isTight && tight[index + 1])) return undefined;
  const besidePoint = (at: number): boolean =>
    /\.\d+$/.test(text.slice(Math.max(0, at - 32), at)) || /^\d+\./.test(text.slice(at + 1, at + 32));
  return commas.find((at, index) => tight[index] && !besidePoint(at));
}

export function strictSpelling(text: string, syntax: Syntax): string {
  const nests: Nest[] = [];
  let inValue = false;
  return text.replace(TOKEN, (token: string, offset: number) => {
    const fault = (message: string, at = offset): SyntaxFault => new SyntaxFault(message, lineAt(text, at));
    const nest = nests.at(-1);
    if (/^["'#]/.test(token)) return token;
    if (ODD_SPACE.test(token)) return " ";
    if (/[“”„‘’‚«»]/.test(token))
      throw fault('These are curly quotes, as a word processor makes. Type straight ones: ".');
    if (token === (syntax === "TOML" ? "=" : ":")) inValue = true;
    else if (token === "\n") inValue &&= nest !== undefined;
    else if (token === "{" || (token === "[" && inValue)) {
      nests.push({ isList: token === "[", commas: [] });
      inValue = token === "[";
    } else if (nest && token === ",") {
      nest.commas.push(offset);
      inValue = nest.isList;
    } else if (nest && (token === "]" || token === "}")) {
      const comma = findDecimalComma(text, nest.commas);
      if (comma !== undefined) {
        throw fault(
          `This looks like a decimal comma. ${DECIMAL_COMMA} Between two numbers, add a space after it.`,
          comma,
        );
      }
      nests.pop();
    } else if (inValue) {
      if (/^(\d{4}-\d\d-\d\d|\d\d:\d\d)/.test(text.slice(offset, offset + 10))) {
        throw fault("No setting is a date or a time of day. If this is text, put it in quotes.");
      }
      return strictNumber(token.replace(ODD_MINUS, "-"), fault);
    }
    return token;
  });
}

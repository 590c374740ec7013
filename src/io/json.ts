// JSON.parse lets a repeated key pass, and words its errors differently in every engine; hence this check before it.
import { quote } from "../runtime/checks.js";
import { lineAt, SyntaxFault } from "./spelling.js";

const SPACE = /[ \t\n]*/y;
// eslint-disable-next-line no-control-regex
const STRING = /"(?:[^"\\\0-\x1f]|\\["\\/bfnrt]|\\u[\da-fA-F]{4})*"/y;
const WORD = /(?:true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?)(?![\w.])/y;

export function parseJson(text: string, maxDepth: number): unknown {
  let at = 0;
  /** Where the last token ended. */
  let end = 0;

  function take(pattern: RegExp | string): string | undefined {
    SPACE.lastIndex = at;
    at += SPACE.exec(text)?.[0].length ?? 0;
    if (typeof pattern !== "string") pattern.lastIndex = at;
    const token = typeof pattern === "string" ? (text[at] === pattern ? pattern : undefined) : pattern.exec(text)?.[0];
    if (token) end = at += token.length;
    return token;
  }

  function fail(message: string, place = at): never {
    if (/^(\/[/*]|#)/.test(text.slice(at, at + 2))) {
      throw new SyntaxFault("JSON has no comments. Remove this one, or write the scenario in TOML.", lineAt(text, at));
    }
    throw new SyntaxFault(message, lineAt(text, at < text.length ? place : end));
  }

  function checkKey(keys: Set<string>): void {
    const key = JSON.parse(take(STRING) ?? fail("A key in double quotes must come here.")) as string;
    if (keys.has(key)) fail(`The key ${quote(key)} is set twice. Keep one.`);
    keys.add(key);
    if (!take(":")) fail("A colon must follow the key.");
  }

  function checkValue(depth: number): void {
    const closing = take("{") ? "}" : take("[") ? "]" : undefined;
    if (!closing) {
      if (take(STRING) ?? take(WORD)) return;
      fail(
        "A value must come here: a number, true, false, a list, or text in double quotes with \\\\ for a backslash.",
      );
    }
    if (depth > maxDepth) fail(`Lists and tables nest more than ${maxDepth} deep.`);
    if (take(closing)) return;
    const keys = new Set<string>();
    for (;;) {
      if (closing === "}") checkKey(keys);
      checkValue(depth + 1);
      if (take(closing)) return;
      if (!take(",")) fail(`A comma or ${closing} is missing after this.`, end);
      const comma = end;
      if (take(closing)) fail(`JSON allows no comma before ${closing}. Remove it.`, comma);
    }
  }

  checkValue(1);
  if (take(/[^]/y)) fail("The scenario has ended before this. Remove it, or check the braces above.");
  return JSON.parse(text);
}

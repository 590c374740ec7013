// The line of a scenario that an error message is about. Messages name a line, or else a key such as species[1].mass.

/** Comments, the four kinds of string, words, and single marks: enough to follow valid TOML and JSON. */
const TOKEN = /#.*|"""(?:\\[^]|[^\\])*?"{3,5}|'''[^]*?'{3,5}|"(?:\\.|[^"\\\n])*"|'[^'\n]*'|[\w+-]+|\n|\S/g;

const join = (path: string, key: string): string => (path === "" ? key : `${path}.${key}`);

/** A list counts its entries. */
interface Nest {
  path: string;
  index?: number;
}

/** The first line of each key, table and list entry, counted from 1. */
function keyLines(text: string): Map<string, number> {
  const lines = new Map<string, number>();
  /** The latest entry of each [[table]]. */
  const entries = new Map<string, number>();
  const nests: Nest[] = [];
  let [line, table, headingBrackets] = [1, "", 0];
  let words: string[] = [];
  /** The key whose value comes next, or is being read. */
  let key: string | undefined;

  const note = (path: string): string => {
    if (!lines.has(path)) lines.set(path, line);
    return path;
  };
  const noteHeading = (): string =>
    words.reduce((path, word, at) => {
      const inner = note(join(path, word));
      if (headingBrackets > 1 && at === words.length - 1) entries.set(inner, (entries.get(inner) ?? -1) + 1);
      return entries.has(inner) ? note(`${inner}[${entries.get(inner)}]`) : inner;
    }, "");

  for (const [token] of text.matchAll(TOKEN)) {
    const nest = nests.at(-1);
    if (nest?.index !== undefined && !/^[#\n,\]]/.test(token)) key = note(`${nest.path}[${nest.index}]`);
    if (token === "[" && key === undefined) headingBrackets++;
    else if (token === "]" && !nest) {
      if (headingBrackets > 0) table = noteHeading();
      headingBrackets = 0;
    } else if (token === "[" || token === "{") {
      nests.push({ path: key ?? "", index: token === "[" ? 0 : undefined });
      [key, words] = [undefined, []];
    } else if (token === "]" || token === "}") key = nests.pop()?.path;
    else if (token === "," || (token === "\n" && !nest)) {
      if (nest?.index !== undefined) nest.index++;
      [key, words] = [undefined, []];
    } else if (token === "=" || token === ":") {
      key ??= words.reduce((path, word) => note(join(path, word)), nest?.path ?? table);
    } else if (key === undefined && !/^[#\n.]/.test(token)) words.push(token.replace(/^["']|["']$/g, ""));
    line += token.split("\n").length - 1;
  }
  return lines;
}

/** For a key that is missing, the line of its table. */
export function faultLine(text: string, message: string): number | undefined {
  const named = /, line (\d+), is not valid /.exec(message);
  if (named) return Number(named[1]);
  const lines = keyLines(text);
  let key = (/^Unknown key "(.*?)"\. /.exec(message) ?? /^([\w.[\]]+)/.exec(message))?.[1] ?? "";
  while (key !== "" && !lines.has(key)) key = key.replace(/[.[]?[^.[]*$/, "");
  return lines.get(key);
}

// LAMMPS data files: a title, a header of counts and bounds, then named sections. Atoms and Bonds are read.
import { quote, requireChoice, requireKeys } from "../runtime/checks.js";
import { InputError } from "../runtime/errors.js";
import { Lines, wordsOf } from "./lines.js";

/** Atoms are in the order of their identifiers. */
export interface LammpsData {
  atomStyle: string;
  /** Three lattice vectors from `origin`. */
  box: number[][];
  origin: number[];
  ids: Float64Array;
  types: Int32Array;
  /** [x0, y0, z0, x1, …], moved by the image flags. */
  positions: Float64Array;
  /** Where the style has them. */
  charges?: Float64Array;
  molecules?: Float64Array;
  /** [i0, j0, i1, j1, …], as indices into the arrays above. */
  bonds: Int32Array;
}

export interface LammpsOptions {
  /** By default as the comment after `Atoms` says, or else as the columns show. */
  atomStyle?: string;
  /** For messages. */
  fileName?: string;
}

/** The columns of each style. Three image flags may follow. */
const STYLES: Record<string, string[]> = {
  atomic: ["id", "type", "x", "y", "z"],
  charge: ["id", "type", "q", "x", "y", "z"],
  molecular: ["id", "molecule", "type", "x", "y", "z"],
  bond: ["id", "molecule", "type", "x", "y", "z"],
  angle: ["id", "molecule", "type", "x", "y", "z"],
  full: ["id", "molecule", "type", "q", "x", "y", "z"],
  sphere: ["id", "type", "diameter", "density", "x", "y", "z"],
  dipole: ["id", "type", "q", "x", "y", "z", "mux", "muy", "muz"],
};

interface Row {
  line: number;
  words: string[];
}

interface Section {
  line: number;
  comment: string;
  rows: Row[];
}

/** The header, as the numbers before each keyword, and the sections. Names are in lower case. */
function split(lines: Lines): { header: Map<string, Row>; sections: Map<string, Section> } {
  const [header, sections] = [new Map<string, Row>(), new Map<string, Section>()];
  let section: Section | undefined;
  for (let line = 1; line < lines.all.length; line++) {
    const [text, comment = ""] = lines.all[line].split("#");
    const words = wordsOf(text);
    if (words.length === 0) continue;
    const firstName = words.findIndex((word) => /^[a-z]/i.test(word));
    if (section && firstName !== 0) {
      section.rows.push({ line, words });
      continue;
    }
    if (firstName < 0) throw lines.fault(line, `${quote(text.trim())} has no keyword, and no section has begun.`);
    const name = words.slice(firstName).join(" ").toLowerCase();
    if (header.has(name) && firstName > 0) throw lines.fault(line, `"${name}" is given twice; keep one.`);
    if (firstName > 0) header.set(name, { line, words: words.slice(0, firstName) });
    else if (sections.has(name)) throw lines.fault(line, `The section ${quote(text.trim())} is given twice; keep one.`);
    else sections.set(name, (section = { line, comment: comment.trim(), rows: [] }));
  }
  return { header, sections };
}

class DataFile {
  private readonly header: Map<string, Row>;
  private readonly sections: Map<string, Section>;

  constructor(readonly lines: Lines) {
    ({ header: this.header, sections: this.sections } = split(lines));
    if (!this.header.has("atoms")) {
      throw new InputError(`${lines.name} has no line "N atoms" below its title, so it is not a LAMMPS data file.`);
    }
    const unknown = [...this.header].find(
      ([name]) => /\b([xyz](lo|hi)|xy|xz|yz)\b/.test(name) && !/^(([xyz])lo \2hi|xy xz yz)$/.test(name),
    );
    if (unknown)
      throw lines.fault(unknown[1].line, `${quote(unknown[0])} must be "xlo xhi" or its kin, or "xy xz yz".`);
  }

  numbers(keyword: string, count: number): number[] | undefined {
    const row = this.header.get(keyword);
    if (row && row.words.length !== count)
      throw this.lines.fault(row.line, `"${keyword}" must follow ${count} numbers.`);
    return row?.words.map((word) => this.lines.number(row.line, word));
  }

  /** A section, with as many rows as the header counts. */
  section(name: string): Section {
    const [count] = this.numbers(name, 1) ?? [0];
    const section = this.sections.get(name) ?? { line: this.header.get(name)?.line ?? 0, comment: "", rows: [] };
    if (section.rows.length === count) return section;
    throw this.lines.fault(
      section.line,
      `The header counts ${count} ${name}, but the file lists ${section.rows.length}.`,
    );
  }

  cell(): Pick<LammpsData, "box" | "origin"> {
    const required = (keyword: string, count: number): number[] => {
      const values = this.numbers(keyword, count);
      if (!values) throw new InputError(`${this.lines.name} has no line that ends in "${keyword}"; the box needs one.`);
      if (count === 3 || values[1] > values[0]) return values;
      throw this.lines.fault(this.header.get(keyword)?.line ?? 0, "The upper bound must exceed the lower.");
    };
    if (this.header.has("avec")) {
      return {
        box: ["avec", "bvec", "cvec"].map((name) => required(name, 3)),
        origin: this.numbers("abc origin", 3) ?? [0, 0, 0],
      };
    }
    const bounds = ["x", "y", "z"].map((axis) => required(`${axis}lo ${axis}hi`, 2));
    const [x, y, z] = bounds.map(([low, high]) => high - low);
    const [xy, xz, yz] = this.numbers("xy xz yz", 3) ?? [0, 0, 0];
    return { box: [[x, 0, 0], [xy, y, 0], [xz, yz, z]], origin: bounds.map(([low]) => low) }; // prettier-ignore
  }

  /** The one style whose columns fit every row. */
  inferStyle({ line, rows }: Section): string {
    const [types] = this.numbers("atom types", 1) ?? [Infinity];
    const fits = (style: string): boolean =>
      rows.every(({ words }) => {
        const columns = STYLES[style];
        const whole = [
          ...words.filter((_, at) => /^(type|molecule)$/.test(columns[at])),
          ...words.slice(columns.length),
        ];
        const type = Number(words[columns.indexOf("type")]);
        return (
          [0, 3].includes(words.length - columns.length) &&
          whole.every((word) => /^[^\d.]?\d+$/.test(word)) &&
          type >= 1 &&
          type <= types
        );
      });
    const bonded = this.section("bonds").rows.length > 0;
    const fitting = (
      bonded ? ["full", "molecular"] : ["atomic", "charge", "full", "molecular", "sphere", "dipole"]
    ).filter(fits);
    if (fitting.length === 1 || rows.length === 0) return fitting[0];
    const finding = fitting.length > 0 ? `fit the styles ${fitting.join(" and ")}` : "fit no atom style";
    throw this.lines.fault(
      line,
      `The atoms' columns ${finding}. Name the style, as in "Atoms # ${fitting[0] ?? "full"}".`,
    );
  }
}

function readBonds(file: DataFile, ids: Float64Array): Int32Array {
  const { rows } = file.section("bonds");
  const indices = new Map(rows.length > 0 ? Array.from(ids, (id, index) => [id, index]) : []);
  const ends = rows.flatMap(({ line, words }) => {
    if (words.length !== 4) throw file.lines.fault(line, "A bond must be an identifier, a type and two atoms.");
    return words.slice(2).map((word) => {
      const index = indices.get(file.lines.integer(line, word));
      if (index === undefined) throw file.lines.fault(line, `There is no atom ${word}.`);
      return index;
    });
  });
  return Int32Array.from(ends);
}

export function readLammpsData(source: string | Uint8Array, options: LammpsOptions = {}): LammpsData {
  requireKeys("options", options, ["atomStyle", "fileName"]);
  const lines = new Lines(source, options.fileName ?? "The data file");
  const file = new DataFile(lines);
  const { box, origin } = file.cell();
  const atoms = file.section("atoms");
  // Accelerated styles are written as "full/kk".
  const hint = /^[a-z]+(?=\/\w+$|$)|^hybrid/.exec(atoms.comment.toLowerCase())?.[0];
  const atomStyle = requireChoice(
    `The atom style of ${lines.name}`,
    options.atomStyle ?? hint ?? file.inferStyle(atoms),
    Object.keys(STYLES),
  );
  const columns = STYLES[atomStyle];
  const rows = atoms.rows
    .map((row) => ({ ...row, id: lines.integer(row.line, row.words[0]) }))
    .sort((a, b) => a.id - b.id);
  const positions = new Float64Array(3 * rows.length);
  rows.forEach(({ line, words, id }, index) => {
    if (words.length !== columns.length && words.length !== columns.length + 3) {
      throw lines.fault(
        line,
        `There are ${words.length} columns; the style ${atomStyle} has ${columns.join(" ")}, and then three image flags or none.`,
      );
    }
    if (id === rows[index - 1]?.id) throw lines.fault(line, `Atom ${id} is listed twice.`);
    const flags = words.slice(columns.length).map((word) => lines.integer(line, word));
    for (let axis = 0; axis < 3; axis++) {
      const shift = flags.reduce((sum, flag, vector) => sum + flag * box[vector][axis], 0);
      positions[3 * index + axis] = lines.number(line, words[columns.indexOf("x") + axis]) + shift;
    }
  });
  const column = (name: string, read: "number" | "integer"): Float64Array | undefined => {
    const at = columns.indexOf(name);
    return at < 0 ? undefined : Float64Array.from(rows, ({ line, words }) => lines[read](line, words[at]));
  };
  const ids = Float64Array.from(rows, ({ id }) => id);
  const optional = { charges: column("q", "number"), molecules: column("molecule", "integer") };
  const types = Int32Array.from(column("type", "integer") ?? []);
  return { atomStyle, box, origin, ids, types, positions, ...optional, bonds: readBonds(file, ids) };
}

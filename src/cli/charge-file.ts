// A file of particles, with the options that complete it, as the input of a Coulomb sum.
import { readLammpsData, type LammpsData } from "../io/lammps.js";
import { looseNumber } from "../io/spelling.js";
import { decodeText } from "../io/text.js";
import { readXyz } from "../io/xyz.js";
import { quote, requireChoice, requireInteger, suggest } from "../runtime/checks.js";
import { InputError } from "../runtime/errors.js";
import { readInput } from "./files.js";

export interface ChargeFileOptions {
  units?: string;
  charge?: string[];
  box?: string;
  exclude?: string;
  frame?: number;
  atomStyle?: string;
}

export interface ChargeFile {
  /** Those that the file names, or else what the format's files are usually in. */
  units: string;
  box: number[] | number[][];
  /** The species or atom type of each particle. */
  kinds: string[];
  ids?: Float64Array;
  positions: Float64Array;
  charges: Float64Array;
  excludedPairs: number[];
}

type Contents = Omit<ChargeFile, "box" | "charges"> & Partial<ChargeFile>;

const LARGEST_TEXT = 2 ** 28;
const MOST_EXCLUDED_PAIRS = 2 ** 24;
const CHARGE_COLUMNS = ["charges", "charge", "initial_charges", "q"];
/** The first four exclude atoms up to so many bonds apart. */
const EXCLUSIONS = ["none", "bonds", "angles", "dihedrals", "molecules"];
/** For each style of LAMMPS, the units with its length and charge. */
const LAMMPS_UNITS = new Map(
  Object.entries({ real: "real", metal: "metal", si: "si", lj: "reduced", electron: "atomic", nano: "gromacs" }),
);

/** LAMMPS's write_data ends the title with "units = metal". */
function unitsInTitle(text: string, file: string): string {
  const style = /^[^\n]*\bunits\s*=\s*(\w+)/i.exec(text)?.[1].toLowerCase() ?? "real";
  const units = LAMMPS_UNITS.get(style);
  if (units) return units;
  throw new InputError(`${file} is in ${quote(style)} units, which have no match here. Choose some with --units.`);
}

function excludedPairsOf({ ids, bonds, molecules }: LammpsData, exclude: string): number[] {
  const pairs: number[] = [];
  const add = (i: number, j: number): void => {
    if (pairs.push(i, j) <= 2 * MOST_EXCLUDED_PAIRS) return;
    throw new InputError(`--exclude ${exclude} makes more than ${MOST_EXCLUDED_PAIRS} pairs; exclude fewer.`);
  };
  if (exclude === "molecules") {
    if (!molecules) throw new InputError("--exclude molecules needs an atom style that has molecules, such as full.");
    const members = new Map<number, number[]>();
    molecules.forEach((molecule, i) => {
      // Molecule 0 stands for none.
      const earlier = members.get(molecule) ?? [];
      for (const j of earlier) add(j, i);
      if (molecule !== 0) members.set(molecule, earlier).get(molecule)?.push(i);
    });
  } else if (exclude !== "none") {
    if (bonds.length === 0) throw new InputError(`--exclude ${exclude} needs a Bonds section, and the file has none.`);
    const bonded = Array.from(ids, (): number[] => []);
    bonds.forEach((atom, end) => bonded[atom].push(bonds[end ^ 1]));
    for (let i = 0; i < ids.length; i++) {
      let reached = [i];
      for (let step = 0; step < EXCLUSIONS.indexOf(exclude); step++) {
        reached = [...new Set(reached.flatMap((atom) => [atom, ...bonded[atom]]))];
      }
      for (const j of reached) if (j > i) add(i, j);
    }
  }
  return pairs;
}

function fromLammps(text: string, fileName: string, options: ChargeFileOptions): Contents {
  const { exclude, frame, atomStyle, units = unitsInTitle(text, fileName) } = options;
  if (frame) throw new InputError(`--frame is for XYZ files, and ${fileName} is a LAMMPS data file.`);
  const data = readLammpsData(text, { fileName, atomStyle });
  if (exclude === undefined && data.bonds.length > 0) {
    console.error(`warning: Bonded atoms interact like all others. See --exclude; "--exclude none" silences this.`);
  }
  const excludedPairs = excludedPairsOf(data, requireChoice("--exclude", exclude ?? "none", EXCLUSIONS));
  return { ...data, units, kinds: Array.from(data.types, String), excludedPairs };
}

function fromXyz(text: string, file: string, options: ChargeFileOptions): Contents {
  if ((options.exclude ?? "none") !== "none" || options.atomStyle !== undefined) {
    throw new InputError(`--exclude and --atom-style are for LAMMPS data files, and ${file} is XYZ.`);
  }
  const frames = readXyz(text, file);
  if (options.frame === undefined && frames.length > 1) {
    console.error(`warning: ${file} has ${frames.length} frames, and this is the first. Choose one with --frame.`);
  }
  const { box, periodic, species, positions, properties } =
    frames[requireInteger("--frame", options.frame ?? 0, 0, frames.length - 1)];
  if (box && periodic.includes(false) && options.box === undefined) {
    throw new InputError(
      `${file} has an F in pbc, and the sum is periodic along all three axes. Give --box to make it so.`,
    );
  }
  const named = CHARGE_COLUMNS.flatMap((name) => Object.keys(properties).filter((key) => key.toLowerCase() === name));
  const charges = named.length > 0 ? properties[named[0]] : undefined;
  if (Array.isArray(charges) || (charges && charges.length !== species.length)) {
    throw new InputError(`${file}: the column ${named[0]} must hold one number for each particle.`);
  }
  if (named.length > 1) console.error(`warning: ${file} has the columns ${named.join(" and ")}; the first is used.`);
  return { units: "metal", box, kinds: species, positions, charges, excludedPairs: [] };
}

function chargesOf(file: string, { kinds, charges }: Contents, assignments: string[]): Float64Array {
  const known = [...new Set(kinds)];
  const given = new Map(
    assignments.map((text) => {
      const [kind, word = "", ...rest] = text.split("=").map((part) => part.trim());
      const charge = looseNumber(word);
      if (charge === undefined || rest.length > 0)
        throw new InputError(`--charge is ${quote(text)}; write it as in Na=1.`);
      if (!known.includes(kind))
        throw new InputError(`--charge: ${file} has no ${quote(kind)}. ${suggest(kind, known)}`);
      return [kind, charge];
    }),
  );
  return Float64Array.from(kinds, (kind, i) => {
    const charge = given.get(kind) ?? charges?.[i];
    if (charge !== undefined) return charge;
    throw new InputError(`${file} has no charge for ${quote(kind)}. Give one, as in --charge ${kind}=1.`);
  });
}

function lengthsOf(text: string): number[] {
  const lengths = text
    .trim()
    .split(/[\s,]+/)
    .map((word) => looseNumber(word) ?? NaN);
  if (lengths.length === 3 && lengths.every((length) => length > 0)) return lengths;
  throw new InputError(`--box is ${quote(text)}; it must be three lengths, as in 20,20,30.`);
}

/** A file is XYZ if its name says so, or if it opens with a count and has no LAMMPS bounds. */
export function loadCharges(file: string, options: ChargeFileOptions): ChargeFile {
  const text = decodeText(readInput(file, LARGEST_TEXT), file);
  const isXyz = /\.(ext)?xyz$/i.test(file) || (/^\s*\d+[^\S\n]*\n/.test(text) && !/^[^#\n]*\bxlo\s+xhi\b/m.test(text));
  const contents = (isXyz ? fromXyz : fromLammps)(text, file, options);
  const box = options.box === undefined ? contents.box : lengthsOf(options.box);
  if (!box) throw new InputError(`${file} has no Lattice on its second line. Add one, or give --box.`);
  return { ...contents, box, charges: chargesOf(file, contents, options.charge ?? []) };
}

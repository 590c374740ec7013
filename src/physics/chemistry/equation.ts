// A reaction as a chemist writes it: "2 A <=> A2", "H+ + OH- -> H2O".
import { quote, suggest } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";

export interface Equation {
  /** The molecules of each species on each side. */
  reactants: number[];
  products: number[];
  reversible: boolean;
}

const ARROW = /(<=+>|<-+>|⇌|⇄|↔)|->|=>|→/g;
const MOST_MOLECULES = 99;

/** Names may hold + and digits, so a side is matched against the known names, the longest first. */
function matchSide(text: string, names: readonly string[], failed = new Set<string>()): [number, number][] | undefined {
  const [lead, digits] = /^\s*(\d*)\s*\*?\s*/.exec(text) ?? ["", ""];
  const rest = text.slice(lead.length);
  const candidates = [...names.keys()].filter((s) => rest.startsWith(names[s]));
  for (const s of failed.has(text) ? [] : candidates.sort((a, b) => names[b].length - names[a].length)) {
    const after = rest.slice(names[s].length).trim();
    const others = after === "" ? [] : after.startsWith("+") ? matchSide(after.slice(1), names, failed) : undefined;
    if (others) return [[s, digits === "" ? 1 : Number(digits)], ...others];
  }
  failed.add(text);
  return undefined;
}

function parseSide(equation: string, text: string, names: readonly string[]): number[] {
  const terms = matchSide(text, names);
  if (!terms) {
    const words = text.split(/\s\+\s/).map((term) => term.trim().replace(/^\d+\s*/, ""));
    const unknown = words.find((word) => !names.includes(word)) ?? "";
    const problem =
      unknown === ""
        ? "lacks a species on one side of an arrow or a plus."
        : `has ${quote(unknown)}, which is no whole number of a species. ${suggest(unknown, names)}`;
    throw new InputError(`${quote(equation)} ${problem}`);
  }
  const counts = names.map((_, s) => terms.reduce((sum, [species, count]) => sum + (species === s ? count : 0), 0));
  if (terms.some(([, count]) => count === 0) || Math.max(...counts) > MOST_MOLECULES)
    throw new InputError(`${quote(equation)} must have from 1 to ${MOST_MOLECULES} molecules of a species on a side.`);
  return counts;
}

export function parseEquation(text: string, names: readonly string[]): Equation {
  const arrows = [...text.matchAll(ARROW)];
  if (arrows.length !== 1)
    throw new InputError(`${quote(text)} must have one arrow: "->", or "<=>" if it is reversible.`);
  const [{ index, 0: arrow, 1: both }] = arrows;
  const reactants = parseSide(text, text.slice(0, index), names);
  const products = parseSide(text, text.slice(index + arrow.length), names);
  if (reactants.every((count, s) => count === products[s])) throw new InputError(`${quote(text)} changes nothing.`);
  return { reactants, products, reversible: both !== undefined };
}

/** Refuses an equation whose sides differ in a quantity of which each molecule has an amount. */
export function requireBalance(text: string, equation: Equation, quantity: string, amounts: readonly number[]): void {
  const total = (counts: number[], amount = (s: number): number => amounts[s]): number =>
    counts.reduce((sum, count, s) => sum + count * amount(s), 0);
  const [before, after] = [total(equation.reactants), total(equation.products)];
  const size =
    total(equation.reactants, (s) => Math.abs(amounts[s])) + total(equation.products, (s) => Math.abs(amounts[s]));
  if (Math.abs(after - before) > 1e-13 * size) {
    const [left, right] = [before, after].map((sum) => Number(sum.toPrecision(15)));
    throw new InputError(
      `${quote(text)} does not conserve ${quantity}: ${left} becomes ${right}. The species' values must balance exactly, as entered.`,
    );
  }
}

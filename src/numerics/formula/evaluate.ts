import { Operation, Varies } from "../../../assembly/formula/operations.js";
import type { FormulaAxis, FormulaKernels, Instruction } from "../../../build/kernels/formula.js";
import { quote } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import type { BlockLayout, Triple } from "../block.js";
import type { Formula } from "./parse.js";

export interface FormulaTarget {
  /** Byte address of entry (0, 0, 0) of a float64 array. */
  start: number;
  layout: BlockLayout;
}

/** Along each axis, entry i lies at origin + (offset + i) spacing. */
export interface FormulaPlace {
  origin: Triple;
  spacing: Triple;
  /** The global index of a slab's first entry. With the whole grid's origin it gives the whole grid's bits. */
  offset?: Triple;
  /** Lx, Ly and Lz. */
  size: Triple;
  time: number;
  /** The addresses of w0, w1, … in the target's layout, and the bytes back to the other cell of a face. */
  composition?: { massFractions: readonly number[]; below: number };
}

const PIECE_LENGTH = 128;

/** Rough nanoseconds for a piece of a row. */
function pieceCost(program: readonly Instruction[], length: number, rows: number): number {
  return program.reduce((sum, { operation, varies }) => {
    const everyEntry = (varies & Varies.x) !== 0 && (rows === 1 || (varies & Varies.y) !== 0);
    return sum + (everyEntry ? length : 1) * ((operation as Operation) >= Operation.sin ? 10 : 1);
  }, length);
}

/** Fills the box with the formula's values. One that is not finite is an InputError that names the point. */
export function evaluateFormula(
  kernels: FormulaKernels,
  formula: Formula,
  target: FormulaTarget,
  at: FormulaPlace,
): void {
  const { program } = formula;
  const { counts, strides } = target.layout;
  const [x, y, z] = counts.map((count, axis): FormulaAxis => ({
    count,
    stride: strides[axis],
    offset: at.offset?.[axis] ?? 0,
    origin: at.origin[axis],
    spacing: at.spacing[axis],
    size: at.size[axis],
  }));
  const box = { start: target.start, x, y, z, time: at.time, massFractions: [], below: 0, ...at.composition };
  const rows = y.count * z.count;
  const work = {
    count: rows * Math.ceil(x.count / PIECE_LENGTH),
    cost: pieceCost(program, Math.min(x.count, PIECE_LENGTH), rows),
    scratchBytes: 8 * PIECE_LENGTH * program.length,
  };
  kernels.evaluate(work, { pieceLength: PIECE_LENGTH, program, box });

  const fault = kernels.findNonFinite(box);
  if (fault < 0) return;
  const indices = [fault % x.count, Math.floor(fault / x.count) % y.count, Math.floor(fault / x.count / y.count)];
  const point = [x, y, z].map(({ origin, offset, spacing }, axis) => origin + (offset + indices[axis]) * spacing);
  const used = [...point, at.time]
    .map((value, n) => `${"xyzt"[n]} = ${Number(value.toPrecision(6))}`)
    .filter((text) => formula.variables.has(text[0]));
  throw new InputError(
    `The formula ${quote(formula.text)} has no finite value${used.length > 0 ? ` at ${used.join(", ")}` : ""}; ` +
      "look for a division by zero, an overflow or an argument out of range.",
  );
}

// Runs a formula over a box, one piece of a row at a time. Each instruction keeps its values in its own slot of the
// scratch, a single pair if they do not depend on x, and is run again only when a coordinate it depends on changes.
// So constants are folded, and sin(x) cos(y) costs one product an entry.
import { DOUBLE, entry, loadPair, PAIR, positivePart, splat, storePair } from "../simd/lanes";
import { apply } from "./apply";
import { Operation, Varies } from "./operations";

@unmanaged
export class Instruction {
  operation: Operation;
  varies: i32;
  /** The earlier instructions that give the operands. */
  a: i32;
  b: i32;
  c: i32;
  value: f64;
}

/** Entry i lies at origin + (offset + i) spacing. */
@unmanaged
export class FormulaAxis {
  count: i32;
  stride: i32;
  offset: f64;
  origin: f64;
  spacing: f64;
  size: f64;
}

@unmanaged
export class FormulaBox {
  start: usize;
  x: FormulaAxis;
  y: FormulaAxis;
  z: FormulaAxis;
  time: f64;
  /** Cell fields in the box's layout, and the bytes from an entry to the second of the two cells that it lies between. */
  massFractions: StaticArray<usize>;
  below: usize;
}

/** @inline */
function coordinates(axis: FormulaAxis, indices: v128): v128 {
  return splat(axis.origin) + (splat(axis.offset) + indices) * splat(axis.spacing);
}

/** @inline */
function rowStart(box: FormulaBox, row: i32): usize {
  return entry(box.start, (row % box.y.count) * box.y.stride + (row / box.y.count) * box.z.stride);
}

/** The mask that takes an offset in a piece to the offset in an instruction's slot. @inline */
function offsetMask(instruction: Instruction): usize {
  return instruction.varies & Varies.x ? ~0 : 0;
}

/** @inline */
function sweep(
  operation: Operation,
  program: StaticArray<Instruction>,
  n: i32,
  slots: usize,
  slotBytes: usize,
  bytes: usize,
): void {
  const instruction = program[n];
  const result = slots + slotBytes * n;
  const a = slots + slotBytes * instruction.a;
  const b = slots + slotBytes * instruction.b;
  const c = slots + slotBytes * instruction.c;
  const maskA = offsetMask(program[instruction.a]);
  const maskB = offsetMask(program[instruction.b]);
  const maskC = offsetMask(program[instruction.c]);
  let i: usize = 0;
  do {
    storePair(
      result + i,
      apply(operation, loadPair(a + (i & maskA)), loadPair(b + (i & maskB)), loadPair(c + (i & maskC))),
    );
  } while ((i += PAIR) < bytes);
}

function compute(program: StaticArray<Instruction>, n: i32, slots: usize, slotBytes: usize, bytes: usize): void {
  const operation = program[n].operation;
  // The commonest operations get loops with no choice inside.
  if (operation == Operation.add) sweep(Operation.add, program, n, slots, slotBytes, bytes);
  else if (operation == Operation.subtract) sweep(Operation.subtract, program, n, slots, slotBytes, bytes);
  else if (operation == Operation.multiply) sweep(Operation.multiply, program, n, slots, slotBytes, bytes);
  else sweep(operation, program, n, slots, slotBytes, bytes);
}

/** The value of a number or of a variable other than x. */
function uniformValue(instruction: Instruction, box: FormulaBox, row: i32): v128 {
  switch (instruction.operation) {
    case Operation.y:
      return coordinates(box.y, splat((row % box.y.count) as f64));
    case Operation.z:
      return coordinates(box.z, splat((row / box.y.count) as f64));
    case Operation.t:
      return splat(box.time);
    case Operation.Lx:
      return splat(box.x.size);
    case Operation.Ly:
      return splat(box.y.size);
    case Operation.Lz:
      return splat(box.z.size);
    default:
      return splat(instruction.value);
  }
}

/** The mean of two cells, kept between 0 and 1. */
function loadMassFraction(slot: usize, cells: usize, below: usize, bytes: usize): void {
  for (let i: usize = 0; i < bytes; i += PAIR) {
    const mean = splat(0.5) * (loadPair(cells + i) + loadPair(cells + i - below));
    storePair(slot + i, f64x2.pmin(positivePart(mean), splat(1)));
  }
}

/** @inline */
function copyPiece(to: usize, from: usize, mask: usize, length: i32): void {
  const paired = DOUBLE * (length & ~1);
  if (length & 1) store<f64>(to + paired, load<f64>(from + (paired & mask)));
  if (paired == 0) return;
  let i: usize = 0;
  do storePair(to + i, loadPair(from + (i & mask)));
  while ((i += PAIR) < paired);
}

/** Index row + rows × piece stands for that piece of that row. `pieceLength` is even; a slot holds that many doubles. */
export function evaluate(
  begin: i32,
  end: i32,
  scratch: usize,
  pieceLength: i32,
  program: StaticArray<Instruction>,
  box: FormulaBox,
): void {
  const rows = box.y.count * box.z.count;
  const slotBytes = DOUBLE * pieceLength;
  const last = program.length - 1;
  for (let index = begin; index < end; index++) {
    const row = index % rows;
    const first = (index / rows) * pieceLength;
    const length = min(pieceLength, box.x.count - first);
    const changed = Varies.y | (row % box.y.count == 0 ? Varies.z : 0) | (row == 0 ? Varies.x : 0);
    for (let n = 0; n <= last; n++) {
      const instruction = program[n];
      if (index > begin && !(instruction.varies & changed)) continue;
      const slot = scratch + slotBytes * n;
      if (instruction.operation == Operation.x) {
        for (let i = 0; i < length; i += 2) {
          storePair(entry(slot, i), coordinates(box.x, splat((first + i) as f64) + f64x2(0, 1)));
        }
      } else if (instruction.operation == Operation.massFraction) {
        const cells = box.massFractions[instruction.value as i32] + (entry(rowStart(box, row), first) - box.start);
        loadMassFraction(slot, cells, box.below, DOUBLE * length);
      } else if (instruction.operation <= Operation.Lz) storePair(slot, uniformValue(instruction, box, row));
      else compute(program, n, scratch, slotBytes, instruction.varies & Varies.x ? DOUBLE * length : PAIR);
    }
    copyPiece(entry(rowStart(box, row), first), scratch + slotBytes * last, offsetMask(program[last]), length);
  }
}

/** v − v is +0 for a finite v and NaN otherwise. @inline */
function allFinite(values: usize, length: i32): bool {
  const last = entry(values, length - 1);
  let bits = splat(load<f64>(last) - load<f64>(last));
  if (length > 1) {
    do bits |= loadPair(values) - loadPair(values);
    while ((values += PAIR) < last);
  }
  return !v128.any_true(bits);
}

/** The number, counting x fastest, of the first entry that is not finite; −1 if there is none. */
export function findNonFinite(box: FormulaBox): i32 {
  const length = box.x.count;
  for (let row = 0; length > 0 && row < box.y.count * box.z.count; row++) {
    const values = rowStart(box, row);
    if (allFinite(values, length)) continue;
    for (let i = 0; i < length; i++) if (!isFinite(load<f64>(entry(values, i)))) return i + row * length;
  }
  return -1;
}

// Stages that combine each Fourier mode with its mirror image, which is how real transforms come from complex ones.
import { loadPair, PAIR, splat, storePair } from "../simd/lanes";
import { conjugate, timesTwiddle, turned, turnOf, TWIDDLE } from "./complex";
import { Lines, the } from "./lines";
import { Stage } from "./stage";

/** A row of the table of a fold: two modes, two slots of the real transform, and the matrix ((a, b), (c, d)). */
@unmanaged
class FoldRow {
  mode: u32;
  mirror: u32;
  slot: u32;
  otherSlot: u32;
  a: f64;
  b: f64;
  c: f64;
  d: f64;
}

/** @inline */
function foldRow(stage: Stage, index: i32): FoldRow {
  return changetype<FoldRow>(stage.table + index * offsetof<FoldRow>());
}

/** @inline */
function isIdentity(row: FoldRow): bool {
  return row.a == 1 && row.b == 0 && row.c == 0 && row.d == 1;
}

/**
 * F(m) + F(−m) = 2 Σ z cos θj and i (F(m) − F(−m)) = 2 Σ z sin θj hold for each part of z separately. The slots get the
 * matrix times these two. Where the slots coincide, the first row counts.
 */
export function fold<Out>(begin: i32, end: i32, stage: Stage, source: Lines, target: Lines, lines: i32): void {
  const turn = turnOf(1);
  const step = target.lineStep;
  const gap = target.gap;
  for (let index = begin; index < end; index++) {
    const row = foldRow(stage, index);
    let from = source.start + row.mode * source.entryStep;
    let to = target.start + row.slot * target.entryStep;
    const toMirror = (row.mirror - row.mode) * source.entryStep;
    const toOther = (row.otherSlot - row.slot) * target.entryStep;
    const stop = from + lines * PAIR;
    if (isIdentity(row)) {
      for (; from != stop; from += PAIR, to += step) {
        const mode = loadPair(from);
        const mirror = loadPair(from + toMirror);
        the<Out>().write(to + toOther, gap, turned(mode - mirror, turn));
        the<Out>().write(to, gap, mode + mirror);
      }
      continue;
    }
    const a = splat(row.a);
    const b = splat(row.b);
    const c = splat(row.c);
    const d = splat(row.d);
    for (; from != stop; from += PAIR, to += step) {
      const mode = loadPair(from);
      const mirror = loadPair(from + toMirror);
      const cosines = mode + mirror;
      const sines = turned(mode - mirror, turn);
      the<Out>().write(to + toOther, gap, c * cosines + d * sines);
      the<Out>().write(to, gap, a * cosines + b * sines);
    }
  }
}

/** The reverse of a fold: (cosines, sines) is the matrix times the slots, and 2 F(±m) = cosines ∓ i sines. */
export function unfold<In>(begin: i32, end: i32, stage: Stage, source: Lines, target: Lines, lines: i32): void {
  const turn = turnOf(1);
  const step = source.lineStep;
  const gap = source.gap;
  for (let index = begin; index < end; index++) {
    const row = foldRow(stage, index);
    let from = source.start + row.slot * source.entryStep;
    let to = target.start + row.mode * target.entryStep;
    const toOther = (row.otherSlot - row.slot) * source.entryStep;
    const toMirror = (row.mirror - row.mode) * target.entryStep;
    const stop = to + lines * PAIR;
    if (isIdentity(row)) {
      for (; to != stop; from += step, to += PAIR) {
        const cosines = the<In>().read(from, gap);
        const sines = turned(the<In>().read(from + toOther, gap), turn);
        storePair(to, cosines - sines);
        storePair(to + toMirror, cosines + sines);
      }
      continue;
    }
    const a = splat(row.a);
    const b = splat(row.b);
    const c = splat(row.c);
    const d = splat(row.d);
    for (; to != stop; from += step, to += PAIR) {
      const first = the<In>().read(from, gap);
      const second = the<In>().read(from + toOther, gap);
      const cosines = a * first + b * second;
      const sines = turned(c * first + d * second, turn);
      storePair(to, cosines - sines);
      storePair(to + toMirror, cosines + sines);
    }
  }
}

/**
 * From the transform Z of the h numbers x[2j] + i x[2j + 1] to modes 0 to h of x. With D = α(m) (Z(m) − Z*(h − m)) and
 * α(m) = (1 − i exp(−πi m / h)) / 2 from the table, X(m) = Z*(h − m) + D and X*(h − m) = Z(m) − D.
 */
export function untangle(begin: i32, end: i32, stage: Stage, source: Lines, target: Lines, lines: i32): void {
  const h = stage.length;
  const step = target.lineStep;
  for (let m = begin; m < end; m++) {
    const twiddle = stage.table + m * TWIDDLE;
    let from = source.start + m * source.entryStep;
    let to = target.start + m * target.entryStep;
    const fromMirror = m == 0 ? 0 : (h - 2 * m) * source.entryStep;
    const toMirror = (h - 2 * m) * target.entryStep;
    for (const stop = from + lines * PAIR; from != stop; from += PAIR, to += step) {
      const mode = loadPair(from);
      const mirror = conjugate(loadPair(from + fromMirror));
      const shift = timesTwiddle(mode - mirror, twiddle);
      storePair(to + toMirror, conjugate(mode - shift));
      storePair(to, mirror + shift);
    }
  }
}

/** The reverse, times the stage's scale: the same formulas with α*. X(0) and X(h) lose their imaginary parts. */
export function tangle(begin: i32, end: i32, stage: Stage, source: Lines, target: Lines, lines: i32): void {
  const h = stage.length - 1;
  const step = source.lineStep;
  for (let m = begin; m < end; m++) {
    const twiddle = stage.table + m * TWIDDLE;
    const scale = f64x2(stage.scale, m == 0 ? 0 : stage.scale);
    let from = source.start + m * source.entryStep;
    let to = target.start + m * target.entryStep;
    const fromMirror = (h - 2 * m) * source.entryStep;
    const toMirror = m == 0 ? 0 : (h - 2 * m) * target.entryStep;
    for (const stop = to + lines * PAIR; to != stop; from += step, to += PAIR) {
      const mode = scale * loadPair(from);
      const mirror = conjugate(scale) * loadPair(from + fromMirror);
      const shift = timesTwiddle(mode - mirror, twiddle);
      storePair(to + toMirror, conjugate(mode - shift));
      storePair(to, mirror + shift);
    }
  }
}

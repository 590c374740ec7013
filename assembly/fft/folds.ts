// Stages that combine each Fourier mode with its mirror image, which is how real transforms come from complex ones.
import { conjugate } from "../simd/complex";
import { loadPair, PAIR, splat, storePair } from "../simd/lanes";
import { timesTwiddle, turned, turnOf, TWIDDLE } from "../simd/complex";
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
  isIdentity: i64;
}

/** @inline */
function foldRow(stage: Stage, index: i32): FoldRow {
  return changetype<FoldRow>(stage.table + index * offsetof<FoldRow>());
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
    if (row.isIdentity) {
      do {
        const mode = loadPair(from);
        const mirror = loadPair(from + toMirror);
        the<Out>().write(to + toOther, gap, turned(mode - mirror, turn));
        the<Out>().write(to, gap, mode + mirror);
        from += PAIR;
        to += step;
      } while (from != stop);
      continue;
    }
    const a = splat(row.a);
    const b = splat(row.b);
    const c = splat(row.c);
    const d = splat(row.d);
    do {
      const mode = loadPair(from);
      const mirror = loadPair(from + toMirror);
      const cosines = mode + mirror;
      const sines = turned(mode - mirror, turn);
      the<Out>().write(to + toOther, gap, c * cosines + d * sines);
      the<Out>().write(to, gap, a * cosines + b * sines);
      from += PAIR;
      to += step;
    } while (from != stop);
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
    if (row.isIdentity) {
      do {
        const cosines = the<In>().read(from, gap);
        const sines = turned(the<In>().read(from + toOther, gap), turn);
        storePair(to, cosines - sines);
        storePair(to + toMirror, cosines + sines);
        from += step;
        to += PAIR;
      } while (to != stop);
      continue;
    }
    const a = splat(row.a);
    const b = splat(row.b);
    const c = splat(row.c);
    const d = splat(row.d);
    do {
      const first = the<In>().read(from, gap);
      const second = the<In>().read(from + toOther, gap);
      const cosines = a * first + b * second;
      const sines = turned(c * first + d * second, turn);
      storePair(to, cosines - sines);
      storePair(to + toMirror, cosines + sines);
      from += step;
      to += PAIR;
    } while (to != stop);
  }
}

/**
 * From the transform Z of the h numbers x[2j] + i x[2j + 1] to modes 0 to h of x. With D = α(m) (Z(m) − Z*(h − m)) and
 * α(m) = (1 − i exp(−πi m / h)) / 2 from the table, X(m) = Z*(h − m) + D and X*(h − m) = Z(m) − D. @inline
 */
function untanglePair(mode: v128, mirror: v128, twiddle: usize, to: usize, toMirror: usize): void {
  const shift = timesTwiddle(mode - conjugate(mirror), twiddle);
  storePair(toMirror, conjugate(mode - shift));
  storePair(to, conjugate(mirror) + shift);
}

/** The way back has the same formulas with α*. It is scaled, and drops the imaginary parts of X(0) and X(h). @inline */
function untangleLines(back: bool, begin: i32, end: i32, stage: Stage, source: Lines, target: Lines, lines: i32): void {
  const h = stage.length - i32(back);
  const sourceStep = source.entryStep;
  const targetStep = target.entryStep;
  const scale = splat(stage.scale);
  const first = max(begin, 1);
  const stop = stage.table + end * TWIDDLE;
  for (let line = 0; line < lines; line++) {
    const input = source.start + line * source.lineStep;
    const output = target.start + line * target.lineStep;
    if (begin == 0 && back) {
      const real = f64x2(stage.scale, 0);
      untanglePair(real * loadPair(input), real * loadPair(input + h * sourceStep), stage.table, output, output);
    } else if (begin == 0) untanglePair(loadPair(input), loadPair(input), stage.table, output, output + h * targetStep);
    if (first == end) continue;
    let from = input + first * sourceStep;
    let to = output + first * targetStep;
    const fromEnds = input + input + h * sourceStep;
    const toEnds = output + output + h * targetStep;
    let twiddle = stage.table + first * TWIDDLE;
    do {
      const mode = loadPair(from);
      const mirror = loadPair(fromEnds - from);
      untanglePair(back ? scale * mode : mode, back ? scale * mirror : mirror, twiddle, to, toEnds - to);
      from += sourceStep;
      to += targetStep;
      twiddle += TWIDDLE;
    } while (twiddle != stop);
  }
}

export function untangle(begin: i32, end: i32, stage: Stage, source: Lines, target: Lines, lines: i32): void {
  untangleLines(false, begin, end, stage, source, target, lines);
}

export function tangle(begin: i32, end: i32, stage: Stage, source: Lines, target: Lines, lines: i32): void {
  untangleLines(true, begin, end, stage, source, target, lines);
}

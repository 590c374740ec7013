// Between the fields of a grid and the nodes of the gridding engine, which run on past walls.
import { DOUBLE, loadPair, PAIR, splat, storePair } from "../simd/lanes";

/** The first entry of a box of doubles, and the bytes between its rows and its planes. */
@unmanaged
export class Block {
  start: usize;
  rowStride: usize;
  planeStride: usize;
}

/** to = scale · from, or given a shift in bytes, scale · (from[−shift] − from[+shift]). An odd row spills one entry. */
export function copyRows(
  begin: i32,
  end: i32,
  length: i32,
  rows: i32,
  from: Block,
  to: Block,
  scale: f64,
  shift: usize,
): void {
  const bytes = DOUBLE * length;
  const factor = splat(scale);
  for (let plane = begin; plane < end; plane++) {
    for (let row = 0; row < rows; row++) {
      const source = from.start + plane * from.planeStride + row * from.rowStride;
      const target = to.start + plane * to.planeStride + row * to.rowStride;
      if (shift == 0) for (let x: usize = 0; x < bytes; x += PAIR) storePair(target + x, factor * loadPair(source + x));
      else {
        for (let x: usize = 0; x < bytes; x += PAIR)
          storePair(target + x, factor * (loadPair(source + x - shift) - loadPair(source + x + shift)));
      }
    }
  }
}

/**
 * For `depth` layers, going away from each other: target = kept · target + sign · source. A layer has `length` entries,
 * `rowStride` apart, on each of the range's lines; `step` is the signed bytes from one source layer to the next.
 */
export function reflectLayers(
  begin: i32,
  end: i32,
  length: i32,
  source: Block,
  target: usize,
  step: i32,
  depth: i32,
  sign: f64,
  kept: bool,
): void {
  for (let line = begin; line < end; line++) {
    for (let layer = 0; layer < depth; layer++) {
      const from = source.start + line * source.planeStride + layer * step;
      const to = target + line * source.planeStride - layer * step;
      for (let i = 0, at: usize = 0; i < length; i++, at += source.rowStride)
        store<f64>(to + at, (kept ? load<f64>(to + at) : 0) + sign * load<f64>(from + at));
    }
  }
}

// An open axis whose nodes lie at any heights, such as Chebyshev's, with a Gaussian window.
import { decay } from "../simd/exponential";
import { DOUBLE, entry, loadPair, PAIR, splat, storePair } from "../simd/lanes";
import { integerAt, numberAt } from "./box";

@unmanaged
export class Levels {
  /** Ascending; 0 if the axis is even and periodic instead. */
  heights: usize;
  /** How many nodes a window covers, for each first node. */
  spans: usize;
  widestSpan: i32;
  deviation: f64;
  reach: f64;
}

/** @inline */
export function spanOf(levels: Levels, first: i32): i32 {
  return integerAt(levels.spans, first);
}

/** The lowest of `count` nodes that the window at z reaches. @inline */
export function firstLevel(levels: Levels, count: i32, z: f64): i32 {
  let first = 0;
  for (let left = count; left > 1; left -= left >> 1) {
    first += select(left >> 1, 0, numberAt(levels.heights, first + (left >> 1) - 1) < z - levels.reach);
  }
  return first;
}

/** The weights from the first node on, and `toSlope` bytes after each its slope in z. @inline */
export function fillLevels(levels: Levels, first: i32, z: f64, line: usize, toSlope: usize): void {
  const precision = splat(1 / (levels.deviation * levels.deviation));
  const peak = splat(1 / (sqrt(2 * Math.PI) * levels.deviation));
  const heights = entry(levels.heights, first);
  for (let at: usize = 0; at < DOUBLE * spanOf(levels, first); at += PAIR) {
    const distance = loadPair(heights + at) - splat(z);
    const weight = peak * decay(splat(0.5) * precision * distance * distance);
    storePair(line + at, weight);
    storePair(line + toSlope + at, precision * distance * weight);
  }
}

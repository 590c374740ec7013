// The fills of fluctus/random. Work is divided into groups of four counters, so a fill may use only a part of its
// first and last groups.
import { DOUBLE, entry, loadPair, PAIR, storePair } from "../simd/lanes";
import { INDEX_HIGH_BITS } from "./counters";
import { openUniform, randomSine, signedSquare, storeNormals } from "./double-normal";
import { FixedWords, OUTPUT, philox, preparePhilox, SCHEDULE, WORDS } from "./philox";
import { poissonAttempt, REJECTED } from "./poisson";

/** Entry i of `out` takes position group size × firstGroup + skipped + i. */
@unmanaged
export class Fill {
  fixed: FixedWords;
  firstGroup: f64;
  skipped: i32;
  out: usize;
  length: i32;
}

/** @inline */
function drawGroup(output: usize, schedule: usize, group: u64, attempt: u32): void {
  const index = 4 * group;
  const high = (attempt << INDEX_HIGH_BITS) | ((index >> 32) as u32);
  philox(output, schedule, i32x4.splat(index as u32) | i32x4(0, 1, 2, 3), i32x4.splat(high));
}

/** Joins two vectors of words, the first being the low halves, for counters 0 and 1. @inline */
function frontBits(words: usize): v128 {
  return i32x4.shuffle(v128.load(words), v128.load(words, WORDS), 0, 4, 1, 5);
}

/** The same for counters 2 and 3. @inline */
function backBits(words: usize): v128 {
  return i32x4.shuffle(v128.load(words), v128.load(words, WORDS), 2, 6, 3, 7);
}

/** @inline */
function storeUniforms(at: usize, first: v128, second: v128): void {
  storePair(at, openUniform(i64x2.shuffle(first, second, 0, 2)));
  storePair(at + PAIR, openUniform(i64x2.shuffle(first, second, 1, 3)));
}

/** Turns one result of Philox, in place, into two uniform variates a counter. @inline */
function makeUniform(words: usize): void {
  const first = backBits(words);
  const second = backBits(words + 2 * WORDS);
  storeUniforms(words, frontBits(words), frontBits(words + 2 * WORDS));
  storeUniforms(words + 2 * PAIR, first, second);
}

/** Turns the first half of a result, in place, into a squared radius for each counter. @inline */
function makeRadii(words: usize): void {
  const back = backBits(words);
  storePair(words, signedSquare(frontBits(words)));
  storePair(words + PAIR, signedSquare(back));
}

/** Turns those radii and the second half into two normal variates a counter. @inline */
function makeNormal(words: usize): void {
  const backSquare = loadPair(words + PAIR);
  const back = backBits(words + 2 * WORDS);
  const front = frontBits(words + 2 * WORDS);
  const frontSine = randomSine(front);
  const backSine = randomSine(back);
  storeNormals(words, loadPair(words), frontSine, front);
  storeNormals(words + 2 * PAIR, backSquare, backSine, back);
}

/** Fills a number of whole groups, at least one. */
function drawContinuous(out: usize, schedule: usize, group: u64, groups: i32, normal: bool): void {
  const stop = out + OUTPUT * groups;
  let at = out;
  do drawGroup(at, schedule, group++, 0);
  while ((at += OUTPUT) < stop);
  at = out;
  if (normal) {
    // Two passes, since short chains of dependence overlap better.
    do makeRadii(at);
    while ((at += OUTPUT) < stop);
    at = out;
    do makeNormal(at);
    while ((at += OUTPUT) < stop);
  } else {
    do makeUniform(at);
    while ((at += OUTPUT) < stop);
  }
}

/** Groups drawn before they are transformed, few enough to stay in the first-level cache. */
const BATCH_GROUPS: i32 = 64;

/** Uniform or normal variates for groups [begin, end), eight to a group. */
export function continuous(begin: i32, end: i32, scratch: usize, fill: Fill, normal: bool): void {
  const spare = scratch + SCHEDULE;
  preparePhilox(scratch, fill.fixed);
  for (let group = begin; group < end;) {
    const first = 8 * group - fill.skipped;
    const whole = first < 0 ? 0 : min(min(end - group, BATCH_GROUPS), (fill.length - first) >> 3);
    const groups = max(whole, 1);
    drawContinuous(
      whole > 0 ? entry(fill.out, first) : spare,
      scratch,
      (fill.firstGroup as u64) + group,
      groups,
      normal,
    );
    if (whole == 0) {
      for (let i = max(first, 0); i < min(first + 8, fill.length); i++) {
        store<f64>(entry(fill.out, i), load<f64>(entry(spare, i - first)));
      }
    }
    group += groups;
  }
}

/** Poisson variates for groups [begin, end), four to a group. Without `means`, which may be `out`, all have `mean`. */
export function poisson(begin: i32, end: i32, scratch: usize, fill: Fill, means: usize, mean: f64): void {
  const uniforms = scratch + SCHEDULE;
  preparePhilox(scratch, fill.fixed);
  for (let group = begin; group < end; group++) {
    const first = 4 * group - fill.skipped;
    let waiting = (0b1111 << max(-first, 0)) & ((1 << min(fill.length - first, 4)) - 1);
    for (let attempt = 0; waiting != 0; attempt++) {
      drawGroup(uniforms, scratch, (fill.firstGroup as u64) + group, attempt);
      makeUniform(uniforms);
      for (let lanes = waiting; lanes != 0; lanes &= lanes - 1) {
        const lane = ctz(lanes);
        const at = uniforms + PAIR * lane;
        const count = poissonAttempt(
          means ? load<f64>(entry(means, first + lane)) : mean,
          load<f64>(at),
          load<f64>(at, DOUBLE),
        );
        if (count == REJECTED) continue;
        store<f64>(entry(fill.out, first + lane), count);
        waiting ^= 1 << lane;
      }
    }
  }
}

/** Philox alone, on words 1 and 3 of four counters at `words`, which it replaces by the four vectors of the result. */
export function rawWords(words: usize, schedule: usize, fixed: FixedWords): void {
  preparePhilox(schedule, fixed);
  philox(words, schedule, v128.load(words), v128.load(words, WORDS));
}

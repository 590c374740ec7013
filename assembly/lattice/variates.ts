// The variates of a piece of a row, made where they are used: a row of singles for each mode. The counter is that of
// field noise (../random/counters.ts), with the site in place of the quad.
import { QUAD_BITS } from "../random/counters";
import { FixedWords, OUTPUT, philox, preparePhilox, SCHEDULE, WORDS } from "../random/philox";
import { cosineFromHalf, halfAngleSine, signedRadius, sineFromHalf } from "../random/single-normal";
import { Draw } from "./codes";

export const PIECE_SITES = 64;
/** Bytes in the row of one mode, and in those of as many as any lattice has. */
export const VARIATE_ROW: usize = 4 * PIECE_SITES;
export const VARIATES_BYTES: usize = 24 * VARIATE_ROW;

@unmanaged
export class Variates {
  draw: i32;
  count: i32;
  /** One for bounded variates; one for every four modes for normal ones. */
  streams: StaticArray<FixedWords>;
  stepHigh: u32;
  firstRow: u32;
  /** Fields of singles. */
  supplied: StaticArray<usize>;
}

/** The rows are followed by one result of Philox, and then by a schedule for each stream. */
export function prepareVariates(rows: usize, variates: Variates): void {
  if (variates.draw == Draw.None) memory.fill(rows, 0, VARIATES_BYTES);
  for (let stream = 0; stream < variates.streams.length; stream++)
    preparePhilox(rows + VARIATES_BYTES + OUTPUT + stream * SCHEDULE, variates.streams[stream]);
}

/**
 * From the top three bits: 0 half of the time, and else ±√(2 + √2) or ±√(2 − √2). The moments are those of a standard
 * normal up to the fifth. @inline
 */
function bounded(bits: v128): v128 {
  const large = f32x4.splat(Math.sqrt(2 + Math.SQRT2) as f32);
  const small = f32x4.splat(Math.sqrt(2 - Math.SQRT2) as f32);
  const magnitude = v128.bitselect(large, small, i32x4.shr_s(i32x4.shl(bits, 1), 31));
  return (magnitude ^ (bits & i32x4.splat(1 << 31))) & i32x4.shr_s(i32x4.shl(bits, 2), 31);
}

/** Each word of a site's result serves eight modes, four bits at a time. @inline */
function storeBounded(at: usize, words: usize, count: i32): void {
  for (let mode = 0; mode < count; mode += 8, words += WORDS) {
    let bits = v128.load(words);
    for (let taken = 0; taken < 8; taken += 2, at += 2 * VARIATE_ROW) {
      v128.store(at, bounded(bits));
      v128.store(at, bounded(i32x4.shl(bits, 4)), VARIATE_ROW);
      bits = i32x4.shl(bits, 8);
    }
  }
}

/** Two words serve two modes. @inline */
function storeNormals(at: usize, words: usize): void {
  const radius = signedRadius(v128.load(words));
  const half = halfAngleSine(v128.load(words, WORDS));
  v128.store(at, f32x4.mul(radius, cosineFromHalf(half)));
  v128.store(at, f32x4.mul(radius, sineFromHalf(half)), VARIATE_ROW);
}

/** For `sites` sites from `first` on, the first of which lies `offset` bytes into a field of doubles. */
export function fillVariates(rows: usize, variates: Variates, row: i32, first: i32, sites: i32, offset: usize): void {
  for (let mode = 0; mode < variates.supplied.length; mode++)
    memory.copy(rows + mode * VARIATE_ROW, variates.supplied[mode] + (offset >> 1), 4 * sites);
  const words = rows + VARIATES_BYTES;
  const globalRow = i32x4.splat(variates.firstRow + row);
  for (let stream = 0; stream < variates.streams.length; stream++) {
    for (let site = 0; site < sites; site += 4) {
      const place = i32x4.add(i32x4.splat((variates.stepHigh << QUAD_BITS) + first + site), i32x4(0, 1, 2, 3));
      const at = rows + 4 * stream * VARIATE_ROW + 4 * site;
      philox(words, words + OUTPUT + stream * SCHEDULE, place, globalRow);
      if (variates.draw == Draw.Bounded) storeBounded(at, words, variates.count);
      else {
        storeNormals(at, words);
        storeNormals(at + 2 * VARIATE_ROW, words + 2 * WORDS);
      }
    }
  }
}

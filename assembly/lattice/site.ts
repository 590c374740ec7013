// A pair of neighbouring sites: their populations in the fields, and their moments in scratch.
import { loadPair, PAIR, splat, storePair } from "../simd/lanes";
import { Lattice, SLOTS } from "./codes";

/** Steps between slots along each axis. The moment of order (p, q, r) has slot pX + qY + rZ. */
export const X = 1;
export const Y = 3;
export const Z = 9;
export const MOMENTS_BYTES: usize = SLOTS * PAIR;

/** cs², the square of the speed of sound. */
export const THIRD: f64 = 1.0 / 3;

/** Tables by slot, with 0 for a velocity that the lattice lacks. */
@unmanaged
export class PopulationSet {
  lattice: i32;
  starts: StaticArray<usize>;
  weights: StaticArray<f64>;
}

/** @inline */
export function moment(moments: usize, slot: i32): v128 {
  return loadPair(moments + slot * PAIR);
}

/** @inline */
export function setMoment(moments: usize, slot: i32, value: v128): void {
  storePair(moments + slot * PAIR, value);
}

export function clearMoments(moments: usize): void {
  for (let slot = 0; slot < SLOTS; slot++) setMoment(moments, slot, splat(0));
}

/** @inline */
export function isPlanar(lattice: i32): bool {
  return lattice == Lattice.D2Q9;
}

/** The component of a slot's velocity along the axis whose step is given. @inline */
export function component(slot: i32, step: i32): v128 {
  return splat((((slot / step) % 3) - 1) as f64);
}

/** A field that may be absent, and is then 0. @inline */
export function loadOrZero(field: usize, at: usize): v128 {
  return field ? loadPair(field + at) : splat(0);
}

/** Notes a site that has broken down, as its row's entry and as a flag after the last row. @inline */
export function noteFaults(sound: v128, faults: usize, row: i32, rows: i32, site: i32, sites: i32): void {
  if (i64x2.all_true(sound)) return;
  const first = i64x2.bitmask(sound) & 1 ? site + 1 : site;
  if (first == sites) return;
  store<i32>(faults + 4 * row, first + 1);
  store<i32>(faults + 4 * rows, 1);
}

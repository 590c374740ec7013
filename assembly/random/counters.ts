// What goes where in Philox's key and counter, high bits first. The driver reads this file too.
//
//                 field noise                      fluctus/random
//   key 0         seed, low 32                     seed, low 32
//   key 1         1 | 10 zeros | seed, high 21     0 | 10 zeros | seed, high 21
//   counter 0     step, low 32                     stream 32
//   counter 1     step, high 8 | quad 24           index, low 32
//   counter 2     replica 20 | stream 12           distribution
//   counter 3     row 32                           attempt 11 | index, high 21
//
// Quad q is entries 4q to 4q + 3 of a row. The index is the position, halved where a counter gives two variates.

export const FIELD_KEY_FLAG = 0x80000000;
export const QUAD_BITS = 24;
export const STREAM_BITS = 12;
export const INDEX_HIGH_BITS = 21;

/** Scratch that is enough for a schedule of keys and one result of Philox. */
export const PHILOX_SCRATCH_BYTES = 512;

export enum Distribution {
  Uniform,
  Normal,
  Poisson,
}

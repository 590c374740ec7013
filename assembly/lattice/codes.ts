// The choices and sizes that the lattice kernels share with the driver, which reads this file too.

export enum Lattice {
  D2Q9,
  D3Q19,
  D3Q27,
  D3Q7,
}

export enum Collision {
  CentralMoments,
  RawMoments,
  SingleRate,
}

export enum Draw {
  None,
  Bounded,
  Normal,
  Supplied,
}

/** Velocity c has slot 13 + cx + 3 cy + 9 cz in a table of populations, whatever the lattice. */
export const SLOTS = 27;
export const REST = 13;

/** A link names a population and a place as (index in the padded array) × 2^SLOT_BITS + slot. */
export const SLOT_BITS = 5;

/** Enough for the moments of a pair of sites, the keys of the generator and the variates of a piece of a row. */
export const LATTICE_SCRATCH_BYTES = 16384;

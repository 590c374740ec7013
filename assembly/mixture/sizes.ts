// The driver reads this file too.

/** Entries taken at a time: few enough for the first-level cache, and no power of two, whose rows would collide in it. */
export const PIECE_LENGTH = 72;

/** Scratch holds a symmetric matrix, this many lists over the species, and this many single rows. */
export const SCRATCH_LISTS = 5;
export const SCRATCH_SINGLES = 8;

/** How the face values of upwind advection are brought back to a possible composition. */
export enum FaceConstraint {
  /** They sum to 1. */
  unitSum,
  /** They carry no charge, and sum to 1. */
  neutral,
  /** Σ ρ_s/ρ̄_s = 1. */
  equationOfState,
}

// What the kernels and their driver agree on. Both compilers read this file.

export enum StageKind {
  Pass,
  Select,
  Multiply,
  Fold,
  Unfold,
  Untangle,
  Tangle,
}

/** The scratch of a sweep holds four descriptions of lines, and then the two tiles. */
export const DESCRIPTION_BYTES = 32;
export const TILES_OFFSET = 4 * DESCRIPTION_BYTES;

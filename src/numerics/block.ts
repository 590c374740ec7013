export type Triple<T = number> = readonly [T, T, T];

/** The shape of a box of entries inside a larger array, x fastest. An unused axis has a count of 1. */
export interface BlockLayout {
  counts: Triple;
  /** In entries. The first is 1; that of an unused axis is arbitrary. */
  strides: Triple;
}

export type Triple<T = number> = readonly [T, T, T];

/** The shape of a box of entries inside a larger array, x fastest. An unused axis has a count of 1. */
export interface BlockLayout {
  counts: Triple;
  /** In entries. The first is 1; that of an unused axis is arbitrary. */
  strides: Triple;
}

export function triple<T>(entry: (axis: number) => T): Triple<T> {
  return [entry(0), entry(1), entry(2)];
}

export function product(factors: readonly number[]): number {
  return factors.reduce((total, factor) => total * factor, 1);
}

export function denseLayout(counts: Triple): BlockLayout {
  return { counts, strides: [1, counts[0], counts[0] * counts[1]] };
}

/** The position of an entry of a dense block. */
export function positionOf(index: number, [nx, ny]: Triple): Triple {
  return [index % nx, Math.floor(index / nx) % ny, Math.floor(index / (nx * ny))];
}

/** Calls back with the index of each row in the larger array, where the box starts at `first`, and in a dense one. */
export function forEachRow(
  { counts, strides }: BlockLayout,
  first: number,
  visit: (index: number, dense: number) => void,
): void {
  for (let k = 0; k < counts[2]; k++) {
    for (let j = 0; j < counts[1]; j++) visit(first + j * strides[1] + k * strides[2], counts[0] * (j + counts[1] * k));
  }
}

export function forEachEntry(layout: BlockLayout, first: number, visit: (index: number, dense: number) => void): void {
  forEachRow(layout, first, (index, dense) => {
    for (let i = 0; i < layout.counts[0]; i++) visit(index + i, dense + i);
  });
}

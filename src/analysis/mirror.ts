// A walled grid, made periodic by its mirror images (Mancini et al. 2022). A vector's component across a wall changes
// sign in it, and all else keeps its own.
import type { Field } from "../grid/field.js";
import { AXIS_NAMES, Grid } from "../grid/grid.js";
import { product, triple, type Triple } from "../numerics/block.js";

export function mirroredGrid({ axes, cells, size, periodic, cellVolume, spacing }: Grid): Grid {
  const doubled = (values: Triple): number[] => axes.map((axis) => (periodic[axis] ? 1 : 2) * values[axis]);
  const depth = cellVolume / product(spacing);
  return new Grid({ cells: doubled(cells), size: doubled(size), periodic: axes.map(() => true), depth });
}

export interface Image {
  position: Triple;
  sign: number;
}

/** Where an entry of a field appears in the mirrored grid. One that lies on a wall is 0 there. */
export function imagesOf(grid: Grid, name: string, { staggering }: Pick<Field, "staggering">, entry: Triple): Image[] {
  let images = [{ position: entry, sign: 1 }];
  for (const axis of grid.walledAxes) {
    const count = grid.cells[axis];
    if (staggering[axis] && entry[axis] % count === 0) return [];
    const opposite = 2 * count - entry[axis] - Number(!staggering[axis]);
    const parity = name.endsWith(`_${AXIS_NAMES[axis]}`) ? -1 : 1;
    images = images.flatMap((image) => [
      image,
      { position: triple((other) => (other === axis ? opposite : image.position[other])), sign: parity * image.sign },
    ]);
  }
  return images;
}

/**
 * What mirroring makes of a spectrum that walls leave as it is, for a scalar or for the component along `direction`.
 * The modes that are their own images hold twice as much, or nothing.
 */
export function mirrorFactor(grid: Grid, mode: Triple, direction?: number): number {
  return grid.walledAxes.reduce((factor, axis) => {
    if (mode[axis] % grid.cells[axis] !== 0) return factor;
    return mode[axis] === 0 && axis !== direction ? 2 * factor : 0;
  }, 1);
}

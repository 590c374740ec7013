import { product, triple } from "../numerics/block.js";
import type { ParticleLayout } from "./layout.js";

const MOST_TRIES = 5000;

/**
 * Random sequential addition: spheres at uniform positions, none overlapping another or a wall. Undefined if one finds
 * no room, as happens above a volume fraction of about 0.33.
 */
export function placeAtRandom(
  layout: ParticleLayout,
  radii: Float64Array,
  uniform: () => number,
): Float64Array | undefined {
  const { axes, size, periodic, walledAxes, count } = layout;
  const diameter = 2 * radii.reduce((largest, radius) => Math.max(largest, radius), 0);
  const most = Math.ceil(Math.cbrt(count)) + 2;
  const cells = triple((axis) =>
    axes.includes(axis) ? Math.max(1, Math.floor(Math.min(size[axis] / diameter, most))) : 1,
  );
  // Each cell's particles form a chain, from the last that was placed.
  const [last, previous] = [new Int32Array(product(cells)).fill(-1), new Int32Array(count)];
  const positions = new Float64Array(3 * count);
  const cellOf = (particle: number, shift: number): number => {
    let cell = 0;
    for (let axis = 2, rest = shift; axis >= 0; axis--, rest = Math.floor(rest / 3)) {
      const index = Math.floor((cells[axis] * positions[3 * particle + axis]) / size[axis]) + (rest % 3) - 1;
      cell = cell * cells[axis] + ((index + cells[axis]) % cells[axis]);
    }
    return cell;
  };
  const touch = (a: number, b: number): boolean => {
    let squared = 0;
    for (const axis of axes) {
      const gap = positions[3 * a + axis] - positions[3 * b + axis];
      const nearest = periodic[axis] ? gap - size[axis] * Math.round(gap / size[axis]) : gap;
      squared += nearest * nearest;
    }
    return squared < (radii[a] + radii[b]) * (radii[a] + radii[b]);
  };
  const tryPlace = (particle: number): boolean => {
    for (const axis of axes) {
      const margin = walledAxes.includes(axis) ? radii[particle] : 0;
      if (2 * margin > size[axis]) return false;
      positions[3 * particle + axis] = margin + (size[axis] - 2 * margin) * uniform();
    }
    for (let shift = 0; shift < 27 && diameter > 0; shift++)
      for (let other = last[cellOf(particle, shift)]; other >= 0; other = previous[other])
        if (touch(particle, other)) return false;
    return true;
  };
  const NO_SHIFT = 13;
  for (const particle of [...radii.keys()].sort((a, b) => radii[b] - radii[a])) {
    for (let tries = 1; !tryPlace(particle); tries++) if (tries === MOST_TRIES) return undefined;
    previous[particle] = last[cellOf(particle, NO_SHIFT)];
    last[cellOf(particle, NO_SHIFT)] = particle;
  }
  return positions;
}

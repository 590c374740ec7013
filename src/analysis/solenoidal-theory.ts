// A divergence-free velocity at equilibrium, in which every mode has the same energy. `equipartition` is k_BT/ρ.
import type { Grid } from "../grid/grid.js";
import { positionOf, triple, type Triple } from "../numerics/block.js";
import { dot } from "../numerics/dense.js";
import { effectiveWavevector } from "./wavevectors.js";

/** aᵀ (I − k kᵀ/k²) b */
export function projected(a: Triple, b: Triple, k: Triple): number {
  const value = dot(a, b) - (dot(a, k) * dot(b, k)) / dot(k, k);
  return Math.abs(value) < 1e-14 * Math.hypot(...a) * Math.hypot(...b) ? 0 : value;
}

/** The variance of a field, from its structure factor at all modes but the mean; undefined if that is so at any. */
export function sumOverModes(grid: Grid, structureFactor: (mode: Triple) => number | undefined): number | undefined {
  let sum = 0;
  for (let index = 1; index < grid.cellCount; index++) {
    const term = structureFactor(positionOf(index, grid.cells));
    if (term === undefined) return undefined;
    sum += term;
  }
  return sum / grid.volume;
}

/** Of one component. Walls change the modes, but not equipartition among them. */
export function solenoidalVariance(grid: Grid, component: number, equipartition: number): number | undefined {
  const square = (axis: number, slot: number): number =>
    effectiveWavevector(
      grid,
      triple(() => (grid.periodic[axis] ? slot : slot / 2)),
    )[axis] ** 2;
  const squares = triple((axis) => Array.from({ length: grid.cells[axis] }, (_, slot) => square(axis, slot)));
  return sumOverModes(grid, (slot) =>
    grid.periodic[component] || slot[component] > 0
      ? equipartition *
        (1 - squares[component][slot[component]] / (squares[0][slot[0]] + squares[1][slot[1]] + squares[2][slot[2]]))
      : 0,
  );
}

/** Between the velocity along two directions. With walls it is known for height averages of tangential components. */
export function solenoidalStructureFactor(
  grid: Grid,
  a: Triple,
  b: Triple,
  mode: Triple,
  equipartition: number,
): number | undefined {
  const known = grid.walledAxes.every((axis) => mode[axis] === 0 && a[axis] === 0 && b[axis] === 0);
  return known ? equipartition * projected(a, b, effectiveWavevector(grid, mode)) : undefined;
}

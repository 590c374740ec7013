// One vocabulary for every field at a wall, which lies on a face:
//
//   kind       meaning                            ghost                    variance of the wall's random flux
//   value      no-slip, moving wall, Dirichlet    2 · data − interior      × 2
//   gradient   free-slip, Neumann                 interior ∓ Δ · data      0
//
// The gradient is along the axis, not the outward normal. A field on the wall's own faces is zero there.
import { triple } from "../numerics/block.js";
import { wrap, type Field } from "./field.js";
import { axesAcross } from "./grid.js";
import { Prescribed, type Prescription } from "./prescribed.js";

export type WallKind = "value" | "gradient";

export interface WallCondition {
  kind: WallKind;
  /** Zero if absent. */
  data?: Prescription;
  /** A factor on the data; 1 if absent. */
  scale?: number;
}

/** The low and the high side. */
export type Sides<T> = readonly [T, T];

/** The factor from a cell to its ghost. */
export const MIRROR: Record<WallKind, number> = { value: -1, gradient: 1 };

/** The factor on the amplitude of a wall's random flux that keeps L = −D C Dᵀ. */
export const NOISE_WEIGHT: Record<WallKind, number> = { value: Math.SQRT2, gradient: 0 };

interface Wall {
  axis: number;
  /** The layers of the cell beside the wall and of its ghost. */
  interior: number;
  ghost: number;
  mirror: number;
  dataScale: number;
  data: Prescribed | undefined;
}

/** The boundary conditions of one quantity. They serve every field that holds it. */
export class Boundary {
  /** By axis; undefined where the axis is periodic. */
  readonly kinds: readonly (Sides<WallKind> | undefined)[];
  private readonly walls: Wall[] = [];

  constructor(field: Field, condition: (axis: number, side: number) => WallCondition) {
    const { grid } = field.domain;
    this.kinds = triple((axis) =>
      grid.periodic[axis] ? undefined : [condition(axis, 0).kind, condition(axis, 1).kind],
    );
    for (const axis of grid.walledAxes.filter((walled) => !field.staggering[walled])) {
      for (const side of [0, 1]) {
        const { kind, data, scale = 1 } = condition(axis, side);
        const outward = 2 * side - 1;
        const interior = side * (grid.cells[axis] - 1);
        this.walls.push({
          axis,
          interior,
          ghost: interior + outward,
          mirror: MIRROR[kind],
          dataScale: scale * (kind === "value" ? 2 : outward * grid.spacing[axis]),
          data: data && data.value !== 0 ? Prescribed.onWall(field, axis, side, data) : undefined,
        });
      }
    }
  }

  /** The least and the greatest of the walls' fixed values at some times. Walls whose value is zero are left out. */
  valueRange(times: readonly number[]): [number, number] {
    const ranges = this.walls.flatMap(({ data, mirror }) => (data && mirror < 0 ? [data.range(times)] : []));
    return [Math.min(...ranges.map(([least]) => least)), Math.max(...ranges.map(([, greatest]) => greatest))];
  }

  fillGhosts(field: Field, time: number): void {
    clearWallFaces(field);
    this.fillWallGhosts(field, time);
    wrap([field], field.domain.grid.halo);
  }

  /** Only the ghosts beyond walls, which leaves a reservoir's normal velocity alone. Without a time, all data are 0. */
  fillWallGhosts(field: Field, time?: number): void {
    for (const { axis, ghost, mirror, interior, dataScale, data } of this.walls) {
      if (time !== undefined) data?.setTime(time);
      combineLayers(field, axis, ghost, mirror, interior, dataScale, time === undefined ? undefined : data?.values);
    }
  }

  /** Adds the walls' part of a·L to a right-hand side, for an implicit solve whose own L has homogeneous walls. */
  addWallTerms(field: Field, a: number, time: number): void {
    const { spacing } = field.domain.grid;
    for (const { axis, interior, dataScale, data } of this.walls) {
      if (!data) continue;
      data.setTime(time);
      combineLayers(field, axis, interior, 1, interior, (a * dataScale) / (spacing[axis] * spacing[axis]), data.values);
    }
  }
}

/** Multiplies the entries of a face field that lie on one side of the grid. */
export function scaleSide(field: Field, axis: number, side: number, factor: number): void {
  const face = side * field.domain.grid.cells[axis];
  combineLayers(field, axis, face, factor, face);
}

export function clearSide(field: Field, axis: number, side: number): void {
  scaleSide(field, axis, side, 0);
}

/** Adds a factor times another field to the layer of cells beside a side. */
export function addBesideSide(field: Field, axis: number, side: number, factor: number, from: Field): void {
  const { grid, kernels } = field.domain;
  const layer = side * (grid.cells[axis] - 1);
  const [innerCount, count] = axesAcross(axis).map((across) => field.layout.counts[across]);
  const [target, source] = [field.layer(axis, layer), from.layer(axis, layer)];
  kernels.grid.addLayer({ count, cost: 2 * innerCount }, { mesh: grid.mesh, axis, innerCount, target, factor, source });
}

/** Zeroes the entries of a face field that lie on walls. */
export function clearWallFaces(field: Field): void {
  const { grid } = field.domain;
  for (const axis of grid.walledAxes) {
    if (field.staggering[axis]) for (const side of [0, 1]) clearSide(field, axis, side);
  }
}

/** Gives the entries of a face field that lie on walls the values that another has there, times a factor. */
export function copyWallFaces(field: Field, from: Field, factor = 1): void {
  const { grid } = field.domain;
  for (const axis of grid.walledAxes.filter((walled) => field.staggering[walled])) {
    for (const face of [0, grid.cells[axis]]) combineLayers(field, axis, face, factor, face, 0, undefined, from);
  }
}

/** Sets the ghosts of a cell field on one side so that the mean of a cell and its ghost has the given, dense values. */
export function mirrorInSide(field: Field, axis: number, side: number, values: Float64Array): void {
  const interior = side * (field.domain.grid.cells[axis] - 1);
  combineLayers(field, axis, interior + 2 * side - 1, MIRROR.value, interior, 2, values);
}

/** Gives each ghost of a field the value of the entry beside it, or its periodic image. */
export function copyIntoGhosts(field: Field): void {
  const { grid } = field.domain;
  for (const axis of grid.walledAxes.filter((walled) => !field.staggering[walled])) {
    combineLayers(field, axis, -1, 1, 0);
    combineLayers(field, axis, grid.cells[axis], 1, grid.cells[axis] - 1);
  }
  wrap([field]);
}

/** A table over the faces of an axis: one value inside, and the given ones on walls. */
export function faceTable(field: Field, axis: number, inside: number, onWalls?: Sides<number>): Float64Array {
  const { grid, workspace } = field.domain;
  const table = workspace.float64(grid.cells[axis] + 2).fill(inside);
  if (onWalls) [table[0], table[grid.cells[axis]]] = onWalls;
  return table;
}

/** The weights of the random flux that balances a quantity's diffusion along an axis. */
export function noiseWeights(field: Field, boundary: Boundary, axis: number): Float64Array {
  const kinds = boundary.kinds[axis];
  return faceTable(field, axis, 1, kinds && [NOISE_WEIGHT[kinds[0]], NOISE_WEIGHT[kinds[1]]]);
}

/** layer `target` = factor · layer `source` of `from` + scale · values */
function combineLayers(
  field: Field,
  axis: number,
  target: number,
  factor: number,
  source: number,
  scale = 0,
  values?: Float64Array,
  from = field,
): void {
  const { grid, kernels } = field.domain;
  const [innerCount, count] = axesAcross(axis).map((across) => field.layout.counts[across]);
  kernels.grid.combineLayers(
    { count, cost: 2 * innerCount },
    {
      mesh: grid.mesh,
      axis,
      innerCount,
      target: field.layer(axis, target),
      factor,
      source: from.layer(axis, source),
      scale,
      values: values ?? 0,
    },
  );
}

// Bases in which the staggered differences are diagonal. Along an axis, slot m of a cell field and slot m of a face
// field are linked by G → −k̃ and D → k̃, with k̃ = (2/Δ) sin(θ/2) and θ the phase that the mode gains in a cell.
import { triple } from "../numerics/block.js";
import { BasisTransform, type Basis } from "../numerics/fft/basis-transform.js";
import { radicesOf } from "../numerics/fft/factors.js";
import type { Sides, WallKind } from "./boundary.js";
import type { Domain } from "./domain.js";
import type { Field } from "./field.js";
import type { Grid, Staggering } from "./grid.js";

/** By axis; undefined where it is periodic. */
export type WallKinds = readonly (Sides<WallKind> | undefined)[];

const CELL_BASES: Record<WallKind, Record<WallKind, Basis>> = {
  gradient: { gradient: "cosine-2", value: "cosine-4" },
  value: { gradient: "sine-4", value: "sine-2" },
};

/** Walls that fix no gradient: the pressure's, and those under which projection and diffusion commute. */
export function freeWalls({ grid }: Domain): WallKinds {
  return triple((axis) => (grid.periodic[axis] ? undefined : (["gradient", "gradient"] as const)));
}

/** A table of k̃ over the slots of each axis. */
export function wavenumberTables(
  { grid, workspace, kernels }: Domain,
  walls: WallKinds,
  staggering?: Staggering,
): Float64Array[] {
  return grid.cells.map((cells, axis) => {
    const fixedValues = staggering?.[axis] ? 0 : (walls[axis]?.filter((kind) => kind === "value").length ?? 0);
    const halfPhase = (slot: number): number =>
      grid.periodic[axis]
        ? (Math.PI * Math.min(slot, cells - slot)) / cells
        : (Math.PI * (slot + fixedValues / 2)) / (2 * cells);
    const wavenumber = (slot: number): number => (2 / grid.spacing[axis]) * kernels.formula.sin(halfPhase(slot));
    return workspace.float64(Array.from({ length: cells }, (_, slot) => wavenumber(slot)));
  });
}

/** About what the tables and scratch of a transform take, as measured. Only on a long line does it rival the fields. */
export function transformBytes({ axes, cells, periodic }: Grid): number {
  const perCell = (axis: number): number => (radicesOf(cells[axis]) ? [265, 160] : [465, 240])[Number(periodic[axis])];
  return axes.reduce((sum, axis) => sum + cells[axis] * perCell(axis), 0);
}

/** Takes fields of one staggering into their modes and back, in place. Without `walls`, only along periodic axes. */
export class ModeTransform {
  /** inverse(forward(f)) = scale · f */
  readonly scale: number = 1;
  private readonly transform: BasisTransform | undefined;
  /** Bytes from entry (0, 0, 0) to the first that is not on a wall. */
  private readonly skipped: number = 0;

  constructor({ grid, workspace, kernels }: Domain, staggering: Staggering, walls?: WallKinds) {
    const bases = triple((axis): Basis => {
      if (axis >= grid.dimension) return "none";
      if (grid.periodic[axis]) return staggering[axis] ? "periodic-faces" : "periodic-cells";
      const kinds = walls?.[axis];
      return !kinds ? "none" : staggering[axis] ? "sine-1" : CELL_BASES[kinds[0]][kinds[1]];
    });
    const onWall = triple((axis) => Number(staggering[axis] && !grid.periodic[axis]));
    const counts = triple((axis) => grid.cells[axis] - onWall[axis]);
    if (counts.includes(0)) return;
    this.transform = new BasisTransform(workspace, kernels.fft, { counts, strides: grid.strides }, bases);
    this.scale = this.transform.scale;
    this.skipped = 8 * onWall.reduce((sum, skip, axis) => sum + skip * grid.strides[axis], 0);
  }

  forward(field: Field): void {
    this.transform?.forward(field.start + this.skipped);
  }

  inverse(field: Field): void {
    this.transform?.inverse(field.start + this.skipped);
  }
}

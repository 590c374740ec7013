// One symmetric V-cycle for −D β G on cells, as a preconditioner. Cells join in pairs, the last of an odd count alone,
// down to a single cell; an axis waits until its cells are about the finest. A coarse face has the mean β of the fine
// ones, transfers are piecewise constant, and two Jacobi sweeps smooth on either side.
import type { Level as LevelRecord } from "../../build/kernels/grid.js";
import { triple } from "../numerics/block.js";
import type { Work } from "../runtime/kernel.js";
import { faceTable, type WallKind } from "./boundary.js";
import type { Domain } from "./domain.js";
import { faceFields, Field } from "./field.js";
import { Grid } from "./grid.js";
import type { WallKinds } from "./modes.js";

/** The reciprocal roots of the Chebyshev polynomial over [0.4, 2], where the short waves' eigenvalues lie. */
const JACOBI_WEIGHTS = [0.566, 1.577];
/** An axis is coarsened if its spacing is within this factor of the finest. */
const ANISOTROPY = 1.5;
/** A wall that fixes the value is half a cell away. */
const WALL_CONDUCTANCE: Record<WallKind, number> = { value: 2, gradient: 0 };

function hierarchy(grid: Grid): Grid[] {
  const open = grid.axes.filter((axis) => grid.cells[axis] > 1);
  if (open.length === 0) return [grid];
  const finest = Math.min(...open.map((axis) => grid.spacing[axis]));
  const joined = grid.axes.map((axis) => (open.includes(axis) && grid.spacing[axis] < ANISOTROPY * finest ? 2 : 1));
  const cells = joined.map((count, axis) => Math.ceil(grid.cells[axis] / count));
  const size = joined.map((count, axis) => cells[axis] * count * grid.spacing[axis]);
  return [grid, ...hierarchy(new Grid({ cells, size, periodic: grid.periodic }))];
}

export function multigridBytes(grid: Grid): number {
  return hierarchy(grid).reduce((bytes, level) => bytes + 8 * (grid.dimension + 4) * level.paddedLength, 0);
}

class Level {
  readonly grid: Grid;
  readonly conductance: Field[];
  readonly record: LevelRecord;
  /** The right-hand side of a coarse level, and two iterates, of which the second ends as its solution. */
  readonly source: Field;
  readonly iterates: Field[];

  constructor(domain: Domain) {
    const { mesh, axes, periodic, dimension } = (this.grid = domain.grid);
    this.conductance = faceFields(domain);
    this.source = new Field(domain);
    this.iterates = [new Field(domain), new Field(domain)];
    this.record = {
      mesh,
      periodic: axes.reduce((bits, axis) => bits + (Number(periodic[axis]) << axis), 0),
      conductance: triple((axis) => this.conductance[Math.min(axis, dimension - 1)].start),
      inverseDiagonal: new Field(domain).start,
    };
  }

  faceRows(axis: number, nanoseconds: number): Work {
    const [nx, ny, nz] = this.grid.cells;
    return { count: (ny + Number(axis === 1)) * (nz + Number(axis === 2)), cost: nanoseconds * nx };
  }

  /** A single periodic cell exchanges nothing with itself. */
  isOpen(axis: number): boolean {
    return this.grid.cells[axis] > 1 || !this.grid.periodic[axis];
  }
}

export class Multigrid {
  private readonly levels: Level[];
  /** From β to the conductance, over the faces of each axis. */
  private readonly factors: Float64Array[];

  constructor(
    private readonly domain: Domain,
    walls: WallKinds,
  ) {
    const { axes, spacing } = domain.grid;
    this.levels = hierarchy(domain.grid).map((grid) => new Level({ ...domain, grid }));
    const [finest] = this.levels;
    this.factors = axes.map((axis) => {
      const inside = Number(finest.isOpen(axis)) / (spacing[axis] * spacing[axis]);
      const [low, high] = walls[axis]?.map((kind) => WALL_CONDUCTANCE[kind]) ?? [1, 1];
      return faceTable(finest.source, axis, inside, [low * inside, high * inside]);
    });
  }

  /** β needs its periodic ghosts. */
  setCoefficient(beta: readonly Field[]): void {
    const kernels = this.domain.kernels.grid;
    this.levels.forEach((level, depth) => {
      const { mesh, axes, cells } = level.grid;
      const fine = depth > 0 ? this.levels[depth - 1] : undefined;
      for (const axis of axes) {
        const result = level.conductance[axis].start;
        if (fine) {
          const factor = !level.isOpen(axis) ? 0 : fine.grid.cells[axis] > cells[axis] ? 0.5 : 1;
          const sums = { axis, result, conductance: fine.conductance[axis].start, factor };
          kernels.coarsenConductances(level.faceRows(axis, 4), { fine: fine.grid.mesh, coarse: mesh, ...sums });
        } else {
          const given = { axis, conductance: result, beta: beta[axis].start, factors: this.factors[axis] };
          kernels.takeConductances(level.faceRows(axis, 0.7), { mesh, ...given });
        }
      }
      kernels.invertDiagonal(level.grid.rows(2), { level: level.record });
    });
  }

  /** result ≈ (−D β G)⁻¹ source. The ghosts of the result are left alone, or set to 0. */
  cycle(result: Field, source: Field, depth = 0): void {
    const kernels = this.domain.kernels.grid;
    const { grid, record: level, iterates } = this.levels[depth];
    const [first, second] = iterates;
    const relax = (target: Field, x: Field | undefined, weight: number): void => {
      const final = depth === 0 && target === result;
      const sweep = { level, result: target.start, x: x?.start ?? 0, b: source.start, weight, final };
      kernels.relax(grid.rows(x ? grid.dimension : 0.7), sweep);
    };
    if (depth === this.levels.length - 1) return relax(result, undefined, 1);
    const next = this.levels[depth + 1];
    const [coarse, correction] = [next.grid.mesh, next.iterates[1]];
    relax(first, undefined, JACOBI_WEIGHTS[0]);
    relax(second, first, JACOBI_WEIGHTS[1]);
    kernels.restrictResidual(
      { ...next.grid.rows((3 * grid.cellCount) / next.grid.cellCount), scratchBytes: 8 * grid.cells[0] + 16 },
      { level, coarse, coarseB: next.source.start, x: second.start, b: source.start },
    );
    this.cycle(correction, next.source, depth + 1);
    kernels.prolong(grid.rows(0.7), { level, coarse, x: second.start, correction: correction.start });
    relax(first, second, JACOBI_WEIGHTS[1]);
    relax(result, first, JACOBI_WEIGHTS[0]);
  }
}

// A mode's step depends on the size of a cell, not on their number. So a few small grids stand in for a large one.
import { widening } from "../../analysis/scheme-error.js";
import { isFluctuation } from "../../analysis/shell-spectrum.js";
import { ModeSet } from "../../analysis/wavevectors.js";
import { AXIS_NAMES, type Grid } from "../../grid/grid.js";
import { triple, type Triple } from "../../numerics/block.js";
import { fileReferences } from "../input-files.js";
import type { BaseScenario } from "../schema/tables.js";

/** The cells along each axis that sample the short waves in every direction, by the number of axes. */
const COARSE_CELLS = [32, 16, 8];

export interface Probe {
  /** To the scenario. */
  changes: object;
  modes: Triple[];
}

export class Probes {
  /** Arrays fix the number of cells, and a formula may read the size of the box. */
  private readonly resizable: boolean;

  constructor(
    scenario: BaseScenario,
    private readonly grid: Grid,
  ) {
    const lengths = grid.axes.filter((axis) => grid.periodic[axis]).map((axis) => `L${AXIS_NAMES[axis]}`);
    const text = JSON.stringify(scenario);
    this.resizable = fileReferences(scenario).length === 0 && !lengths.some((length) => text.includes(length));
  }

  /** The axes along which there are spectra. */
  get axes(): number[] {
    const { grid } = this;
    return grid.axes.filter((axis) => grid.cells[axis] > 1 && isFluctuation(grid, along(axis, 1)));
  }

  /** Waves in every direction, down to the shortest. */
  coarse(): Probe {
    const { grid } = this;
    const few = triple((axis) => Math.min(grid.cells[axis], COARSE_CELLS[grid.dimension - 1]));
    const cells = triple((axis) => (this.resizable && grid.periodic[axis] ? few[axis] : grid.cells[axis]));
    const set = new ModeSet(few);
    const modes = Array.from({ length: set.length }, (_, index) =>
      triple((axis) => Math.trunc((set.modeAt(index)[axis] * cells[axis]) / few[axis])),
    );
    return { changes: this.resized(cells), modes: modes.filter((mode) => isFluctuation(grid, mode)) };
  }

  /** Waves along one axis, from the longest to the shortest. */
  line(axis: number): Probe {
    const half = Math.floor(this.grid.cells[axis] / 2);
    const even = Array.from({ length: 8 }, (_, index) => Math.ceil(((index + 1) * half) / 8));
    const numbers = [...new Set([...widening(half / 8), ...even])].sort((a, b) => a - b);
    return this.holding(numbers.map((m) => along(axis, m)));
  }

  /** Some of the scenario's own modes. */
  holding(modes: Triple[]): Probe {
    const { cells, periodic } = this.grid;
    const idle = (axis: number): boolean => this.resizable && periodic[axis] && modes.every((mode) => mode[axis] === 0);
    return { changes: this.resized(triple((axis) => (idle(axis) ? Math.min(2, cells[axis]) : cells[axis]))), modes };
  }

  private resized(cells: Triple): object {
    const { axes, size, spacing } = this.grid;
    const length = (axis: number): number =>
      cells[axis] === this.grid.cells[axis] ? size[axis] : cells[axis] * spacing[axis];
    return { grid: { cells: axes.map((axis) => cells[axis]), size: axes.map(length) } };
  }
}

export function along(axis: number, m: number): Triple {
  return triple((other) => (other === axis ? m : 0));
}

// The domain: its grid, its walls, and FHDeX's coordinates as formulas.
import { AXIS_NAMES } from "../grid/grid.js";
import type { Table } from "../io/toml.js";
import { SIDE_NAMES } from "../simulation/schema/tables.js";
import { ANY, POSITIVE, WHOLE, wholeFrom, type Inputs } from "./inputs.js";

export const SIDES = ["lo", "hi"] as const;
export type Side = (typeof SIDES)[number];

const PERIODIC = -1;

/** A formula's text, with negative numbers in brackets. */
export function formula(texts: TemplateStringsArray, ...parts: (number | string)[]): string {
  return String.raw(texts, ...parts.map((part) => (typeof part === "number" && part < 0 ? `(${part})` : part)));
}

/** FHDeX is built for 2 or 3 dimensions. A 3D build needs three values in each list, and a 2D one ignores the third. */
export function inferDimension(inputs: Inputs): number {
  const lists = ["n_cells", "prob_hi", "bc_vel_lo", "bc_vel_hi"];
  const short = lists.find((key) => inputs.count(key) === 2);
  const flat = !short && inputs.count("n_cells") > 2 && inputs.numbers("n_cells", 3, WHOLE)[2] === 1;
  if (flat && !inputs.has("cell_depth")) {
    throw inputs.fault(
      "n_cells",
      "that may be 2D with a depth of 1, or 3D and one cell thick, and the noise differs. Choose with --dimension.",
    );
  }
  const [dimension, reason] = short
    ? [2, `${short} has two values`]
    : flat
      ? [2, "there is a cell_depth and one cell along z"]
      : [3, "n_cells has three values"];
  inputs.notes.add(`It is taken as ${dimension}D, since ${reason}; --dimension says otherwise.`);
  return dimension;
}

export class Box {
  /** These three cover all of FHDeX's axes. */
  readonly cells: number[];
  readonly low: number[];
  readonly size: number[];
  /** The scenario's axes. */
  readonly axes: number[];
  readonly walledAxes: number[];

  /** Where `dimension` is below `built`, FHDeX runs independent rows or planes of cells, and the scenario is one of them. */
  constructor(
    protected readonly inputs: Inputs,
    readonly built: number,
    readonly dimension = built,
  ) {
    this.cells = inputs.numbers("n_cells", built, wholeFrom(1));
    this.low = inputs.numbers("prob_lo", built, ANY, 0);
    this.size = inputs.numbers("prob_hi", built, ANY).map((high, axis) => high - this.low[axis]);
    if (!this.size.every((length) => length > 0 && length < Infinity))
      throw inputs.fault("prob_hi", "it must lie above prob_lo along every axis.");
    if (this.low.some((corner) => corner !== 0))
      inputs.notes.add("Positions in the scenario and its results are measured from prob_lo.");
    this.axes = [...this.cells.keys()].slice(0, dimension);
    const walled = [...this.cells.keys()].filter((axis) => {
      const [low, high] = SIDES.map((side) => this.code("vel", axis, side) === PERIODIC);
      if (low !== high)
        throw inputs.fault(
          this.conditionKey("vel", "hi"),
          `${AXIS_NAMES[axis]} must be periodic (-1) on both sides or on neither.`,
        );
      return !low;
    });
    this.walledAxes = walled.filter((axis) => axis < dimension);
    for (const axis of walled.slice(this.walledAxes.length))
      inputs.warn("bc_vel_lo", `the walls across ${AXIS_NAMES[axis]} do nothing in ${dimension}D.`);
  }

  spacing(axis: number): number {
    return this.size[axis] / this.cells[axis];
  }

  get grid(): { cells: number[]; size: number[]; depth?: number } {
    const { dimension, built } = this;
    let depth = built === 2 ? this.inputs.number("cell_depth", POSITIVE, 1) : undefined;
    for (let axis = dimension; axis < built; axis++) depth = (depth ?? 1) * this.spacing(axis);
    return { cells: this.cells.slice(0, dimension), size: this.size.slice(0, dimension), depth };
  }

  protected conditionKey(kind: string, side: Side): string {
    return `bc_${kind}_${side}`;
  }

  /** A side's entry in bc_vel_lo, bc_mass_hi and their kin. */
  code(kind: string, axis: number, side: Side): number {
    return this.inputs.numbers(this.conditionKey(kind, side), this.built, WHOLE)[axis];
  }

  /** What that entry stands for. */
  condition<T>(kind: string, axis: number, side: Side, meanings: Record<number, T>): T {
    const code = this.code(kind, axis, side);
    if (code in meanings) return meanings[code];
    throw this.inputs.fault(
      this.conditionKey(kind, side),
      `for a wall across ${AXIS_NAMES[axis]} the choices are ${Object.keys(meanings).join(", ")}.`,
    );
  }

  /** `[boundaries]`, given the table of each wall. */
  boundaries(wall: (axis: number, side: Side) => Table): Table | undefined {
    const walls = this.walledAxes.flatMap((axis) =>
      SIDES.map((side, index) => [AXIS_NAMES[axis] + SIDE_NAMES[index], wall(axis, side)] as const),
    );
    return walls.length > 0 ? Object.fromEntries(walls) : undefined;
  }

  /** The distance from the low side, plus `shift`. */
  distance(axis: number, shift = 0): string {
    const name = AXIS_NAMES[axis];
    if (axis < this.dimension) return shift === 0 ? name : `(${name} ${shift < 0 ? "-" : "+"} ${Math.abs(shift)})`;
    if (this.cells[axis] === 1) return formula`${this.size[axis] / 2 + shift}`;
    throw this.inputs.fault(
      "prob_type",
      `it varies along ${name}, so the independent ${this.dimension}D systems differ, and fluctus runs only one.`,
    );
  }

  position(axis: number): string {
    return this.distance(axis, this.low[axis]);
  }

  /** FHDeX's initial states take the centre to be at half the size, whatever prob_lo is. */
  fromCentre(axis: number): string {
    if (this.low[axis] !== 0)
      this.inputs.warn(
        "prob_lo",
        "as in FHDeX, the initial state is centred at (prob_hi − prob_lo)/2, off the middle.",
      );
    return this.distance(axis, this.low[axis] - this.size[axis] / 2);
  }
}

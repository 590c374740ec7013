// The functions of L that an integrator needs, as tables of factors on the modes in which L is diagonal.
import { forEachEntry, positionOf } from "../numerics/block.js";
import { filterFactor, over, type Complex, type Elementary } from "../numerics/integrators/filters.js";
import type { Filter, Stage } from "../numerics/integrators/stages.js";
import { Field } from "./field.js";
import { ModeTransform, wavenumberTables, type WallKinds } from "./modes.js";

/** A filter, or the weight a in 1/(I − aΔt L). */
type Kind = Filter | number;

/** Those that some stages use. */
export function functionKinds(stages: readonly Stage[]): Kind[] {
  return [...new Set(stages.flatMap(({ filter, implicit }) => filter ?? (implicit > 0 ? implicit : [])))];
}

/** At z = −LΔt. */
export function factorOf(kind: Kind, z: Complex, functions: Elementary): Complex {
  return typeof kind === "number" ? over([1, 0], [1 + kind * z[0], kind * z[1]]) : filterFactor(kind, z, functions);
}

export abstract class ModeFunctions {
  protected readonly tables = new Map<Kind, Float64Array>();

  /** Overwrites f with the u of (I − implicit · Δt L) u = f, under homogeneous walls. */
  solve(implicit: number, field: Field): void {
    this.apply(implicit, field);
  }

  /** result = input + filter(result − start) */
  filter(filter: Filter, start: Field, input: Field, result: Field): void {
    result.combine(1, result, -1, start);
    this.apply(filter, result);
    result.combine(1, result, 1, input);
  }

  protected abstract multiply(field: Field, table: Float64Array): void;

  private apply(kind: Kind, field: Field): void {
    const table = this.tables.get(kind);
    if (table) this.multiply(field, table);
  }
}

/** For a symmetric L, with any walls. */
export class RealModeFunctions extends ModeFunctions {
  private readonly transform: ModeTransform;

  /** A mode's z is the sum over the axes of `decay`, given its k̃ along each. */
  constructor(
    { domain, staggering }: Field,
    walls: WallKinds,
    decay: (axis: number, wavenumber: number) => number,
    stages: readonly Stage[],
  ) {
    super();
    const { grid, kernels } = domain;
    const decays = wavenumberTables(domain, walls, staggering).map((table, axis) => table.map((k) => decay(axis, k)));
    this.transform = new ModeTransform(domain, staggering, walls);
    for (const kind of functionKinds(stages)) {
      const { data } = new Field(domain, staggering);
      forEachEntry(grid.layout(), grid.origin, (at, dense) => {
        const slots = positionOf(dense, grid.cells);
        const z = grid.axes.reduce((sum, axis) => sum + decays[axis][slots[axis]], 0);
        const onWall = grid.walledAxes.some((axis) => staggering[axis] && slots[axis] === 0);
        data[at] = onWall ? 0 : factorOf(kind, [z, 0], kernels.formula)[0] / this.transform.scale;
      });
      this.tables.set(kind, data);
    }
  }

  protected multiply(field: Field, factors: Float64Array): void {
    this.transform.forward(field);
    field.domain.kernels.algebra.multiply({ count: factors.length / 2, cost: 1.5 }, { values: field.data, factors });
    this.transform.inverse(field);
  }
}

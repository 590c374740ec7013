// What the species meet at the ends of a walled axis: an impermeable wall, or a reservoir of fixed composition.
import type { FaceTable, MixtureKernels } from "../../../build/kernels/mixture.js";
import type { Domain } from "../../grid/domain.js";
import { starts, wrap, type Field } from "../../grid/field.js";
import { axesAcross } from "../../grid/grid.js";
import { Prescribed } from "../../grid/prescribed.js";
import { PrescribedComposition, type GivenComposition } from "./composition.js";
import type { Liquid } from "./liquid.js";

export interface SpeciesSide {
  axis: number;
  side: number;
  /** Absent at an impermeable wall. */
  reservoir?: PrescribedComposition;
}

export class SpeciesSides {
  readonly all: SpeciesSide[];
  private readonly domain: Domain;

  /** `convert` turns a reservoir's mass fractions into the fields' own quantity, if that is another. */
  constructor(
    private readonly kernels: MixtureKernels,
    field: Field,
    liquid: Liquid,
    reservoirAt: (axis: number, side: number) => GivenComposition | undefined,
    convert?: (massFractions: number[]) => number[],
  ) {
    const { grid, workspace } = (this.domain = field.domain);
    this.all = grid.walledAxes.flatMap((axis) =>
      [0, 1].map((side) => {
        const given = reservoirAt(axis, side);
        const reservoir =
          given &&
          new PrescribedComposition(
            given,
            liquid,
            (share) => Prescribed.onWall(field, axis, side, share),
            (visit, length) => {
              for (let at = 0; at < length; at++) visit(at);
            },
            ({ length }) => workspace.float64(length),
            convert,
          );
        reservoir?.setTime(0);
        return { axis, side, reservoir };
      }),
    );
  }

  /** A ghost gets its reservoir's value, or else that of the cell beside it, or its periodic image. */
  fillGhosts(fields: readonly Field[], time: number): void {
    const { grid } = this.domain;
    for (const { axis, side, reservoir } of this.all) {
      const [inner, outer] = axesAcross(axis);
      reservoir?.setTime(time);
      this.kernels.fillSide(
        { count: outer < grid.dimension ? grid.cells[outer] + 2 : 1, cost: 3 * fields.length * grid.cells[inner] },
        { mesh: grid.mesh, axis, side, fields: starts(fields), values: reservoir?.values ?? [] },
      );
    }
    wrap(fields);
  }

  /** Over the faces of an axis: the share of the cell above in a mean, and the factor that makes a difference a gradient. */
  tables(axis: number): { share: FaceTable; conductance: FaceTable } {
    const inside = 1 / this.domain.grid.spacing[axis];
    const [low, high] = this.all
      .filter((side) => side.axis === axis)
      .map(({ reservoir }) => (reservoir ? 2 * inside : 0));
    return {
      share: low === undefined ? { inside: 0.5, low: 0.5, high: 0.5 } : { inside: 0.5, low: 0, high: 1 },
      conductance: { inside, low: low ?? inside, high: high ?? inside },
    };
  }
}

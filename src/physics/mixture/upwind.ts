// The unsplit upwind scheme of Bell, Dawson and Shubin (1988), in the three-dimensional form of Nonaka et al. (2011).
import { FaceConstraint } from "../../../assembly/mixture/sizes.js";
import type { NodeTaps } from "../../../build/kernels/mixture.js";
import type { Domain } from "../../grid/domain.js";
import { Field, starts, wrap } from "../../grid/field.js";
import { staggeredOn, type Grid } from "../../grid/grid.js";
import { triple } from "../../numerics/block.js";
import type { MixtureCells } from "./cells.js";

export interface UpwindSpec {
  limited: boolean;
  /** What face values must satisfy, with z_s for "neutral" or 1/ρ̄_s for "equationOfState". */
  constraint: keyof typeof FaceConstraint;
  constraintWeights?: readonly number[];
}

const evenCount = (species: number): number => species + (species % 2);

/** Fourth order, but the mean of two cells one node from a boundary, and on it the ghost's value. */
function nodeTaps({ grid, workspace }: Domain, axis: number): NodeTaps {
  const cells = grid.cells[axis];
  const taps = Array.from({ length: axis < grid.dimension ? cells + 1 : 1 }, (_, node): [number[], number[]] => {
    const around = [node - 2, node - 1, node, node + 1];
    const pair = [node - 1, node - 1, node, node];
    if (axis >= grid.dimension || (!grid.periodic[axis] && node === 0)) return [pair, [0, 1, 0, 0]];
    if (!grid.periodic[axis] && node === cells) return [pair, [0, 0, 1, 0]];
    if (!grid.periodic[axis] && (node === 1 || node === cells - 1)) return [pair, [0, 0.5, 0.5, 0]];
    return [around.map((cell) => (cell + 2 * cells) % cells), [-1 / 12, 7 / 12, 7 / 12, -1 / 12]];
  });
  return {
    count: taps.length,
    offsets: workspace.int32(taps.flatMap(([indices]) => indices.map((cell) => 8 * cell * grid.strides[axis]))),
    weights: workspace.float64(taps.flatMap(([, weights]) => weights)),
  };
}

export class UpwindFluxes {
  private readonly fluxes: Field[];
  private readonly taps: readonly NodeTaps[];
  private readonly nodes: Field[];
  private readonly profiles: Float64Array;
  private readonly constraintWeights: Float64Array;

  constructor(
    private readonly cells: MixtureCells,
    private readonly spec: UpwindSpec,
  ) {
    const { domain, grid, liquid, count } = cells;
    this.fluxes = grid.axes.flatMap((axis) => liquid.masses.map(() => new Field(domain, staggeredOn(axis))));
    this.taps = triple((axis) => nodeTaps(domain, axis));
    this.nodes = [0, 1, 2].map(() => new Field(domain));
    this.profiles = domain.workspace.float64(2 ** grid.dimension * evenCount(count) * grid.paddedLength);
    this.constraintWeights = domain.workspace.float64(spec.constraintWeights ?? count);
  }

  static fields({ dimension }: Grid, species: number): number {
    return 3 + dimension * species + 2 ** dimension * evenCount(species);
  }

  /** The advective fluxes over an interval, in which the other terms alone would take `fields` to `driven`. */
  evaluate(fields: readonly Field[], driven: readonly Field[], velocity: readonly Field[], interval: number): Field[] {
    const { taps, fluxes, profiles, spec } = this;
    const { grid, kernels, count } = this.cells;
    const { mesh, dimension } = grid;
    const [values, least, greatest] = starts(this.nodes);
    const nodes = { values, least, greatest };
    const maskBytes = 8 * evenCount(count);
    for (const [s, { start: field }] of fields.entries()) {
      kernels.interpolateNodes(
        { count: taps[1].count * taps[2].count, cost: 8 * grid.cells[0], scratchBytes: 24 * (grid.cells[0] + 4) },
        { mesh, taps, field, nodes },
      );
      kernels.fitProfiles(
        { ...grid.rows(2 ** dimension * (spec.limited ? 4 : 2)), scratchBytes: 128 },
        { mesh, field, nodes, limited: spec.limited, profiles: profiles.byteOffset + 8 * s, maskBytes },
      );
    }
    const axes = grid.axes.map((axis) => ({
      periodic: grid.periodic[axis],
      velocity: velocity[axis].start,
      fluxes: starts(fluxes.slice(axis * count, (axis + 1) * count)),
    }));
    kernels.upwindFluxes(
      { ...grid.rows(4 ** dimension * (3 + count)), scratchBytes: 96 + maskBytes },
      {
        mesh,
        upwind: {
          axes,
          fields: starts(fields),
          driven: starts(driven),
          profiles,
          maskBytes,
          interval,
          constraint: FaceConstraint[spec.constraint],
          constraintWeights: this.constraintWeights,
        },
      },
    );
    wrap(fluxes);
    return fluxes;
  }
}

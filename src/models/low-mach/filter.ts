// Smooths the normals of a periodic grid along each axis (Donev et al. 2014, appendix B). A stencil of half-width w has
// the transfer function 1 − sin^2w(kΔ/2), and is applied through it.
import type { LowmachKernels } from "../../../build/kernels/lowmach.js";
import type { Domain } from "../../grid/domain.js";
import { Field, wrap } from "../../grid/field.js";
import { staggeredOn, type Grid } from "../../grid/grid.js";
import { ModeTransform } from "../../grid/modes.js";
import type { NoiseField } from "../../grid/noise.js";
import type { Triple } from "../../numerics/block.js";
import type { Problem } from "./problem.js";

type Filter = Problem["scheme"]["noiseFilter"];

/** The factor on the amplitude of mode m along an axis of n cells. */
function transfer(filter: Filter, m: number, n: number, sin: (angle: number) => number): number {
  if (filter === "none") return 1;
  const share = (2 * Math.min(Math.abs(m), n - Math.abs(m))) / n;
  if (typeof filter === "object") return Number(share <= filter.cutoff);
  const sine = sin((Math.PI * share) / 2);
  const fourth = sine * sine * sine * sine;
  return 1 - (filter === "5-point" ? fourth : fourth * fourth);
}

/** The share of a mode's variance that a filter keeps. */
export function filteredShare(filter: Filter, mode: Triple, { axes, cells }: Grid): number {
  return axes.reduce((share, axis) => share * transfer(filter, mode[axis], cells[axis], Math.sin) ** 2, 1);
}

export class NoiseFilter {
  private readonly transform: ModeTransform;
  private readonly factors: Float64Array[];
  private readonly modes: Field;

  constructor(
    domain: Domain,
    private readonly kernels: LowmachKernels,
    filter: Filter,
  ) {
    const { formula } = domain.kernels;
    this.transform = new ModeTransform(domain, staggeredOn());
    this.modes = new Field(domain);
    this.factors = domain.grid.cells.map((n) =>
      domain.workspace.float64(
        Array.from({ length: n }, (_, m) => transfer(filter, m, n, (angle) => formula.sin(angle))),
      ),
    );
  }

  apply(fields: readonly NoiseField[]): void {
    const { kernels, transform, modes, factors } = this;
    const { grid } = modes.domain;
    const work = { count: grid.paddedLength / 2, cost: 1 };
    for (const { data } of fields) {
      const arrays = { doubles: [modes.data], singles: [data] };
      kernels.widen(work, arrays);
      transform.forward(modes);
      kernels.scaleModes(grid.rows(0.5), { mesh: grid.mesh, modes: modes.start, factors, scale: 1 / transform.scale });
      transform.inverse(modes);
      kernels.narrow(work, arrays);
    }
    if (fields.length > 0) wrap(fields);
  }
}

// The mass flux of a binary mixture with a diffusivity χ(c), discretised as by Donev et al. (2014).
import type { LowmachKernels } from "../../../build/kernels/lowmach.js";
import { faceTable } from "../../grid/boundary.js";
import { Field, starts } from "../../grid/field.js";
import { AXIS_NAMES, staggeredOn, type Grid, type Staggering } from "../../grid/grid.js";
import type { FluxRequest } from "../../physics/mixture/fluxes.js";
import type { SpeciesSides } from "../../physics/mixture/sides.js";
import type { Law } from "./law.js";

export function fickStaggerings({ axes }: Grid): Record<string, Staggering> {
  return Object.fromEntries(axes.map((axis) => [`mass_flux_0_${AXIS_NAMES[axis]}`, staggeredOn(axis)]));
}

export interface FickSpec {
  diffusivity: Law;
  masses: readonly number[];
  noiseFactor: number;
  /** The caller keeps these up to date. */
  massFractions: readonly Field[];
  faceDensity: readonly Field[];
}

export class FickFluxes {
  /** By axis, and then by species. */
  readonly fluxes: Field[];
  private readonly tables: { shares: Float64Array; conductances: Float64Array }[];

  constructor(
    private readonly kernels: LowmachKernels,
    sides: SpeciesSides,
    private readonly spec: FickSpec,
  ) {
    const [field] = spec.massFractions;
    const { axes } = field.domain.grid;
    this.fluxes = axes.flatMap((axis) => [0, 1].map(() => new Field(field.domain, staggeredOn(axis))));
    this.tables = axes.map((axis) => {
      const { share, conductance } = sides.tables(axis);
      const [shares, conductances] = [share, conductance].map(({ inside, low, high }) =>
        faceTable(field, axis, inside, [low, high]),
      );
      return { shares, conductances };
    });
  }

  evaluate(partialDensities: readonly Field[], { time, noise }: FluxRequest): void {
    const { diffusivity, masses, noiseFactor, massFractions, faceDensity } = this.spec;
    const { grid } = massFractions[0].domain;
    const [nx, ny, nz] = grid.cells;
    diffusivity.update(time, massFractions);
    const { value } = diffusivity;
    const [first, second] = noise && noiseFactor > 0 ? noise.terms : [];
    const terms = first ? [first, second ?? { ...first, weight: 0 }] : [];
    for (const axis of grid.axes) {
      this.kernels.fickianFlux(
        { count: (ny + Number(axis === 1)) * (nz + Number(axis === 2)), cost: (first ? 5 : 1.5) * nx },
        {
          mesh: grid.mesh,
          axis,
          terms: {
            fluxes: starts(this.fluxes.slice(2 * axis, 2 * axis + 2)),
            massFraction: massFractions[0].start,
            partialDensity: partialDensities[0].start,
            faceDensity: faceDensity[axis].start,
            diffusivity: typeof value === "number" ? 0 : value.start,
            diffusivityScale: typeof value === "number" ? value : 1,
            masses,
            ...this.tables[axis],
            noise: terms.map(({ normals, weight }) => ({ normals: starts(normals), weight })),
            variance: noise ? (2 * noiseFactor) / (grid.cellVolume * noise.interval) : 0,
          },
        },
      );
    }
  }
}

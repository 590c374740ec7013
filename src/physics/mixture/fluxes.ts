// The flux of each species that the flow does not carry: Maxwell-Stefan diffusion, its noise, and electromigration.
import type { FluxAxis, FluxNoise } from "../../../build/kernels/mixture.js";
import { Field, starts } from "../../grid/field.js";
import { AXIS_NAMES, staggeredOn, type Grid, type Staggering } from "../../grid/grid.js";
import type { NoiseTerm } from "../../grid/runge-kutta.js";
import { MixtureCells } from "./cells.js";
import { ElectricField, type ElectricSpec } from "./electric.js";
import type { SpeciesSides } from "./sides.js";

/** One set of normals for the fluxes: by axis, and then by species. */
export function fluxStaggerings({ axes }: Grid, species: number, suffix = ""): Record<string, Staggering> {
  return Object.fromEntries(
    axes.flatMap((axis) =>
      Array.from({ length: species }, (_, s) => [`mass_flux_${s}_${AXIS_NAMES[axis]}${suffix}`, staggeredOn(axis)]),
    ),
  );
}

export interface FluxRequest {
  time: number;
  /** One or two terms laid out by `fluxStaggerings`, and the time over which their flux is a mean. */
  noise?: { terms: readonly NoiseTerm[]; interval: number };
  /** In an electroneutral liquid, the flux removes any charge in this time. */
  neutralisingTime?: number;
}

export class SpeciesFluxes {
  /** F_s by axis, and then by species. */
  readonly fluxes: Field[];
  /** Present if any species is charged. */
  readonly electric: ElectricField | undefined;
  private readonly axes: Omit<FluxAxis, "fluxes">[];

  /** `noiseFactor` is on the variance. It acts as fewer molecules in a cell would. */
  constructor(
    readonly cells: MixtureCells,
    readonly sides: SpeciesSides,
    private readonly noiseFactor: number,
    electric: ElectricSpec,
  ) {
    const { domain, grid, liquid } = cells;
    this.fluxes = grid.axes.flatMap((axis) => liquid.masses.map(() => new Field(domain, staggeredOn(axis))));
    this.axes = grid.axes.map((axis) => sides.tables(axis));
    this.electric = liquid.charges && new ElectricField(cells, liquid.charges, electric);
  }

  /** The fields that it and its cells allocate. */
  static fields(grid: Grid, species: number, form?: ElectricSpec["form"]): number {
    return MixtureCells.fields(species) + grid.dimension * species + (form ? ElectricField.fields(grid, form) : 0);
  }

  /** Fills the ghosts of the fields, and sets the fluxes and the electric field. */
  evaluate(fields: readonly Field[], request: FluxRequest): void {
    const { cells, fluxes } = this;
    const { grid, count, span: entries } = cells;
    const noise = this.noiseRecord(request);
    const axes = this.axes.map((tables, axis) => ({
      ...tables,
      fluxes: starts(fluxes.slice(axis * count, (axis + 1) * count)),
    }));
    this.sides.fillGhosts(fields, request.time);
    cells.update(fields);
    cells.kernels.diffusiveFluxes(cells.pieces(grid.dimension * count * count * (noise.volume > 0 ? 2 : 0.6)), {
      mesh: grid.mesh,
      composition: cells.record(fields),
      axes,
      noise,
      entries,
    });
    this.electric?.addMigration(fields, axes, request);
  }

  /** Sets the potential alone if it can. An electroneutral one needs the fluxes, which then have no noise. */
  findPotential(fields: readonly Field[], time: number): void {
    if (this.electric?.spec.form === "charged") this.electric.solvePoisson(fields, time);
    else this.evaluate(fields, { time });
  }

  private noiseRecord({ noise }: FluxRequest): FluxNoise {
    if (!noise || this.noiseFactor === 0)
      return { first: [], firstWeight: 0, second: [], secondWeight: 0, volume: 0, interval: 0 };
    const [first, second = { ...first, weight: 0 }] = noise.terms;
    return {
      first: starts(first.normals),
      firstWeight: first.weight,
      second: starts(second.normals),
      secondWeight: second.weight,
      volume: this.cells.grid.cellVolume / this.noiseFactor,
      interval: noise.interval,
    };
  }
}

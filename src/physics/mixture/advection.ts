// Moves the species over one stage: by given fluxes, and with the flow, centred or upwind.
import type { SpeciesTerms } from "../../../build/kernels/mixture.js";
import { faceTable } from "../../grid/boundary.js";
import { starts, type Field } from "../../grid/field.js";
import type { MixtureCells } from "./cells.js";
import { UpwindFluxes, type UpwindSpec } from "./upwind.js";

export interface SpeciesStage {
  /** Distinct from the base and from what is carried. */
  result: readonly Field[];
  /** The composition at the start of the step. The upwind scheme needs its ghosts. */
  base: readonly Field[];
  interval: number;
  /** As `SpeciesFluxes` gives them. */
  fluxes: readonly Field[];
  /** With its ghosts; absent without flow. */
  velocity?: readonly Field[];
  /** What the centred scheme carries, with its ghosts. */
  carried: readonly Field[];
  /** Adds any further change to the result, before the upwind scheme takes it as a source. */
  addSources?(result: readonly Field[]): void;
}

export class SpeciesAdvection {
  private readonly upwind: UpwindFluxes | undefined;
  private readonly shares: Float64Array[];

  /** `imposedGradients` are by axis and then by species, and add −v·∇w̄. */
  constructor(
    private readonly cells: MixtureCells,
    field: Field,
    upwind?: UpwindSpec,
    private readonly imposedGradients: readonly number[] = [],
  ) {
    const { grid } = cells;
    this.upwind = upwind && new UpwindFluxes(cells, upwind);
    this.shares = grid.axes.map((axis) => faceTable(field, axis, 0.5, grid.periodic[axis] ? undefined : [0, 1]));
  }

  /** result = base − τ ∇·(F + ρ_s v) + sources, in the fields' own quantity. */
  advance(stage: SpeciesStage): void {
    const { result, base, interval, velocity } = stage;
    const { upwind } = this;
    this.apply(result, base, interval, {
      fluxes: starts(stage.fluxes),
      fluxFactor: 1 / this.cells.densityScale,
      ...(velocity && { velocity: starts(velocity), imposedGradients: this.imposedGradients }),
      ...(velocity && !upwind && { carried: starts(stage.carried) }),
    });
    stage.addSources?.(result);
    if (!upwind || !velocity) return;
    this.apply(result, result, interval, { fluxes: starts(upwind.evaluate(base, result, velocity, interval)) });
  }

  private apply(
    result: readonly Field[],
    base: readonly Field[],
    interval: number,
    terms: Partial<SpeciesTerms>,
  ): void {
    const { grid, kernels, count } = this.cells;
    kernels.advanceSpecies(grid.rows(count * grid.dimension * (terms.carried ? 1.5 : 0.5)), {
      mesh: grid.mesh,
      terms: {
        result: starts(result),
        base: starts(base),
        fluxes: [],
        fluxFactor: 1,
        carried: [],
        velocity: [],
        shares: this.shares,
        imposedGradients: [],
        interval,
        ...terms,
      },
    });
  }
}

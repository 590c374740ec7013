import { Draw } from "../../../assembly/lattice/codes.js";
import type { Variates } from "../../../build/kernels/lattice.js";
import type { Domain } from "../../grid/domain.js";
import { PaddedArray, starts } from "../../grid/field.js";
import { staggeredOn } from "../../grid/grid.js";
import { NoiseSet, type NoiseValues } from "../../grid/noise.js";
import { fixedWords } from "../../numerics/random/field-noise.js";

/** The streams below it serve the steps. */
export const FIRST_INITIAL_STREAM = 8;

/** A variate for each mode that is not conserved. The collision draws its own, so only supplied ones take memory. */
export class ModeNoise extends NoiseSet {
  constructor(
    private readonly home: Domain,
    velocities: number,
    private readonly drawnAs: Draw,
  ) {
    super(home);
    for (let mode = 1 + home.grid.dimension; mode < velocities; mode++)
      this.fields[`mode_${mode}`] = new PaddedArray(home, staggeredOn(), new Float32Array(0));
  }

  override supply(values: NoiseValues): void {
    const { workspace, grid } = this.home;
    for (const field of Object.values(this.fields))
      if (field.data.length === 0) field.data = workspace.float32(grid.paddedLength);
    super.supply(values);
  }

  /** For the collision. */
  get variates(): Variates {
    const { label, drawnAs } = this;
    const { offset, cells } = this.home.grid;
    const fields = Object.values(this.fields);
    const common = { count: fields.length, firstRow: offset[1] + cells[1] * offset[2], stepHigh: 0 };
    if (drawnAs === Draw.None) return { ...common, draw: Draw.None, streams: [], supplied: [] };
    if (!label) return { ...common, draw: Draw.Supplied, streams: [], supplied: starts(fields) };
    const streams = fixedWords({ ...label, stream: 0 }, drawnAs === Draw.Bounded ? 1 : Math.ceil(fields.length / 4));
    return { ...common, draw: drawnAs, streams, supplied: [], stepHigh: Math.floor(label.step / 2 ** 32) };
  }
}

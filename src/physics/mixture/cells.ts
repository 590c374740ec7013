// A mixture on a grid, as the kernels take it.
import { PIECE_LENGTH, SCRATCH_LISTS, SCRATCH_SINGLES } from "../../../assembly/mixture/sizes.js";
import type { Composition, MixtureKernels, Species } from "../../../build/kernels/mixture.js";
import type { Domain } from "../../grid/domain.js";
import { Field, starts } from "../../grid/field.js";
import { staggeredOn, type Grid } from "../../grid/grid.js";
import type { Matrix } from "../../numerics/dense.js";
import type { Work } from "../../runtime/kernel.js";
import { frictionShift, type Liquid } from "./liquid.js";

export class MixtureCells {
  /** The entries from (0, 0, 0) to the high faces, an even number. */
  readonly span: number;
  private readonly species: Species;
  /** x_s, then ρWχ row by row. */
  private readonly coefficients: Float64Array;

  /** The fields that stand for a composition are ρ_s/densityScale: mass fractions, or with 1 partial densities. */
  constructor(
    readonly domain: Domain,
    readonly kernels: MixtureKernels,
    readonly liquid: Liquid,
    readonly densityScale: number,
  ) {
    const { grid, workspace } = domain;
    const { masses, friction, hessian } = liquid;
    const flat = (matrix: Matrix): Float64Array => workspace.float64(matrix.flatMap((row) => [...row]));
    this.span = 2 * grid.pairs(0).count;
    this.species = {
      count: masses.length,
      masses: workspace.float64(masses),
      friction: flat(friction),
      hessian: hessian ? flat(hessian) : 0,
      shift: frictionShift(liquid),
    };
    this.coefficients = workspace.float64(MixtureCells.fields(masses.length) * grid.paddedLength);
  }

  static fields(species: number): number {
    return species * (species + 1);
  }

  get count(): number {
    return this.species.count;
  }

  get grid(): Grid {
    return this.domain.grid;
  }

  record(fields: readonly Field[]): Composition {
    const { species, densityScale, coefficients, grid } = this;
    const pitch = 8 * grid.paddedLength;
    const moleFractions = coefficients.byteOffset + 8 * grid.origin;
    const mobility = moleFractions + species.count * pitch;
    return { species, fields: starts(fields), densityScale, moleFractions, mobility, pitch };
  }

  /** The work of a kernel that takes pieces. */
  pieces(nanoseconds: number, entries = this.span): Required<Work> {
    const n = this.count;
    const rows = (n * (n + 1)) / 2 + SCRATCH_LISTS * n + SCRATCH_SINGLES;
    return {
      count: Math.ceil(entries / PIECE_LENGTH),
      cost: nanoseconds * PIECE_LENGTH,
      scratchBytes: 8 * PIECE_LENGTH * rows,
    };
  }

  /** Finds x and ρWχ in every cell, from fields with their ghosts. */
  update(fields: readonly Field[]): void {
    const { origin, paddedLength: entries } = this.grid;
    const composition = this.record(fields);
    this.kernels.cellCoefficients(this.pieces(this.count ** 3, entries), { composition, before: 8 * origin, entries });
  }

  /** (ρWχ)_ij as the last update left it. */
  mobility(i: number, j: number): Field {
    const { paddedLength } = this.grid;
    const first = (this.count * (i + 1) + j) * paddedLength;
    return new Field(this.domain, staggeredOn(), this.coefficients.subarray(first, first + paddedLength));
  }

  /** result = Σ_s weights[s] fields[s], ghosts included. */
  weightedSum(result: Field, weights: readonly number[], fields: readonly Field[]): void {
    this.kernels.weightedSum(
      { count: result.data.length / 2, cost: fields.length },
      { result: result.data, weights, fields: fields.map(({ data }) => data) },
    );
  }
}

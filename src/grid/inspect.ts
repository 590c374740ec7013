// Questions about whole fields, answered in the same way at any thread count.
import { positionOf, type Triple } from "../numerics/block.js";
import type { Domain } from "./domain.js";
import { starts, type Field } from "./field.js";

const WORD = (1n << 64n) - 1n;

/** Combines hashes in order, as 16 hexadecimal digits. */
export function joinHashes(hashes: readonly bigint[]): string {
  const join = (hash: bigint, next: bigint): bigint => ((hash ^ (hash >> 29n) ^ next) * 0x9e3779b97f4a7c15n) & WORD;
  return hashes.reduce(join, 0xcbf29ce484222325n).toString(16).padStart(16, "0");
}

export class FieldInspector {
  private readonly results: Float64Array;

  constructor(private readonly domain: Domain) {
    const { cells } = domain.grid;
    this.results = domain.workspace.float64(Math.max(2 * cells[1] * cells[2], ...cells) + 1);
  }

  /** NaN if a value is not finite. */
  largestMagnitude(field: Field): number {
    const { grid, kernels } = this.domain;
    const work = grid.rows(0.5);
    kernels.grid.largestMagnitudes(work, { mesh: grid.mesh, field: field.start, results: this.results });
    let largest = 0;
    for (let row = 0; row < work.count; row++) largest = Math.max(largest, this.results[row]);
    return largest;
  }

  /** The least and the greatest value in some fields, high walls left out. */
  range(fields: readonly Field[]): [number, number] {
    const { results } = this;
    const { grid, kernels } = this.domain;
    const work = grid.rows(0.5 * fields.length);
    kernels.grid.rowExtremes(work, { mesh: grid.mesh, fields: starts(fields), results });
    let [least, negated] = [Infinity, Infinity];
    for (let row = 0; row < work.count; row++) {
      if (results[2 * row] < least) least = results[2 * row];
      if (results[2 * row + 1] < negated) negated = results[2 * row + 1];
    }
    return [least, -negated];
  }

  allFinite(fields: readonly Field[]): boolean {
    const { results } = this;
    const { grid, kernels } = this.domain;
    const work = grid.rows(0.5 * fields.length);
    kernels.grid.checkFinite(work, { mesh: grid.mesh, fields: starts(fields), results });
    for (let row = 0; row < work.count; row++) if (results[row] !== 0) return false;
    return true;
  }

  firstNonFinite(field: Field): Triple | undefined {
    if (!Number.isNaN(this.largestMagnitude(field))) return undefined;
    const index = field.read().findIndex((value) => !Number.isFinite(value));
    return positionOf(index, field.layout.counts);
  }

  /** The same in words: "in cell [3, 0]". */
  nonFinitePlace(field: Field): string | undefined {
    const cell = this.firstNonFinite(field);
    return cell && `in cell [${cell.slice(0, this.domain.grid.dimension).join(", ")}]`;
  }

  /** Combines, in order, a hash of each plane across the last axis of each field. */
  hash(fields: readonly Field[]): string {
    const { grid, kernels } = this.domain;
    const last = grid.dimension - 1;
    const hashes = new BigUint64Array(this.results.buffer, this.results.byteOffset, this.results.length);
    const planes = fields.flatMap(({ start, layout }) => {
      const { counts, strides } = layout;
      const [count, rows] = [last > 0 ? counts[0] : 1, last > 1 ? counts[1] : 1];
      kernels.grid.hashPlanes(
        { count: counts[last], cost: 4 * count * rows },
        { field: start, count, rows, rowStride: 8 * strides[1], planeStride: 8 * strides[last], hashes },
      );
      return [...hashes.subarray(0, counts[last])];
    });
    return joinHashes(planes);
  }
}

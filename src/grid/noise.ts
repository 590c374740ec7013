import { fillFieldNoise, type NoiseLabel } from "../numerics/random/field-noise.js";
import { requireArray, requireFinite, requireKeys } from "../runtime/checks.js";
import type { Domain } from "./domain.js";
import { PaddedArray, wrap, type Field } from "./field.js";
import type { Staggering } from "./grid.js";

export type NoiseField = PaddedArray<Float32Array>;

/** Standard normals by name, each dense with x fastest. A name that is left out gets zeros. */
export type NoiseValues = Record<string, ArrayLike<number>>;

/** The standard normals that one step consumes, drawn from the generator or supplied by the caller. */
export class NoiseSet {
  readonly fields: Record<string, NoiseField> = {};
  /** Of the last draw, for noise that is not normal; undefined if the caller supplied the normals. */
  label: Omit<NoiseLabel, "stream"> | undefined;
  private readonly drawn = new Map<number, NoiseField[]>();

  constructor(private readonly domain: Domain) {}

  /**
   * Adds the fields of one source, which take the streams from `firstStream` on.
   * A source without amplitude is not drawn, and costs nothing.
   */
  add(firstStream: number, staggerings: Record<string, Staggering>, amplitude: number): Record<string, NoiseField> {
    const { domain } = this;
    const added: Record<string, NoiseField> = {};
    for (const [name, staggering] of Object.entries(staggerings)) {
      added[name] = new PaddedArray(domain, staggering, domain.workspace.float32(domain.grid.paddedLength));
    }
    Object.assign(this.fields, added);
    if (amplitude > 0) this.drawn.set(firstStream, Object.values(added));
    return added;
  }

  draw(label: Omit<NoiseLabel, "stream">): void {
    this.label = label;
    for (const [stream, fields] of this.drawn) drawNormals(fields, { ...label, stream });
  }

  supply(values: NoiseValues): void {
    requireKeys("noise", values, Object.keys(this.fields));
    for (const [name, normals] of Object.entries(values)) {
      requireArray(`noise.${name}`, normals, this.fields[name].length);
      requireFinite(`noise.${name}`, normals);
    }
    this.label = undefined;
    for (const [name, field] of Object.entries(this.fields)) {
      field.data.fill(0);
      if (!(name in values)) continue;
      field.write(Float64Array.from(values[name]));
      wrap([field]);
    }
  }
}

/** Fills fields, periodic ghosts included, from consecutive streams. A value depends on its global position alone. */
export function drawNormals(fields: readonly NoiseField[], label: NoiseLabel): void {
  const { grid, kernels } = fields[0].domain;
  const blocks = fields.map(({ start, layout }) => ({
    start,
    layout,
    firstRow: grid.offset[1] + layout.counts[1] * grid.offset[2],
  }));
  fillFieldNoise(kernels.random, label, blocks);
  wrap(fields);
}

/** Adds independent normals to a field, with a variance that may depend on the value and its index, and keeps the field's sum. */
export function thermalise(field: Field, label: NoiseLabel, variance: (value: number, at: number) => number): void {
  const { domain, staggering, data } = field;
  const normals = new PaddedArray(domain, staggering, domain.workspace.float32(data.length));
  drawNormals([normals], label);
  let [sum, totalVariance] = [0, 0];
  field.forEachEntry((at) => {
    const own = variance(data[at], at);
    sum += Math.sqrt(own) * normals.data[at];
    totalVariance += own;
  });
  // Conditioning on the sum takes from each entry in proportion to its variance.
  const excess = totalVariance > 0 ? sum / totalVariance : 0;
  field.forEachEntry((at) => {
    const own = variance(data[at], at);
    data[at] += Math.sqrt(own) * normals.data[at] - excess * own;
  });
  domain.workspace.free(normals.data);
}

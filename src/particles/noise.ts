import type { RandomKernels } from "../../build/kernels/random.js";
import type { NoiseSet, NoiseValues } from "../grid/noise.js";
import { denseLayout } from "../numerics/block.js";
import { fillFieldNoise, type NoiseLabel } from "../numerics/random/field-noise.js";
import { requireArray, requireFinite, requireKeys } from "../runtime/checks.js";
import type { Workspace } from "../runtime/workspace.js";

const ROW_LENGTH = 64;
/** A step's further attempts take streams this far apart, so a model's own lie below it. */
const STREAMS_PER_ATTEMPT = 16;
export const MOST_ATTEMPTS = 256;

interface Source {
  stream: number;
  shape: number[];
  /** Whole rows, of which the normals are the start. */
  rows: Float32Array;
  normals: Float32Array;
}

/** The standard normals that one step of particles consumes, together with those of any grid beside them. */
export class ParticleNoise {
  private readonly sources: Record<string, Source> = {};
  /** Of the last draw; undefined if the caller supplied the noise. */
  private label: Omit<NoiseLabel, "stream"> | undefined;

  constructor(
    private readonly workspace: Workspace,
    private readonly kernels: RandomKernels,
    private readonly onGrid?: NoiseSet,
  ) {}

  get fields(): Record<string, { shape: number[] }> {
    return { ...this.sources, ...this.onGrid?.fields };
  }

  /** `width` normals for each particle, in single precision. The stream is below 16, and no other source's. */
  add(name: string, stream: number, count: number, width: number): Float32Array {
    const rows = this.workspace.float32(ROW_LENGTH * Math.ceil((count * width) / ROW_LENGTH));
    this.sources[name] = { stream, shape: [count, width], rows, normals: rows.subarray(0, count * width) };
    return this.sources[name].normals;
  }

  draw(label: Omit<NoiseLabel, "stream">): void {
    this.label = label;
    this.onGrid?.draw(label);
    this.redraw(0);
  }

  /** New normals for the particles, for attempt 1, 2, … at a rejected step. False if they are the caller's, or attempts have run out. */
  redraw(attempt: number): boolean {
    const { label } = this;
    if (!label || attempt >= MOST_ATTEMPTS) return false;
    for (const { stream, rows } of Object.values(this.sources)) {
      const layout = denseLayout([ROW_LENGTH, rows.length / ROW_LENGTH, 1]);
      fillFieldNoise(this.kernels, { ...label, stream: stream + STREAMS_PER_ATTEMPT * attempt }, [
        { start: rows.byteOffset, layout, firstRow: 0 },
      ]);
    }
    return true;
  }

  supply(values: NoiseValues): void {
    requireKeys("noise", values, Object.keys(this.fields));
    const entries = Object.entries(values);
    for (const [name, normals] of entries.filter(([name]) => name in this.sources)) {
      requireArray(`noise.${name}`, normals, this.sources[name].normals.length);
      requireFinite(`noise.${name}`, normals);
    }
    this.onGrid?.supply(Object.fromEntries(entries.filter(([name]) => !(name in this.sources))));
    for (const [name, { normals }] of Object.entries(this.sources)) normals.fill(0).set(values[name] ?? []);
    this.label = undefined;
  }
}

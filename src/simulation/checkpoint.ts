// A checkpoint is an .npz archive:
//
//   manifest            JSON, as bytes
//   pieces/P/FIELD      the planes of a field from piece P's offset on, along the last axis
//   particles/FIELD     a row for each particle
//   tallies             the model's counts of events
//   analysis/NAME       accumulators
//   files/N             the Nth input file, as bytes
import * as z from "zod";
import { Field } from "../grid/field.js";
import { lastFastest, xFastest, xFastestStride, type NdArray } from "../io/array.js";
import { decodeUtf8, encodeUtf8 } from "../io/bytes.js";
import { npzChunks, openNpz, type NpzArchive } from "../io/npz.js";
import { InputError } from "../runtime/errors.js";
import { denseArrays } from "./arrays.js";
import type { InputFiles } from "./input-files.js";
import type { System } from "./system.js";
import { VERSION } from "./version.js";

const FORMAT = 1;
const count = z.int().nonnegative();

const progressSchema = z.object({
  steps: count,
  /** The step and the time at which the step size was last set. */
  clock: z.object({ steps: count, time: z.number() }),
  /** The step from which `analysis.skip` counts. */
  samplingStart: count,
  warnings: z.array(z.string()),
});

/** Where a run stands, apart from its arrays. */
export type RunState = z.output<typeof progressSchema>;

const manifestSchema = progressSchema.extend({
  format: z.literal(FORMAT),
  version: z.string(),
  scenario: z.unknown(),
  samples: count,
  pieces: z.array(z.object({ offset: count })).min(1),
  files: z.array(z.string()),
});

export function checkpointChunks(
  { model, analysis, files }: System,
  scenario: object,
  state: RunState,
): Iterable<Uint8Array> {
  const manifest: z.output<typeof manifestSchema> = {
    format: FORMAT,
    version: VERSION,
    scenario,
    ...state,
    samples: analysis?.samples ?? 0,
    pieces: [{ offset: 0 }],
    files: Object.keys(files),
  };
  function* entries(): Iterable<[string, NdArray | Uint8Array]> {
    yield ["manifest", encodeUtf8(JSON.stringify(manifest))];
    for (const [name, array] of denseArrays(model.state))
      yield [`${model.state[name] instanceof Field ? "pieces/0" : "particles"}/${name}`, array];
    if (model.tallies) yield ["tallies", { data: model.tallies, shape: [model.tallies.length], stride: [1] }];
    for (const [name, data] of Object.entries(analysis?.state ?? {})) {
      yield [`analysis/${name}`, { data, shape: [data.length], stride: [1] }];
    }
    for (const [index, bytes] of Object.values(files).entries()) yield [`files/${index}`, bytes];
  }
  return npzChunks(entries());
}

function damaged(detail: string): InputError {
  return new InputError(`The checkpoint is damaged: ${detail}.`);
}

export class Checkpoint {
  readonly scenario: unknown;
  readonly files: InputFiles;
  readonly state: RunState;
  private readonly archive: NpzArchive;
  private readonly manifest: z.output<typeof manifestSchema>;

  constructor(bytes: Uint8Array) {
    const archive = (this.archive = openNpz(bytes, "The checkpoint"));
    if (!archive.names.includes("manifest"))
      throw new InputError("This archive has no manifest, so it is not a checkpoint.");
    const text = decodeUtf8(archive.bytes("manifest"));
    let content: { format?: unknown; version?: unknown } | null;
    try {
      content = JSON.parse(text) as typeof content;
    } catch {
      throw damaged("its manifest is not JSON");
    }
    if (typeof content?.format === "number" && content.format > FORMAT) {
      throw new InputError(
        `The checkpoint has format ${content.format}, which is newer than fluctus ${VERSION}; upgrade fluctus.`,
      );
    }
    const result = manifestSchema.safeParse(content);
    if (!result.success) throw damaged(`its manifest has a wrong ${result.error.issues[0].path.join(".") || "form"}`);
    this.manifest = result.data;
    this.scenario = result.data.scenario;
    this.state = progressSchema.parse(content);
    this.files = Object.fromEntries(result.data.files.map((name, index) => [name, archive.bytes(`files/${index}`)]));
  }

  /** Puts the stored arrays into a system built from this checkpoint's scenario. */
  restore({ model, analysis }: System): void {
    for (const [name, array] of Object.entries(model.state))
      array.write(array instanceof Field ? this.joinPieces(name, array.shape) : this.particleRows(name, array.shape));
    if (model.tallies) this.restoreSums("tallies", model.tallies);
    if (!analysis) return;
    analysis.samples = this.manifest.samples;
    for (const [name, sums] of Object.entries(analysis.state)) this.restoreSums(`analysis/${name}`, sums);
  }

  private restoreSums(name: string, sums: Float64Array): void {
    const { data } = this.archive.array(name);
    if (data.length !== sums.length) throw damaged(`${name} has ${data.length} entries, not ${sums.length}`);
    sums.set(data);
  }

  private particleRows(name: string, shape: number[]): Float64Array {
    const array = this.archive.array(`particles/${name}`);
    if (array.shape.join() !== shape.join()) throw damaged(`${name} does not fit the particles`);
    if (!array.data.every(Number.isFinite)) throw damaged(`${name} is not finite`);
    return lastFastest(array);
  }

  private joinPieces(name: string, shape: number[]): Float64Array {
    const { pieces } = this.manifest;
    const [plane, planes] = [xFastestStride(shape)[shape.length - 1], shape[shape.length - 1]];
    const parts = pieces.map(({ offset }, piece) => {
      const array = this.archive.array(`pieces/${piece}/${name}`);
      const expected = shape.with(-1, (pieces[piece + 1]?.offset ?? planes) - offset);
      if (array.shape.join() !== expected.join() || pieces[0].offset !== 0)
        throw damaged(`${name} does not fit the grid`);
      if (!array.data.every(Number.isFinite)) throw damaged(`${name} is not finite`);
      return xFastest(array);
    });
    if (parts.length === 1) return parts[0];
    const whole = new Float64Array(plane * planes);
    parts.forEach((part, piece) => whole.set(part, plane * pieces[piece].offset));
    return whole;
  }
}

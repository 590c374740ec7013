// The thermal noise of the grid models. assembly/random/counters.ts draws the layout of the counter.
import { FIELD_KEY_FLAG, PHILOX_SCRATCH_BYTES, QUAD_BITS, STREAM_BITS } from "../../../assembly/random/counters.js";
import type { FixedWords, NoiseBox, RandomKernels } from "../../../build/kernels/random.js";
import { requireInteger } from "../../runtime/checks.js";
import type { BlockLayout } from "../block.js";

export interface NoiseLabel {
  seed: number;
  replica: number;
  step: number;
  stream: number;
}

export interface NoiseBlock {
  /** Byte address of entry (0, 0, 0) of a float32 array. */
  start: number;
  layout: BlockLayout;
  /** Global index of the first row: row = firstRow + j + counts[1] k. */
  firstRow: number;
}

const WORD = 2 ** 32;

/** How many of each the counter tells apart. */
export const NOISE_LIMITS = {
  seeds: 2 ** 53,
  replicas: WORD / 2 ** STREAM_BITS,
  steps: WORD * (WORD / 2 ** QUAD_BITS),
  streams: 2 ** STREAM_BITS,
  rows: WORD,
  rowLength: 4 * 2 ** QUAD_BITS,
} as const;

/** Quads of entries made at a time, few enough to stay in the first-level cache. */
const BATCH_QUADS = 256;
const QUAD_BYTES = 16;
const QUAD_NANOSECONDS = 6;

function describeBox({ start, layout, firstRow }: NoiseBlock, fixed: FixedWords, firstBatch: number): NoiseBox {
  const [countX, countY, countZ] = layout.counts;
  const [, strideY, strideZ] = layout.strides;
  requireInteger("The length of a row of noise", countX, 0, NOISE_LIMITS.rowLength);
  requireInteger("The first row of noise", firstRow, 0, NOISE_LIMITS.rows - countY * countZ);
  const quads = Math.ceil(countX / 4) * countY * countZ;
  const endBatch = firstBatch + Math.ceil(quads / BATCH_QUADS);
  return { start, fixed, countX, countY, strideY, strideZ, firstRow, quads, firstBatch, endBatch };
}

/** The words of Philox's key and counter that a label fixes, for so many consecutive streams. */
export function fixedWords(label: NoiseLabel, streams: number): FixedWords[] {
  const seed = requireInteger("seed", label.seed, 0, NOISE_LIMITS.seeds - 1);
  const replica = requireInteger("replica", label.replica, 0, NOISE_LIMITS.replicas - 1);
  const step = requireInteger("The step of the noise", label.step, 0, NOISE_LIMITS.steps - 1);
  const stream = requireInteger("The stream of the noise", label.stream, 0, NOISE_LIMITS.streams - streams);
  const [key0, key1] = [seed % WORD, Math.floor(seed / WORD) + FIELD_KEY_FLAG];
  const words: FixedWords[] = [];
  for (let offset = 0; offset < streams; offset++)
    words.push({ key0, key1, word0: step % WORD, word2: replica * NOISE_LIMITS.streams + stream + offset });
  return words;
}

/** Poisson variates of the given means, which may be the counts' own array. Each depends on the label and its index. */
export function fillPoissonCounts(
  kernels: RandomKernels,
  label: NoiseLabel,
  counts: number,
  means: number,
  length: number,
): void {
  const [fixed] = fixedWords(label, 1);
  const firstGroup = Math.floor(label.step / WORD) * (WORD / 4);
  kernels.poisson(
    { count: Math.ceil(length / 4), cost: 80, scratchBytes: PHILOX_SCRATCH_BYTES },
    { fill: { fixed, firstGroup, skipped: 0, out: counts, length }, means, mean: 0 },
  );
}

/**
 * Fills the boxes with standard normals, block b from stream `label.stream + b`. An entry depends only on the label,
 * its global row and its place in the row.
 */
export function fillFieldNoise(kernels: RandomKernels, label: NoiseLabel, blocks: readonly NoiseBlock[]): void {
  const words = fixedWords(label, blocks.length);
  const boxes: NoiseBox[] = [];
  for (const [b, block] of blocks.entries()) boxes.push(describeBox(block, words[b], boxes.at(-1)?.endBatch ?? 0));
  const count = boxes.at(-1)?.endBatch ?? 0;
  if (count === 0) return;
  const cost = (QUAD_NANOSECONDS * boxes.reduce((sum, box) => sum + box.quads, 0)) / count;
  kernels.fieldNoise(
    { count, cost, scratchBytes: PHILOX_SCRATCH_BYTES + BATCH_QUADS * QUAD_BYTES },
    { batchQuads: BATCH_QUADS, stepHigh: Math.floor(label.step / WORD), boxes },
  );
}

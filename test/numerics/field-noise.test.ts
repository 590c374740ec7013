import fc from "fast-check";
import { afterAll, expect, test } from "vitest";
import { randomFamily } from "../../build/kernels/random.js";
import { fillFieldNoise, NOISE_LIMITS } from "../../src/numerics/random/field-noise.js";
import { InputError } from "../../src/runtime/errors.js";
import { Workspace } from "../../src/runtime/workspace.js";
import * as oracle from "./random-oracle.js";

const workspaces = [1, 2, 3].map((threads) => Workspace.open({ threads }));
const families = await Promise.all(workspaces.map((workspace) => workspace.load(randomFamily)));
afterAll(() => workspaces.forEach((workspace) => workspace.dispose()));
const [[workspace], [kernels]] = [workspaces, families];
const LABEL = { seed: 20_260_101, replica: 3, step: 77, stream: 5 };

/** The entries of each box, x fastest, after a check that nothing around them was written. */
function noise(label, boxes, threads = 1) {
  const arrays = [];
  const blocks = boxes.map(({ counts, padding = 0, firstRow = 0 }) => {
    const strides = [1, counts[0] + padding, (counts[0] + padding) * counts[1] + padding];
    arrays.push(workspaces[threads - 1].float32(strides[2] * counts[2] + 9).fill(99));
    return { start: arrays.at(-1).byteOffset + 4, layout: { counts, strides }, firstRow };
  });
  fillFieldNoise(families[threads - 1], label, blocks);
  return blocks.map(({ layout: { counts, strides } }, b) => {
    const values = new Float32Array(counts[0] * counts[1] * counts[2]);
    for (let row = 0; row < counts[1] * counts[2]; row++) {
      const start = 1 + (row % counts[1]) * strides[1] + Math.floor(row / counts[1]) * strides[2];
      values.set(arrays[b].subarray(start, start + counts[0]), row * counts[0]);
      arrays[b].fill(99, start, start + counts[0]);
    }
    expect(arrays[b].every((value) => value === 99)).toBe(true);
    workspaces[threads - 1].free(arrays[b]);
    return values;
  });
}

/** The kernel's transform of pairs of words, a multiple of 8 of them. */
function transform(count, pair) {
  const words = workspace.int32(2 * count);
  for (let n = 0; n < count; n++) [words[2 * n - (n % 4)], words[2 * n - (n % 4) + 4]] = pair(n);
  kernels.transformWords(words, count / 2);
  return new Float32Array(words.buffer, words.byteOffset, 2 * count);
}

test.each(oracle.KNOWN_ANSWERS)(
  "the oracle and every SIMD lane give Philox's known answer %#",
  ({ counter, key, result }) => {
    expect(oracle.philox(counter, key)).toEqual(result);
    for (let lane = 0; lane < 4; lane++) {
      const words = workspace.int32(Array.from({ length: 16 }, (_, n) => n + 1));
      [words[lane], words[4 + lane]] = [counter[1], counter[3]];
      kernels.rawWords(words, workspace.int32(128), {
        key0: key[0],
        key1: key[1],
        word0: counter[0],
        word2: counter[2],
      });
      expect([0, 4, 8, 12].map((word) => words[word + lane] >>> 0)).toEqual(result);
    }
  },
);

test("every entry is the oracle's for its label, row and place", () => {
  const below = (limit) => fc.bigInt(0n, BigInt(limit) - 1n).map(Number);
  const { seeds, replicas, steps, streams, rows } = NOISE_LIMITS;
  const labels = fc.record({
    seed: below(seeds),
    replica: below(replicas),
    step: below(steps),
    stream: below(streams - 2),
  });
  const counts = fc.tuple(fc.oneof(fc.nat(21), fc.constantFrom(30, 64, 65, 128, 1031)), fc.nat(5), fc.nat(4));
  const boxes = fc.array(fc.record({ counts, padding: fc.nat(5), firstRow: below(rows - 19) }), { maxLength: 3 });
  fc.assert(
    fc.property(labels, boxes, (label, boxes) =>
      noise(label, boxes).every((values, b) => {
        const [{ counts, firstRow }, stream] = [boxes[b], label.stream + b];
        return values.every((value, n) => {
          const exact = oracle.fieldNormal({ ...label, stream }, firstRow + Math.floor(n / counts[0]), n % counts[0]);
          // A few roundings of r ≤ 6.7, and the rounding of u by 2⁻²⁵, which moves r by 2⁻²⁵/r.
          return Math.abs(value - exact) < 2e-6 + 2 ** -24 / Math.abs(exact);
        });
      }),
    ),
    { numRuns: 60 },
  );
});

test("the bits do not depend on threads, strides, the slab or the length of the rows", () => {
  const boxes = Array.from({ length: 40 }, (_, b) => ({ counts: [[64, 65, 6, 30, 3][b % 5], 17 + (b % 2), 11] }));
  const whole = noise(LABEL, boxes);
  for (const threads of [2, 3]) {
    const padded = noise(
      LABEL,
      boxes.map((box) => ({ ...box, padding: threads })),
      threads,
    );
    expect(padded.every((values, b) => oracle.sameBits(values, whole[b]))).toBe(true);
  }
  const [slab] = noise({ ...LABEL, stream: LABEL.stream + 1 }, [{ counts: [62, 18, 4], firstRow: 18 * 7 }]);
  expect(slab).toEqual(whole[1].subarray(65 * 18 * 7).filter((_, n) => n % 65 < 62));
});

test("the noise is normal, and independent across neighbours and across every part of the label", () => {
  expect.hasAssertions();
  oracle.expectStandardNormal(noise(LABEL, [{ counts: [128, 128, 256] }], 2)[0]);
  const box = [{ counts: [65, 64, 64] }];
  const [values] = noise(LABEL, box);
  for (const lag of [1, 2, 3, 4, 16, 65, 65 * 64]) oracle.expectIndependent(values, values.subarray(lag));
  const changes = [
    ["seed", 1],
    ["seed", 2 ** 32],
    ["step", 1],
    ["step", 2 ** 32],
    ["replica", 1],
    ["stream", 1],
  ];
  for (const [key, by] of changes)
    oracle.expectIndependent(values, noise({ ...LABEL, [key]: LABEL[key] + by }, box)[0]);
});

test("the transform's variance is within 2e-7 of the exact transform's, for either member of a pair", () => {
  const count = 2 ** 19;
  // A lattice that covers both words evenly.
  const pair = (n) => [Math.imul(n, 0x9e3779b9), n * 2 ** 13 + 4321];
  const values = transform(count, pair);
  const excess = [0, 0];
  for (let n = 0; n < count; n++) {
    const at = 16 * (n >> 3) + 4 * (n % 4) + ((n >> 1) & 2);
    oracle.singleNormals(...pair(n)).forEach((exact, m) => (excess[m] += (values[at + m] ** 2 - exact ** 2) / count));
  }
  expect(Math.max(...excess.map(Math.abs))).toBeLessThan(2e-7);
});

test("extreme words give finite values, the largest being √(64 ln 2)", () => {
  const extremes = [0, 1, 0x7fffffff, 0x80000000, 0xfffffffe, 0xffffffff, 0xffffff80, 2];
  const values = transform(64, (n) => [extremes[n % 8], extremes[n >> 3]]);
  expect(Math.max(...values)).toBeCloseTo(Math.sqrt(64 * Math.LN2), 5);
  expect(Math.min(...values)).toBeCloseTo(-Math.sqrt(64 * Math.LN2), 5);
});

test("labels that the counter cannot tell apart are refused", () => {
  const box = { counts: [4, 2, 1] };
  for (const change of [
    { seed: 2 ** 53 },
    { seed: -1 },
    { step: 2 ** 40 },
    { step: 0.5 },
    { replica: 2 ** 20 },
    { stream: 4095 },
  ]) {
    expect(() => noise({ ...LABEL, ...change }, [box, box])).toThrow(InputError);
  }
  expect(() => noise(LABEL, [{ ...box, firstRow: 2 ** 32 - 1 }])).toThrow(/first row/);
  const layout = { counts: [2 ** 26 + 1, 1, 1], strides: [1, 0, 0] };
  expect(() => fillFieldNoise(kernels, LABEL, [{ start: 0, layout, firstRow: 0 }])).toThrow(/length of a row/);
});

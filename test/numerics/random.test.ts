import fc from "fast-check";
import { afterAll, describe, expect, test } from "vitest";
import { createRandom, InputError } from "../../src/numerics/random/index.js";
import { createRuntime } from "../../src/runtime/index.js";
import * as oracle from "./random-oracle.js";

const runtimes = await Promise.all([1, 2, 3].map((threads) => createRuntime({ threads })));
afterAll(() => runtimes.forEach((runtime) => runtime.dispose()));
const [runtime] = runtimes;
const create = (spec = { seed: 1 }) => createRandom(spec, { runtime });
const upTo = (most) => fc.bigInt(0n, BigInt(most)).map(Number);

const meanAt = (position) => [0, 0.3, 7, 12.5, 4e9][position % 5];
const FILLS = {
  uniform: (random, out) => random.uniform(out),
  normal: (random, out) => random.normal(out),
  poisson: (random, out) =>
    random.poisson(
      out,
      Array.from(out, (_, i) => meanAt(random.position + i)),
    ),
};

test("the first uniform variates of seed 0 are Philox's first known answer", async () => {
  const expected = [0xe169c58d6627e, 0x9b00dbd8bc57a].map((bits) => (bits + 0.5) / 2 ** 52);
  expect((await create({ seed: 0 })).uniform([0, 0])).toEqual(expected);
});

test("uniform and normal variates are the oracle's at any seed, stream and position", async () => {
  const specs = fc.record({ seed: upTo(2 ** 53 - 1), stream: upTo(2 ** 32 - 1) });
  const starts = fc.oneof(upTo(2 ** 53 - 100), fc.constantFrom(2 ** 33 - 21, 2 ** 53 - 100));
  await fc.assert(
    fc.asyncProperty(specs, starts, async (spec, start) => {
      const random = await create(spec);
      random.seek(start);
      expect(random.uniform(Array(37))).toEqual(Array.from({ length: 37 }, (_, i) => oracle.uniform(spec, start + i)));
      const errors = random
        .normal(Array(63))
        .map((value, i) => Math.abs(value / oracle.normal(spec, start + 37 + i) - 1));
      expect(Math.max(...errors)).toBeLessThan(4 * Number.EPSILON);
      expect(random.position).toBe(start + 100);
      random.dispose();
    }),
  );
});

describe.each(Object.entries(FILLS))("%s", (_, fill) => {
  test("fills of any lengths join up, and write nothing outside their arrays", async () => {
    const random = await create();
    const whole = fill(random, new Float64Array(500));
    const array = runtime.allocate(44);
    fc.assert(
      fc.property(fc.nat(100), fc.array(fc.nat(40), { maxLength: 10 }), (start, lengths) => {
        random.seek(start);
        for (const length of lengths) {
          const expected = whole.subarray(random.position, random.position + length);
          fill(random, array.fill(-7).subarray(1, 1 + length));
          expect([...array]).toEqual([-7, ...expected, ...Array(43 - length).fill(-7)]);
        }
      }),
    );
  });

  test("the bits are the same on 1, 2 and 3 threads, in place and by copy", async () => {
    const length = 70_001;
    const expected = fill(await create(), Array(length));
    for (const runtime of runtimes) {
      for (const out of [runtime.allocate(length), new Float64Array(length)]) {
        expect(fill(await createRandom({ seed: 1 }, { runtime }), out)).toBe(out);
        expect(oracle.sameBits(out, expected)).toBe(true);
      }
    }
  });
});

test("uniform variates fill the unit square evenly, in their high and low bits", async () => {
  const values = (await create()).uniform(new Float64Array(1e6));
  expect(values.every((u) => u > 0 && u < 1)).toBe(true);
  const cells = Array.from(
    { length: 5e5 },
    (_, i) => 32 * Math.floor(32 * values[2 * i]) + Math.floor(32 * values[2 * i + 1]),
  );
  oracle.expectHistogram(cells, (cell) => cell, Array(1024).fill(1 / 1024));
  oracle.expectHistogram(values, (u) => Math.floor(u * 2 ** 52) % 1024, Array(1024).fill(1 / 1024));
});

test("normal variates are normal, and independent of neighbours, other streams, seeds and distributions", async () => {
  const random = await create();
  const values = random.normal(new Float64Array(3e6));
  oracle.expectStandardNormal(values);
  const count = 3e5;
  for (const lag of [1, 2, 8]) oracle.expectIndependent(values, values.subarray(lag, count));
  for (const spec of [{ seed: 1, stream: 1 }, { seed: 2 }, { seed: 1 + 2 ** 32 }]) {
    oracle.expectIndependent(values, (await create(spec)).normal(new Float64Array(count)));
  }
  random.seek(0);
  const uniforms = random.uniform(new Float64Array(count));
  oracle.expectMean(count, (i) => (uniforms[i] - 0.5) * (values[i ^ 1] ** 2 - 1), 0, 2 / 12);
  random.seek(0);
  expect(random.normal(new Float32Array(9))).toEqual(Float32Array.from(values.subarray(0, 9)));
});

test("means may be the output itself, or any array of numbers", async () => {
  const means = Int32Array.from({ length: 40_000 }, (_, i) => i % 50);
  const expected = (await create()).poisson(new Float64Array(40_000), means);
  for (const array of [runtime.allocate(40_000), new Float64Array(40_000)]) {
    array.set(means);
    expect(oracle.sameBits((await create()).poisson(array, array), expected)).toBe(true);
  }
});

test("bad arguments are refused, and neither move the position nor touch the output", async () => {
  const random = await create();
  const [out, freed] = [runtime.allocate(4), runtime.allocate(4)];
  runtime.free(freed);
  const cases = [
    [() => random.uniform(new Int32Array(4)), /Int32Array; it must be a Float64Array/],
    [() => random.uniform(new Float32Array(4)), /rounding/],
    [() => random.normal(4), /out is 4/],
    [() => random.normal(Object.freeze([0])), /frozen/],
    [() => random.normal(freed), /out has been freed/],
    [() => random.poisson(out, freed), /means has been freed/],
    [() => random.poisson(out), /means is undefined/],
    [() => random.poisson(out, null), /means is null/],
    [() => random.poisson(out, [1, 2]), /means has 2 entries; it must have 4/],
    [() => random.poisson(out, [1, 2, 3, -1]), /means\[3\] is -1; a mean must be a number from 0 to 1e\+15/],
    [() => random.poisson(out, [1, NaN, 3, 4]), /means\[1\] is NaN/],
    [() => random.poisson(out, [1, "2", 3, 4]), /means\[1\] is "2"/],
    [() => random.poisson(out, Infinity), /means is Infinity/],
    [() => random.poisson(out, 2e15), /from 0 to/],
    [() => random.poisson(out.subarray(1), out.subarray(0, 3)), /overlap/],
    ...[-1, 0.5, 2 ** 53, 1n].map((position) => [() => random.seek(position), /position is/]),
  ];
  for (const [call, message] of cases) {
    expect(call).toThrow(InputError);
    expect(call).toThrow(message);
  }
  expect([random.position, ...out]).toEqual([0, 0, 0, 0, 0]);
  random.seek(2 ** 53 - 1);
  expect(() => random.uniform([0, 0])).toThrow(/end/);
  for (const spec of [null, {}, { seed: -1 }, { seed: 0.5 }, { seed: 1, stream: 2 ** 32 }, { seed: 1, strem: 1 }]) {
    await expect(create(spec)).rejects.toThrow(InputError);
  }
});

test("dispose gives the memory back and ends all use", async () => {
  const random = await create();
  random.normal(runtime.allocate(1));
  const before = runtime.bytesInUse;
  random.normal(new Float64Array(1e6));
  expect(runtime.bytesInUse - before).toBeLessThan(3e5);
  random.dispose();
  expect(runtime.bytesInUse).toBe(before);
  for (const call of [() => random.normal([0]), () => random.seek(0)]) expect(call).toThrow(/disposed/);
});

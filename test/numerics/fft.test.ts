import fc from "fast-check";
import { afterAll, describe, expect, it } from "vitest";
import { fftFamily } from "../../build/kernels/fft.js";
import { createFft, InputError, RunError } from "../../src/numerics/fft/index.js";
import { Planner } from "../../src/numerics/fft/planner.js";
import { createRuntime } from "../../src/runtime/index.js";
import { Workspace } from "../../src/runtime/workspace.js";
import {
  asComplex,
  basisSlot,
  directBases,
  directComplex,
  directReal,
  fourierMode,
  noise,
  relativeError,
  TOLERANCE,
} from "./fft-oracle.js";

const runtimes = await Promise.all([1, 2, 3].map((threads) => createRuntime({ threads })));
const [runtime] = runtimes;
afterAll(() => runtimes.forEach((each) => each.dispose()));

async function withFft(spec, use, on = runtime) {
  const fft = await createFft(spec, { runtime: on });
  try {
    return use(fft);
  } finally {
    fft.dispose();
  }
}

function direct({ shape, kind, type = 2 }, signal) {
  const counts = shape.toReversed();
  if (kind === "complex") return directComplex(signal, counts);
  return kind === "real"
    ? directReal(signal, counts)
    : directBases(
        signal,
        counts,
        shape.map(() => `${kind}-${type}`),
      );
}

const expectDirect = (spec) =>
  withFft(spec, (fft) => {
    const signal = noise(fft.signalLength);
    const spectrum = fft.forward(signal);
    expect(relativeError(spectrum, direct(spec, signal)), JSON.stringify(spec)).toBeLessThan(TOLERANCE);
    expect(relativeError(fft.inverse(spectrum), signal), JSON.stringify(spec)).toBeLessThan(TOLERANCE);
  });

function allocated(values) {
  const array = runtime.allocate(values.length);
  array.set(values);
  return array;
}

const sameBits = (a, b) => Buffer.from(a.slice().buffer).equals(Buffer.from(b.slice().buffer));

const kinds = [
  { kind: "complex" },
  { kind: "real" },
  ...["cosine", "sine"].flatMap((kind) => [1, 2, 3, 4].map((type) => ({ kind, type }))),
];
const anySpec = fc
  .tuple(
    fc.constantFrom(...kinds),
    fc.array(fc.integer({ min: 1, max: 14 }), { minLength: 1, maxLength: 3 }),
    fc.integer({ min: 1, max: 3 }),
  )
  .map(([kind, shape, batch]) => ({ ...kind, shape, batch }))
  .filter(({ kind, type, shape }) => !(kind === "cosine" && type === 1 && shape.includes(1)));

describe("values", () => {
  it("matches transforms worked out by hand", async () => {
    await withFft({ shape: [4], kind: "real" }, (fft) =>
      expect(relativeError(fft.forward([1, 2, 3, 4]), [10, 0, -2, 2, -2, 0])).toBe(0),
    );
    await withFft({ shape: [2, 2], kind: "real" }, (fft) =>
      expect(relativeError(fft.forward([1, 2, 4, 8]), [15, 0, -5, 0, -9, 0, 3, 0])).toBe(0),
    );
    await withFft({ shape: [2], kind: "cosine" }, (fft) =>
      expect(relativeError(fft.forward([3, 1]), [8, Math.sqrt(8)])).toBeLessThan(TOLERANCE),
    );
  });

  it.each(["complex", "real"])(
    "equals the direct sum for every %s length to 150, and for longer mixtures",
    async (kind) => {
      const lengths = [
        ...Array.from({ length: 150 }, (_, i) => i + 1),
        169,
        243,
        256,
        343,
        360,
        509,
        625,
        720,
        1001,
        1024,
      ];
      for (const n of lengths) await expectDirect({ shape: [n], kind });
    },
  );

  it("equals the direct sum for any kind, shape and batch", async () => {
    await fc.assert(fc.asyncProperty(anySpec, expectDirect), { numRuns: 300 });
  });

  it.each(kinds)("equals the direct sum for %j with convolutions, several tiles and aligned strides", async (kind) => {
    await expectDirect({ ...kind, shape: [67, 71] });
    await expectDirect({ ...kind, shape: [9, 2, 50] });
    await expectDirect({ ...kind, shape: [64, 4, 16] });
  });

  // Lines too long for a tile: a power of two, odd and smooth, prime; and one across a short axis.
  it.each(kinds)("equals direct sums at sampled modes of long lines of %j", async ({ kind, type }) => {
    for (const n of [65536, 16875, 17011]) {
      await withFft({ shape: [n], kind, type, batch: 2 }, (fft) => {
        const signal = noise(fft.signalLength);
        const spectrum = fft.forward(signal);
        const [line, modes] = [signal.subarray(signal.length / 2), spectrum.subarray(spectrum.length / 2)];
        const samples = [0, 1, 2, 777, 4099, n >> 1, ...(kind === "real" ? [] : [n - 2, n - 1])];
        const complex = kind === "real" ? asComplex(line) : line;
        const expected = samples.flatMap((m) =>
          type ? basisSlot(line, `${kind}-${type}`, m) : fourierMode(complex, m),
        );
        const actual = samples.flatMap((m) => (type ? modes[m] : [modes[2 * m], modes[2 * m + 1]]));
        // The rounding error of a direct sum grows as √n.
        expect(relativeError(actual, expected)).toBeLessThan(Number.EPSILON * Math.sqrt(n));
        expect(relativeError(fft.inverse(spectrum), signal)).toBeLessThan(TOLERANCE);
      });
    }
  });

  it.each([{ kind: "complex" }, { kind: "cosine" }, { kind: "sine", type: 4 }])(
    "commutes with transposition when an axis of %j is long",
    async (kind) => {
      const [n, width] = [20000, kind.kind === "complex" ? 2 : 1];
      const transposed = (values) =>
        values.map(
          (_, i) => values[width * (3 * (Math.floor(i / width) % n) + Math.floor(i / width / n)) + (i % width)],
        );
      const signal = noise(3 * n * width);
      const tall = await withFft({ ...kind, shape: [n, 3] }, (fft) => fft.forward(signal));
      const wide = await withFft({ ...kind, shape: [3, n] }, (fft) => fft.forward(transposed(signal)));
      expect(relativeError(wide, transposed(tall))).toBeLessThan(TOLERANCE);
    },
  );

  it("inverts any half spectrum as the real part of its Hermitian extension", async () => {
    for (const [rows, n] of [
      [1, 2],
      [1, 8],
      [1, 9],
      [5, 6],
      [4, 7],
      [3, 1],
    ]) {
      await withFft({ shape: [rows, n], kind: "real" }, (fft) => {
        const spectrum = noise(fft.spectrumLength);
        const half = Math.floor(n / 2) + 1;
        const doubled = Float64Array.from({ length: 2 * rows * n }, (_, i) => {
          const [row, k] = [Math.floor(i / 2 / n), Math.floor(i / 2) % n];
          return k < half ? spectrum[2 * (row * half + k) + (i % 2)] * ((2 * k) % n === 0 ? 1 : 2) : 0;
        });
        const expected = directComplex(doubled, [n, rows], 1)
          .filter((_, i) => i % 2 === 0)
          .map((value) => value / (rows * n));
        expect(relativeError(fft.inverse(spectrum), expected)).toBeLessThan(TOLERANCE);
      });
    }
  });

  it("takes its roots of unity to an ulp", async () => {
    const workspace = Workspace.open({ runtime });
    const planner = new Planner(workspace, await workspace.load(fftFamily));
    // Taylor series of exp(ix) in fixed point.
    const one = 10n ** 40n;
    const pi = 31415926535897932384626433832795028841972n;
    for (const order of [7, 360, 1000003, 2 ** 27 - 39]) {
      const powers = Array.from(noise(200), (value) => Math.floor(Math.abs(value) * order)).concat(
        1,
        order >> 2,
        order >> 1,
      );
      const roots = planner.roots(powers.length, order, (k) => powers[k]);
      for (const [k, power] of powers.entries()) {
        const parts = [0n, 0n];
        const x = (2n * pi * BigInt(power)) / BigInt(order);
        for (let j = 0, term = one; term > 0n; term = (term * x) / one / BigInt(++j))
          parts[j % 2] += j % 4 < 2 ? term : -term;
        for (const [i, part] of parts.entries()) {
          const exact = Number(`${part}e-40`);
          expect(Math.abs(roots[2 * k + i] - exact)).toBeLessThanOrEqual(Number.EPSILON * Math.abs(exact) + 1e-35);
        }
      }
    }
    workspace.dispose();
  });
});

describe("bits", () => {
  it.each([
    { kind: "real", shape: [48, 60, 35] },
    { kind: "real", shape: [2 ** 18] },
    { kind: "complex", shape: [211, 130] },
    { kind: "complex", shape: [40009] },
    { kind: "cosine", shape: [45], batch: 2001 },
    { kind: "sine", type: 4, shape: [21, 33, 27], batch: 3 },
  ])("are the same on 1, 2 and 3 threads for %j", async (spec) => {
    const both = (fft) => [fft.forward(noise(fft.signalLength)), fft.inverse(noise(fft.spectrumLength))];
    const expected = await withFft(spec, both);
    for (const other of runtimes.slice(1)) {
      (await withFft(spec, both, other)).forEach((result, i) => expect(sameBits(result, expected[i])).toBe(true));
    }
  });

  it("of a signal do not depend on the rest of its batch", async () => {
    const property = fc.asyncProperty(anySpec, async (spec) => {
      const [signal, alone] = await withFft({ ...spec, batch: 1 }, (fft) => [
        noise(fft.signalLength),
        fft.forward(noise(fft.signalLength)),
      ]);
      const loud = signal.map((value) => 1e30 * value);
      const among = await withFft({ ...spec, batch: 3 }, (fft) => fft.forward([...loud, ...signal, ...loud]));
      expect(sameBits(among.subarray(alone.length, 2 * alone.length), alone)).toBe(true);
    });
    await fc.assert(property);
  });
});

describe("arrays", () => {
  it("gives the same result from any array into any array, and leaves the input alone", async () => {
    const property = fc.asyncProperty(anySpec, fc.constantFrom("forward", "inverse"), (spec, direction) =>
      withFft(spec, (fft) => {
        const values = noise(direction === "forward" ? fft.signalLength : fft.spectrumLength);
        const expected = fft[direction](values);
        for (const input of [values.slice(), allocated(values), Array.from(values)]) {
          for (const output of [
            allocated(expected).fill(7),
            new Float64Array(expected.length),
            new Array(expected.length),
          ]) {
            expect(fft[direction](input, output)).toBe(output);
            expect(sameBits(Float64Array.from(output), expected)).toBe(true);
          }
          expect(sameBits(Float64Array.from(input), values)).toBe(true);
        }
        for (const shift of [0, 1]) {
          const room = runtime.allocate(values.length + expected.length);
          room.set(values);
          const output = fft[direction](room.subarray(0, values.length), room.subarray(shift, shift + expected.length));
          expect(sameBits(output, expected)).toBe(true);
        }
      }),
    );
    await fc.assert(property, { numRuns: 200 });
  });

  it("returns results that later calls and disposal leave alone", async () => {
    const fft = await createFft({ shape: [2], kind: "complex" }, { threads: 1 });
    const first = fft.forward(Int16Array.of(1, 2, 3, 5));
    fft.forward([0, 0, 0, 0]);
    fft.dispose();
    expect([...first]).toEqual([4, 7, -2, -3]);
  });

  it("gives all its memory back", async () => {
    const use = () =>
      withFft({ shape: [3, 17011], kind: "real" }, (fft) => fft.inverse(fft.forward(noise(fft.signalLength))));
    await use();
    const before = runtime.bytesInUse;
    await use();
    expect(runtime.bytesInUse).toBe(before);
  });
});

describe("bad input", () => {
  it.each([
    [undefined, /spec is undefined/],
    [{ shape: 8, kind: "real" }, /shape is 8; it must be an array of 1, 2 or 3/],
    [{ shape: [], kind: "real" }, /shape is \[\]/],
    [{ shape: [2, 2, 2, 2], kind: "real" }, /1, 2 or 3 lengths/],
    [{ shape: [4, 0], kind: "real" }, /shape\[1\] is 0/],
    [{ shape: [2.5], kind: "real" }, /shape\[0\] is 2.5/],
    [{ shape: [2 ** 24 + 1], kind: "real" }, /from 1 to 16777216/],
    [{ shape: [1024, 1024, 1024], kind: "real" }, /the limit is 134217728/],
    [{ shape: [8] }, /kind is undefined/],
    [{ shape: [8], kind: "reel" }, /Did you mean "real"/],
    [{ shape: [8], kind: "real", bach: 2 }, /Did you mean "batch"/],
    [{ shape: [8], kind: "real", batch: 0 }, /batch is 0/],
    [{ shape: [8], kind: "real", type: 2 }, /only cosine and sine/],
    [{ shape: [8], kind: "sine", type: 5 }, /type is 5/],
    [{ shape: [8, 1], kind: "cosine", type: 1 }, /at least 2 entries/],
  ])("refuses the spec %j", async (spec, message) => {
    await expect(createFft(spec)).rejects.toThrow(InputError);
    await expect(createFft(spec)).rejects.toThrow(message);
  });

  it("refuses wrong arrays", () =>
    withFft({ shape: [4], kind: "real" }, (fft) => {
      expect(() => fft.forward([1, 2, 3])).toThrow("signal has 3 entries; it must have 4.");
      expect(() => fft.inverse([1, 2, 3, 4])).toThrow("spectrum has 4 entries; it must have 6.");
      expect(() => fft.forward("1234")).toThrow(/must be an array/);
      expect(() => fft.forward([1, null, 3, 4])).toThrow(/signal\[1\] is null/);
      expect(() => fft.forward(new BigInt64Array(4))).toThrow(InputError);
      expect(() => fft.forward([1, 2, 3, 4], new Float64Array(4))).toThrow("output has 4 entries; it must have 6.");
      expect(() => fft.forward([1, 2, 3, 4], new Int32Array(6))).toThrow(/Int32Array; it must be a Float64Array/);
      expect(() => fft.forward([1, 2, 3, 4], Object.freeze(new Array(6)))).toThrow(/output is frozen/);
      const freed = runtime.allocate(4);
      runtime.free(freed);
      expect(() => fft.forward(freed)).toThrow(/signal has been freed/);
    }));

  it("names a number that is not finite wherever it is, and keeps the input", async () => {
    const anyFault = fc.constantFrom(NaN, Infinity, -Infinity);
    const property = fc.asyncProperty(
      anySpec,
      fc.constantFrom("forward", "inverse"),
      anyFault,
      fc.nat(),
      (spec, direction, fault, place) =>
        withFft(spec, (fft) => {
          const values = noise(direction === "forward" ? fft.signalLength : fft.spectrumLength);
          values[place % values.length] = fault;
          const message = `[${place % values.length}] is ${fault}`;
          const shared = allocated(values);
          expect(() => fft[direction](values)).toThrow(message);
          expect(() => fft[direction](shared, spec.kind === "real" ? undefined : shared)).toThrow(message);
          expect(sameBits(shared, values)).toBe(true);
        }),
    );
    await fc.assert(property, { numRuns: 1000 });
  });

  it("reports overflow", () =>
    withFft({ shape: [4], kind: "real" }, (fft) =>
      expect(() => fft.forward([1e308, 1e308, 1e308, 1e308])).toThrow(RunError),
    ));

  it("refuses work after disposal", async () => {
    const fft = await withFft({ shape: [2], kind: "real" }, (fft) => fft);
    expect(() => fft.forward([1, 2])).toThrow(/This FFT has been disposed/);
  });
});

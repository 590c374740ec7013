import fc from "fast-check";
import { expect, test } from "vitest";
import { createBvp, createChebyshev, InputError } from "../../src/numerics/chebyshev/index.js";
import { largestDifference, sharedRuntime } from "../support/runtime.js";

const { runtime } = await sharedRuntime();
const interval = [-0.7, 2.3];
const scaled = (z) => Math.max(-1, Math.min(1, (z - 0.8) / 1.5));
const sumOf = (terms, z) => terms.reduce((sum, term, n) => sum + term * Math.cos(n * Math.acos(scaled(z))), 0);

test("transforms, evaluation and quadrature agree with the definitions", async () => {
  const series = fc.integer({ min: 2, max: 70 }).chain((points) => {
    const terms = fc.array(fc.integer({ min: -99, max: 99 }), { minLength: points, maxLength: points });
    return fc.array(terms, { minLength: 1, maxLength: 4 });
  });
  const property = fc.asyncProperty(series, async (all) => {
    const chebyshev = await createChebyshev({ points: all[0].length, interval, batch: all.length }, { runtime });
    const at = (places) => all.flatMap((terms) => Array.from(places, (z) => sumOf(terms, z)));
    const [values, places] = [at(chebyshev.nodes), [-0.7, 0.123, 2.2]];
    expect(largestDifference(chebyshev.inverse(all.flat()), values)).toBeLessThan(1e-9);
    expect(largestDifference(chebyshev.forward(values), all.flat())).toBeLessThan(1e-10);
    expect(largestDifference(chebyshev.evaluate(all.flat(), places), at(places))).toBeLessThan(1e-9);
    const integrals = all.map((terms) =>
      terms.reduce((sum, term, n) => sum + (n % 2 ? 0 : (3 * term) / (1 - n * n)), 0),
    );
    expect(largestDifference(chebyshev.integrate(values), integrals)).toBeLessThan(1e-10);
    chebyshev.dispose();
  });
  await fc.assert(property, { numRuns: 40, seed: 1 });
});

test("a smooth function is differentiated to round-off", async () => {
  const chebyshev = await createChebyshev({ points: 36, interval }, { runtime });
  const { nodes } = chebyshev;
  const slopes = chebyshev.inverse(chebyshev.differentiate(chebyshev.forward(nodes.map((z) => Math.sin(3 * z)))));
  expect(
    largestDifference(
      slopes,
      nodes.map((z) => 3 * Math.cos(3 * z)),
    ),
  ).toBeLessThan(1e-11);
  expect([nodes[0], nodes[35]]).toEqual([2.3, -0.7]);
  chebyshev.dispose();
});

const [y, slope] = [(z) => Math.exp(0.6 * z) + Math.sin(3 * z), (z) => 0.6 * Math.exp(0.6 * z) + 3 * Math.cos(3 * z)];
const curvature = (z) => 0.36 * Math.exp(0.6 * z) - 9 * Math.sin(3 * z);

function givenAt(end, z, outward, k) {
  const named = { open: k > 0 ? [outward * k, 1] : [1, 0], dirichlet: [1, 0], neumann: [0, 1] };
  const [value, gradient] = named[end] ?? [end.value, end.slope];
  return value * y(z) + gradient * slope(z);
}

test.each([
  ["open", "open", 40],
  ["dirichlet", "neumann", 41],
  ["neumann", "open", 38],
  [{ value: 1.3, slope: -0.4 }, { value: 0.2, slope: 2.1 }, 257],
])("a known solution is recovered between the ends %j and %j", async (low, high, points) => {
  const wavenumbers = [0, 0.03, 1.7, 45, 900];
  const bvp = await createBvp({ points, interval, wavenumbers, low, high }, { runtime });
  const each = (f) => wavenumbers.flatMap((k) => Array.from(bvp.nodes, (z) => f(z, k)));
  const { values, slopes } = bvp.solve({
    source: each((z, k) => curvature(z) - k * k * y(z)),
    low: wavenumbers.map((k) => givenAt(low, -0.7, -1, k)),
    high: wavenumbers.map((k) => givenAt(high, 2.3, 1, k)),
  });
  expect(largestDifference(values, each(y))).toBeLessThan(1e-11);
  expect(largestDifference(slopes, each(slope))).toBeLessThan(1e-9);
  bvp.dispose();
});

test("a batch has the same bits on any number of threads", async () => {
  const wavenumbers = Array.from({ length: 501 }, (_, i) => 0.1 * i);
  const source = Array.from({ length: 501 * 33 }, (_, i) => Math.sin(i));
  const results = [];
  for (const threads of [1, 3]) {
    const bvp = await createBvp({ points: 33, wavenumbers }, { threads });
    results.push(bvp.solve({ source, low: 0.3 }));
    bvp.dispose();
  }
  expect(results[1]).toEqual(results[0]);
});

test("bad input is refused", async () => {
  const refused = async (pending, message) => {
    await expect(pending).rejects.toThrow(message);
    await expect(pending).rejects.toThrow(InputError);
  };
  const bvpWith = (change) => createBvp({ points: 8, wavenumbers: [1, 0], ...change }, { runtime });
  await refused(bvpWith({ points: 3 }), /points is 3/);
  await refused(bvpWith({ interval: [2, 1] }), /\[low, high\]/);
  await refused(bvpWith({ wavenumbers: [-1] }), /wavenumbers\[0\] is -1/);
  await refused(bvpWith({ low: "neumann", high: "neumann" }), /wavenumbers\[1\] is 0/);
  await refused(bvpWith({ low: { value: 1, slope: 1 } }), /need not be unique/);
  await refused(bvpWith({ high: "opne" }), /Did you mean "open"/);
  const [bvp, chebyshev] = [await bvpWith({}), await createChebyshev({ points: 2 }, { runtime })];
  expect(() => bvp.solve({ source: [1] })).toThrow(/must have 16/);
  expect(() => bvp.solve({ source: Array(16).fill(0), low: NaN })).toThrow(/low\[0\] is NaN/);
  expect(() => chebyshev.evaluate([1, 2], [1.5])).toThrow(/places\[0\] is 1.5/);
  expect(() => chebyshev.inverse([1e308, 1e308])).toThrow(/overflowed/);
  for (const object of [bvp, chebyshev]) object.dispose();
  expect(() => chebyshev.forward([1, 2])).toThrow(/disposed/);
});

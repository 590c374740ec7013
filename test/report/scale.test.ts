import fc from "fast-check";
import { expect, test } from "vitest";
import { linearScale, logarithmicScale, rangeOf } from "../../src/report/scale.js";

const labels = (scale) =>
  scale
    .ticks(5)
    .map(({ label }) => label)
    .join(" ");

test("ticks are round", () => {
  expect(labels(linearScale({ low: -0.23, high: 0.61 }))).toBe("-0.2 0 0.2 0.4 0.6");
  expect(labels(linearScale({ low: 0, high: 2.2e-25 }))).toBe("0 5e-26 1e-25 1.5e-25 2e-25");
  expect(labels(linearScale({ low: 299.9998, high: 300.0002 }))).toBe("299.9998 299.9999 300.0000 300.0001 300.0002");
  expect(labels(logarithmicScale({ low: 1e-25, high: 1e23 }))).toBe("1e-20 1e-10 1e0 1e10 1e20");
  expect(labels(logarithmicScale({ low: 0.9, high: 22 }))).toBe("1 2 5 10 20");
});

test("any range has a few distinct ticks, each where its label says", () => {
  const end = fc.double({ noNaN: true, noDefaultInfinity: true });
  const close = fc.tuple(end, fc.nat(16)).map(([value, digits]) => [value, value * (1 - 10 ** -digits)]);
  fc.assert(
    fc.property(fc.oneof(fc.tuple(end, end), close), fc.integer({ min: 1, max: 6 }), (ends, count) => {
      const sizes = rangeOf(ends.map((value) => Math.abs(value) || 1));
      for (const scale of [linearScale(rangeOf(ends), 0.05), logarithmicScale(sizes, 0.05)]) {
        const ticks = scale.ticks(count);
        expect(ticks.length).toBeGreaterThanOrEqual(2);
        expect(ticks.length).toBeLessThanOrEqual(12);
        expect(ticks.map(({ label }) => Number(label))).toEqual(ticks.map(({ value }) => value));
        expect(new Set(ticks.map(({ value }) => scale.fraction(value))).size).toBe(ticks.length);
      }
    }),
    { numRuns: 2000 },
  );
});

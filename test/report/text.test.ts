import fc from "fast-check";
import { expect, test } from "vitest";
import { formatMeasurement, formatNumber } from "../../src/report/numbers.js";
import { formatSummary } from "../../src/report/text.js";
import { spectrum, SUMMARY } from "./samples.js";

test.each([
  [1.23456, 0.00213, "1.2346 ± 0.0021"],
  [4.1419e-21, 1.3e-23, "(4.142 ± 0.013)e-21"],
  [0.5, 0.0996, "0.50 ± 0.10"],
  [-1e-7, 0.02, "0.000 ± 0.020"],
  [12346, 678, "(1.235 ± 0.068)e4"],
  [0, 3e-9, "(0.0 ± 3.0)e-9"],
  [43.2, 1.23e-16, "43.2 ± 1.2e-16"],
  [43.2, 0, "43.2 ± 0"],
  [6.02e23, null, "6.02e23"],
])("%s with error %s is %s", (value, error, text) => {
  expect(formatMeasurement(value, error)).toBe(text);
});

test("rounding moves neither a value nor its error by more than a twentieth of the error", () => {
  const inputs = [
    fc.double({ min: -10, max: 10, noNaN: true }),
    fc.integer({ min: -25, max: 23 }),
    fc.integer({ min: -700, max: 300 }),
  ];
  fc.assert(
    fc.property(...inputs, (digits, power, hundredths) => {
      const [value, error] = [digits * 10 ** power, 10 ** (power + hundredths / 100)];
      const [, mean, spread, exponent = ""] = /^\(?(\S+) ± ([\d.]+)\)?(e.+)?$/.exec(formatMeasurement(value, error));
      expect(Math.abs(Number(mean + exponent) - value)).toBeLessThanOrEqual(0.0503 * error);
      expect(Math.abs(Number(spread + exponent) - error)).toBeLessThanOrEqual(0.05 * error);
    }),
    { numRuns: 2000 },
  );
});

test("numbers keep their zeros before the point and lose those after it", () => {
  const values = [0, 1200, 0.00125, 1e-10, 1.5e20, 999999.9, Number.MAX_VALUE, null];
  expect(values.map((value) => formatNumber(value)).join(" ")).toBe("0 1200 0.00125 1e-10 1.5e20 1e6 1.7977e308 -");
});

test("a summary is a head, the scalars and the curves", () => {
  const variance = { kind: "scalar", title: "Variance", value: 0.97, error: 0.012, theory: 1 };
  expect(formatSummary({ ...SUMMARY, samples: 40, observables: { variance, spectrum: spectrum(2) } })).toBe(
    `diffusion: 5000 steps to time 12.5, 40 samples
231 µs a step on 1 thread, state hash 9f3a

  quantity   measured        theory   deviation
  Variance   0.970 ± 0.012   1        -2.5 σ

Spectrum
  wavenumber   measured              theory    ratio
  1            (3.300 ± 0.060)e-21   3e-21     1.100 ± 0.020
  2            (8.25 ± 0.15)e-22     7.5e-22   1.100 ± 0.020
`,
  );
});

function shownPoints(curve) {
  return [...formatSummary({ ...SUMMARY, observables: { curve } }).matchAll(/^ {2}(\d+) /gm)].map(([, point]) =>
    Number(point),
  );
}

test("a long curve is thinned evenly on its own scale", () => {
  expect(shownPoints(spectrum(2048))).toEqual(Array.from({ length: 12 }, (_, row) => 2 ** row));
  expect(shownPoints({ ...spectrum(111), scale: "linear" })).toEqual(
    Array.from({ length: 12 }, (_, row) => 1 + 10 * row),
  );
  fc.assert(
    fc.property(fc.integer({ min: 12, max: 60 }), fc.constantFrom("linear", "logarithmic"), (length, scale) => {
      const points = shownPoints({ ...spectrum(length), scale });
      expect([points[0], points.at(-1), new Set(points).size]).toEqual([1, length, 12]);
    }),
  );
});

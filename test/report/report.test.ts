import fc from "fast-check";
import { expect, test } from "vitest";
import { renderReport, sliceForPicture } from "../../src/report/report.js";
import { formatSummary } from "../../src/report/text.js";
import { testWithPython } from "../support/python.js";
import { spectrum, SUMMARY } from "./samples.js";

const render = (summary, rest = {}) =>
  renderReport({ summary: { ...SUMMARY, ...summary }, scenarioText: "seed = 1", pictures: [], ...rest });
const headings = (html) => [...html.matchAll(/<h2>(.*?)<\/h2>/g)].map(([, heading]) => heading);

function reportWith(text) {
  const field = { data: Float64Array.of(1, 2), shape: [2, 1], stride: [1, 2] };
  const observables = {
    a: { kind: "scalar", title: text, value: 1, error: null },
    b: { ...spectrum(3, text), axis: text },
  };
  return render(
    { model: text, version: text, stateHash: text, warnings: [text], diagnostics: { [text]: 1 }, observables },
    {
      scenarioText: text,
      pictures: [{ ...sliceForPicture(text, field, [1, 1]), axes: [text, text] }],
      series: { columns: ["step", text, text], rows: [[0, 0, 1]] },
    },
  );
}

test("sections come in order, and only with something in them", () => {
  expect(headings(reportWith("a"))).toEqual([
    "1 warning",
    "Fields",
    "Measurements",
    "Time series",
    "Diagnostics",
    "Parameters",
  ]);
  expect(headings(render({}, { series: { columns: ["step", "time", "mass"], rows: [] } }))).toEqual(["Parameters"]);
});

testWithPython("html", "users' text stays text, and nothing is fetched or run", (python) => {
  const text = `"'></title></pre></svg><script src="x">&amp;`;
  const script = `
from html.parser import HTMLParser
class Reader(HTMLParser):
    def handle_starttag(self, tag, attributes): output[-1]["tags"].append([tag] + [name for name, _ in attributes])
    def handle_data(self, data): output[-1]["texts"].append(data)
output = []
for page in input:
    output.append({"tags": [], "texts": []})
    Reader().feed(page)`;
  const [awkward, plain] = python(script, [reportWith(text), reportWith("a")]);
  expect(awkward.tags).toEqual(plain.tags);
  expect(awkward.texts).toContain(text);
  expect(reportWith("a")).not.toMatch(/<script|<link|url\(|@import|src=|href="(?!data:)/);
});

test("diagnostics are named in words", () => {
  const html = render({
    diagnostics: { moleculesPerCell: 1, viscousCfl: 2, cellReynoldsNumber: 3, acousticCFLNumber: 4 },
  });
  for (const name of ["Molecules per cell", "Viscous CFL", "Cell Reynolds number", "Acoustic CFL number"]) {
    expect(html).toContain(`<dt>${name}</dt>`);
  }
});

test("a point is drawn at the ticks that bear its values", () => {
  const curve = {
    ...spectrum(3),
    points: [1, 10, 1000],
    value: [1e-20, 1e-22, 1e-24],
    error: [0, 0, 0],
    theory: undefined,
  };
  const html = render({ observables: { curve } });
  const x = /d="M([\d.]+) [\d.]+v4"\/><text[^>]*>10</.exec(html)[1];
  const y = /d="M[\d.]+ ([\d.]+)h-4"\/>\s*<text[^>]*>1e-22</.exec(html)[1];
  expect(html).toContain(`M${x} ${y}h0`);
});

test("what a plot leaves out is owned up to, and a disagreement is never left out", () => {
  const curve = { ...spectrum(4), value: [-1, 0, 2, 90], error: [0.1, 0.1, 5, 5], theory: [1, 1, 1, 1] };
  const html = render({ observables: { curve } });
  expect(html).toContain("2 points at or below zero");
  expect(html).toContain("No ratio is drawn at 1 point ");
});

test("any numbers give a page whose coordinates are finite", () => {
  const number = fc.oneof(fc.double(), fc.constantFrom(0, 1, NaN, Infinity));
  const row = fc.tuple(number, number, fc.option(number.map(Math.abs)), number);
  fc.assert(
    fc.property(
      fc.array(row, { minLength: 1, maxLength: 16 }),
      fc.constantFrom("linear", "logarithmic"),
      (rows, scale) => {
        const [points, value, error, theory] = [0, 1, 2, 3].map((column) => rows.map((cells) => cells[column]));
        const observables = {
          curve: { ...spectrum(0), scale, points, value, error, theory },
          empty: spectrum(0),
          scalar: { kind: "scalar", title: "s", value: value[0], error: error[0], theory: theory[0] },
        };
        const data = Float64Array.from(value);
        const pictures = [[data.length], [1, data.length]].map((shape) =>
          sliceForPicture("f", { data, shape }, [3e-9, 2e-9]),
        );
        const series = { columns: ["step", "time", "a"], rows: rows.map(([time, entry]) => [0, time, entry]) };
        const drawings = render({ observables }, { pictures, series }).match(/<svg.*?<\/svg>/gs);
        expect(drawings).toHaveLength(5);
        expect(drawings.join("").replace(/base64,[^"]*/g, "")).not.toMatch(/NaN|Infinity|undefined/);
        expect(formatSummary({ ...SUMMARY, observables })).not.toContain("undefined");
      },
    ),
    { numRuns: 300 },
  );
});

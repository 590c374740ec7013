import fc from "fast-check";
import { expect, test } from "vitest";
import {
  formatScenario,
  MAX_SCENARIO_BYTES,
  MAX_SCENARIO_DEPTH,
  parseScenario,
  parseSettingValue,
} from "../../src/io/settings.js";
import { InputError } from "../../src/runtime/errors.js";
import { testWithPython } from "../support/python.js";
import { damaged, resultOrRefusal } from "./helpers.js";

const TOML = `model = "incompressible"

[grid]
cells = [96, 40]
size = [12.5, 4e-9]

[boundaries]
y = { velocity = "no-slip" }

[[species]]
density = 6.02e23
velocity = ["0.1 * y", 0]
`;
const SCENARIO = {
  model: "incompressible",
  grid: { cells: [96, 40], size: [12.5, 4e-9] },
  boundaries: { y: { velocity: "no-slip" } },
  species: [{ density: 6.02e23, velocity: ["0.1 * y", 0] }],
};

function anyScenario(number) {
  const text = fc.oneof(
    fc.string({ unit: "binary" }),
    fc.string({ unit: "binary-ascii" }),
    fc.constant("1.d-9 “0,5” #"),
  );
  const key = text.filter((name) => name !== "__proto__");
  const { table } = fc.letrec((tie) => ({
    value: fc.oneof({ maxDepth: 3 }, number, fc.maxSafeInteger(), text, fc.boolean(), tie("list"), tie("table")),
    list: fc.oneof(fc.array(tie("value"), { maxLength: 5 }), fc.array(tie("table"), { maxLength: 2 })),
    table: fc.dictionary(key, tie("value"), { maxKeys: 3, noNullPrototype: true }),
  }));
  return table;
}

test("TOML and JSON give the same plain objects, by name or by content", () => {
  for (const [text, name] of [
    [TOML, "a.toml"],
    [JSON.stringify(SCENARIO, null, 2), "A.JSON"],
  ]) {
    expect(parseScenario(text)).toStrictEqual(SCENARIO);
    expect(parseScenario(`\ufeff${text.replaceAll("\n", "\r\n").replaceAll(" = ", "\u00a0=\u202f")}`)).toStrictEqual(
      SCENARIO,
    );
    expect(parseScenario(Buffer.from(text, "utf16le"), name)).toStrictEqual(SCENARIO);
  }
});

test.each([
  ["1.d-9", 1e-9],
  ["2.5D+03", 2500],
  ["1.", 1],
  ["-.5", -0.5],
  ["+1.e3", 1000],
  ["−3e−2", -0.03],
  ["602000000000000000000000", 6.02e23],
  ["[96,40]", [96, 40]],
  [
    "[[1,2], [.5,4]]",
    [
      [1, 2],
      [0.5, 4],
    ],
  ],
  ["[1,2,3,\n4,5,6]", [1, 2, 3, 4, 5, 6]],
  ["[1.5,2, 3]", [1.5, 2, 3]],
  ['"1.d-9 − .5"', "1.d-9 − .5"],
])("%s reads rightly in both syntaxes", (spelling, value) => {
  expect(parseScenario(`a = ${spelling} # “1,5”`)).toEqual({ a: value });
  expect(parseScenario(`{ "a": ${spelling} }`)).toEqual({ a: value });
});

test("keys that look like numbers are left alone", () => {
  expect(parseScenario("[1d3]\n1.5 = { 2d0 = 2d0, 3d0 = [1.] }\n2.e1 = 1")).toEqual({
    "1d3": { 1: { 5: { "2d0": 2, "3d0": [1] } }, 2: { e1: 1 } },
  });
});

test.each([
  ["a = 0,9", "decimal comma"],
  ["a = [12,5, 4,5]", "decimal comma"],
  ["a = [12,5; 4,5]", "decimal comma"],
  ['a = ["x", 0,5]', "decimal comma"],
  ["a = { b = 0,5 }", "decimal comma"],
  ["a = 5,000", "5000 for 5,000"],
  ["a = “si”", "curly"],
  ['a = "si”', "curly"],
  ['a = "si', "closing quote"],
  ["a = si", "text in quotes"],
  ["a = 3nm", "without a unit"],
  ["a = 2 * pi", "formulas in quotes"],
  ["a = [1 2]", "comma"],
  ["a = 1e999", "out of range"],
  ["a = 1e-999", "out of range"],
  ["a = 2024-01-02", "date"],
  ['a = "C:\\data"', "backslash"],
  ["```toml", "Markdown fence"],
  ["a = NaN", "finite number"],
  ["a: 1", "key = value"],
  ["seed = 2", "set twice"],
])("TOML %s is an error that shows the line and the cause", (line, cause) => {
  const parse = () => parseScenario(`seed = 1\n${line}\nlast = 1\n`, "a.toml");
  expect(parse).toThrow(`a.toml, line 2, is not valid TOML:\n    ${line}\n`);
  expect(parse).toThrow(cause);
});

test.each([
  ['"a": 0,9,', "decimal comma"],
  ['"a": [12,5, 4,5],', "decimal comma"],
  ["“a”: 1,", "curly"],
  ["a: 1,", "double quotes"],
  ['"a": 1', "comma or } is missing"],
  ['"a": [1,],', "no comma before ]"],
  ["// a", "no comments"],
  ['"s\\u0065ed": 2,', '"seed" is set twice'],
])("JSON %s is an error that shows the line and the cause", (line, cause) => {
  const parse = () => parseScenario(`{ "seed": 1,\n${line}\n"last": 1 }`, "a.json");
  expect(parse).toThrow(`a.json, line 2, is not valid JSON:\n    ${line}\n`);
  expect(parse).toThrow(cause);
});

test("size, nesting and __proto__ are refused", () => {
  const nested = (depth) => "[".repeat(depth) + "]".repeat(depth);
  for (const wrap of [(value) => `a = ${value}`, (value) => `{ "a": ${value} }`]) {
    expect(parseScenario(wrap(nested(MAX_SCENARIO_DEPTH - 1)))).toHaveProperty("a");
    expect(() => parseScenario(wrap(nested(MAX_SCENARIO_DEPTH)))).toThrow("nest");
    expect(() => parseScenario(wrap(nested(100_000)))).toThrow("nest");
  }
  expect(() => parseScenario(`${"a.".repeat(1000)}a = 1`)).toThrow("nest");
  expect(() => parseScenario("#".repeat(MAX_SCENARIO_BYTES + 1))).toThrow("4 MiB");
  for (const text of ["[__proto__]\nharm = 1", "a = { __proto__.harm = 1 }", '{ "__proto__": { "harm": 1 } }']) {
    expect(() => parseScenario(text)).toThrow("__proto__");
  }
  expect({}.harm).toBeUndefined();
  expect(() => parseScenario("[1]", "a.json")).toThrow("one object");
  expect(() => parseScenario(" \n")).toThrow("empty");
});

test("any file gives an object or an InputError", () => {
  const samples = [TOML, JSON.stringify(SCENARIO, null, 2)].map((text) => damaged(Buffer.from(text)));
  const soup = fc.string({ unit: fc.constantFrom(...`a=:"'\\[]{},.1e-# \n`, '"""') });
  fc.assert(
    fc.property(fc.oneof(fc.uint8Array(), soup, ...samples), (source) => {
      expect(Object.getPrototypeOf(resultOrRefusal(() => parseScenario(source)) ?? {})).toBe(Object.prototype);
    }),
    { numRuns: 4000 },
  );
});

test("a scenario is written tidily", () => {
  expect(formatScenario({ ...SCENARIO, absent: undefined })).toBe(TOML);
  for (const value of [null, [undefined], new Float64Array(1), "\ud800"]) {
    expect(() => formatScenario({ fluid: { value } })).toThrow(InputError);
  }
});

test("what is written reads back bit for bit", () => {
  const edges = { a: [1e21, 1e20, 2 ** 53, 2 ** 53 - 1, -0, 5e-324, Number.MAX_VALUE, -Infinity, NaN] };
  fc.assert(
    fc.property(anyScenario(fc.double()), (value) => void expect(parseScenario(formatScenario(value))).toEqual(value)),
    { numRuns: 300, examples: [[edges]] },
  );
});

const finite = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);

test("clean JSON reads as JSON.parse reads it", () => {
  fc.assert(
    fc.property(anyScenario(finite), fc.nat(2), (value, indent) => {
      expect(parseScenario(JSON.stringify(value, null, indent))).toEqual(value);
    }),
  );
});

testWithPython("tomllib", "Python reads the TOML that we write", (python) => {
  const values = fc.sample(anyScenario(finite), 100);
  expect(
    python("import tomllib\noutput = [tomllib.loads(text) for text in input]", values.map(formatScenario)),
  ).toEqual(values);
});

test.each([
  ["1.d-9", 1e-9],
  ["[8, 4]", [8, 4]],
  ["true", true],
  ['"12"', "12"],
  ['{ velocity = "slip" }', { velocity: "slip" }],
  ...["no-slip", "0.1 * sin(y)", "0,5", "", "1\nseed = 2", "2024-01-02", "info"].map((text) => [text, text]),
])("--set key=%s", (text, value) => {
  expect(parseSettingValue(text)).toEqual(value);
});

import fc from "fast-check";
import jsep from "jsep";
import { afterAll, expect, test } from "vitest";
import { evaluateFormula, formulaFamily, parseFormula } from "../../src/numerics/formula/index.js";
import { InputError } from "../../src/runtime/errors.js";
import { Workspace } from "../../src/runtime/workspace.js";

const workspaces = [1, 2, 3].map((threads) => Workspace.open({ threads }));
const families = await Promise.all(workspaces.map((workspace) => workspace.load(formulaFamily)));
afterAll(() => workspaces.forEach((workspace) => workspace.dispose()));
const PLACE = { origin: [0.3, -0.7, 1.9], spacing: [0.011, 0.13, -0.17], size: [3.5, 4.5, 5.5], time: 0.25 };

/** The entries of a padded box, x fastest, after a check that nothing around them was written. */
function values(text, counts = [1, 1, 1], place = {}, threads = 1) {
  const strides = [1, counts[0] + 3, (counts[0] + 3) * counts[1] + 2];
  const array = workspaces[threads - 1].float64(strides[2] * counts[2] + 2).fill(NaN);
  const target = { start: array.byteOffset + 8, layout: { counts, strides } };
  evaluateFormula(families[threads - 1], parseFormula(text), target, { ...PLACE, ...place });
  const inside = indices(counts).map(([i, j, k]) => array[1 + i + j * strides[1] + k * strides[2]]);
  expect(array.filter((value) => !Number.isNaN(value))).toHaveLength(inside.length);
  workspaces[threads - 1].free(array);
  return inside;
}

const indices = ([nx, ny, nz]) =>
  Array.from({ length: nx * ny * nz }, (_, n) => [n % nx, Math.floor(n / nx) % ny, Math.floor(n / nx / ny)]);
const point = (index) => index.map((i, axis) => PLACE.origin[axis] + i * PLACE.spacing[axis]);

test.each(
  Object.entries({
    "1. + .5 + 2E1 + 1.d-1": 21.6,
    "1 + 2 * 3 - 8 / 4 / 2 - 1": 5,
    "-3^2": -9,
    "(-3)**2": 9,
    "2^-1": 0.5,
    "2^3**2": 512,
    "2^-1^2 * 6": 3,
    "2 * 3^3 % 5": 4,
    "(-2)^3": -8,
    "-7 % 3": -1,
    "\ufeff−π\u00a0+\tpi\r\n− −1e−1": 0.1,
    "Lx * 100 + Ly * 10 + Lz + t": 400.75,
    "(1 < 2) + 2 * (2 <= 2) + 4 * (1 > 2) + 8 * (2 >= 3) + 16 * (1 == 1) + 32 * (1 != 1)": 19,
    "1 || 0 && 0": 1,
    "(3 && -2) + (0 || 7) + !5 + !0 + +1": 4,
    "1 + 1 < 3 && 2 > 1": 1,
    "x?.5:1": 0.5,
    "0 ? 1 : 0 ? 2 : 3": 3,
    "1 ? 0 ? 4 : 5 : 6": 5,
    "y > 0 ? log(y) : 2": 2,
    "y > 0 && log(y) < 1": 0,
    "exp(-1 / 0)": 0,
  }),
)("%j is %f", (text, expected) => {
  expect(values(text)).toEqual([expected]);
});

test("functions agree with JavaScript's to rounding", () => {
  const unary = "sin cos tan asin acos atan sinh cosh tanh exp log log10 sqrt abs floor ceil sign".split(" ");
  for (const name of [...unary, "atan2", "min", "max", "pow"]) {
    const shift = /log|sqrt|pow/.test(name) ? 0 : 1.1;
    const results = values(`${name}(x - ${shift}${unary.includes(name) ? "" : ", y"})`, [151, 2, 1]);
    const errors = indices([151, 2, 1]).map((index, n) => {
      const [x, y] = point(index);
      const expected = Math[name](x - shift, y);
      return results[n] === expected ? 0 : Math.abs(results[n] / expected - 1);
    });
    expect(Math.max(...errors), name).toBeLessThan(3 * Number.EPSILON);
  }
  for (const name of ["sin", "cos", "exp", "log"]) {
    for (const x of [1e-9, 0.7, 345.6]) expect(families[0][name](x) / Math[name](x)).toBeCloseTo(1, 15);
  }
});

test("erf agrees with its Taylor series summed in 200-bit integers", () => {
  const results = values("erf(x)", [417, 1, 1], { origin: [-6.5, 0, 0], spacing: [1 / 32, 1, 1] });
  for (const [i, result] of results.entries()) {
    const numerator = BigInt(i - 208);
    let sum = 0n;
    for (let n = 0n, term = numerator << 195n; term !== 0n; term = (-term * numerator ** 2n) / (1024n * ++n)) {
      sum += term / (2n * n + 1n);
    }
    const expected = (Number(sum) / 2 ** 200) * (2 / Math.sqrt(Math.PI));
    expect(Math.abs(result - expected)).toBeLessThanOrEqual(2e-15 * Math.abs(expected));
  }
  expect(values("erf(1e200) - erf(-1 / 0) + erf(1e-300)")).toEqual([2]);
});

test("random formulas on random boxes give JavaScript's bits", () => {
  const BINARY = {
    "+": (a, b) => a + b,
    "-": (a, b) => a - b,
    "*": (a, b) => a * b,
    "<": (a, b) => Number(a < b),
    ">=": (a, b) => Number(a >= b),
    "&&": (a, b) => Number(a !== 0 && b !== 0),
    "||": (a, b) => Number(a !== 0 || b !== 0),
  };
  const { tree } = fc.letrec((tie) => ({
    tree: fc.oneof(
      { maxDepth: 5, depthSize: "xlarge" },
      fc.constantFrom(
        ...[..."xyz"].map((text, axis) => ({ text, at: (p) => p[axis] })),
        { text: "t", at: () => 0.25 },
        { text: "2", at: () => 2 },
      ),
      fc.tuple(tie("tree"), fc.constantFrom(...Object.keys(BINARY)), tie("tree")).map(([a, symbol, b]) => ({
        text: `(${a.text} ${symbol} ${b.text})`,
        at: (p) => BINARY[symbol](a.at(p), b.at(p)),
      })),
      fc.tuple(tie("tree"), tie("tree"), tie("tree")).map(([a, b, c]) => ({
        text: `(floor(${a.text}) ? -${b.text}^2 : ${c.text})`,
        at: (p) => (Math.floor(a.at(p)) ? -(b.at(p) * b.at(p)) : c.at(p)),
      })),
    ),
  }));
  const counts = fc.tuple(
    fc.constantFrom(0, 1, 2, 7, 128, 129, 301),
    fc.integer({ min: 1, max: 5 }),
    fc.integer({ min: 1, max: 4 }),
  );
  fc.assert(
    fc.property(tree, counts, fc.integer({ min: 1, max: 3 }), ({ text, at }, counts, threads) => {
      const results = values(text, counts, {}, threads);
      return indices(counts).every((index, n) => Object.is(results[n], at(point(index))));
    }),
    { numRuns: 300 },
  );
});

test("the bits are the same on any number of threads and in a slab", () => {
  const text = "sin(1e7 * x * y) + abs(z)^x * cos(x) + tan(y * z)";
  const whole = values(text, [131, 9, 12]);
  for (const threads of [2, 3]) expect(values(text, [131, 9, 12], {}, threads)).toEqual(whole);
  expect(values(text, [131, 9, 5], { offset: [0, 0, 7] })).toEqual(whole.slice(131 * 9 * 7));
});

test("a value that is not finite names its point, even when it hides in a test", () => {
  expect(() => values("t * log(2 - x * z - y)", [3, 11, 2], { spacing: [1, 1, 1] })).toThrow(
    "has no finite value at x = 2.3, y = -0.7, z = 1.9, t = 0.25;",
  );
  for (const text of [
    "1 / 0",
    "sqrt(y) < 1",
    "sqrt(y) ? 1 : 2",
    "!log(y)",
    "1 && asin(2)",
    "max(1, sqrt(y))",
    "sign(0 / 0)",
  ]) {
    expect(() => values(text)).toThrow(InputError);
  }
});

test("a formula lists its variables, and jsep's grammar is left as it was", () => {
  expect([...parseFormula("0.1 * sin(pi * y / Ly)^t").variables]).toEqual(["y", "Ly", "t"]);
  expect(jsep("a ^ b + c").operator).toBe("^");
});

test.each(
  Object.entries({
    "": /at its end: expected a number/,
    "2x": /character 2: expected an operator such as \*/,
    "1,5": /character 2: expected an operator/,
    "x; y": /character 2/,
    "(x y)": /character 4: expected an operator or "\)"/,
    "atan2(x y)": /character 9/,
    "sin(x": /at its end: expected an operator or "\)"/,
    "x.length": /character 2/,
    "x[0]": /character 2/,
    "[1]": /character 1/,
    "'a'": /character 1/,
    "~x": /character 1/,
    "x²": /character 2/,
    "x = 1": /To compare, write "=="/,
    "x & y": /character 3: there is no "&"/,
    "x ? 1": /expected the ":"/,
    "0 < x + 1 < 2": /character 11: comparisons do not chain/,
    "1 + lx": /character 5: "lx" is not a variable. Did you mean "Lx"/,
    "ln(x)": /Did you mean "log"/,
    "pi(x + 1)": /To multiply, write pi \* /,
    "sin x": /character 5/,
    "2 * sin": /sin is a function/,
    "min(1)": /min takes two arguments, not 1/,
    "add(1, 2)": /not a function/,
    "constructor(1)": /not a function/,
    toString: /not a variable/,
    true: /not a variable/,
    this: /not a variable/,
    "1e999": /below 1.8e308/,
  }),
)("%j is refused", (text, message) => {
  expect(() => parseFormula(text)).toThrow(InputError);
  expect(() => parseFormula(text)).toThrow(message);
});

test("formulas work up to the limits, and are refused past them", () => {
  const nest = (depth) => `${"(".repeat(depth)}2${")".repeat(depth)}`;
  expect(values(nest(64))).toEqual([2]);
  expect(values(`1${"+1".repeat(1399)}`)).toEqual([1400]);
  expect(() => parseFormula(`1${"+1".repeat(1999)}`)).toThrow(/2000 operations; the limit is 1400/);
  expect(() => parseFormula(" ".repeat(4001))).toThrow(/4001 characters/);
  for (const text of [nest(65), "-".repeat(3999), "2^".repeat(1999), "1?1:".repeat(999), "abs(".repeat(999)]) {
    expect(() => parseFormula(text)).toThrow(/nests more than 64 deep/);
  }
});

test("any string gives a formula or an InputError", () => {
  const token = fc.constantFrom(
    ..."x 1 2.5 . e - + * ** ^ ( ) sin( min( , ? : < == && | ! [ ' __proto__ π".split(" "),
    " ",
  );
  fc.assert(
    fc.property(fc.oneof(fc.string({ unit: token }), fc.string({ unit: "binary" })), (text) => {
      try {
        return values(text).length === 1;
      } catch (error) {
        return error instanceof InputError;
      }
    }),
    { numRuns: 5000 },
  );
});

test("takes mass fractions as the mean of two cells, kept between 0 and 1", () => {
  const [workspace, kernels] = [workspaces[0], families[0]];
  const fractions = [
    [0.1, 0.3, -0.7, 0.9, 1.5],
    [0.2, 0.2, 0.4, 0.4, 0.6],
    [0.5, 0.7, 0.1, 0.3, 0.3],
  ].map((cells) => workspace.float64(cells));
  const result = workspace.float64(4);
  const target = { start: result.byteOffset, layout: { counts: [4, 1, 1], strides: [1, 0, 0] } };
  const composition = { massFractions: fractions.map((cells) => cells.byteOffset + 8), below: 8 };
  evaluateFormula(kernels, parseFormula("w0 + w1^w2", 3), target, { ...PLACE, composition });
  [0.2 + 0.2 ** 0.6, 0.3 ** 0.4, 0.1 + 0.4 ** 0.2, 1 + 0.5 ** 0.3].forEach((expected, face) =>
    expect(result[face]).toBeCloseTo(expected, 14),
  );
  expect(() => parseFormula("w3", 3)).toThrow(/"w3" is not a variable/);
});

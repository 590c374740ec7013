import fc from "fast-check";
import { expect, test } from "vitest";
import { xFastest, xFastestStride } from "../../src/io/array.js";
import { readNpy, writeNpy } from "../../src/io/index.js";
import { testWithPython } from "../support/python.js";
import { damaged, fromBase64, ramp, resultOrRefusal, toBase64, toLists } from "./helpers.js";

const SAVE = `
import base64, io, numpy as np
def save(array, version=None):
    file = io.BytesIO()
    np.lib.format.write_array(file, array, version)
    return base64.b64encode(file.getvalue()).decode()
`;

const anyLayout = fc.array(fc.tuple(fc.nat(4), fc.nat(9)), { maxLength: 4 }).map((axes) => ({
  data: ramp(120),
  shape: axes.map(([length]) => length),
  stride: axes.map(([, step]) => step),
}));

test("xFastest keeps every entry, and copies only when it must", () => {
  fc.assert(
    fc.property(anyLayout, (array) => {
      const ordered = { data: xFastest(array), shape: array.shape, stride: xFastestStride(array.shape) };
      expect(toLists(ordered)).toEqual(toLists(array));
      expect(xFastest(ordered)).toBe(ordered.data);
    }),
  );
});

test("any layout survives writing and reading", () => {
  fc.assert(fc.property(anyLayout, (array) => void expect(toLists(readNpy(writeNpy(array)))).toEqual(toLists(array))));
});

testWithPython("numpy", "reads every real type, order and version that NumPy writes", (python) => {
  const cases = python(`${SAVE}
output = []
for code in "b1 i1 u1 i2 u2 i4 u4 i8 u8 f2 f4 f8".split():
    for byte_order in "<>":
        for order, version in ("C", (1, 0)), ("F", (2, 0)), ("F", (3, 0)):
            array = (np.arange(30).reshape(2, 5, 3) * 0.7 - 7).astype(byte_order + code, order=order)
            if code[0] in "iu": array[0, 1, :2] = np.iinfo(code).min, np.iinfo(code).max
            output.append([save(array, version), array.astype(float).tolist()])
for array in np.array(2.5), np.zeros((3, 0)): output.append([save(array), array.tolist()])
`);
  expect(cases).toHaveLength(74);
  for (const [file, lists] of cases) expect(toLists(readNpy(fromBase64(file)))).toEqual(lists);
});

testWithPython("numpy", "converts every float16 as NumPy does", (python) => {
  const [half, double] = python(`${SAVE}
half = np.arange(65536, dtype="u2").view("f2")
output = save(half), save(half.astype("f8"))`).map((file) => readNpy(fromBase64(file)).data);
  expect(half).toHaveLength(65536);
  expect(half.findIndex((value, index) => !Object.is(value, double[index]))).toBe(-1);
});

testWithPython("numpy", "refuses other types by name", (python) => {
  const files = python(`${SAVE}
output = {"objects": save(np.array([None])), "complex": save(np.array([1j])), "strings": save(np.array(["ab"])),
          "structured": save(np.zeros(2, dtype=[("a", "f8")])), "dates": save(np.zeros(2, dtype="M8[s]"))}`);
  for (const [kind, file] of Object.entries(files)) expect(() => readNpy(fromBase64(file))).toThrow(kind);
});

testWithPython("numpy", "NumPy reads what we write, and finds it untransposed", (python) => {
  const [data, shape] = [ramp(30), [2, 5, 3]];
  const arrays = [
    { data, shape, stride: [15, 3, 1] },
    { data, shape, stride: [1, 2, 10] },
    { data, shape: [2, 3], stride: [7, 2] },
    { data, shape: [30], stride: [1] },
    { data, shape: [], stride: [] },
  ];
  const loaded = python(
    `${SAVE}
arrays = [np.load(io.BytesIO(base64.b64decode(file))) for file in input]
output = [[array.tolist(), array.ravel("K").tolist()] for array in arrays]`,
    arrays.map((array) => toBase64(writeNpy(array))),
  );
  expect(loaded.map(([lists]) => lists)).toEqual(arrays.map((array) => toLists(array)));
  expect([loaded[0][1], loaded[1][1]]).toEqual([[...data], [...data]]);
});

test("an array without a stride is in C order, and must fill its shape", () => {
  expect(readNpy(writeNpy({ data: ramp(6), shape: [2, 3] })).stride).toEqual([3, 1]);
  expect(() => writeNpy({ data: ramp(7), shape: [2, 3] })).toThrow("has 7 entries, but its shape [2,3] takes 6");
  expect(() => writeNpy({ data: ramp(6), shape: [2, 3], stride: [4, 1] })).toThrow("takes 7");
  expect(() => writeNpy({ data: ramp(6), shape: [2, 3], stride: [-3, 1] })).toThrow("stride");
  expect(() => writeNpy(null)).toThrow("must be { data, shape }");
});

test("a shape that the file cannot hold is refused before anything is allocated", () => {
  const file = Buffer.from(writeNpy({ data: ramp(6), shape: [2, 3] }));
  file.write("(999999999, 999999999), }", file.indexOf("(2, 3)"));
  expect(() => readNpy(file, "u.npy")).toThrow("u.npy is cut short or damaged");
});

test("any bytes give an array or an InputError", () => {
  const files = fc.oneof(fc.uint8Array(), damaged(writeNpy({ data: ramp(6), shape: [2, 3] })));
  fc.assert(
    fc.property(files, (bytes) => {
      const array = resultOrRefusal(() => readNpy(bytes));
      if (array) expect(xFastest(array)).toHaveLength(array.data.length);
    }),
    { numRuns: 3000 },
  );
});

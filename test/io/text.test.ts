import fc from "fast-check";
import { expect, test } from "vitest";
import { csvLine } from "../../src/io/csv.js";
import { writeNpy, writeNpz } from "../../src/io/index.js";
import { decodeText } from "../../src/io/text.js";
import { testWithPython } from "../support/python.js";
import { ramp, resultOrRefusal } from "./helpers.js";

const utf32 = (text) => Buffer.from(Uint32Array.from(text, (character) => character.codePointAt(0)).buffer);
const ENCODERS = {
  "UTF-8": (text) => Buffer.from(text),
  "UTF-16LE": (text) => Buffer.from(text, "utf16le"),
  "UTF-16BE": (text) => Buffer.from(text, "utf16le").swap16(),
  "UTF-32LE": utf32,
  "UTF-32BE": (text) => utf32(text).swap32(),
};

test.each(Object.keys(ENCODERS))("%s reads the same with any mark and line ending", (encoding) => {
  const text = "# 温度, µm, 𝜈\nseed = 1\n";
  for (const mark of ["", "\ufeff"]) {
    for (const ending of ["\n", "\r\n", "\r"]) {
      for (const last of ["", "\x1a"]) {
        expect(decodeText(ENCODERS[encoding](mark + text.replaceAll("\n", ending) + last))).toBe(text);
      }
    }
  }
});

testWithPython("codecs", "what is not UTF-8 is Windows-1252", (python) => {
  const bytes = Array.from({ length: 128 }, (_, index) => 128 + index);
  const defined = bytes.filter((byte) => ![0x81, 0x8d, 0x8f, 0x90, 0x9d].includes(byte));
  expect(decodeText(Uint8Array.from(defined))).toBe(python(`output = bytes(input).decode("cp1252")`, defined));
});

test("binary files are refused", () => {
  const array = { data: ramp(9), shape: [9] };
  for (const bytes of [writeNpy(array), writeNpz({ array }), new Uint8Array(64)]) {
    expect(() => decodeText(bytes, "a.toml")).toThrow("a.toml is binary");
  }
});

test("any bytes give text or an InputError", () => {
  fc.assert(
    fc.property(fc.uint8Array(), (bytes) => !/[\r\0]/.test(resultOrRefusal(() => decodeText(bytes)) ?? "")),
    { numRuns: 2000 },
  );
});

test("CSV numbers read back bit for bit", () => {
  fc.assert(
    fc.property(fc.double(), (value) => Object.is(Number(csvLine([value])), value)),
    { examples: [[-0]] },
  );
});

testWithPython("csv", "CSV text stays text", (python) => {
  const line = csvLine(['a,"b"', "two\nlines", "=1+1", " @x", "-x", null, -1.5e-9]);
  const rows = python(`import csv, io\noutput = list(csv.reader(io.StringIO(input)))`, line + line);
  const cells = ['a,"b"', "two\nlines", "'=1+1", "' @x", "'-x", "", "-1.5e-9"];
  expect(rows).toEqual([cells, cells]);
});

import { expect, test } from "vitest";
import { concatenate } from "../../src/io/bytes.js";
import { readNpz, writeNpz } from "../../src/io/index.js";
import { npzChunks, openNpz } from "../../src/io/npz.js";
import { testWithPython } from "../support/python.js";
import { fromBase64, ramp, toBase64, toLists } from "./helpers.js";

const density = { data: ramp(15), shape: [5, 3], stride: [1, 5] };
const checkpoint = concatenate(npzChunks(Object.entries({ ρ: density, manifest: Uint8Array.of(123, 200) })));

testWithPython("numpy", "reads NumPy's archives: stored, deflated, and with zip64 records", (python) => {
  const [files, expected] = python(`
import base64, io, zipfile, numpy as np
arrays = {"velocity_x": np.asfortranarray(np.sin(np.arange(30000.0)).reshape(100, 300)), "ρ": np.arange(4), "zeros": np.zeros(70000)}
files = []
for zipfile.ZIP64_LIMIT, zipfile.ZIP_FILECOUNT_LIMIT in (2**31 - 1, 65535), (0, 0):
    for save in np.savez, np.savez_compressed:
        file = io.BytesIO()
        save(file, **arrays)
        files.append(base64.b64encode(file.getvalue()).decode())
output = files, {name: array.tolist() for name, array in arrays.items()}`);
  expect(files.map((file) => fromBase64(file).includes("PK\x06\x06"))).toEqual([false, false, true, true]);
  for (const file of files) {
    const arrays = Object.entries(readNpz(fromBase64(file)));
    expect(Object.fromEntries(arrays.map(([name, array]) => [name, toLists(array)]))).toEqual(expected);
  }
});

testWithPython("numpy", "NumPy opens every member of our archives", (python) => {
  const script = `
import base64, io, numpy as np
output = {name: [str(array.dtype), array.tolist()] for name, array in np.load(io.BytesIO(base64.b64decode(input))).items()}`;
  expect(python(script, toBase64(checkpoint))).toEqual({
    ρ: ["float64", toLists(density)],
    manifest: ["uint8", [123, 200]],
  });
});

test("arrays and raw bytes come back by name", () => {
  const archive = openNpz(checkpoint, "c.npz");
  expect(archive.names).toEqual(["ρ", "manifest"]);
  expect(archive.array("ρ")).toEqual(density);
  expect(archive.bytes("manifest")).toEqual(Uint8Array.of(123, 200));
  expect(() => archive.bytes("ρ")).toThrow("must be uint8");
  expect(() => archive.array("manifesto")).toThrow('c.npz has no array "manifesto". Did you mean "manifest"?');
});

test("an array may be named __proto__, and a file may come as an ArrayBuffer", () => {
  expect(Object.keys(readNpz(writeNpz({ ["__proto__"]: density }).buffer))).toEqual(["__proto__"]);
  expect(() => readNpz("final.npz")).toThrow("must be the file's content");
});

import fc from "fast-check";
import { afterAll, describe, expect, it } from "vitest";
import { fftFamily } from "../../build/kernels/fft.js";
import { BasisTransform } from "../../src/numerics/fft/basis-transform.js";
import { ComplexLines } from "../../src/numerics/fft/complex-lines.js";
import { RealSpectrum } from "../../src/numerics/fft/real-spectrum.js";
import { Workspace } from "../../src/runtime/workspace.js";
import {
  basisFunctions,
  directBases,
  directComplex,
  directReal,
  noise,
  relativeError,
  TOLERANCE,
} from "./fft-oracle.js";

async function open(threads) {
  const workspace = Workspace.open({ threads });
  afterAll(() => workspace.dispose());
  return { workspace, kernels: await workspace.load(fftFamily) };
}
const engines = [await open(1), await open(2), await open(3)];
const [{ workspace, kernels }] = engines;

/** A box of noise amid NaN, which spoils the result if it is read. */
function paddedBox(counts, ghosts, space = workspace) {
  const [nx, ny, nz] = counts;
  const [row, rows, planes] = counts.map((count, axis) => count + 2 * ghosts[axis]);
  const layout = { counts, strides: [1, row, row * rows] };
  const array = space.float64(row * rows * planes).fill(NaN);
  const first = ghosts[0] + row * (ghosts[1] + rows * ghosts[2]);
  const values = noise(nx * ny * nz);
  const places = values.map(
    (_, i) => first + (i % nx) + row * ((Math.floor(i / nx) % ny) + rows * Math.floor(i / nx / ny)),
  );
  const write = (content) => places.forEach((place, i) => (array[place] = content[i]));
  write(values);
  return {
    layout,
    values,
    write,
    start: array.byteOffset + 8 * first,
    read: () => places.map((place) => array[place]),
    ghostsIntact: () => array.filter(Number.isNaN).length === array.length - values.length,
  };
}

function checkBases(counts, ghosts, bases) {
  const box = paddedBox(counts, ghosts);
  const transform = new BasisTransform(workspace, kernels, box.layout, bases);
  transform.forward(box.start);
  expect(relativeError(box.read(), directBases(box.values, counts, bases)), `${counts}`).toBeLessThan(TOLERANCE);
  transform.inverse(box.start);
  expect(
    relativeError(
      box.read(),
      box.values.map((value) => transform.scale * value),
    ),
  ).toBeLessThan(TOLERANCE);
  expect(box.ghostsIntact()).toBe(true);
}

const triple = (item) => fc.tuple(item, item, item);
const anyCounts = triple(fc.integer({ min: 1, max: 13 }));
const anyGhosts = triple(fc.integer({ min: 0, max: 2 }));
const lengths = [...Array.from({ length: 36 }, (_, i) => i + 1), 48, 60, 64, 67, 96, 128, 143];

describe("BasisTransform", () => {
  it.each(Object.keys(basisFunctions))("equals the direct sum for %s at every length, along each axis", (basis) => {
    for (const n of lengths.filter((n) => n > 1 || basis !== "cosine-1")) {
      checkBases([n, 3, 1], [2, 1, 0], [basis, "none", "none"]);
      checkBases([3, n, 1], [2, 1, 0], ["none", basis, "none"]);
      checkBases([2, 1, n], [1, 1, 1], ["none", "none", basis]);
    }
  });

  it("equals the direct sum for any mixture of bases and padding", () => {
    const anyBases = triple(fc.constantFrom("none", ...Object.keys(basisFunctions)));
    const property = fc.property(anyCounts, anyGhosts, anyBases, (counts, ghosts, bases) => {
      fc.pre(bases.every((basis, axis) => basis !== "cosine-1" || counts[axis] > 1));
      checkBases(counts, ghosts, bases);
    });
    fc.assert(property, { numRuns: 300 });
  });

  it.each([1, 2, 7, 12, 64])("makes the staggered difference of %i periodic cells real and diagonal", (n) => {
    const [cells, faces] = [paddedBox([n, 1, 1], [1, 0, 0]), paddedBox([n, 1, 1], [1, 0, 0])];
    faces.write(cells.values.map((value, i) => value - cells.values.at(i - 1)));
    new BasisTransform(workspace, kernels, cells.layout, ["periodic-cells", "none", "none"]).forward(cells.start);
    new BasisTransform(workspace, kernels, faces.layout, ["periodic-faces", "none", "none"]).forward(faces.start);
    const [values, differences] = [cells.read(), faces.read()];
    values.forEach((value, s) => expect(differences[s]).toBeCloseTo(-2 * Math.sin((Math.PI * s) / n) * value, 12));
  });

  it("leaves an empty box alone", () => {
    const box = paddedBox([4, 0, 1], [1, 1, 0]);
    new BasisTransform(workspace, kernels, box.layout, ["periodic-cells", "sine-1", "none"]).forward(box.start);
    expect(box.ghostsIntact()).toBe(true);
  });

  it.each([[[45, 37, 22]], [[301, 203, 1]]])("gives the same bits on 1, 2 and 3 threads for %j", (counts) => {
    const [one, ...others] = engines.map((engine) => {
      const box = paddedBox(counts, [2, 2, 2], engine.workspace);
      const bases = ["periodic-faces", "cosine-2", "sine-1"];
      new BasisTransform(engine.workspace, engine.kernels, box.layout, bases).forward(box.start);
      return Buffer.from(box.read().buffer);
    });
    for (const other of others) expect(other.equals(one)).toBe(true);
  });
});

it("RealSpectrum equals the direct sum and leaves the box as it is", () => {
  const property = fc.property(anyCounts, anyGhosts, (counts, ghosts) => {
    const box = paddedBox(counts, ghosts);
    const expected = directReal(box.values, counts);
    const spectrum = workspace.float64(expected.length);
    new RealSpectrum(workspace, kernels, box.layout).forward(box.start, spectrum);
    expect(relativeError(spectrum, expected)).toBeLessThan(TOLERANCE);
    expect(box.read()).toEqual(box.values);
  });
  fc.assert(property, { numRuns: 200 });
});

it("ComplexLines equals the direct sum in both directions", () => {
  for (const n of lengths) {
    const values = noise(2 * n * 3);
    const [source, target] = [workspace.float64(values), workspace.float64(values.length)];
    const lines = new ComplexLines(workspace, kernels, n, 3);
    lines.forward(source, target);
    expect(relativeError(target, directComplex(values, [n]))).toBeLessThan(TOLERANCE);
    lines.inverse(source);
    expect(relativeError(source, directComplex(values, [n], 1))).toBeLessThan(TOLERANCE);
  }
});

import { afterAll, describe, expect, test } from "vitest";
import { particlesFamily } from "../../build/kernels/particles.js";
import { forEachEntry, positionOf } from "../../src/numerics/block.js";
import { framedBox } from "../../src/particles/box.js";
import { Gridding } from "../../src/particles/gridding.js";
import { bSpline, exponentialOfSemicircle, gaussian, peskin, placeWindow } from "../../src/particles/windows.js";
import { Workspace } from "../../src/runtime/workspace.js";
import { largestDifference } from "../support/runtime.js";
import { uniform } from "./systems.js";

const workspaces = [1, 3].map((threads) => Workspace.open({ threads }));
afterAll(() => workspaces.forEach((workspace) => workspace.dispose()));
const kernels = await workspaces[0].load(particlesFamily);

const VECTORS = [[4.1, 0, 0], [1.3, 3.3, 0], [-1.2, 0.9, 5.2]]; // prettier-ignore
const OFFSET = [0.5, 0, 0.5];
const sum = (values) => values.reduce((total, value) => total + value, 0);

/** Points at the given fractions of the box. */
async function setUp(shape, counts, fractions, workspace = workspaces[0]) {
  const spec = {
    box: framedBox(VECTORS),
    counts,
    window: placeWindow(workspace, shape),
    points: fractions.length,
    offset: OFFSET,
  };
  const gridding = new Gridding(workspace, await workspace.load(particlesFamily), spec);
  const coordinates = workspace.float64(
    fractions.flatMap((f) => [0, 1, 2].map((axis) => sum(f.map((share, n) => share * VECTORS[n][axis])))),
  );
  gridding.setPoints(coordinates);
  const field = workspace.float64(gridding.fieldLength).fill(NaN);
  return {
    spread(values) {
      const dense = [];
      gridding.spread(workspace.float64(values), field);
      forEachEntry(gridding.layout, 0, (index) => dense.push(field[index]));
      return dense;
    },
    gather(dense, shift = [0, 0, 0]) {
      const [values, gradients] = [1, 3].map((width) => workspace.float64(width * fractions.length));
      gridding.setPoints(workspace.float64(coordinates.map((x, i) => x + shift[i % 3])));
      forEachEntry(gridding.layout, 0, (index, at) => (field[index] = dense[at]));
      gridding.gather(field, values, gradients);
      return { values, gradients };
    },
  };
}

const spline = (n, x) =>
  n === 1
    ? Number(x >= -0.5 && x < 0.5)
    : ((n / 2 + x) * spline(n - 1, x + 0.5) + (n / 2 - x) * spline(n - 1, x - 0.5)) / (n - 1);
const bell = (variance) => (x) => Math.exp((-x * x) / (2 * variance)) / Math.sqrt(2 * Math.PI * variance);
const semicircle = (x) => Math.exp(10.8 * (Math.sqrt(1 - (x / 3) ** 2) - 1));
const semicircleArea = sum(Array.from({ length: 60000 }, (_, i) => semicircle((i + 0.5) / 1e4 - 3))) / 1e4;
const fourPoint = (r) =>
  (r < 1 ? 3 - 2 * r + Math.sqrt(1 + 4 * r - 4 * r * r) : 5 - 2 * r - Math.sqrt(-7 + 12 * r - 4 * r * r)) / 8;

describe.each([
  ...[2, 3, 6, 7, 10].map((n) => [`the B-spline of order ${n}`, bSpline(n), (x) => spline(n, x), 1e-14]),
  ["a Gaussian on 5 nodes", gaussian(kernels, 5, 0.6), bell(0.6), 1e-14],
  ["a Gaussian on 12 nodes", gaussian(kernels, 12, 1.1), bell(1.1), 1e-14],
  [
    "the exponential of a semicircle",
    exponentialOfSemicircle(kernels, 6, 10.8),
    (x) => semicircle(x) / semicircleArea,
    Math.exp(-10.8),
  ],
  ["Peskin's four-point kernel", peskin(kernels, 4), (x) => fourPoint(Math.abs(x)), 1e-14],
])("%s", (_, shape, profile, tolerance) => {
  // One axis is shorter than most windows, which then wrap more than once.
  const counts = [7, 3, 13];
  const random = uniform(77);
  const fractions = Array.from({ length: 6 }, () => counts.map(() => 3 * random() - 1));
  const values = fractions.map(() => random() - 0.4);
  const dense = Array.from({ length: 7 * 3 * 13 }, () => random() - 0.5);

  test("spreads as the sum over points and images does", async () => {
    const lines = fractions.map((point) =>
      counts.map((n, axis) =>
        Array.from({ length: n }, (_, node) => {
          const distances = Array.from(
            { length: 21 },
            (_, image) => node + OFFSET[axis] + n * (image - 10 - point[axis]),
          );
          return sum(distances.filter((x) => Math.abs(x) < shape.support / 2).map(profile));
        }),
      ),
    );
    const expected = dense.map((_, index) =>
      sum(
        values.map((value, i) =>
          positionOf(index, counts).reduce((weight, node, axis) => weight * lines[i][axis][node], value),
        ),
      ),
    );
    expect(largestDifference((await setUp(shape, counts, fractions)).spread(values), expected)).toBeLessThan(tolerance);
  });

  test("gathers by the adjoint, with the gradient of what it gathers", async () => {
    const { spread, gather } = await setUp(shape, counts, fractions);
    const onGrid = sum(spread(values).map((value, index) => value * dense[index]));
    const gathered = gather(dense);
    expect(sum(gathered.values.map((value, i) => value * values[i]))).toBeCloseTo(onGrid, 14);
    for (const axis of [0, 1, 2]) {
      const [above, below] = [1e-6, -1e-6].map(
        (step) =>
          gather(
            dense,
            [0, 1, 2].map((each) => (each === axis ? step : 0)),
          ).values,
      );
      above.forEach((value, i) => expect(gathered.gradients[3 * i + axis]).toBeCloseTo((value - below[i]) / 2e-6, 8));
    }
  });
});

/** On a node, the six-point kernel's moment conditions fix its five weights. */
const K = 59 / 60 - Math.sqrt(29) / 20;
const SIX_POINT_SQUARES = 2 * (K / 8 - 1 / 16) ** 2 + 2 / 16 + (5 / 8 - K / 4) ** 2;

test.each([
  [3, 1 / 2],
  [4, 3 / 8],
  [6, SIX_POINT_SQUARES],
])("Peskin's %i-point kernel has constant sums, and its centre at the point", async (support, squares) => {
  for (const share of [0.41, 0.5, 0.563]) {
    const weights = (await setUp(peskin(kernels, support), [12, 12, 12], [[share, 0.47, 0.52]])).spread([1]);
    expect(sum(weights)).toBeCloseTo(1, 13);
    expect(sum(weights.map((weight, index) => weight * ((index % 12) + OFFSET[0])))).toBeCloseTo(12 * share, 12);
    expect(Math.cbrt(sum(weights.map((weight) => weight * weight)))).toBeCloseTo(squares, 13);
  }
});

test("three threads give the bits of one", async () => {
  const random = uniform(5);
  const fractions = Array.from({ length: 3000 }, () => [random(), random(), random()]);
  const values = fractions.map(() => random() - 0.5);
  const results = [];
  for (const workspace of workspaces) {
    const { spread, gather } = await setUp(bSpline(5), [10, 9, 17], fractions, workspace);
    const dense = spread(values);
    results.push([dense, gather(dense)]);
  }
  expect(results[1]).toEqual(results[0]);
});

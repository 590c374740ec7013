import { describe, expect, test } from "vitest";
import { Boundary } from "../../src/grid/boundary.js";
import { wrap } from "../../src/grid/field.js";
import { PoissonSolver } from "../../src/grid/poisson.js";
import { rough, withDomain } from "../support/domain.js";
import { largestDifference, sharedRuntime } from "../support/runtime.js";
import { entriesOf, indexOf, moved, total } from "../support/stencils.js";

const { runtime } = await sharedRuntime();
const [N, D] = [{ gradient: 0.3 }, { value: -0.7 }];
const SEALED = [{ gradient: 0 }, { gradient: 0 }];

function solve(geometry, betaAt, tolerance = { relative: 1e-12 }, on = runtime) {
  const { cells, spacing, walls = [] } = geometry;
  return withDomain(on, geometry, (domain, fieldOf) => {
    const beta = cells.map((_, axis) => fieldOf([axis], typeof betaAt === "number" ? () => betaAt : betaAt));
    wrap(beta);
    const [phi, f] = [fieldOf([], () => 0), fieldOf([], rough(1))];
    const boundary = new Boundary(phi, (axis, side) => {
      const [[kind, value]] = Object.entries(walls[axis][side]);
      return { kind, data: { key: "wall", value } };
    });
    const solver = new PoissonSolver(domain, boundary);
    const run = () => solver.solve(phi, typeof betaAt === "number" ? betaAt : beta, f, tolerance).iterations;
    const iterations = run();
    const [values, betas, source] = [phi.read(), beta.map((field) => field.read()), f.read()];
    const gradient = (axis, at) => {
      const [low, high] = [values[indexOf(moved(at, axis, -1), cells)], values[indexOf(at, cells)]];
      const wall = walls[axis]?.[[0, cells[axis]].indexOf(at[axis])];
      if (!wall) return (high - low) / spacing[axis];
      return wall.gradient ?? (2 * (at[axis] === 0 ? high - wall.value : wall.value - low)) / spacing[axis];
    };
    const flux = (axis, at) => betas[axis][indexOf(at, beta[axis].shape)] * gradient(axis, at);
    const residual = () =>
      entriesOf(cells).map(
        (at, index) =>
          total(cells.map((_, a) => (flux(a, moved(at, a, 1)) - flux(a, at)) / spacing[a])) - source[index],
      );
    return { iterations, again: run(), values, residual };
  });
}

describe.each([
  { cells: [13], spacing: [0.3], walls: [[D, N]] },
  { cells: [7, 10], spacing: [0.3, 0.5] },
  { cells: [6, 1], spacing: [0.3, 0.5], walls: [undefined, [D, D]] },
  { cells: [11, 6], spacing: [0.9, 0.2], walls: [SEALED, [N, N]] },
  { cells: [5, 7, 3], spacing: [0.3, 0.4, 0.7], walls: [[N, D], undefined, [D, D]] },
  { cells: [4, 5, 9], spacing: [0.3, 0.4, 0.2], walls: [undefined, SEALED] },
])("on $cells cells", (geometry) => {
  test.each([
    ["uniform", 1.7],
    ["nearly uniform", (point) => 1.7 + 0.2 * rough(2)(point)],
    ["rough", (point) => 30 ** rough(2)(point)],
  ])("a %s coefficient leaves no residual", async (_, beta) => {
    const { residual, values, iterations, again } = await solve(geometry, beta);
    const singular = !geometry.walls?.flat().includes(D);
    const left = residual();
    const mean = singular ? total(left) / left.length : 0;
    expect(Math.max(...left.map((value) => Math.abs(value - mean)))).toBeLessThan(1e-8);
    if (singular) expect(Math.abs(total(values))).toBeLessThan(1e-10);
    expect(iterations > 0).toBe(typeof beta !== "number");
    expect(again).toBeLessThanOrEqual(Math.ceil(iterations / 2));
  });
});

const blob = (point) => Math.hypot(...point.map((x) => x - 0.45));
test.each([
  ["a mild, smooth", 2, (point) => 1 + 0.1 * Math.cos(2 * Math.PI * point[0]), 9],
  ["a steep, smooth", 2, (point) => 1 + 1e4 * Math.exp(-30 * blob(point) ** 2), 16],
  ["a steep, smooth", 3, (point) => 1 + 1e4 * Math.exp(-30 * blob(point) ** 2), 16],
  ["a discontinuous", 2, (point) => (blob(point) < 0.25 ? 1e3 : 1), 30],
])("%s coefficient in %iD takes as many iterations on any grid", async (_, dimension, beta, most) => {
  for (const n of dimension === 2 ? [16, 61, 129] : [11, 32]) {
    const geometry = { cells: Array(dimension).fill(n), spacing: Array(dimension).fill(1 / n), walls: [0, SEALED] };
    expect((await solve(geometry, beta, { relative: 1e-9 })).iterations).toBeLessThanOrEqual(most);
  }
});

test("an absolute tolerance ends the iteration, and an impossible one is an error", async () => {
  const [geometry, beta] = [{ cells: [9, 8], spacing: [0.3, 0.5] }, (point) => 3 ** rough(2)(point)];
  expect((await solve(geometry, beta, { relative: 0, absolute: 10 })).iterations).toBe(0);
  await expect(solve(geometry, beta, { relative: 1e-200 })).rejects.toThrow(/Poisson solve did not converge/);
});

const threaded = await sharedRuntime(3);
test("threads change no bit", async () => {
  const problem = [{ cells: [37, 30, 29], spacing: [1, 1, 1] }, (point) => 5 ** rough(2)(point), { relative: 1e-4 }];
  const [one, three] = [await solve(...problem), await solve(...problem, threaded.runtime)];
  expect(largestDifference(one.values, three.values)).toBe(0);
});

import { expect, test } from "vitest";
import { algebraFamily } from "../../build/kernels/algebra.js";
import { Gmres } from "../../src/numerics/gmres.js";
import { Workspace } from "../../src/runtime/workspace.js";
import { rough } from "../support/domain.js";
import { largestDifference, sharedRuntime } from "../support/runtime.js";
import { solveDense, total } from "../support/stencils.js";

const { runtime } = await sharedRuntime();
const workspace = Workspace.open({ runtime });
const kernels = await workspace.load(algebraFamily);
const length = 31;
const b = Array.from({ length }, (_, i) => rough(1)([i]));
const matrixOf = (diagonal, scale) =>
  b.map((_, i) => b.map((_, j) => (i === j ? diagonal(i) : scale * rough(2)([i, j]))));
const times = (matrix) => (result, vector) => result.set(matrix.map((row) => total(row.map((a, j) => a * vector[j]))));

function solve(spec, mostIterations = 500, right = b, contraction = 1) {
  const gmres = new Gmres(workspace, kernels, { length, ...spec });
  const x = gmres.space.vector();
  gmres.residual.set(right);
  return { x, ...gmres.solve(x, { relative: 1e-12 }, mostIterations, contraction) };
}

test("an indefinite, unsymmetric system is solved within its order", () => {
  const matrix = matrixOf((i) => (i % 2 ? 1 : -2), 1);
  const { x, iterations } = solve({ restart: length, apply: times(matrix) });
  expect(iterations).toBeLessThanOrEqual(length + 1);
  expect(largestDifference(x, solveDense(matrix, b))).toBeLessThan(1e-9);
});

test("restarts and a preconditioner reach the same solution", () => {
  const matrix = matrixOf((i) => 4 * 1.3 ** i, 0.3);
  const precondition = (result, vector) => result.set(vector.map((value, i) => value / matrix[i][i]));
  const { x, iterations, stalled } = solve({ restart: 3, apply: times(matrix), precondition });
  expect([stalled, iterations > 3]).toEqual([false, true]);
  expect(largestDifference(x, solveDense(matrix, b))).toBeLessThan(1e-11);
});

test.each([1e-5, 0])("an equation of the second kind with a kernel of size %d takes few iterations", (scale) => {
  const { x, iterations } = solve({ restart: 5, apply: times(matrixOf(() => 0, scale)), plusIdentity: true });
  expect(iterations).toBeLessThanOrEqual(3);
  expect(
    largestDifference(
      x,
      solveDense(
        matrixOf(() => 1, scale),
        b,
      ),
    ),
  ).toBeLessThan(1e-11);
});

test.each([1e-15, 1e-5, 1e-2])("a bound on a kernel of size %d saves iterations at the same accuracy", (scale) => {
  const spec = { restart: 4, apply: times(matrixOf(() => 0, scale)), plusIdentity: true };
  const { x, iterations } = solve(spec, 500, b, length * scale);
  expect(iterations).toBeLessThanOrEqual(solve(spec).iterations - Number(scale < 1e-3));
  expect(
    largestDifference(
      x,
      solveDense(
        matrixOf(() => 1, scale),
        b,
      ),
    ),
  ).toBeLessThan(1e-11);
});

test("a singular system stalls, and a right-hand side that is not finite shows in the result", () => {
  expect(solve({ restart: 4, apply: (result) => result.fill(0) }, 20)).toMatchObject({ stalled: true, residual: 1 });
  expect(solve({ restart: 4, apply: times(matrixOf(() => 1, 0)) }, 20, b.with(3, NaN)).x[3]).toBeNaN();
});

// The windows of the gridding engine, as the tables that assembly/particles/windows.ts reads. Each has unit integral.
import type { ParticlesKernels, Window } from "../../build/kernels/particles.js";
import type { Workspace } from "../runtime/workspace.js";

export const WIDEST_SUPPORT = 32;
export const STENCIL_SCRATCH_BYTES = 2048;

export interface WindowShape {
  support: number;
  /** In cells squared, for a Gaussian; otherwise 0. */
  variance: number;
  /** For each node, a polynomial in t from the constant up. */
  nodes: number[][];
  /** Adds to each node its factor times the square root of a polynomial of the same degree. */
  root?: { factors: number[]; radicand: number[] };
}

/** The cardinal B-spline on `support` nodes, by de Boor's recurrence. */
export function bSpline(support: number): WindowShape {
  let nodes = [[1]];
  for (let order = 2; order <= support; order++) {
    const lower = nodes;
    const at = (node: number, power: number): number => lower[node]?.[power] ?? 0;
    nodes = Array.from({ length: order }, (_, j) =>
      Array.from({ length: order }, (_, power) => {
        const rising = (order - j - 0.5) * at(j - 1, power) + at(j - 1, power - 1);
        const falling = (j + 0.5) * at(j, power) - at(j, power - 1);
        return (rising + falling) / (order - 1);
      }),
    );
  }
  return { support, variance: 0, nodes };
}

/** A Gaussian, cut off beyond `support` nodes. */
export function gaussian({ exp }: ParticlesKernels, support: number, variance: number): WindowShape {
  const nodes = Array.from({ length: support }, (_, j) => {
    const distance = j - (support - 1) / 2;
    return [exp((-distance * distance) / (2 * variance)) / Math.sqrt(2 * Math.PI * variance)];
  });
  return { support, variance, nodes };
}

/** The polynomial in t that agrees with a function at the Chebyshev points of [−½, ½], by Newton's differences. */
function interpolant({ cos }: ParticlesKernels, degree: number, profile: (t: number) => number): number[] {
  const points = Array.from({ length: degree + 1 }, (_, i) => cos((Math.PI * (i + 0.5)) / (degree + 1)) / 2);
  const terms = points.map(profile);
  for (let order = 1; order <= degree; order++) {
    for (let i = degree; i >= order; i--) terms[i] = (terms[i] - terms[i - 1]) / (points[i] - points[i - order]);
  }
  for (let order = degree - 1; order >= 0; order--) {
    for (let i = order; i < degree; i++) terms[i] -= points[order] * terms[i + 1];
  }
  return terms;
}

/** exp(β(√(1 − z²) − 1)) for z = 2x/support, fitted to within exp(−β) of its peak, which is its own jump at the ends. */
export function exponentialOfSemicircle(kernels: ParticlesKernels, support: number, beta: number): WindowShape {
  const nodes = Array.from({ length: support }, (_, j) =>
    interpolant(kernels, Math.min(support + 3, 20), (t) => {
      const z = (2 * (j - t) + 1) / support - 1;
      return kernels.exp(beta * (Math.sqrt(1 - z * z) - 1));
    }),
  );
  let integral = 0;
  for (const powers of nodes) for (let n = 0; n < powers.length; n += 2) integral += powers[n] / ((n + 1) * (1 << n));
  return { support, variance: 0, nodes: nodes.map((powers) => powers.map((value) => value / integral)) };
}

/** The six-point kernel of Bao, Kaye and Peskin (2016), with r = t + ½. */
function sixPoint(kernels: ParticlesKernels): WindowShape {
  const K = 59 / 60 - Math.sqrt(29) / 20;
  const termsAt = (r: number): number[] => {
    const [square, cube] = [r * r, r * r * r];
    const [even, outer, inner] = [K + square, (3 * K - 1) * r + cube, (4 - 3 * K) * r - cube];
    const b = 9 / 4 - (3 / 2) * even + (22 / 3 - 7 * K) * r - (7 / 3) * cube;
    const c = ((3 * (K + even) - 11) * square) / 32 + (outer * outer) / 72 + (inner * inner) / 18;
    const [side, near] = [even / 8 - 1 / 16, 1 / 4];
    const rest = [side - outer / 12, near - inner / 6, 5 / 8 - even / 4, near + inner / 6, side + outer / 12, 0];
    return [...rest.map((value, j) => value - factors[j] * b), b * b - 112 * c];
  };
  const factors = [1, -3, 2, 2, -3, 1].map((multiple) => multiple / 56);
  const polynomials = Array.from({ length: 7 }, (_, index) => interpolant(kernels, 6, (t) => termsAt(t + 0.5)[index]));
  return { support: 6, variance: 0, nodes: polynomials.slice(0, 6), root: { factors, radicand: polynomials[6] } };
}

/** Peskin's kernels, whose weights and squared weights have sums that do not depend on the point. */
export function peskin(kernels: ParticlesKernels, support: 3 | 4 | 6): WindowShape {
  if (support === 6) return sixPoint(kernels);
  if (support === 3) {
    const nodes = [-1, 0, 1].map((side) => [1 / 3, side / 2, 0]);
    return { support, variance: 0, nodes, root: { factors: [-1 / 6, 1 / 3, -1 / 6], radicand: [1, 0, -3] } };
  }
  const nodes = [-1, -1, 1, 1].map((side) => [1 / 4, side / 4, 0]);
  return { support, variance: 0, nodes, root: { factors: [-1 / 8, 1 / 8, 1 / 8, -1 / 8], radicand: [2, 0, -4] } };
}

export function placeWindow(workspace: Workspace, { support, variance, nodes, root }: WindowShape): Window {
  const [degree, width] = [nodes[0].length - 1, support + (support % 2)];
  const table = workspace.float64((degree + 1) * width);
  nodes.forEach((powers, j) => powers.forEach((value, power) => (table[(degree - power) * width + j] = value)));
  const padding = Array<number>(width - support).fill(0);
  const rootTable = root ? workspace.float64([...root.factors, ...padding, ...root.radicand.toReversed()]) : 0;
  return { support, degree, variance, table, root: rootTable };
}

export const RESPONSE_LENGTH = 5;

/** The window's transform and alias sums at these radians a cell (assembly/particles/response.ts). */
export function responsesOf(
  workspace: Workspace,
  kernels: ParticlesKernels,
  window: Window,
  angles: number[],
): Float64Array {
  const responses = workspace.float64(RESPONSE_LENGTH * angles.length);
  angles.forEach((angle, index) => (responses[RESPONSE_LENGTH * index] = angle));
  kernels.windowResponse(
    { count: angles.length, cost: 4000, scratchBytes: STENCIL_SCRATCH_BYTES },
    { window, responses },
  );
  return responses;
}

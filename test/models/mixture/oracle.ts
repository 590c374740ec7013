// The species' fluxes and the upwind scheme, written plainly from the papers. A field is a function of a cell's indices.
import { matrixOf, solveDense } from "../../../src/numerics/dense.js";
import { moved, total as sum } from "../../support/stencils.js";

/** Equations 10 and A4 of Kim et al. (2018). */
export function transport({ masses, coefficients, hessian }, w) {
  const n = w.length;
  const meanMass = 1 / sum(w.map((share, s) => share / masses[s]));
  const x = w.map((share, s) => (meanMass * share) / masses[s]);
  const pair = (i, j) => (i === j ? 0 : (x[i] * x[j]) / coefficients[Math.max(i, j) - 1][Math.min(i, j)]);
  const lambda = matrixOf(n, n, (i, j) => (i === j ? sum(w.map((_, k) => pair(i, k))) : -pair(i, j)));
  const inverse = solveDense(
    matrixOf(n, n, (i, j) => lambda[i][j] + w[i] * w[j]),
    matrixOf(n, n, (i, j) => Number(i === j)),
  );
  const excess = (i, j) => (hessian ? x[i] * (hessian[i][j] - sum(x.map((share, k) => share * hessian[k][j]))) : 0);
  return {
    x,
    meanMass,
    mobility: matrixOf(n, n, (i, j) => w[i] * (inverse[i][j] - 1)),
    gamma: matrixOf(n, n, (i, j) => Number(i === j) + excess(i, j)),
  };
}

/** F on a face between two compositions a distance apart, with coefficients that take `share` from the second. */
export function faceFlux(liquid, low, high, distance, share, field) {
  const [a, b] = [low, high].map((w) => transport(liquid, w));
  const mean = (read) => (1 - share) * read(a) + share * read(b);
  const forces = low.map(
    (_, i) =>
      sum(low.map((_, j) => (mean(({ gamma }) => gamma[i][j]) * (b.x[j] - a.x[j])) / distance)) -
      (mean(({ x }) => x[i]) * liquid.charges[i] * field) / liquid.thermalEnergy,
  );
  return low.map(
    (_, i) => -liquid.density * sum(forces.map((force, j) => mean(({ mobility }) => mobility[i][j]) * force)),
  );
}

const corners = (dimension) =>
  Array.from({ length: 2 ** dimension }, (_, bits) =>
    Array.from({ length: dimension }, (_, axis) => (bits >> axis) & 1),
  );

/** The unlimited profile of a cell of a periodic field, as a function of the place in it from −½ to ½. */
export function profileOf(field, cell) {
  const weights = [-1 / 12, 7 / 12, 7 / 12, -1 / 12];
  const node = (at, axis = 0) =>
    axis === at.length
      ? field(at)
      : sum(weights.map((weight, tap) => weight * node(moved(at, axis, tap - 2), axis + 1)));
  const all = corners(cell.length);
  const values = all.map((corner) => node(cell.map((index, axis) => index + corner[axis])));
  const shift = field(cell) - sum(values) / values.length;
  return (place) =>
    shift +
    sum(
      all.map((corner, k) =>
        corner.reduce((value, high, axis) => value * (0.5 + (high ? 1 : -1) * place[axis]), values[k]),
      ),
    );
}

/** By rules that are exact for these polynomials: the edges' midpoints, and Keast's five points. */
function simplexMean(profile, vertices) {
  const at = (weights) =>
    profile(vertices[0].map((_, axis) => sum(vertices.map((vertex, k) => weights(k) * vertex[axis]))));
  if (vertices.length === 3) return sum(vertices.map((_, left) => at((k) => (k === left ? 0 : 0.5)))) / 3;
  return -0.8 * at(() => 0.25) + 0.45 * sum(vertices.map((_, near) => at((k) => (k === near ? 0.5 : 1 / 6))));
}

/** The value on the low a-face of a cell. `courant(axis, cell)` is on the cell's low face. */
export function upwindValue(profileAt, source, courant, a, face) {
  const axes = [...face.keys()];
  const stretch = (axis, cell) => courant(axis, moved(cell, axis, 1)) - courant(axis, cell);
  const upwind = (axis, above) => (courant(axis, above) > 0 ? moved(above, axis, -1) : above);
  const along = (axis, cell, sign) => {
    const number = courant(axis, moved(cell, axis, Number(sign > 0)));
    return number * sign > 0 ? number : 0;
  };
  const point = (parts) => axes.map((axis) => parts[axis] ?? 0);
  const u = courant(a, face);
  const [first, p] = [upwind(a, face), Math.sign(u) / 2];
  let value = profileAt(first)(point({ [a]: p - u / 2 })) * (1 - stretch(a, first) / 2) + source(first) / 2;
  for (const b of axes.filter((axis) => axis !== a)) {
    const c = axes.find((axis) => axis !== a && axis !== b);
    for (const side of [0, 1]) {
      const v = courant(b, moved(first, b, side));
      const [second, q] = [upwind(b, moved(first, b, side)), Math.sign(v) / 2];
      const triangle = [
        [p, q],
        [p - u, q],
        [p - along(a, second, u), q - v],
      ].map(([x, y]) => point({ [a]: x, [b]: y }));
      let mean = simplexMean(profileAt(second), triangle) * (1 - (stretch(a, second) + stretch(b, second)) / 3);
      for (const top of c === undefined ? [] : [0, 1]) {
        const w = courant(c, moved(second, c, top));
        const [third, r] = [upwind(c, moved(second, c, top)), Math.sign(w) / 2];
        const tetrahedron = [
          [p, q, r],
          [p - u, q, r],
          [p - u, q - v, r],
          [p - along(a, third, u), q - along(b, third, v), r - w],
        ];
        const inner = simplexMean(
          profileAt(third),
          tetrahedron.map(([x, y, z]) => point({ [a]: x, [b]: y, [c]: z })),
        );
        mean -= ((2 * top - 1) * w * inner * (1 - sum(axes.map((axis) => stretch(axis, third))) / 4)) / 3;
      }
      value -= ((2 * side - 1) * v * mean) / 2;
    }
  }
  return value;
}

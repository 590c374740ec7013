import { indexOf, moved } from "./stencils.js";

/**
 * A staggered grid whose velocity `v` and mass fraction `c` can be read in the ghosts too. `walls[axis]` is undefined or
 * two sides, each { velocity: "free-slip" | (point, t) => vector, solute: "no-flux" | { value | gradient: (point, t) => number } }.
 */
export function walledGrid({ cells, spacing, walls }) {
  const axes = cells.map((_, axis) => axis);
  const sum = (term) => axes.reduce((total, axis) => total + term(axis), 0);
  const shapeOf = (...faces) => cells.map((n, axis) => n + Number(faces.includes(axis) && Boolean(walls[axis])));
  const pointOf = (at, ...faces) => at.map((i, axis) => (i + (faces.includes(axis) ? 0 : 0.5)) * spacing[axis]);
  const sideAt = (axis, face) => (face === 0 ? walls[axis]?.[0] : face === cells[axis] ? walls[axis]?.[1] : undefined);
  const outside = (at, except) =>
    axes.find((axis) => axis !== except && walls[axis] && (at[axis] < 0 || at[axis] >= cells[axis]));

  function v(state, a, at, t) {
    if (sideAt(a, at[a])) return 0;
    const b = outside(at, a);
    if (b === undefined) return state[a][indexOf(at, shapeOf(a))];
    const face = Math.max(at[b], 0);
    const inner = v(state, a, moved(at, b, face === 0 ? 1 : -1), t);
    const wall = sideAt(b, face).velocity;
    return wall === "free-slip" ? inner : 2 * wall(pointOf(at.with(b, face), a, b), t)[a] - inner;
  }

  function c(state, at, t) {
    const b = outside(at);
    if (b === undefined) return state[indexOf(at, cells)];
    const face = Math.max(at[b], 0);
    const inner = c(state, moved(at, b, face === 0 ? 1 : -1), t);
    const { value, gradient } = sideAt(b, face).solute;
    const point = pointOf(at.with(b, face), b);
    if (value) return 2 * value(point, t) - inner;
    return inner + (gradient ? (face === 0 ? -1 : 1) * spacing[b] * gradient(point, t) : 0);
  }

  const laplacian = (value, at) =>
    sum((b) => (value(moved(at, b, 1)) - 2 * value(at) + value(moved(at, b, -1))) / spacing[b] ** 2);
  const divergence = (flux, at) => sum((b) => (flux(b, moved(at, b, 1)) - flux(b, at)) / spacing[b]);

  return { axes, sum, shapeOf, pointOf, sideAt, v, c, laplacian, divergence };
}

// The momentum equation for any density and viscosity, entry by entry. `walls[axis]` is undefined or two sides, each
// "free-slip" or the wall's velocity. Arrays are dense, x fastest; `onWall(axis, side)` gives a reservoir's value.
import { AXES, indexOf, moved } from "./stencils.js";

export function momentumOracle({ cells, spacing, walls }) {
  const axes = cells.map((_, axis) => axis);
  const sum = (term) => axes.reduce((total, axis) => total + term(axis), 0);
  const shapeOf = (...faces) => cells.map((n, axis) => n + Number(faces.includes(axis) && Boolean(walls[axis])));
  const sideAt = (axis, face) => (face === 0 ? walls[axis]?.[0] : face === cells[axis] ? walls[axis]?.[1] : undefined);
  const outside = (at, except) =>
    axes.find((axis) => axis !== except && walls[axis] && (at[axis] < 0 || at[axis] >= cells[axis]));
  const inward = (at, b) => moved(at, b, at[b] < 0 ? 1 : -1);

  function cell(values, at, onWall) {
    const b = outside(at);
    if (b === undefined) return values[indexOf(at, cells)];
    const [inner, fixed] = [cell(values, inward(at, b), onWall), onWall?.(b, Number(at[b] >= 0))];
    return fixed === undefined ? inner : 2 * fixed - inner;
  }
  const faceMean = (values, a, at, onWall) => (cell(values, at, onWall) + cell(values, moved(at, a, -1), onWall)) / 2;

  function v(velocity, a, at) {
    const b = outside(at, a);
    if (b === undefined) return velocity[a][indexOf(at, shapeOf(a))];
    const [inner, wall] = [v(velocity, a, inward(at, b)), sideAt(b, Math.max(at[b], 0))];
    return wall === "free-slip" ? inner : 2 * wall[a] - inner;
  }

  /** Σ_ab on the low side along b of the volume around face `at` of a. `normal(name, index)` may be absent. */
  function stress({ velocity, viscosity, wallViscosity, viscous, stochastic = 0, normal }, a, b, at) {
    const slope = (c, d) => (v(velocity, c, at) - v(velocity, c, moved(at, d, -1))) / spacing[d];
    if (a === b) {
      const eta = cell(viscosity, moved(at, a, -1));
      const noise = normal?.(`stress_${AXES[a]}${AXES[a]}`, indexOf(moved(at, a, -1), cells)) ?? 0;
      return viscous * 2 * eta * slope(a, a) + stochastic * Math.sqrt(2 * eta) * noise;
    }
    const wall = sideAt(b, at[b]);
    if (wall === "free-slip") return 0;
    const eta =
      (faceMean(viscosity, b, at, wallViscosity) + faceMean(viscosity, b, moved(at, a, -1), wallViscosity)) / 2;
    const noise = normal?.(`stress_${AXES[Math.min(a, b)]}${AXES[Math.max(a, b)]}`, indexOf(at, shapeOf(a, b))) ?? 0;
    return viscous * eta * (slope(a, b) + slope(b, a)) + stochastic * Math.sqrt((wall ? 2 : 1) * eta) * noise;
  }
  const stressDivergence = (terms, a, at) =>
    sum((b) => (stress(terms, a, b, moved(at, b, 1)) - stress(terms, a, b, at)) / spacing[b]);

  function advection(velocity, density, a, at, wallDensity) {
    const m = (place) => {
      const b = outside(place, a);
      return faceMean(density, a, b === undefined ? place : inward(place, b), wallDensity) * v(velocity, a, place);
    };
    const flux = (b, place) =>
      ((m(place) + m(moved(place, b, -1))) * (v(velocity, b, place) + v(velocity, b, moved(place, a, -1)))) / 4;
    return sum((b) => (flux(b, moved(at, b, 1)) - flux(b, at)) / spacing[b]);
  }

  const divergence = (faces, at) => sum((b) => (v(faces, b, moved(at, b, 1)) - v(faces, b, at)) / spacing[b]);

  return { axes, sum, shapeOf, sideAt, cell, faceMean, v, stressDivergence, advection, divergence };
}

// A binary low Mach mixture under Fick's law, entry by entry and with dense solves. A state is { partial, momentum }.
// `reservoir(axis, side)` gives c behind a wall, or undefined; `normal(name, index)` gives a standard normal.
import { momentumOracle } from "../../support/momentum-oracle.js";
import { AXES, entriesOf, indexOf, moved, solveDense } from "../../support/stencils.js";

export function lowMachOracle(problem) {
  const { cells, spacing, pure, masses, viscosity, diffusivity, reservoir, gravity, force, step } = problem;
  const grid = momentumOracle(problem);
  const { axes, shapeOf, sideAt, faceMean } = grid;
  const volume = spacing.reduce((a, b) => a * b, problem.depth ?? 1);
  const stochastic = Math.sqrt((2 * problem.temperature) / (volume * step));
  const densityAt = (c) => 1 / (c / pure[0] + (1 - c) / pure[1]);
  const onWall = (law) => (axis, side) =>
    reservoir(axis, side) === undefined ? undefined : law(reservoir(axis, side));
  const overFaces = (value) => axes.map((a) => entriesOf(shapeOf(a)).map((at, i) => value(a, at, i)));
  const inside = (value) => overFaces((a, at, i) => (sideAt(a, at[a]) ? 0 : value(a, at, i)));
  const mix = (...terms) =>
    terms[0][1].map((part, k) => part.map((_, i) => terms.reduce((sum, [w, x]) => sum + w * x[k][i], 0)));

  /** The coefficients and the flux of species 0. */
  function medium(partial, normal) {
    const rho = partial[0].map((own, i) => own + partial[1][i]);
    const c = partial[0].map((own, i) => own / rho[i]);
    const mean = (law, a, at) => faceMean(c.map(law), a, at, onWall(law));
    const faceDensity = overFaces((a, at) => faceMean(rho, a, at, onWall(densityAt)));
    const flux = overFaces((a, at, i) => {
      const wall = sideAt(a, at[a]);
      if (wall && reservoir(a, Math.sign(at[a])) === undefined) return 0;
      const [low, high] = [moved(at, a, -1), at].map((place) => grid.cell(c, place, reservoir));
      const susceptibility = mean((w) => densityAt(w) * w * (1 - w) * (w * masses[1] + (1 - w) * masses[0]), a, at);
      const variance = ((wall ? 4 : 2) * mean(diffusivity, a, at) * susceptibility) / (volume * step);
      const noise = Math.sqrt(variance) * normal(`mass_flux_0_${AXES[a]}`, i);
      return noise - (faceDensity[a][i] * mean(diffusivity, a, at) * (high - low)) / spacing[a];
    });
    const swelling = mix([1 / pure[1] - 1 / pure[0], flux]);
    return { partial, rho, faceDensity, flux, swelling, viscosity: c.map(viscosity), wallViscosity: onWall(viscosity) };
  }

  const stress = (fluid, velocity, viscous, amplitude, normal) =>
    inside((a, at) => grid.stressDivergence({ ...fluid, velocity, viscous, stochastic: amplitude, normal }, a, at));
  const advection = (fluid, v) => inside((a, at) => grid.advection(v, fluid.rho, a, at, onWall(densityAt)));
  const weight = (fluid) => inside((a, _, i) => fluid.faceDensity[a][i] * gravity[a] + force[a]);
  const momentumOf = (fluid, v) => overFaces((a, _, i) => fluid.faceDensity[a][i] * v[a][i]);
  const speciesRate = (fluid, v) =>
    [0, 1].map((s) => {
      const carried = onWall((c) => densityAt(c) * (s ? 1 - c : c));
      const flux = overFaces(
        (a, at, i) => faceMean(fluid.partial[s], a, at, carried) * v[a][i] + (s ? -1 : 1) * fluid.flux[a][i],
      );
      return entriesOf(cells).map((at) => -grid.divergence(flux, at));
    });

  /** ρv − a L v + G p = b, with ∇·v = ∇·U and v = U on walls. */
  function solve(fluid, b, a) {
    const faces = axes.flatMap((axis) => entriesOf(shapeOf(axis)).map((at, i) => ({ axis, at, i })));
    const split = (x) => axes.map((axis) => x.filter((_, k) => faces[k]?.axis === axis));
    const residual = (x) => {
      const [v, p] = [split(x), x.slice(faces.length)];
      const viscous = a === 0 ? undefined : stress(fluid, v, a, 0);
      const momentum = faces.map(({ axis, at, i }) => {
        if (sideAt(axis, at[axis])) return v[axis][i] - fluid.swelling[axis][i];
        const gradient = (p[indexOf(at, cells)] - p[indexOf(moved(at, axis, -1), cells)]) / spacing[axis];
        return fluid.faceDensity[axis][i] * v[axis][i] - (viscous?.[axis][i] ?? 0) + gradient - b[axis][i];
      });
      const excess = mix([1, v], [-1, fluid.swelling]);
      return [...momentum, ...entriesOf(cells).map((at, i) => (i === 0 ? p[0] : grid.divergence(excess, at)))];
    };
    const zero = new Array(faces.length + fluid.rho.length).fill(0);
    const offset = residual(zero);
    const columns = zero.map((_, k) => residual(zero.with(k, 1)));
    return split(
      solveDense(
        offset.map((own, i) => columns.map((column) => column[i] - own)),
        offset.map((own) => -own),
      ),
    );
  }

  /** The projected state and its Euler increment. */
  function euler(state, normal) {
    const fluid = medium(state.partial, normal);
    const v = solve(fluid, state.momentum, 0);
    const rate = mix([-1, advection(fluid, v)], [1, stress(fluid, v, 1, stochastic, normal)], [1, weight(fluid)]);
    return [
      { partial: state.partial, momentum: momentumOf(fluid, v) },
      { partial: mix([step, speciesRate(fluid, v)]), momentum: mix([step, rate]) },
    ];
  }
  const sum = (...terms) =>
    Object.fromEntries(["partial", "momentum"].map((key) => [key, mix(...terms.map(([w, state]) => [w, state[key]]))]));

  function explicit(integrator, given, normals) {
    const noise = (a, b) => (name, i) =>
      normals[name]?.[i] ?? a * normals[`${name}_a`][i] + b * normals[`${name}_b`][i];
    const [r2, r3] = [Math.SQRT2, Math.sqrt(3)];
    const [start, change] = euler(given, integrator === "midpoint" ? noise(r2, 0) : noise(1, (2 * r2 + r3) / 5));
    const first = sum([1, start], [1, change]);
    const blend = (share, [state, increment]) => sum([1 - share, start], [share, state], [share, increment]);
    if (integrator === "euler") return first;
    if (integrator === "trapezoidal") return blend(1 / 2, euler(first, noise()));
    if (integrator === "midpoint")
      return sum([1, start], [1, euler(sum([1, start], [0.5, change]), noise(1 / r2, 1 / r2))[1]]);
    const second = blend(1 / 4, euler(first, noise(1, (3 * r3 - 4 * r2) / 5)));
    return blend(2 / 3, euler(second, noise(1, (r2 - 2 * r3) / 10)));
  }

  /** `earlier` are the normals of the step before. */
  function implicit({ partial, momentum }, normals, earlier) {
    const [old, fresh] = [(name, i) => earlier?.[name][i] ?? 0, (name, i) => normals[name][i]];
    const now = medium(partial, old);
    const v = solve(now, momentum, 0);
    const half = step / 2;
    const shared = mix(
      [1, momentumOf(now, v)],
      [half, stress(now, v, 1, stochastic, fresh)],
      [-half, advection(now, v)],
      [half, weight(now)],
    );
    const rest = (fluid, carrier, velocity) =>
      mix(
        [1, shared],
        [half, stress(fluid, v, 0, stochastic, fresh)],
        [-half, advection(carrier, velocity)],
        [half, weight(fluid)],
      );
    const predicted = medium(mix([1, partial], [step, speciesRate(now, v)]), old);
    const predictedVelocity = solve(predicted, rest(now, now, v), half);
    const next = medium(
      mix([0.5, partial], [0.5, predicted.partial], [half, speciesRate(predicted, predictedVelocity)]),
      fresh,
    );
    return {
      partial: next.partial,
      momentum: momentumOf(next, solve(next, rest(next, predicted, predictedVelocity), half)),
    };
  }

  /** The velocity of an explicit state, as users see it. */
  const shownVelocity = ({ partial, momentum }) =>
    solve(
      medium(partial, () => 0),
      momentum,
      0,
    );

  return {
    explicit,
    implicit,
    shownVelocity,
    momentumOf: (partial, v) =>
      momentumOf(
        medium(partial, () => 0),
        v,
      ),
  };
}

// The schemes as their equations read, with a dense noise matrix and a direct sum for the convolution.
const [outer, inner] = [(1 - Math.sqrt(3)) / 4, (1 + Math.sqrt(3)) / 4];
const WEIGHTS = {
  face: [
    [0, 0.5, 0.5, 0],
    [0, 0, 1, 0],
  ],
  forward: [
    [0, 1, 0, 0],
    [0, 0, 1, 0],
  ],
  linear: [
    [0, 0.5, 0.5, 0],
    [0, 0.5, 0.5, 0],
  ],
  parabolic: [
    [outer, inner, inner, outer],
    [outer, inner, inner, outer],
  ],
  upwind: [undefined, [0, 0.5, 0.5, 0]],
};
const sum = (values) => values.reduce((total, value) => total + value, 0);
const range = (from, to) => Array.from({ length: to - from + 1 }, (_, n) => from + n);
const placesOf = (ranges) => ranges.reduce((places, each) => each.flatMap((i) => places.map((p) => [...p, i])), [[]]);
const moved = (place, axis, by) => place.with(axis, place[axis] + by);
const minmod = (...values) => (values.every((v) => v > 0) ? Math.min(...values) : Math.min(0, Math.max(...values)));
/** Σ weight · vector, from [weight, vector] pairs. */
export const mix = (...terms) => terms[0][1].map((_, i) => sum(terms.map(([weight, vector]) => weight * vector[i])));

/** `laws` has the potential, the kernel and g with its slope as functions. */
export function oracle(scenario, laws = {}) {
  const { grid, fluid, freeEnergy, scheme, boundaries, noise } = scenario;
  const { potential = () => 0, kernel, g = (s) => s, slope = () => 1 } = laws;
  const { cells } = grid;
  const [T, h] = [fluid.temperature, scenario.time.step];
  const axes = [...cells.keys()];
  const dx = axes.map((a) => grid.size[a] / cells[a]);
  const measure = dx.reduce((p, d) => p * d);
  const sideOf = (a, high) => boundaries["xyz"[a] + (high ? "High" : "Low")] ?? boundaries["xyz"[a]];
  const periodic = axes.map((a) => !sideOf(a, false));
  const wrap = (p) => p.map((i, a) => (periodic[a] ? (i + 50 * cells[a]) % cells[a] : i));
  const indexIn = (shape, p) => p.reduceRight((index, i, a) => index * shape[a] + i, 0);
  const beyond = (p) =>
    axes.filter((a) => !periodic[a] && (p[a] < 0 || p[a] >= cells[a])).map((a) => sideOf(a, p[a] > 0));
  const all = placesOf(cells.map((n) => range(0, n - 1)));
  const mirrored = (p) => wrap(p).map((i, a) => (i < 0 ? -1 - i : i >= cells[a] ? 2 * cells[a] - 1 - i : i));
  const ghosted = (rho, p) => beyond(p)[0]?.density ?? rho[indexIn(cells, mirrored(p))];

  const pairs = kernel
    ? placesOf(dx.map((d) => range(-Math.ceil(freeEnergy.cutoff / d), Math.ceil(freeEnergy.cutoff / d))))
        .map((m) => [m, m.map((i, a) => i * dx[a])])
        .filter(([, r]) => Math.hypot(...r) <= freeEnergy.cutoff)
        .map(([m, r]) => [m, measure * kernel(...r)])
    : [];
  const convolve = (field) => (p) => sum(pairs.map(([m, weight]) => weight * field(p.map((i, a) => i - m[a]))));
  const local = (rho) => {
    const e = freeEnergy.local === "ideal" ? 0 : (Math.PI * rho * freeEnergy.diameter ** 3) / 6;
    return T * (Math.log(rho) + (8 * e - 9 * e ** 2 + 3 * e ** 3) / (1 - e) ** 3);
  };
  const A = sum(pairs.map(([, weight]) => weight));
  const bulk = (rho) => local(rho) + (g(A * rho) + A * rho * slope(A * rho)) / 2;

  function chemicalPotential(rho, time) {
    const extended = (p) => {
      const sides = beyond(p);
      if (sides.length === 0) return rho[indexIn(cells, wrap(p))];
      return sides.every((side) => side.density) ? sum(sides.map((side) => side.density)) / sides.length : 0;
    };
    const known = new Map();
    const smooth = (p) => known.get(`${p}`) ?? known.set(`${p}`, convolve(extended)(p)).get(`${p}`);
    const reaction = convolve((p) => (laws.g ? slope(smooth(p)) : 1) * extended(p));
    const external = (p) => potential(time, ...p.map((i, a) => (i + 0.5) * dx[a]));
    return all.map((p, j) => local(rho[j]) + external(p) + (g(smooth(p)) + reaction(p)) / 2);
  }

  function upwind(rho, p, a, velocity, order) {
    const [cell, sign] = velocity > 0 ? [moved(p, a, -1), 1] : [p, -1];
    const [low, here, high] = [-1, 0, 1].map((by) => ghosted(rho, moved(cell, a, by)));
    let s = order === 1 ? 0 : (high - low) / 2;
    if (here - Math.abs(s) / 2 < 0) s = minmod(2 * (high - here), s, 2 * (here - low));
    return here + (sign * s) / 2;
  }

  const closed = (p, a) => !periodic[a] && p[a] % cells[a] === 0 && !sideOf(a, p[a] > 0).density;
  const divergence = (flux) => {
    const across = (p, a) => (closed(p, a) ? 0 : flux(p, a));
    return all.map((p) => sum(axes.map((a) => (across(p, a) - across(moved(p, a, 1), a)) / dx[a])));
  };

  function drift(rho, time, switched = rho) {
    const mu = chemicalPotential(rho, time);
    const at = (p) => (beyond(p).length > 0 ? bulk(beyond(p)[0].density) : mu[indexIn(cells, wrap(p))]);
    const jump = (p, a) => Math.abs(ghosted(switched, p) - ghosted(switched, moved(p, a, -1)));
    return divergence((p, a) => {
      const u = (fluid.mobility * (at(moved(p, a, -1)) - at(p))) / dx[a];
      const window = range(-scheme.hybridWindow, scheme.hybridWindow)
        .map((by) => moved(p, a, by))
        .filter((q) => periodic[a] || (q[a] >= 0 && q[a] <= cells[a]));
      const steep = () => jump(p, a) > (scheme.hybridThreshold * sum(window.map((q) => jump(q, a)))) / window.length;
      const central = scheme.flux === "central" || (scheme.flux === "hybrid" && !steep());
      return (
        u * (central ? (ghosted(rho, p) + ghosted(rho, moved(p, a, -1))) / 2 : upwind(rho, p, a, u, scheme.upwindOrder))
      );
    });
  }

  const shapes = axes.map((a) => cells.with(a, cells[a] + Number(!periodic[a])));
  const sizes = shapes.map((shape) => shape.reduce((p, n) => p * n));
  const [densityWeights, sourceWeights] = WEIGHTS[scheme.randomFlux];
  const amplitude = Math.sqrt((2 * fluid.mobility * T * noise.mass) / (measure * (grid.depth ?? 1)));
  /** Σ b_l(ρ) w_l, with the sources of all axes in one list. Ghosts mirror `unkicked`, and the clamp at 0 comes before the kick. */
  function random(rho, w, unkicked = rho) {
    const source = (p, a) =>
      wrap(p)[a] >= 0 && wrap(p)[a] < shapes[a][a] ? w[sum(sizes.slice(0, a)) + indexIn(shapes[a], wrap(p))] : 0;
    const density = (p) => ghosted(beyond(p).length > 0 ? unkicked : rho, p);
    return divergence((p, a) => {
      const weighted = (weights, value) =>
        sum(weights.map((weight, n) => weight && weight * value(moved(p, a, n - 2), a)));
      const normal = weighted(sourceWeights, source);
      if (normal === 0) return 0;
      const clamped = () =>
        Math.min(
          0,
          weighted(densityWeights, (q) => ghosted(unkicked, q)),
        );
      const onFace = densityWeights ? weighted(densityWeights, density) - clamped() : upwind(rho, p, a, normal, 2);
      return amplitude * Math.sqrt(Math.max(0, onFace)) * normal;
    });
  }

  /** The terms of a step from ρ that hold noise. `sets` are the normals, then those of the areas. */
  function noiseTerms(rho, sets) {
    const [xi, ...extra] = sets;
    const root = Math.sqrt(h);
    const plain = mix([root, random(rho, xi)]);
    if (extra.length === 0) return plain;
    const unit = (l) => xi.map((_, m) => Number(m === l));
    const b = xi.map((_, l) => random(rho, unit(l)));
    const wedge = (p, q, l, m) => p[l] * q[m] - p[m] * q[l];
    if (scheme.integrator === "milstein") {
      const terms = range(1, scheme.areaTerms);
      const k = 1 / 12 - sum(terms.map((r) => r ** -2)) / (2 * Math.PI ** 2);
      const etas = terms.map((r) => mix([Math.SQRT2, xi], [1, extra[2 * r]]));
      const integral = (l, m) =>
        h *
        ((xi[l] * xi[m] - Number(l === m)) / 2 +
          Math.sqrt(k) * wedge(extra[0], xi, l, m) +
          sum(terms.map((r) => wedge(extra[2 * r - 1], etas[r - 1], l, m) / (2 * Math.PI * r))));
      return mix(
        [1, plain],
        ...xi.flatMap((_, l) => {
          const row = xi.map((_, m) => integral(l, m));
          return [
            [1 / root, random(mix([1, rho], [root, b[l]]), row, rho)],
            [-1 / root, random(rho, row)],
          ];
        }),
      );
    }
    const drifted = mix([1, rho], [h, drift(rho, 0)]);
    return mix(
      [0.5, plain],
      ...xi.flatMap((_, r) =>
        [1, -1].flatMap((sign) => {
          const own = (xi[r] + sign * (xi[r] ** 2 - 1)) * root;
          const others = xi.map((_, l) =>
            l === r ? 0 : root * (xi[l] + sign * (xi[l] * xi[r] + Math.SQRT1_2 * wedge(extra[0], extra[1], r, l))),
          );
          return [
            [own / 4, random(mix([1, drifted], [sign * root, b[r]]), unit(r), drifted)],
            [1 / 4, random(mix([1, rho], [sign * root, b[r]]), others, rho)],
            [-root / 4, random(rho, xi.with(r, 0))],
          ];
        }),
      ),
    );
  }

  /** The first step. An implicit one is judged by putting the product's result into its equation. */
  function step(rho, sets, result) {
    const [a, terms] = [drift(rho, 0), noiseTerms(rho, sets)];
    if (scheme.integrator !== "weak-runge-kutta-2") {
      const theta = scheme.integrator === "crank-nicolson" ? 0.5 : (scheme.implicitness ?? 0);
      return mix([1, rho], [h * (1 - theta), a], [h * theta, theta ? drift(result, h, rho) : a], [1, terms]);
    }
    const corrected = (stage) => mix([1, rho], [h / 2, a], [h / 2, drift(stage, h)], [1, terms]);
    return corrected(corrected(mix([1, rho], [h, a], [Math.sqrt(h), random(rho, sets[0])])));
  }

  return { step, chemicalPotential };
}

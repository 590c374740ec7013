// The right-hand sides of both schemes for a gas, entry by entry, with k_B = 1. They share no code with the kernels.
import { AXES, entriesOf, indexOf, memoised, moved, solveDense, total } from "../../support/stencils.js";

/** Hard-sphere coefficients in the first Chapman-Enskog approximation. */
function transportOf(species, { X, Y, T, p }) {
  const m = species.map(({ molecularMass }) => molecularMass);
  const matrix = (entry) => m.map((_, k) => m.map((_, l) => entry(k, l)));
  const others = (k, term) => total(m.map((_, l) => (l === k ? 0 : term(l))));
  const binary = matrix((k, l) => {
    const diameter = (species[k].diameter + species[l].diameter) / 2;
    return (
      ((3 / 16) * Math.sqrt((2 * Math.PI * T ** 3 * (m[k] + m[l])) / (m[k] * m[l]))) / (p * Math.PI * diameter ** 2)
    );
  });
  const G = matrix((k, l) => (X[k] * X[l]) / binary[k][l]);
  const g = matrix((k, l) => (2 * T * G[k][l]) / (p * (m[k] + m[l])));
  const q = matrix((k, l) => (G[k][l] * m[k] * m[l]) / (m[k] + m[l]) ** 2);
  const pure = species.map(({ diameter }, k) => (5 * Math.sqrt((m[k] * T) / Math.PI)) / (16 * diameter ** 2));
  const H = matrix((k, l) =>
    k === l ? X[k] ** 2 / pure[k] + others(k, (o) => g[k][o] * (1 + (0.6 * m[o]) / m[k])) : -0.4 * g[k][l],
  );
  const L = matrix((k, l) =>
    k === l
      ? (2 * X[k] ** 2) / binary[k][k] + others(k, (o) => q[k][o] * ((7.5 * m[k]) / m[o] + (3.25 * m[o]) / m[k] + 4))
      : -6.75 * q[k][l],
  );
  const a = solveDense(
    L,
    X.map((x) => 2.5 * x),
  );
  const alpha = 1 / binary[0][0];
  const regular = matrix((k, l) => (k === l ? others(k, (o) => G[k][o]) : -G[k][l]) + alpha * Y[k] * Y[l]);
  return {
    eta: total(solveDense(H, X).map((value, k) => value * X[k])),
    lambda: ((2.5 * p) / T) * total(a.map((value, k) => value * X[k])),
    chi: m.map((_, k) => others(k, (l) => (X[l] * (m[k] * a[l] - m[l] * a[k])) / (2 * binary[k][l] * (m[k] + m[l])))),
    D: m.map((_, k) =>
      solveDense(
        regular,
        m.map((_, l) => Number(k === l)),
      ).map((value) => value - 1 / alpha),
    ),
  };
}

function cholesky(matrix) {
  const factor = matrix.map((row) => row.map(() => 0));
  for (let i = 0; i < matrix.length; i++) {
    for (let j = 0; j <= i; j++) {
      const rest = matrix[i][j] - total(factor[i].map((value, k) => (k < j ? value * factor[j][k] : 0)));
      factor[i][j] = i === j ? Math.sqrt(rest) : rest / factor[j][j];
    }
  }
  return factor;
}

/**
 * `sides[axis]` is undefined or two of { open, slip, velocity, temperature, pressure, massFractions }, where each value
 * is a function of (point, t) or absent.
 */
export function staggeredRates(
  { cells, spacing, cellVolume, step, species, sides, gravity, bulk, advection, factors },
  state,
  noise,
  time,
) {
  const axes = cells.map((_, axis) => axis);
  const m = species.map(({ molecularMass }) => molecularMass);
  const cv = species.map(({ degreesOfFreedom }, k) => degreesOfFreedom / (2 * m[k]));
  const kinds = [...m.keys()];
  const shapeOf = (...faces) => cells.map((n, axis) => n + Number(faces.includes(axis) && Boolean(sides[axis])));
  const pointOf = (at, ...faces) =>
    at.map(
      (i, axis) =>
        ((sides[axis] ? i : (i + cells[axis]) % cells[axis]) + (faces.includes(axis) ? 0 : 0.5)) * spacing[axis],
    );
  const sideAt = (axis, face) => (face === 0 ? sides[axis]?.[0] : face === cells[axis] ? sides[axis]?.[1] : undefined);
  const wallAt = (axis, face) => (sideAt(axis, face)?.open ? undefined : sideAt(axis, face));
  const beyond = (at, except) =>
    axes.findLast((axis) => axis !== except && sides[axis] && (at[axis] < 0 || at[axis] >= cells[axis]));
  const clamped = (at) => at.map((i, axis) => (sides[axis] ? Math.min(Math.max(i, 0), cells[axis] - 1) : i));
  const s = (source) => Math.sqrt(factors[source] / (cellVolume * step));
  const j = (a, at) => (beyond(at, a) === undefined ? state[`momentum_${AXES[a]}`][indexOf(at, shapeOf(a))] : 0);

  /** A cell, or in a ghost the wall's or the reservoir's state. */
  const cell = memoised((at) => {
    const axis = beyond(at);
    let K = 0;
    let Y, T, p;
    if (axis === undefined) {
      const rho = state.density[indexOf(at, cells)];
      Y = kinds.slice(1).map((_, k) => state[`partial_density_${k}`][indexOf(at, cells)] / rho);
      Y.push(1 - total(Y));
      K = total(axes.map((a) => (j(a, at) + j(a, moved(at, a, 1))) ** 2)) / (8 * rho);
      T = (state.energy_density[indexOf(at, cells)] - K) / (rho * total(Y.map((y, k) => y * cv[k])));
      p = rho * T * total(Y.map((y, k) => y / m[k]));
    } else {
      const face = Math.max(at[axis], 0);
      const [side, first] = [sideAt(axis, face), cell(at.with(axis, clamped(at)[axis]))];
      const point = pointOf(clamped(at).with(axis, face), axis);
      [Y, T, p] = [
        side.massFractions?.(point, time) ?? first.Y,
        side.temperature?.(point, time) ?? first.T,
        side.pressure?.(point, time) ?? first.p,
      ];
    }
    const mass = 1 / total(Y.map((y, k) => y / m[k]));
    const [X, rho] = [Y.map((y, k) => (mass * y) / m[k]), (p * mass) / T];
    return {
      rho,
      X,
      Y,
      T,
      p,
      K,
      E: rho * T * total(Y.map((y, k) => y * cv[k])) + K,
      ...transportOf(species, { X, Y, T, p }),
    };
  });

  /** On a wall the mean is the wall's value, and the difference spans half a cell. */
  const mean = (value, a, at) =>
    wallAt(a, at[a]) ? value(at[a] === 0 ? moved(at, a, -1) : at) : (value(at) + value(moved(at, a, -1))) / 2;
  const slope = (value, a, at) => ((wallAt(a, at[a]) ? 2 : 1) * (value(at) - value(moved(at, a, -1)))) / spacing[a];
  const weight = (a, at, passes) => (!wallAt(a, at[a]) ? 1 : passes(wallAt(a, at[a])) ? Math.SQRT2 : 0);
  const v = (a) => (at) => {
    if (wallAt(a, at[a])) return 0;
    const b = beyond(at, a);
    if (b === undefined) return j(a, at) / mean((place) => cell(place).rho, a, at);
    const face = Math.max(at[b], 0);
    return sideAt(b, face).velocity?.(pointOf(at.with(b, face), a, b), time)[a] ?? 0;
  };

  const normalStress = memoised((a, at) => {
    if (beyond(at) !== undefined) return 0;
    const { eta, T } = cell(at);
    const strain = (b) => (v(b)(moved(at, b, 1)) - v(b)(at)) / spacing[b];
    const Z = (b) => Math.SQRT2 * noise(`stress_${AXES[b]}${AXES[b]}`, indexOf(at, cells));
    const shear = Math.sqrt(2 * T * eta);
    const trace = (Math.sqrt(shear ** 2 + axes.length * T * (bulk - (2 * eta) / 3)) - shear) / axes.length;
    return (
      -2 * eta * strain(a) -
      (bulk - (2 * eta) / 3) * total(axes.map(strain)) +
      s("momentum") * (shear * Z(a) + trace * total(axes.map(Z)))
    );
  });

  const shearStress = memoised((a, b, at) => {
    const factor = weight(a, at, ({ slip }) => !slip) * weight(b, at, ({ slip }) => !slip);
    if (factor === 0 || (wallAt(a, at[a]) && wallAt(b, at[b]))) return 0;
    const onEdge = (value) => mean((place) => mean((each) => value(cell(each)), a, place), b, at);
    const normal = noise(`stress_${AXES[Math.min(a, b)]}${AXES[Math.max(a, b)]}`, indexOf(at, shapeOf(a, b)));
    return (
      -onEdge(({ eta }) => eta) * (slope(v(a), b, at) + slope(v(b), a, at)) +
      factor * s("momentum") * Math.sqrt(2 * onEdge(({ eta, T }) => eta * T)) * normal
    );
  });

  function momentumFlux(a, b, at) {
    if (a !== b) return mean(v(b), a, at) * mean((place) => j(a, place), b, at) + shearStress(a, b, at);
    const below = moved(at, a, -1);
    const advected = beyond(below) === undefined ? ((v(a)(at) + v(a)(below)) * (j(a, at) + j(a, below))) / 4 : 0;
    return advected + cell(below).p + normalStress(a, below);
  }

  const faceFluxes = memoised((a, at) => {
    const avg = (value) => mean((place) => value(cell(place)), a, at);
    const grad = (value) => slope((place) => value(cell(place)), a, at);
    const normal = (stem) => noise(`${stem}_${AXES[a]}`, indexOf(at, shapeOf(a)));
    const [T, conduction, diffusion] = [
      avg((c) => c.T),
      weight(a, at, (wall) => wall.temperature),
      weight(a, at, (wall) => wall.massFractions),
    ];
    const forces = kinds.map(
      (l) =>
        grad((c) => c.X[l]) +
        (avg((c) => c.X[l] - c.Y[l]) * grad((c) => c.p)) / avg((c) => c.p) +
        (avg((c) => c.X[l] * c.chi[l]) * grad((c) => c.T)) / T,
    );
    const mass = 1 / total(kinds.map((k) => avg((c) => c.Y[k]) / m[k]));
    const some = kinds.slice(0, -1);
    const factor = cholesky(
      some.map((k) => some.map((l) => 2 * mass * avg((c) => c.rho * c.Y[k] * c.D[k][l] * c.Y[l]))),
    );
    const random = factor.map(
      (row) => diffusion * s("mass") * total(row.map((entry, l) => entry * normal(`mass_flux_${l}`))),
    );
    random.push(-total(random));
    const F = kinds.map(
      (k) => (diffusion && -total(kinds.map((l) => avg((c) => c.rho * c.Y[k] * c.D[k][l]) * forces[l]))) + random[k],
    );
    const enthalpy = (k) => (cv[k] + 1 / m[k]) * T;
    const conducted =
      conduction &&
      -avg((c) => c.lambda) * grad((c) => c.T) +
        conduction * s("heat") * Math.sqrt(2 * avg((c) => c.lambda * c.T ** 2)) * normal("heat_flux");
    const carried = total(kinds.map((k) => ((conduction && (T * avg((c) => c.chi[k])) / m[k]) + enthalpy(k)) * F[k]));
    const edges = axes
      .filter((b) => b !== a)
      .flatMap((b) => [at, moved(at, b, 1)].map((edge) => (shearStress(a, b, edge) * mean(v(b), a, edge)) / 2));
    const work = (v(a)(at) * (normalStress(a, at) + normalStress(a, moved(at, a, -1)))) / 2 + total(edges);
    const advected =
      advection === "enthalpy"
        ? j(a, at) * (total(kinds.map((k) => avg((c) => c.Y[k]) * enthalpy(k))) + avg((c) => c.K / c.rho))
        : v(a)(at) * avg((c) => c.E + c.p);
    return {
      species: kinds.map(
        (k) =>
          F[k] + (advection === "conserved" ? avg((c) => c.rho * c.Y[k]) * v(a)(at) : avg((c) => c.Y[k]) * j(a, at)),
      ),
      energy: advected + conducted + carried + work,
    };
  });

  const loss = (flux, at) => total(axes.map((b) => (flux(b, moved(at, b, 1)) - flux(b, at)) / spacing[b]));
  const onCells = (rate) => entriesOf(cells).map(rate);
  const momentumRate = (a, at) =>
    gravity[a] * mean((place) => cell(place).rho, a, at) - loss((b, place) => momentumFlux(a, b, place), at);
  return {
    density: onCells((at) => -loss(j, at)),
    energy_density: onCells(
      (at) =>
        total(axes.map((a) => (gravity[a] * (j(a, at) + j(a, moved(at, a, 1)))) / 2)) -
        loss((a, place) => faceFluxes(a, place).energy, at),
    ),
    ...Object.fromEntries(
      kinds
        .slice(1)
        .map((_, k) => [
          `partial_density_${k}`,
          onCells((at) => -loss((a, place) => faceFluxes(a, place).species[k], at)),
        ]),
    ),
    ...Object.fromEntries(
      axes.map((a) => [
        `momentum_${AXES[a]}`,
        entriesOf(shapeOf(a)).map((at) => (wallAt(a, at[a]) ? 0 : momentumRate(a, at))),
      ]),
    ),
  };
}

export function collocatedRates({ cells, spacing, cellVolume, step, species, gravity, bulk, factors }, state, noise) {
  const axes = cells.map((_, axis) => axis);
  const [{ molecularMass: m, degreesOfFreedom }] = species;
  const names = ["density", ...axes.map((a) => `momentum_${AXES[a]}`), "energy_density"];
  const conserved = (at) => names.map((name) => state[name][indexOf(at, cells)]);
  const primitive = ([rho, ...rest]) => {
    const v = rest.slice(0, -1).map((j) => j / rho);
    return { rho, v, T: ((rest.at(-1) / rho - total(v.map((u) => u * u)) / 2) * 2 * m) / degreesOfFreedom };
  };
  const cell = memoised((at) => ({
    ...primitive(conserved(at)),
    ...transportOf(species, { X: [1], Y: [1], T: primitive(conserved(at)).T, p: 1 }),
  }));
  const average = (places, value) => total(places.map(value)) / places.length;
  const around = (at, along, by) =>
    along.reduce((places, axis) => places.flatMap((place) => [place, moved(place, axis, by)]), [at]);
  const across = (a) => axes.filter((b) => b !== a);
  const thermal = (source) => (2 * factors[source]) / (cellVolume * step);

  function corner(at) {
    const touching = around(at, axes, -1);
    const divergence = total(
      axes.map(
        (a) =>
          average(around(at, across(a), -1), (place) => cell(place).v[a] - cell(moved(place, a, -1)).v[a]) / spacing[a],
      ),
    );
    const zeta = average(touching, (place) => cell(place).eta) / 3 + bulk;
    return (
      zeta * divergence +
      Math.sqrt(thermal("momentum") * zeta * average(touching, (place) => cell(place).T)) *
        noise("stress_corner", indexOf(at, cells))
    );
  }

  const fluxes = memoised((a, at) => {
    const face = names.map((_, i) =>
      total([-1, 7, 7, -1].map((weight, n) => (weight / 12) * conserved(moved(at, a, n - 2))[i])),
    );
    const { rho, v, T } = primitive(face);
    const [left, right] = [cell(moved(at, a, -1)), cell(at)];
    const [eta, lambda, meanT] = ["eta", "lambda", "T"].map((name) => (left[name] + right[name]) / 2);
    const stress = axes.map(
      (b) =>
        (eta * (right.v[b] - left.v[b])) / spacing[a] +
        Math.sqrt(thermal("momentum") * eta * meanT) * noise(`stress_${AXES[a]}${AXES[b]}`, indexOf(at, cells)) +
        (a === b ? average(around(at, across(a), 1), corner) : 0),
    );
    const heat =
      (lambda * (right.T - left.T)) / spacing[a] +
      Math.sqrt(thermal("heat") * lambda) * meanT * noise(`heat_flux_${AXES[a]}`, indexOf(at, cells));
    const pressure = (rho * T) / m;
    const work = total(axes.map((b) => (stress[b] * (left.v[b] + right.v[b])) / 2));
    return [
      rho * v[a],
      ...axes.map((b) => rho * v[b] * v[a] + (a === b ? pressure : 0) - stress[b]),
      (face.at(-1) + pressure) * v[a] - work - heat,
    ];
  });

  const source = (at) => [
    0,
    ...gravity.map((g) => g * conserved(at)[0]),
    total(gravity.map((g, a) => g * conserved(at)[1 + a])),
  ];
  const rate = (at, i) =>
    source(at)[i] - total(axes.map((a) => (fluxes(a, moved(at, a, 1))[i] - fluxes(a, at)[i]) / spacing[a]));
  return Object.fromEntries(names.map((name, i) => [name, entriesOf(cells).map((at) => rate(at, i))]));
}

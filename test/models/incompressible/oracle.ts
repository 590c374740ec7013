// One step of the scheme, written out entry by entry with dense solves. It shares no code with the kernels.

const AXES = ["x", "y", "z"];

export function entriesOf(shape) {
  return shape.reduce((all, n) => Array.from({ length: n }, (_, i) => all.map((entry) => [...entry, i])).flat(), [[]]);
}

function solveDense(matrix, right) {
  const rows = matrix.map((row, i) => Float64Array.from([...row, right[i]]));
  const n = rows.length;
  for (let k = 0; k < n; k++) {
    let pivot = k;
    for (let i = k; i < n; i++) if (Math.abs(rows[i][k]) > Math.abs(rows[pivot][k])) pivot = i;
    [rows[k], rows[pivot]] = [rows[pivot], rows[k]];
    for (let i = 0; i < n; i++) {
      const factor = rows[i][k] / rows[k][k];
      if (i !== k && factor !== 0) for (let j = k; j <= n; j++) rows[i][j] -= factor * rows[k][j];
    }
  }
  return rows.map((row, i) => row[n] / row[i]);
}

/** The x for which the affine function `residual` vanishes. */
function solveAffine(n, residual) {
  const atZero = residual(new Array(n).fill(0));
  const columns = Array.from({ length: n }, (_, j) => residual(new Array(n).fill(0).with(j, 1)));
  const matrix = atZero.map((offset, i) => columns.map((column) => column[i] - offset));
  return solveDense(
    matrix,
    atZero.map((offset) => -offset),
  );
}

/**
 * `problem.walls[axis]` is undefined or two sides, each { velocity: "free-slip" | (point, t) => vector,
 * solute: "no-flux" | { value | gradient: (point, t) => number } }. Arrays are dense, x fastest.
 */
export function oracleStep(problem, velocity, massFraction, normals, time) {
  const { cells, spacing, cellVolume, walls, step, density, viscosity, temperature, force, solute, split, symmetric } =
    problem;
  const axes = cells.map((_, axis) => axis);
  const sum = (term) => axes.reduce((total, axis) => total + term(axis), 0);
  const moved = (at, axis, by) => at.with(axis, at[axis] + by);
  const shapeOf = (...faces) => cells.map((n, axis) => n + Number(faces.includes(axis) && Boolean(walls[axis])));
  const indexOf = (at, shape) =>
    axes.reduceRight((index, axis) => index * shape[axis] + ((at[axis] + shape[axis]) % shape[axis]), 0);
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

  function stress(a, b, at) {
    const amplitude = Math.sqrt((2 * viscosity * temperature) / (cellVolume * step));
    if (a === b)
      return (
        amplitude *
        (symmetric ? Math.SQRT2 : 1) *
        normals[`stress_${AXES[a]}${AXES[a]}`][indexOf(moved(at, a, -1), cells)]
      );
    const name = symmetric && a > b ? AXES[b] + AXES[a] : AXES[a] + AXES[b];
    const side = sideAt(b, at[b]);
    return (
      amplitude *
      (!side ? 1 : side.velocity === "free-slip" ? 0 : Math.SQRT2) *
      normals[`stress_${name}`][indexOf(at, shapeOf(a, b))]
    );
  }

  function advection(state, a, at, t) {
    const mean = (component, along, place) =>
      (v(state, component, place, t) + v(state, component, moved(place, along, -1), t)) / 2;
    return -divergence((b, place) => mean(a, b, place) * mean(b, a, place), at);
  }

  const endTime = time + step;
  const centres = entriesOf(cells);
  const faces = axes.flatMap((a) =>
    entriesOf(shapeOf(a))
      .filter((at) => !sideAt(a, at[a]))
      .map((at) => [a, at]),
  );

  function solveStokes(advective) {
    const half = (viscosity * step) / (2 * density);
    const right = faces.map(([a, at]) => {
      const pushed = divergence((b, place) => stress(a, b, place), at) + force(pointOf(at, a), time + step / 2)[a];
      return (
        v(velocity, a, at, time) +
        half * laplacian((place) => v(velocity, a, place, time), at) +
        step * (pushed / density + advective(a, at))
      );
    });
    const unpack = (x) => {
      const state = axes.map((a) => new Array(entriesOf(shapeOf(a)).length).fill(0));
      faces.forEach(([a, at], i) => (state[a][indexOf(at, shapeOf(a))] = x[i]));
      return state;
    };
    const residual = (x) => {
      const state = unpack(x);
      const pressure = (at) => x[faces.length + indexOf(at, cells)];
      return [
        ...faces.map(([a, at], i) => {
          const gradient = (pressure(at) - pressure(moved(at, a, -1))) / spacing[a];
          return x[i] - half * laplacian((place) => v(state, a, place, endTime), at) + gradient - right[i];
        }),
        ...centres.map((at, i) => (i === 0 ? pressure(at) : divergence((b, place) => v(state, b, place, endTime), at))),
      ];
    };
    return unpack(solveAffine(faces.length + centres.length, residual));
  }

  function solveSolute(predicted, predictedTime, carrier, predictedCarrier) {
    const { diffusivity, molecularMass, drift, imposedGradient } = solute;
    const faceMean = (state, b, at, t) => (c(state, at, t) + c(state, moved(at, b, -1), t)) / 2;
    const transport = (state, flow, at, t) =>
      -divergence((b, place) => {
        const closed = sideAt(b, place[b])?.solute === "no-flux";
        return closed ? 0 : (v(flow, b, place, t) - drift[b]) * faceMean(state, b, place, t);
      }, at) - sum((b) => (imposedGradient[b] * (v(flow, b, at, t) + v(flow, b, moved(at, b, 1), t))) / 2);
    const randomFlux = (b, at) => {
      const mean = (faceMean(massFraction, b, at, time) + faceMean(predicted, b, at, predictedTime)) / 2;
      const side = sideAt(b, at[b]);
      const variance =
        (2 * diffusivity * density * molecularMass * Math.max(0, mean * (1 - mean))) / (cellVolume * step);
      return (
        Math.sqrt((!side ? 1 : side.solute.value ? 2 : 0) * variance) *
        normals[`mass_flux_${AXES[b]}`][indexOf(at, shapeOf(b))]
      );
    };
    const half = (diffusivity * step) / 2;
    const right = centres.map((at) => {
      const carried =
        (transport(massFraction, carrier, at, time) + transport(predicted, predictedCarrier, at, predictedTime)) / 2;
      const explicit = c(massFraction, at, time) + half * laplacian((place) => c(massFraction, place, time), at);
      return explicit + step * (carried + divergence(randomFlux, at) / density);
    });
    return solveAffine(centres.length, (x) =>
      centres.map((at, i) => x[i] - half * laplacian((place) => c(x, place, endTime), at) - right[i]),
    );
  }

  if (split) {
    const next = solveStokes(() => 0);
    const mean = next.map((component, a) => component.map((value, i) => (value + velocity[a][i]) / 2));
    return {
      velocity: next,
      massFraction: solveSolute(solveSolute(massFraction, time, mean, mean), endTime, mean, mean),
    };
  }
  const predicted = solveStokes((a, at) => advection(velocity, a, at, time));
  return {
    velocity: solveStokes((a, at) => (advection(velocity, a, at, time) + advection(predicted, a, at, endTime)) / 2),
    massFraction: solveSolute(solveSolute(massFraction, time, velocity, velocity), endTime, velocity, predicted),
  };
}

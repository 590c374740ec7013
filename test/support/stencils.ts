// Plain index arithmetic for the slow counterparts of the kernels. A position is an array with one index for each axis.

export const AXES = ["x", "y", "z"];

export function entriesOf(shape) {
  return shape.reduce((all, n) => Array.from({ length: n }, (_, i) => all.map((entry) => [...entry, i])).flat(), [[]]);
}

export function solveDense(matrix, right) {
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

export const moved = (at, axis, by) => at.with(axis, at[axis] + by);

/** The index in a dense array, x fastest, of a position that may lie a period outside. */
export const indexOf = (at, shape) =>
  at.reduceRight((index, i, axis) => index * shape[axis] + ((i + 2 * shape[axis]) % shape[axis]), 0);

export const total = (values) => values.reduce((sum, value) => sum + value, 0);

export function memoised(compute) {
  const known = new Map();
  return (...args) => {
    const key = args.join(";");
    if (!known.has(key)) known.set(key, compute(...args));
    return known.get(key);
  };
}

/** Three-stage Runge-Kutta with the second-order weights, on arrays by name. `rate(state, normals, time)` gives the same. */
export function rungeKutta(state, normals, time, step, rate) {
  const weights = [
    (2 * Math.SQRT2 + 3 ** 0.5) / 5,
    (3 * 3 ** 0.5 - 4 * Math.SQRT2) / 5,
    (Math.SQRT2 - 2 * 3 ** 0.5) / 10,
  ];
  let input = state;
  for (const [stage, [share, delay]] of [
    [1, 0],
    [1 / 4, 1],
    [2 / 3, 1 / 2],
  ].entries()) {
    const noise = (name, index) => normals[`${name}_a`][index] + weights[stage] * normals[`${name}_b`][index];
    const [rates, from] = [rate(input, noise, time + delay * step), input];
    input = Object.fromEntries(
      Object.entries(rates).map(([name, values]) => [
        name,
        values.map((value, i) => (1 - share) * state[name][i] + share * (from[name][i] + step * value)),
      ]),
    );
  }
  return input;
}

/** Standard normals for every source of a simulation. */
export function drawNoise(simulation, random) {
  const length = (shape) => shape.reduce((a, b) => a * b);
  return Object.fromEntries(
    Object.entries(simulation.noiseShapes).map(([name, shape]) => [
      name,
      random.normal(new Float32Array(length(shape))),
    ]),
  );
}

/** A formula beside the same function in JavaScript. */
export const wavy = (scale, offset) => ({
  text: `${offset} + ${scale} * sin(0.9 * x - 0.4 * y + 0.6 * z + 1.3 * t + ${7 * scale})`,
  at: ([x, y = 0, z = 0], t) => offset + scale * Math.sin(0.9 * x - 0.4 * y + 0.6 * z + 1.3 * t + 7 * scale),
});

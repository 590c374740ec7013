// A direct Ewald sum with pair energy q q′/r, converged to about 1e-14. It shares no code with the product.
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) => [0, 1, 2].map((i) => a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3]);
const REACH = 6;

function erfc(x) {
  if (x > 6.5) return 0;
  let sum = 1;
  for (let n = 1, term = 1; term > 1e-17 * sum; n++) sum += term *= (2 * x * x) / (2 * n + 1);
  return 1 - (2 / Math.sqrt(Math.PI)) * x * Math.exp(-x * x) * sum;
}

/** erf(ar)/r and its derivative over r. */
function cloud(a, r) {
  const [x, peak] = [a * r, (2 * a) / Math.sqrt(Math.PI)];
  if (a === Infinity) return [1 / r, -1 / r ** 3];
  if (x < 1e-2)
    return [peak * (1 - x ** 2 / 3 + x ** 4 / 10 - x ** 6 / 42), peak * a * a * (-2 / 3 + 0.4 * x ** 2 - x ** 4 / 7)];
  const value = (1 - erfc(x)) / r;
  return [value, (peak * Math.exp(-x * x) - value) / (r * r)];
}

export const vectorsOf = (box) =>
  box.map((edge, i) => (Array.isArray(edge) ? edge : [0, 1, 2].map((j) => (i === j ? edge : 0))));
export const volumeOf = (box) => (([a, b, c]) => Math.abs(dot(a, cross(b, c))))(vectorsOf(box));

/** The whole combinations of `vectors` that are no longer than the radius. */
function latticePoints(vectors, duals, radius) {
  const [ni, nj, nk] = duals.map((dual) => Math.ceil(radius * Math.hypot(...dual)));
  const points = [];
  for (let i = -ni; i <= ni; i++) {
    for (let j = -nj; j <= nj; j++) {
      for (let k = -nk; k <= nk; k++) {
        const point = [0, 1, 2].map((axis) => i * vectors[0][axis] + j * vectors[1][axis] + k * vectors[2][axis]);
        if (dot(point, point) <= radius * radius) points.push(point);
      }
    }
  }
  return points;
}

/** With `every`, the results hold only for each nth charge, and the energy not at all. */
export function directEwald({ box, positions, charges, chargeWidth = 0, excludedPairs = [], every = 1 }) {
  const [vectors, volume, count] = [vectorsOf(box), volumeOf(box), charges.length];
  const duals = vectors.map((own, i) => {
    const normal = cross(vectors[(i + 1) % 3], vectors[(i + 2) % 3]);
    return normal.map((value) => value / dot(own, normal));
  });
  const beta = 1 / (2 * chargeWidth);
  const alpha = Math.min(beta, (3.5 * (count / every) ** (1 / 6)) / Math.cbrt(volume));
  const at = Array.from(charges, (_, i) => [0, 1, 2].map((axis) => positions[3 * i + axis]));
  const net = charges.reduce((sum, q) => sum + q, 0);
  const potentials = Array.from(
    charges,
    (q) => (-2 * alpha * q) / Math.sqrt(Math.PI) - ((Math.PI * net) / volume) * (alpha ** -2 - beta ** -2),
  );
  const forces = new Array(3 * count).fill(0);

  const excluded = new Set(excludedPairs.flatMap(([i, j]) => [`${i} ${j}`, `${j} ${i}`]));
  const images = latticePoints(
    vectors,
    duals,
    REACH / alpha + vectors.reduce((sum, v) => sum + Math.hypot(...v) / 2, 0),
  );
  for (let i = 0; i < count; i += every) {
    for (let j = 0; j < count; j++) {
      let d = at[i].map((x, axis) => x - at[j][axis]);
      duals.forEach((dual, n) => (d = d.map((x, axis) => x - Math.round(dot(d, dual)) * vectors[n][axis])));
      const squared = (image) => (d[0] + image[0]) ** 2 + (d[1] + image[1]) ** 2 + (d[2] + image[2]) ** 2;
      const nearest = excluded.has(`${i} ${j}`) && images.reduce((a, b) => (squared(b) < squared(a) ? b : a));
      for (const image of images) {
        const r = Math.sqrt(squared(image));
        if (image !== nearest && (r > REACH / alpha || (i === j && r === 0))) continue;
        const [whole, far] = [image === nearest ? [0, 0] : cloud(beta, r), cloud(alpha, r)];
        potentials[i] += charges[j] * (whole[0] - far[0]);
        for (let axis = 0; axis < 3; axis++)
          forces[3 * i + axis] -= charges[i] * charges[j] * (whole[1] - far[1]) * (d[axis] + image[axis]);
      }
    }
  }

  const [cos, sin] = [new Float64Array(count), new Float64Array(count)];
  for (const wave of latticePoints(duals, vectors, (REACH * alpha) / Math.PI)) {
    const k = wave.map((value) => 2 * Math.PI * value);
    if (dot(k, k) === 0) continue;
    const green = (4 * Math.PI * Math.exp(-dot(k, k) / (4 * alpha * alpha))) / (volume * dot(k, k));
    let [real, imaginary] = [0, 0];
    for (let i = 0; i < count; i++) {
      real += charges[i] * (cos[i] = Math.cos(dot(k, at[i])));
      imaginary += charges[i] * (sin[i] = Math.sin(dot(k, at[i])));
    }
    for (let i = 0; i < count; i += every) {
      potentials[i] += green * (real * cos[i] + imaginary * sin[i]);
      for (let axis = 0; axis < 3; axis++)
        forces[3 * i + axis] += charges[i] * green * k[axis] * (real * sin[i] - imaginary * cos[i]);
    }
  }
  return { energy: potentials.reduce((sum, phi, i) => sum + (charges[i] * phi) / 2, 0), forces, potentials };
}

/** The errors that the tolerance bounds. */
export function errorsOf({ box, charges }, result, exact) {
  const count = charges.length;
  const rms = (values) => Math.sqrt(values.reduce((sum, value) => sum + value * value, 0) / count);
  const [charge, spacing] = [rms(charges), Math.cbrt(volumeOf(box) / count)];
  const error = (key, floor) =>
    rms(exact[key].map((value, i) => value - result[key][i])) / Math.max(rms(exact[key]), floor);
  return {
    forces: error("forces", (charge / spacing) ** 2),
    potentials: error("potentials", charge / spacing),
    energy:
      Math.abs(result.energy - exact.energy) /
      ((count / 2) * charge * Math.max(rms(exact.potentials), charge / spacing)),
  };
}

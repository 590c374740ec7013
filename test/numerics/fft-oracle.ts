// Direct sums, straight from the definitions.

/** cos and sin of 2π k / n for whole k, which is reduced first. */
const cos = (k, n) => Math.cos((2 * Math.PI * (k % n)) / n);
const sin = (k, n) => Math.sin((2 * Math.PI * (k % n)) / n);

/** φ for slot m at entry i of n. */
export const basisFunctions = {
  "periodic-cells": (m, i, n) => (2 * m <= n ? cos(m * i, n) : sin((n - m) * i, n)),
  "periodic-faces": (m, i, n) =>
    m === 0 ? 1 : 2 * m <= n ? sin(m * (2 * i - 1), 2 * n) : -cos((n - m) * (2 * i - 1), 2 * n),
  "cosine-1": (m, i, n) => cos(m * i, 2 * (n - 1)) / (i === 0 || i === n - 1 ? 2 : 1),
  "cosine-2": (m, i, n) => cos(m * (2 * i + 1), 4 * n),
  "cosine-3": (m, i, n) => cos((2 * m + 1) * i, 4 * n) / (i === 0 ? 2 : 1),
  "cosine-4": (m, i, n) => cos((2 * m + 1) * (2 * i + 1), 8 * n),
  "sine-1": (m, i, n) => sin((m + 1) * (i + 1), 2 * (n + 1)),
  "sine-2": (m, i, n) => sin((m + 1) * (2 * i + 1), 4 * n),
  "sine-3": (m, i, n) => sin((2 * m + 1) * (i + 1), 4 * n) / (i === n - 1 ? 2 : 1),
  "sine-4": (m, i, n) => sin((2 * m + 1) * (2 * i + 1), 8 * n),
};

export function basisSlot(line, basis, m) {
  return line.reduce((sum, value, i) => sum + 2 * value * basisFunctions[basis](m, i, line.length), 0);
}

/** Mode k of an interleaved line. */
export function fourierMode(line, k, sign = -1) {
  const n = line.length / 2;
  let [real, imaginary] = [0, 0];
  for (let j = 0; j < n; j++) {
    const [c, s] = [cos(j * k, n), sign * sin(j * k, n)];
    real += c * line[2 * j] - s * line[2 * j + 1];
    imaginary += c * line[2 * j + 1] + s * line[2 * j];
  }
  return [real, imaginary];
}

/** Applies `transform` to every line along an axis of dense boxes, x fastest, of entries `width` numbers wide. */
function alongAxis(values, counts, axis, width, transform) {
  const stride = counts.slice(0, axis).reduce((product, count) => product * count, 1);
  const n = counts[axis];
  const result = new Float64Array(values.length);
  for (let first = 0; first < values.length / width; first++) {
    if (Math.floor(first / stride) % n !== 0) continue;
    const places = Array.from(
      { length: n * width },
      (_, i) => width * (first + Math.floor(i / width) * stride) + (i % width),
    );
    const line = places.map((place) => values[place]);
    Array.from({ length: n }, (_, m) => transform(line, m))
      .flat()
      .forEach((value, i) => (result[places[i]] = value));
  }
  return result;
}

export function directBases(values, counts, bases) {
  return bases.reduce(
    (box, basis, axis) =>
      basis === "none" ? box : alongAxis(box, counts, axis, 1, (line, m) => basisSlot(line, basis, m)),
    values,
  );
}

export function directComplex(values, counts, sign = -1) {
  return counts.reduce(
    (box, _, axis) => alongAxis(box, counts, axis, 2, (line, k) => fourierMode(line, k, sign)),
    values,
  );
}

export const asComplex = (values) =>
  Float64Array.from({ length: 2 * values.length }, (_, i) => (i % 2 ? 0 : values[i / 2]));

export function directReal(values, counts) {
  return directComplex(asComplex(values), counts).filter((_, i) => 2 * (Math.floor(i / 2) % counts[0]) <= counts[0]);
}

/** Reproducible numbers between −1 and 1, from a Lehmer generator. */
export function noise(length, seed = 1) {
  let state = 12345 + seed;
  return Float64Array.from({ length }, () => (state = (state * 48271) % 2147483647) / 2 ** 30 - 1);
}

/** The RMS error over the RMS of what is expected. */
export function relativeError(actual, expected) {
  if (actual.length !== expected.length) return Infinity;
  const sumOfSquares = (term) => expected.reduce((sum, value, i) => sum + term(value, i) ** 2, 0);
  return Math.sqrt(sumOfSquares((value, i) => actual[i] - value) / sumOfSquares((value) => value));
}

/** The direct sums themselves are good to about 1e-15. */
export const TOLERANCE = 5e-15;

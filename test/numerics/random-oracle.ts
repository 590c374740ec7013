// The generators as docs/random.md defines them, in BigInt and JavaScript's own functions, and statistics to judge them.
import { expect } from "vitest";

const LOW = 0xffffffffn;

/** Counter, key and result, from the known-answer file of Random123 (Salmon et al. 2011). */
export const KNOWN_ANSWERS = [
  "00000000 00000000 00000000 00000000 00000000 00000000 6627e8d5 e169c58d bc57ac4c 9b00dbd8",
  "ffffffff ffffffff ffffffff ffffffff ffffffff ffffffff 408f276d 41c83b0e a20bc7c6 6d5451fd",
  "243f6a88 85a308d3 13198a2e 03707344 a4093822 299f31d0 d16cfe09 94fdcceb 5001e420 24126ea1",
].map((line) => {
  const words = line.split(" ").map((word) => parseInt(word, 16));
  return { counter: words.slice(0, 4), key: words.slice(4, 6), result: words.slice(6) };
});

export function philox(counter, key) {
  let [a, b, c, d] = counter.map(BigInt);
  let [k0, k1] = key.map(BigInt);
  for (let round = 0; round < 10; round++) {
    const [p, q] = [0xd2511f53n * a, 0xcd9e8d57n * c];
    [a, b, c, d] = [(q >> 32n) ^ b ^ k0, q & LOW, (p >> 32n) ^ d ^ k1, p & LOW];
    [k0, k1] = [(k0 + 0x9e3779b9n) & LOW, (k1 + 0xbb67ae85n) & LOW];
  }
  return [a, b, c, d].map(Number);
}

const split = (value) => [value % 2 ** 32, Math.floor(value / 2 ** 32)];

export function singleNormals(radiusWord, angleWord) {
  const r = (radiusWord & 1 ? -1 : 1) * Math.sqrt(-2 * Math.log(((radiusWord >>> 1) + 0.5) / 2 ** 31));
  const angle = (Math.PI * (angleWord | 0)) / 2 ** 32;
  return [r * Math.cos(angle), r * Math.sin(angle)];
}

export function fieldNormal({ seed, replica, step, stream }, row, i) {
  const [[key0, key1], [stepLow, stepHigh]] = [split(seed), split(step)];
  const words = philox([stepLow, stepHigh * 2 ** 24 + (i >> 2), replica * 4096 + stream, row], [key0, key1 + 2 ** 31]);
  return singleNormals(words[i & 2], words[(i & 2) + 1])[i & 1];
}

function draw({ seed, stream = 0 }, distribution, index, attempt = 0) {
  const [low, high] = split(index);
  const words = philox([stream, low, distribution, attempt * 2 ** 21 + high], split(seed));
  const uniforms = [0, 2].map((n) => (words[n + 1] * 2 ** 20 + (words[n] >>> 12) + 0.5) / 2 ** 52);
  return { words, uniforms };
}

export function uniform(spec, position) {
  return draw(spec, 0, Math.floor(position / 2)).uniforms[position % 2];
}

export function normal(spec, position) {
  const { words, uniforms } = draw(spec, 1, Math.floor(position / 2));
  const r = (words[0] & 1 ? -1 : 1) * Math.sqrt(-2 * Math.log(uniforms[0]));
  const angle = (Math.PI / 2) * (uniforms[1] - 0.5);
  return r * ((position % 2) ^ (words[2] & 1) ? Math.sin(angle) : Math.cos(angle));
}

export function poissonUniforms(spec, position, attempt) {
  return draw(spec, 2, position, attempt).uniforms;
}

/** The probabilities of first, first + 1, …, from p(k)/p(k − 1) = μ/k alone; what lies outside is below 1e-20. */
export function poissonTable(mean) {
  const [mode, reach] = [Math.floor(mean), Math.ceil(10 * Math.sqrt(mean)) + 20];
  const first = Math.max(0, mode - reach);
  const weights = new Float64Array(mode + reach - first + 1);
  weights[mode - first] = 1;
  for (let k = mode + 1; k <= mode + reach; k++) weights[k - first] = weights[k - 1 - first] * (mean / k);
  for (let k = mode; k > first; k--) weights[k - 1 - first] = weights[k - first] * (k / mean);
  const total = weights.reduce((sum, weight) => sum + weight);
  return { first, probabilities: weights.map((weight) => weight / total) };
}

/** Every statistic must lie within this many standard deviations, which a sound generator misses once in 1.7 million. */
const SIGMAS = 5;

/** The mean of `term` over [0, count) against its expectation; the terms are uncorrelated, with the given variance. */
export function expectMean(count, term, mean, variance) {
  let sum = 0;
  for (let i = 0; i < count; i++) sum += term(i);
  expect(Math.abs(sum / count - mean) / Math.sqrt(variance / count)).toBeLessThan(SIGMAS);
}

/** Pearson's test, made normal as by Wilson and Hilferty (1931). Bins are merged until each expects 50. */
export function expectHistogram(values, binOf, probabilities) {
  const counts = new Float64Array(probabilities.length);
  for (const value of values) counts[binOf(value)]++;
  expect(counts.reduce((sum, count) => sum + count)).toBe(values.length);
  const bins = [{ seen: 0, expected: 0 }];
  let rest = values.length;
  for (const [index, probability] of probabilities.entries()) {
    if (bins.at(-1).expected >= 50 && rest >= 50) bins.push({ seen: 0, expected: 0 });
    bins.at(-1).seen += counts[index];
    bins.at(-1).expected += probability * values.length;
    rest -= probability * values.length;
  }
  const freedom = bins.length - 1;
  const chiSquare = bins.reduce((sum, { seen, expected }) => sum + (seen - expected) ** 2 / expected, 0);
  const variance = 2 / (9 * freedom);
  expect(Math.abs(Math.cbrt(chiSquare / freedom) - 1 + variance) / Math.sqrt(variance)).toBeLessThan(SIGMAS);
}

/** Moments, and a histogram out to 8 standard deviations against Simpson's rule. */
export function expectStandardNormal(values) {
  expectMean(values.length, (i) => values[i], 0, 1);
  expectMean(values.length, (i) => values[i] * values[i], 1, 2);
  expectMean(values.length, (i) => values[i] * values[i] * values[i], 0, 15);
  expectMean(values.length, (i) => (values[i] * values[i]) ** 2, 3, 96);
  const density = (bin) => Math.exp(-((bin / 16 - 8) ** 2) / 2) / Math.sqrt(2 * Math.PI) / 16;
  const probabilities = Array.from({ length: 256 }, (_, n) => (density(n) + 4 * density(n + 0.5) + density(n + 1)) / 6);
  expectHistogram(values, (value) => Math.floor(16 * (value + 8)), probabilities);
  const beyondFour = 6.3342e-5;
  expectMean(values.length, (i) => Number(Math.abs(values[i]) > 4), beyondFour, beyondFour);
}

/** Two sets of standard normals are uncorrelated, and so are their squares. */
export function expectIndependent(a, b) {
  const count = Math.min(a.length, b.length);
  expectMean(count, (i) => a[i] * b[i], 0, 1);
  expectMean(count, (i) => (a[i] * a[i] - 1) * (b[i] * b[i] - 1), 0, 4);
}

export const sameBits = (a, b) => a.length === b.length && a.every((value, i) => Object.is(value, b[i]));

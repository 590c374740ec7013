import { expect, test } from "vitest";
import { randomFamily } from "../../build/kernels/random.js";
import { createRandom } from "../../src/numerics/random/index.js";
import { Workspace } from "../../src/runtime/workspace.js";
import * as oracle from "./random-oracle.js";

const workspace = Workspace.open({ threads: 1 });
const { poissonAttempt } = await workspace.load(randomFamily);
const REJECTED = -1;

async function sample(mean, count, stream) {
  return (await createRandom({ seed: 1, stream }, { runtime: workspace.runtime })).poisson(
    new Float64Array(count),
    mean,
  );
}

test.each([1e-3, 0.37, 3, 9.999, 10, 10.001, 14.05, 15.5, 30.86, 417.3, 1e6].map((mean, stream) => [mean, stream]))(
  "counts of mean %f follow the exact probabilities",
  async (mean, stream) => {
    const counts = await sample(mean, 5e5, stream);
    const { first, probabilities } = oracle.poissonTable(mean);
    oracle.expectHistogram(counts, (count) => count - first, probabilities);
    oracle.expectMean(counts.length, (i) => counts[i], mean, mean);
    oracle.expectMean(counts.length, (i) => (counts[i] - mean) ** 2, mean, mean + 2 * mean ** 2);
    oracle.expectMean(counts.length - 1, (i) => (counts[i] - mean) * (counts[i + 1] - mean), 0, mean ** 2);
  },
);

test.each([1e12 + 0.5, 1e15])("counts of mean %f are whole, normal, and even in their last digits", async (mean) => {
  const counts = await sample(mean, 1e6, Math.round(Math.log(mean)));
  oracle.expectStandardNormal(counts.map((count) => (count - mean) / Math.sqrt(mean)));
  oracle.expectHistogram(counts, (count) => count % 64, Array(64).fill(1 / 64));
});

test("vanishing means give zeros, and small ones step where the distribution function does", async () => {
  for (const mean of [0, -0, 5e-324, 1e-30]) expect(await sample(mean, 100, 0)).toEqual(new Float64Array(100));
  for (const mean of [1e-9, 0.37, 9.999]) {
    let sum = 0;
    for (const [count, probability] of oracle.poissonTable(mean).probabilities.entries()) {
      if ((sum += probability) > 1 - 1e-12) break;
      expect([sum - 4e-15, sum + 4e-15].map((u) => poissonAttempt(mean, u, 0.5))).toEqual([count, count + 1]);
    }
    expect(poissonAttempt(mean, 1 - 2 ** -53, 0.5)).toBeLessThan(60);
  }
});

test("each attempt takes its own counter", async () => {
  const start = 2 ** 53 - 201;
  const random = await createRandom({ seed: 5 }, { threads: 1 });
  random.seek(start);
  const expected = Array.from({ length: 201 }, (_, i) => {
    for (let attempt = 0; ; attempt++) {
      const count = poissonAttempt(11.5, ...oracle.poissonUniforms({ seed: 5 }, start + i, attempt));
      if (count !== REJECTED) return count;
    }
  });
  expect(random.poisson(Array(201), 11.5)).toEqual(expected);
});

// Rejection is exact if u, mapped to x, is accepted with probability c p(⌊x⌋) dx/du, and that never exceeds 1.
// Sampling cannot see a fault of a part in a thousand in one count, so this checks the probability itself.
function acceptanceFaults(mean, probability, margin) {
  const b = 0.931 + 2.53 * Math.sqrt(mean);
  const a = -0.059 + 0.02483 * b;
  const scale = 1.01 * (1.1239 + 1.1328 / (b - 3.4));
  const faults = [];
  for (let u = 0.0005; u < 1; u += 0.001) {
    const count = poissonAttempt(mean, u, 0);
    if (count === REJECTED || Math.abs(count - mean) > 7 * Math.sqrt(mean)) continue;
    const edge = Math.min(u, 1 - u);
    const chance = (probability(count) * (a / edge ** 2 + b)) / scale;
    const [under, over] = [1 - margin, 1 + margin].map((factor) => poissonAttempt(mean, u, factor * chance));
    const x = ((2 * a) / edge + b) * (u - 0.5) + 0.43;
    if (chance > 1 || under !== count || over !== REJECTED || Math.abs(count - mean + 0.5 - x) > 0.5 + 1e-6)
      faults.push({ mean, u });
  }
  return faults;
}

test("the chance of acceptance is exact, at the edges of the hat and of the squeeze too", () => {
  const means = [14.05, 30.86, 1e6 + 0.25, 1e9, ...Array.from({ length: 400 }, (_, n) => 10 * 1.013 ** n)];
  for (const mean of means) {
    const { first, probabilities } = oracle.poissonTable(mean);
    expect(acceptanceFaults(mean, (count) => probabilities[count - first], 1e-11)).toEqual([]);
  }
  for (const mean of [1e12 + 0.5, 1e15]) {
    // Stirling's formula expanded in d = k − μ; the next terms are below 3e-10.
    const probability = (k, d = k - mean) =>
      Math.exp(-(d ** 2) / (2 * mean) + d ** 3 / (6 * mean ** 2)) / Math.sqrt(2 * Math.PI * k);
    expect(acceptanceFaults(mean, probability, 1e-9)).toEqual([]);
  }
});

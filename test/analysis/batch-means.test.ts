import { expect, test } from "vitest";
import { algebraFamily } from "../../build/kernels/algebra.js";
import { BatchMeans } from "../../src/analysis/batch-means.js";
import { createRandom } from "../../src/numerics/random/index.js";
import { Workspace } from "../../src/runtime/workspace.js";

const SERIES = 401;

/** Estimates for many series x′ = q x + √(1 − q²) N of unit variance. */
async function estimates(q, samples) {
  const workspace = Workspace.open({ threads: 1 });
  const random = await createRandom({ seed: 3 }, { runtime: workspace.runtime });
  const averages = new BatchMeans(workspace, await workspace.load(algebraFamily), SERIES);
  const [x, normals, totals] = [
    random.normal(new Float64Array(SERIES)),
    new Float64Array(SERIES),
    new Float64Array(SERIES),
  ];
  for (let sample = 0; sample < samples; sample++) {
    const sums = averages.open(sample);
    random.normal(normals);
    for (let i = 0; i < SERIES; i++) {
      x[i] = q * x[i] + Math.sqrt(1 - q * q) * normals[i];
      sums[i] += x[i];
      totals[i] += x[i];
    }
  }
  return Array.from(totals, (total, i) => ({
    ...averages.estimate(samples, (sums) => sums[i]),
    mean: total / samples,
  }));
}

test.each([0, 0.9, 0.99, -0.8])(
  "the error bar of a series with correlation %f is its true standard error",
  async (q) => {
    const all = await estimates(q, 11_111);
    const exact = Math.sqrt((1 + q) / (1 - q) / 11_111);
    const typical = Math.sqrt(all.reduce((sum, { error }) => sum + error ** 2, 0) / SERIES);
    for (const { value, mean } of all) expect(value).toBeCloseTo(mean, 13);
    // Chance correlation between 43 batches only ever widens the bar, by 0.4/√43 on average.
    expect(typical / exact).toBeGreaterThan(0.95);
    expect(typical / exact).toBeLessThan(1.15);
    expect(all.filter(({ independentSamples }) => independentSamples < 6).length).toBe(0);
  },
);

test("a run no longer than its correlation time is flagged, and three samples have no error bar", async () => {
  expect(
    (await estimates(0.999, 500)).filter(({ independentSamples }) => independentSamples < 10).length,
  ).toBeGreaterThan(0.9 * SERIES);
  expect((await estimates(0, 3))[0].error).toBeNull();
});

import { expect } from "vitest";
import { benchmarkCases } from "../../src/benchmarks/registry.js";
import { testInChromium } from "../support/browser.js";
import { visit } from "./site.js";

for (const [isolated, threadCounts] of [
  [true, [1, 2]],
  [false, [1]],
]) {
  testInChromium(`the benchmark page gives rows for ${threadCounts.join(" and ")} threads`, async (open) => {
    const { page, button, sees, download, workerCount } = await visit(open, "benchmarks.html", { isolated });
    expect(await page.locator("#results tbody tr").count()).toBe(benchmarkCases.length);
    await button("Run").click();
    await button("Stop").click();
    await sees("#status", "Stopped");

    await page.getByLabel("Cases", { exact: true }).selectOption("fft-64");
    await button("Run").click();
    await expect.poll(workerCount, { timeout: 10_000 }).toBe(threadCounts.length);
    await sees("#status", "Done");
    const rows = JSON.parse(await download("Download JSON"));
    const engine = `Chromium ${parseInt(page.context().browser().version())}`;
    expect(rows).toMatchObject(threadCounts.map((threads) => ({ name: "fft-64", engine, threads })));
    for (const { seconds } of rows) expect(seconds).toBeGreaterThan(0);
    await expect.poll(workerCount, { timeout: 10_000 }).toBe(0);
    expect(page.errors).toEqual([]);
  });
}

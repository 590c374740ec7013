// Simulations by the hundred, one after another. Memory and threads are read from Linux's /proc.
import { execFile } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { promisify } from "node:util";
import { describe, expect, test, vi } from "vitest";
import { serve, testInChromium } from "../support/browser.js";

const WARM = 10;
/** Workers are slow to start, so by default there are fewer of them. */
const cases = [
  ["index", 200],
  ["worker", 200],
];

const PATIENCE = 300_000;
vi.setConfig({ testTimeout: PATIENCE });

const figure = (status, name) => Number(new RegExp(`${name}:\\s*(\\d+)`).exec(status)[1]);

describe.skipIf(!process.env.FLUCTUS_SLOW_TESTS || !existsSync("/proc/self/status")).each(cases)(
  "%s.js leaks nothing in %i simulations (needs FLUCTUS_SLOW_TESTS)",
  (entry, total) => {
    const rest = total - WARM;
    /** A fifth of what would be held if no simulation's 5 MB came back. */
    const mostGrowthKilobytes = (rest * 5000) / 5;

    test("in Node", async () => {
      const program = `
      import { readFileSync } from "node:fs";
      import { setTimeout } from "node:timers/promises";
      import { churn } from "./test/browser/exercises.js";
      const statuses = [];
      for (const count of [${WARM}, ${rest}]) {
        await churn("${entry}", count);
        do await setTimeout(200); while (process.report.getReport().workers.length > 0);
        statuses.push(readFileSync("/proc/self/status", "utf8"));
      }
      console.log(JSON.stringify(statuses));`;
      const { stdout } = await promisify(execFile)(process.execPath, ["--input-type=module", "-e", program], {
        timeout: PATIENCE,
      });
      const [before, after] = JSON.parse(stdout);
      const growth = (name) => figure(after, name) - figure(before, name);
      expect(growth("Threads")).toBeLessThanOrEqual(0);
      expect(growth("VmRSS")).toBeLessThan(mostGrowthKilobytes);
      // One more memory would reserve at least 4 GiB.
      expect(growth("VmSize")).toBeLessThan(4 * 2 ** 20);
    });

    testInChromium("in a page", async (open) => {
      const page = await open((await serve(".", { isolated: true, files: { "/index.html": "<p>" } })).url);
      const session = await page.context().browser().newBrowserCDPSession();
      const workers = async () =>
        (await session.send("Target.getTargets")).targetInfos.filter(({ type }) => type === "worker");
      const resident = [];
      for (const count of [WARM, rest]) {
        await page.evaluate(`import("/test/browser/exercises.js").then(({ churn }) => churn("${entry}", ${count}))`);
        await expect.poll(workers, { timeout: 15_000 }).toEqual([]);
        await page.requestGC();
        const renderers = (await session.send("SystemInfo.getProcessInfo")).processInfo.filter(
          ({ type }) => type === "renderer",
        );
        resident.push(
          renderers.reduce((sum, { id }) => sum + figure(readFileSync(`/proc/${id}/status`, "utf8"), "VmRSS"), 0),
        );
      }
      expect(resident[1] - resident[0]).toBeLessThan(mostGrowthKilobytes);
    });
  },
);

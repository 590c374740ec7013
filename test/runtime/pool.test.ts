import { spawnSync } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { buildSync } from "esbuild";
import fc from "fast-check";
import { describe, expect, onTestFinished, test } from "vitest";
import { algebraFamily } from "../../build/kernels/algebra.js";
import { RunError } from "../../src/runtime/errors.js";
import { Heap } from "../../src/runtime/heap.js";
import { Pool } from "../../src/runtime/pool.js";
import { Workspace } from "../../src/runtime/workspace.js";
import { probeFamily, probeModule } from "./probe.js";

/** A cost at which every index is a chunk. */
const DEAR = 1e6;

async function open(threads) {
  const workspace = Workspace.open({ threads });
  onTestFinished(() => workspace.dispose());
  return { workspace, probe: await workspace.load(probeFamily) };
}

describe.each([1, 2, 3])("on %i threads", (threads) => {
  test("every index is done exactly once", async () => {
    const { workspace, probe } = await open(threads);
    const visits = workspace.int32(3001);
    fc.assert(
      fc.property(fc.nat(3000), fc.constantFrom(0, 1, 37, 900, DEAR), (count, cost) => {
        probe.visit({ count, cost }, visits.fill(0).byteOffset);
        return visits.every((times, i) => times === Number(i < count));
      }),
      { numRuns: 300 },
    );
  });

  test("jobs that follow each other closely, or after the workers sleep, do not mix", async () => {
    const { workspace, probe } = await open(threads);
    const visits = [workspace.int32(7), workspace.int32(7)];
    for (let job = 0; job < 40_000; job++) {
      probe.visit({ count: job % 2 ? 7 : 4, cost: DEAR }, visits[job % 2].byteOffset);
      if (visits[job % 2][3] !== (job >> 1) + 1) throw new Error(`Job ${job} returned before it was done.`);
      if (job % 4000 === 0) await sleep(5);
    }
    expect(visits.map((array) => [...array])).toEqual([[2e4, 2e4, 2e4, 2e4, 0, 0, 0], Array(7).fill(2e4)]);
  });

  test("each thread has its own aligned scratch, also after it grows", async () => {
    const { workspace, probe } = await open(threads);
    for (const scratchBytes of [1, 256, 1000, 3_000_001]) {
      const [arrivals, report] = [workspace.int32(1), workspace.float64(threads)];
      const work = { count: threads, cost: DEAR, scratchBytes };
      probe.markScratch(work, scratchBytes, arrivals.byteOffset, threads, report.byteOffset);
      expect(new Set(report.filter((address) => address > 0 && address % 64 === 0)).size).toBe(threads);
    }
  });

  test("a trap on any thread is a RunError, and the pool stays usable", async () => {
    const { workspace, probe } = await open(threads);
    const work = { count: threads, cost: DEAR };
    for (let victim = 0; victim < threads; victim++) {
      const trap = () => probe.trap(work, workspace.int32(1).byteOffset, threads, victim);
      expect(trap).toThrow(RunError);
      expect(trap).toThrow(/Kernel probe\.trap failed: .*unreachable/);
      probe.trap(work, workspace.int32(1).byteOffset, threads, -1);
    }
  });

  test("addresses above 2 GiB work as data and as scratch on every thread", async () => {
    const { workspace, probe } = await open(threads);
    workspace.runtime.heap.allocate(2 ** 31);
    const [arrivals, report] = [workspace.int32(1), workspace.float64(threads)];
    expect(report.byteOffset).toBeGreaterThan(2 ** 31);
    probe.markScratch(
      { count: threads, cost: DEAR, scratchBytes: 99 },
      99,
      arrivals.byteOffset,
      threads,
      report.byteOffset,
    );
    expect(Math.min(...report)).toBeGreaterThan(2 ** 31);

    const [x, result] = [workspace.float64([1, 2, 3, 4, 5, 6]), workspace.float64(6)];
    (await workspace.load(algebraFamily)).combine({ count: 3, cost: DEAR }, { result, a: 2, x, b: 0.5, y: x });
    expect([...result]).toEqual([2.5, 5, 7.5, 10, 12.5, 15]);
  });

  test("jobs run while another family loads", async () => {
    const { workspace, probe } = await open(threads);
    const visits = workspace.int32(50);
    let [jobs, loaded] = [0, false];
    const loading = workspace.load(algebraFamily).finally(() => (loaded = true));
    for (; !loaded; jobs++) {
      probe.visit({ count: 50, cost: DEAR }, visits.byteOffset);
      await sleep(0);
    }
    await loading;
    expect([...visits]).toEqual(Array(50).fill(jobs));
  });
});

test("a count or cost that would leave indices undone is refused", async () => {
  const { workspace, probe } = await open(1);
  const visits = workspace.int32(4).byteOffset;
  expect(() => probe.visit({ count: 2.5, cost: 1 }, visits)).toThrow(/count 2.5/);
  expect(() => probe.visit({ count: 2, cost: NaN }, visits)).toThrow(/cost NaN/);
});

describe("a worker that never answers", () => {
  /** The worker spins in its chunk; the caller's chunk ends once it has started. */
  async function stall(whileStalled) {
    const heap = new Heap();
    const pool = await Pool.start(heap, 2, undefined, 0.2);
    onTestFinished(() => pool.dispose());
    await pool.load({ family: 0, module: probeModule, exports: ["spin"] });
    const address = heap.allocate(4);
    const counter = new Int32Array(heap.buffer, address, 1);
    const job = { family: 0, kernel: 0, count: 2, chunks: 2, scratch: 0, scratchStride: 0, args: [0, 0, address] };
    const callerChunk = () => {
      while (Atomics.load(counter, 0) === 0) Atomics.wait(counter, 0, 0, 1);
      whileStalled(pool);
    };
    return { counter, run: () => pool.run(callerChunk, job) };
  }

  test("because it died is an error, then and afterwards", async () => {
    const { run } = await stall((pool) => pool.workers[0].terminate());
    expect(run).toThrow(RunError);
    expect(run).toThrow("A worker thread failed: no answer in 0.2 s.");
  });

  test("because it is stuck is stopped", async () => {
    const { run, counter } = await stall(() => undefined);
    expect(run).toThrow(/no answer/);
    const stillCounts = async () => Atomics.load(counter, 0) !== (await sleep(50).then(() => Atomics.load(counter, 0)));
    await expect.poll(stillCounts, { timeout: 10_000 }).toBe(false);
  });
});

test("a load fails, and does not hang, if the worker cannot do it or the pool is disposed", async () => {
  const broken = await Pool.start(new Heap(), 2);
  await expect(broken.load({ family: 0, module: null, exports: [] })).rejects.toThrow(/A worker thread failed/);
  const pool = await Pool.start(new Heap(), 3);
  const loading = pool.load({ family: 0, module: probeModule, exports: [] });
  pool.dispose();
  await expect(loading).rejects.toThrow(/disposed/);
});

test("an idle pool does not keep Node alive", () => {
  const contents = `
    import { algebraFamily } from "./build/kernels/algebra.ts";
    import { Workspace } from "./src/runtime/workspace.ts";
    Workspace.open({ threads: 2 });
    const workspace = Workspace.open({ threads: 3 });
    const x = workspace.float64([1, 2, 3, 4]);
    (await workspace.load(algebraFamily)).combine({ count: 2, cost: 1e6 }, { result: x, a: 1, x, b: 2, y: x });
    console.log(workspace.runtime.threads, x.join());`;
  const input = buildSync({ stdin: { contents, resolveDir: "." }, bundle: true, format: "esm", write: false })
    .outputFiles[0].text;
  const child = spawnSync(process.execPath, ["--input-type=module"], { input, encoding: "utf8", timeout: 60_000 });
  expect(child).toMatchObject({ status: 0, stdout: "3 3,6,9,12\n", stderr: "" });
});

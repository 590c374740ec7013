import { spawnSync } from "node:child_process";
import { Worker } from "node:worker_threads";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import * as direct from "../src/index.js";
import { models } from "../src/models/registry.js";
import { modelChunks } from "../build/generated/simulation-source.js";
import { createSimulation, InputError, restoreSimulation, RunError } from "../src/worker/index.js";

const scenario = {
  model: "incompressible",
  grid: { cells: [50, 34], size: [35, 24], depth: 50 },
  fluid: { density: 0.9, viscosity: 0.3, temperature: 0.01 },
  time: { step: 0.1, steps: 30 },
  analysis: { every: 2, structureFactors: ["vortical_0"] },
};
const endless = { ...scenario, time: { step: 0.1, steps: 1e9 } };

async function disposedLater(creation) {
  const simulation = await creation;
  onTestFinished(() => simulation.dispose());
  return simulation;
}

test("the worker can load every registered model", () => {
  expect([...modelChunks.keys()].sort()).toEqual(Object.keys(models).sort());
});

describe.each([
  ["inlined", undefined],
  ["from the assets", "build/assets"],
])("a worker %s", (_, assets) => {
  test("answers as a simulation on the main thread does", async () => {
    const far = await disposedLater(createSimulation(scenario, { threads: 2, assets }));
    const near = await disposedLater(direct.createSimulation(scenario, { threads: 2 }));
    const ramp = near.field("velocity_x").data.map((_, i) => 1e-3 * Math.sin(i));
    for (const simulation of [far, near]) {
      await simulation.setField("velocity_x", ramp);
      await simulation.step(3);
      await simulation.update({ fluid: { viscosity: 0.2 }, time: { step: 0.05 } });
      await simulation.step(1, { noise: {} });
      await simulation.run();
    }
    expect(ramp.length).toBe(50 * 34);
    for (const name of ["scenario", "fieldNames", "noiseShapes", "steps", "time", "threads", "singleThreadReason"]) {
      expect(far[name]).toEqual(near[name]);
    }
    expect(await far.field("velocity_y")).toEqual(near.field("velocity_y"));
    expect(await far.spectra()).toEqual(near.spectra());
    expect(await far.summary()).toEqual({ ...near.summary(), secondsPerStep: expect.any(Number) });
    expect(Buffer.compare(await far.checkpoint(), near.checkpoint())).toBe(0);
    const twin = await disposedLater(restoreSimulation(near.checkpoint(), { threads: 1, assets }));
    expect(await twin.summary()).toMatchObject({ stateHash: near.stateHash, steps: 30, threads: 1 });
  });
});

test("calls are answered during a run, which an abort stops and a later run continues", async () => {
  const simulation = await disposedLater(createSimulation(endless, { threads: 1 }));
  const controller = new AbortController();
  const seen = [];
  const onProgress = ({ steps }) => seen.push([steps, simulation.steps]);
  const running = simulation.run({ signal: controller.signal, onProgress });
  await expect(simulation.run()).rejects.toThrow(/already running/);
  const { steps } = await simulation.summary();
  expect((await simulation.field("velocity_x")).shape).toEqual([50, 34]);
  await simulation.update({ output: {} });
  const checkpoint = await simulation.checkpoint();
  await expect.poll(() => simulation.steps).toBeGreaterThan(steps);
  controller.abort("enough");
  await expect(running).rejects.toBe("enough");
  expect(seen.map(([reported]) => reported)).toEqual(seen.map(([, property]) => property));

  const end = { time: { steps: simulation.steps + 5 } };
  const twin = await disposedLater(direct.restoreSimulation(checkpoint, { threads: 1 }));
  twin.update(end);
  await simulation.update(end);
  expect((await simulation.run()).stateHash).toBe((await twin.run()).stateHash);
});

test("an error in onProgress, or a signal that is already aborted, ends the run", async () => {
  const simulation = await disposedLater(createSimulation(endless, { threads: 1 }));
  await expect(simulation.run({ signal: AbortSignal.abort("no") })).rejects.toBe("no");
  expect(simulation.steps).toBe(0);
  await expect(simulation.run({ onProgress: () => JSON.parse("") })).rejects.toThrow(SyntaxError);
});

test("errors arrive as their classes", async () => {
  const refusals = [
    [() => createSimulation({ ...scenario, model: "incompresible" }), /Did you mean "incompressible"/],
    [() => createSimulation(null), /must be an object/],
    [() => createSimulation({ ...scenario, seed: () => 1 }), /Only plain data/],
    [() => createSimulation(scenario, { runtime: {} }), /no key "runtime"/],
    [() => createSimulation(scenario, { assets: 3 }), /assets is 3/],
    [() => restoreSimulation(new Uint8Array(9)), /The checkpoint/],
  ];
  const simulation = await disposedLater(createSimulation(scenario, { threads: 1 }));
  refusals.push([() => simulation.field("velocity"), /Did you mean/], [() => simulation.run({ signal: 1 }), /signal/]);
  for (const [call, message] of refusals) {
    const error = await call().catch((error) => error);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
  }
  await simulation.setField(
    "velocity_x",
    new Float64Array(50 * 34).map((_, i) => 1e200 * (i % 7)),
  );
  await expect(simulation.step()).rejects.toThrow(RunError);
  await expect(createSimulation(scenario, { assets: "build/nowhere" })).rejects.toThrow(/could not start/);
});

test("dispose ends a worker in the middle of a call", async () => {
  const simulation = await createSimulation(endless, { threads: 2 });
  const stepping = expect(simulation.step(1e8)).rejects.toThrow(/disposed/);
  await Promise.all([simulation.dispose(), simulation.dispose(), stepping]);
  await expect(simulation.summary()).rejects.toThrow(InputError);
});

test("a worker that dies rejects its calls, then and afterwards", async () => {
  const posts = vi.spyOn(Worker.prototype, "postMessage");
  onTestFinished(() => posts.mockRestore());
  const simulation = await disposedLater(createSimulation(endless, { threads: 1 }));
  const running = simulation.run({ onProgress: () => posts.mock.contexts[0].terminate() });
  await expect(running).rejects.toThrow(RunError);
  await expect(simulation.step()).rejects.toThrow("The simulation's worker failed: it exited.");
});

test("a worker keeps Node alive only while it has a call to answer", () => {
  const input = `
    import { createSimulation } from "fluctus/worker";
    const simulation = await createSimulation(${JSON.stringify(scenario)}, { threads: 2 });
    simulation.run().then(({ steps }) => console.log(steps));`;
  const child = spawnSync(process.execPath, ["--input-type=module"], { input, encoding: "utf8", timeout: 60_000 });
  expect(child).toMatchObject({ status: 0, stdout: "30\n", stderr: "" });
});

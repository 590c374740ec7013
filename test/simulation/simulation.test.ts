import fc from "fast-check";
import { expect, test } from "vitest";
import { createSimulation, exactCovariance, InputError, restoreSimulation, RunError } from "../../src/index.js";
import { concatenate } from "../../src/io/bytes.js";
import { npzChunks, openNpz } from "../../src/io/npz.js";
import { mergeScenario } from "../../src/simulation/plan.js";
import { sharedRuntime } from "../support/runtime.js";

const { runtime, simulate } = await sharedRuntime();
const base = {
  model: "incompressible",
  grid: { cells: [7, 4], size: [3.5, 2.4] },
  fluid: { density: 0.9, viscosity: 0.3, temperature: 1e-3 },
  boundaries: { y: {} },
  time: { step: 0.05, steps: 30 },
  analysis: { every: 1, dynamic: { fields: ["velocity_x"], modes: [[1, 1]], window: 4 } },
};
const changed = (changes) => simulate(mergeScenario(base, changes));

test("fields are copies with a shape, a stride and a location", async () => {
  const simulation = await changed({ initial: { velocity: ["y", 0] } });
  const { data, ...rest } = simulation.field("velocity_x");
  expect(rest).toEqual({ shape: [7, 4], stride: [1, 7], location: "face-x" });
  expect(data[7 * 2]).toBeCloseTo(1.5, 14);
  expect(simulation.field("velocity_y").shape).toEqual([7, 5]);
  const hash = simulation.stateHash;
  data[3] += 1e-15;
  expect(simulation.stateHash).toBe(hash);
  simulation.setField("velocity_x", [...data]);
  expect(simulation.stateHash).not.toBe(hash);
  expect(simulation.field("velocity_x").data).toEqual(data);
});

test("the fields and the step count are the whole state", async () => {
  const [first, second] = [await changed({}), await changed({ initial: { velocity: ["sin(y)", 0] } })];
  for (const simulation of [first, second]) simulation.step(3);
  for (const name of first.fieldNames) second.setField(name, first.field(name));
  expect((await second.run()).stateHash).toBe((await first.run()).stateHash);
  expect((await (await changed({ seed: 2 })).run()).stateHash).not.toBe(first.stateHash);
});

test("supplied noise replaces the generator's for its own steps only", async () => {
  const [first, second] = [await changed({}), await changed({})];
  first.step(1, { noise: {} });
  expect(first.field("velocity_x").data.every((value) => value === 0)).toBe(true);
  second.step(1, { noise: { stress_xy: new Array(35).fill(0) } });
  expect((await second.run()).stateHash).toBe((await first.run()).stateHash);
  expect(first.field("velocity_x").data.every((value) => value !== 0)).toBe(true);
});

test("update changes the physics from now on, keeps the clock and restarts the averages", async () => {
  const simulation = await changed({});
  simulation.step(10);
  simulation.update({ time: { steps: 20 }, output: { snapshotEvery: 3 } });
  expect(simulation.summary().samples).toBe(10);
  const twin = await changed({ fluid: { viscosity: 0.2 }, time: { step: 0.1, steps: 20 } });
  twin.step(10);
  for (const name of twin.fieldNames) twin.setField(name, simulation.field(name));
  const bytes = runtime.bytesInUse;
  simulation.update({ fluid: { viscosity: 0.2 }, time: { step: 0.1 } });
  expect(runtime.bytesInUse).toBe(bytes);
  const restored = await restoreSimulation(simulation.checkpoint(), { runtime });
  const { stateHash } = await twin.run();
  for (const each of [simulation, restored])
    expect(await each.run()).toMatchObject({ stateHash, samples: 10, time: 1.5, steps: 20 });
});

test("a refused update leaves the simulation as it was", async () => {
  const simulation = await changed({ initial: { velocity: [0.5, 0] } });
  const [scenario, bytes] = [simulation.scenario, runtime.bytesInUse];
  expect(() => simulation.update({ grid: { cells: [8, 4] } })).toThrow(/grid cannot change/);
  expect(() => simulation.update({ boundaries: { x: {} } })).toThrow(/cannot add or remove walls/);
  expect(() => simulation.update({ fluid: { viscosty: 1 } })).toThrow(/Did you mean "viscosity"/);
  expect(() => simulation.update({ time: { step: 5 } })).toThrow(/largest stable step/);
  expect([simulation.scenario, runtime.bytesInUse]).toEqual([scenario, bytes]);
  expect((await simulation.run()).stateHash).toBe((await (await simulate(scenario)).run()).stateHash);
});

test("a run reports progress, stops on a signal and goes on", async () => {
  const simulation = await changed({});
  const controller = new AbortController();
  await expect(simulation.run({ signal: controller.signal, onProgress: () => controller.abort() })).rejects.toThrow(
    /abort/i,
  );
  expect(simulation.steps).toBe(1);
  const reports = [];
  const running = simulation.run({ onProgress: (progress) => reports.push(progress) });
  await expect(simulation.run()).rejects.toThrow(/already running/);
  expect((await running).stateHash).toBe((await (await changed({})).run()).stateHash);
  expect(reports.at(-1)).toMatchObject({ steps: 30, totalSteps: 30, time: 1.5, secondsLeft: 0 });
});

test("a state that turns non-finite names the step, field and cell, and cannot be saved", async () => {
  const simulation = await changed({
    initial: { velocity: ["90 * sin(2 * y)", 0] },
    time: { step: 3, allowUnstable: true },
  });
  expect(() => simulation.step(500)).toThrow(/^At step \d+, velocity_x is not finite in cell \[\d, \d\]/);
  expect(() => simulation.checkpoint()).toThrow(RunError);
  expect(() => simulation.summary()).toThrow(RunError);
  for (const name of simulation.fieldNames) simulation.setField(name, simulation.field(name).data.fill(0));
  simulation.step();
});

test("a formula that leaves its domain during a run names the step and the key", async () => {
  const simulation = await changed({ forces: { body: ["sqrt(0.2 - t)", 0] } });
  await expect(simulation.run()).rejects.toThrow(/^At step 5: forces.body\[0\]: .* t = 0.225/);
});

test("wrong arguments and use after dispose get an InputError", async () => {
  const simulation = await changed({});
  const refusals = [
    [() => simulation.field("velocty_x"), /Did you mean "velocity_x"/],
    [() => simulation.setField("velocity_x", [1, 2]), /has 2 entries; it must have 28/],
    [() => simulation.setField("velocity_x", new Array(28).fill(NaN)), /velocity_x\[0\] is NaN/],
    [() => simulation.setField("velocity_x", simulation.field("velocity_y")), /has shape \[7,4\], not \[7,5\]/],
    [() => simulation.step(-1), /count is -1/],
    [() => simulation.step(1, { noise: { stress_zz: [] } }), /no key "stress_zz"/],
    [() => simulation.update(3), /must be an object/],
  ];
  for (const [call, message] of refusals) expect(call).toThrow(message);
  expect(simulation.steps).toBe(0);
  simulation.dispose();
  simulation.dispose();
  for (const method of ["step", "summary", "checkpoint", "field"])
    expect(() => simulation[method]()).toThrow(/has been disposed/);
  await expect(createSimulation("model = 1")).rejects.toThrow(InputError);
  await expect(createSimulation(base, { thread: 2 })).rejects.toThrow(/Did you mean "threads"/);
});

test("a damaged checkpoint is refused, or restores the very same state", async () => {
  const simulation = await changed({});
  simulation.step(9);
  const bytes = simulation.checkpoint();
  const position = fc.nat(bytes.length - 1);
  const damaged = fc.oneof(
    position.map((length) => bytes.slice(0, length)),
    fc.tuple(position, fc.integer({ min: 1, max: 255 })).map(([at, flip]) => bytes.with(at, bytes[at] ^ flip)),
  );
  await fc.assert(
    fc.asyncProperty(damaged, async (checkpoint) => {
      const result = await restoreSimulation(checkpoint, { runtime }).catch((error) => error);
      if (result instanceof Error) return void expect(result).toBeInstanceOf(InputError);
      expect(result.checkpoint()).toEqual(bytes);
      result.dispose();
    }),
    { numRuns: 200 },
  );
});

test("a checkpoint in several pieces restores, and one of a later format asks for an upgrade", async () => {
  const simulation = await changed({ analysis: null });
  simulation.step(4);
  const manifest = JSON.parse(new TextDecoder().decode(openNpz(simulation.checkpoint(), "It").bytes("manifest")));
  const pieces = simulation.fieldNames.flatMap((name) => {
    const { data, shape, stride } = simulation.field(name);
    return [
      [`pieces/0/${name}`, { data: data.slice(0, 7), shape: [7, 1], stride }],
      [`pieces/1/${name}`, { data: data.slice(7), shape: [7, shape[1] - 1], stride }],
    ];
  });
  const restore = (changes) => {
    const text = new TextEncoder().encode(JSON.stringify({ ...manifest, ...changes }));
    return restoreSimulation(concatenate(npzChunks([["manifest", text], ...pieces])), { runtime });
  };
  expect((await restore({ pieces: [{ offset: 0 }, { offset: 1 }] })).stateHash).toBe(simulation.stateHash);
  await expect(restore({ pieces: [{ offset: 0 }, { offset: 2 }] })).rejects.toThrow(/does not fit the grid/);
  await expect(restore({ format: 2 })).rejects.toThrow(/upgrade fluctus/);
});

test("the exact covariance says what it cannot do", async () => {
  await expect(
    exactCovariance(mergeScenario(base, { initial: { velocity: [0, "sin(2 * pi * x / Lx) * y * (Ly - y)"] } }), {
      runtime,
    }),
  ).rejects.toThrow(/uniform along the periodic axes/);
  await expect(exactCovariance(mergeScenario(base, { grid: { cells: [7, 600] } }), { runtime })).rejects.toThrow(
    /the limit is 1024/,
  );
  const some = await exactCovariance(base, { runtime, modes: [[1, 0]] });
  expect(some.structureFactor("velocity_y", "velocity_y", [-1, 0]).real).toBeGreaterThan(0);
  expect(() => some.structureFactor("velocity_y", "velocity_y", [2, 0])).toThrow(/was not solved/);
  const unstable = { boundaries: null, initial: { velocity: [9, 0] }, time: { step: 0.2, allowUnstable: true } };
  const growing = await exactCovariance(mergeScenario(base, unstable), { runtime });
  expect(() => growing.structureFactor("velocity_y", "velocity_y", [2, 0])).toThrow(/does not damp it/);
});

test("the exact covariance refuses a state that is still settling", async () => {
  const solute = { diffusivity: 0.1, molecularMass: 0, soretCoefficient: 1, temperatureGradient: [0, 0.03] };
  const scenario = mergeScenario(base, { solute, initial: { massFraction: 0.3 }, time: { step: 1e-4 } });
  await expect(exactCovariance(scenario, { runtime })).rejects.toThrow(/needs a steady initial state.*mass_fraction_0/);
});

test("a wall's defaults do not hide a later change to its axis", async () => {
  const simulation = await changed({ boundaries: { y: null, yLow: {}, yHigh: {} } });
  simulation.update({ boundaries: { y: { velocity: "free-slip" } } });
  const twin = await changed({ boundaries: { y: { velocity: "free-slip" } } });
  expect((await simulation.run()).stateHash).toBe((await twin.run()).stateHash);
});

test("setting a field starts the averages anew, and a run too short for its analysis says so", async () => {
  const simulation = await changed({ time: { steps: 3 } });
  expect((await simulation.run()).warnings.join()).toMatch(
    /too few for a dynamic spectrum; \[analysis\] needs at least 4/,
  );
  simulation.setField("velocity_x", new Float64Array(28));
  simulation.step(1, { noise: {} });
  expect(simulation.summary().samples).toBe(1);
});

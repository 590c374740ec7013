// What the simulation layer does for any model of particles.
import { appendFileSync, copyFileSync } from "node:fs";
import { expect, test } from "vitest";
import { exactCovariance, restoreSimulation } from "../../src/index.js";
import { readXyz, writeNpz, writeXyz } from "../../src/io/index.js";
import { mergeScenario } from "../../src/simulation/plan.js";
import { salt } from "../models/ions/samples.js";
import { sandbox } from "../support/cli.js";
import { testWithPython } from "../support/python.js";
import { largestDifference, sharedRuntime } from "../support/runtime.js";

const { simulate, runtime } = await sharedRuntime();
const flat = salt.initial.positions.flat();
const startingAt = (positions, files?, changes = {}) =>
  simulate({ ...mergeScenario(salt, changes), initial: { positions } }, { files });
const xyz = (frame) => ({ "a.xyz": new TextEncoder().encode(writeXyz(frame)) });

test("positions are a field, which can be set in either order and outlasts an update", async () => {
  const simulation = await simulate(salt);
  const { stateHash } = simulation;
  expect(simulation.fieldNames).toEqual(["positions", "velocity_x", "velocity_y", "velocity_z", "potential"]);
  expect(simulation.field("positions")).toEqual({
    data: Float64Array.from(flat),
    shape: [6, 3],
    stride: [3, 1],
    location: "particle",
  });
  simulation.step();
  expect(simulation.stateHash).not.toBe(stateHash);
  const columns = Float64Array.from([0, 1, 2].flatMap((axis) => salt.initial.positions.map((row) => row[axis])));
  simulation.setField("positions", { data: columns, shape: [6, 3], stride: [1, 6] });
  simulation.update({ fluid: { viscosity: 1.1 }, scheme: { integrator: "fixman" } });
  expect(simulation.stateHash).toBe(stateHash);
  expect(() => simulation.update({ species: salt.species.toReversed() })).toThrow(/add or remove particles/);
  expect(() => simulation.setField("potential", new Float64Array(80))).toThrow(/follows from the state/);
  await expect(exactCovariance(salt, { runtime })).rejects.toThrow(/has particles/);
});

test("random positions follow the seed, and overlap neither each other nor a wall", async () => {
  const crowded = { species: salt.species.map((ion) => ({ ...ion, count: 12 })), boundaries: { y: { potential: 0 } } };
  const { data } = (await startingAt("random", {}, crowded)).field("positions");
  const radius = (i) => (i < 12 ? 0.3 : 0.4);
  const gap = (i, j, axis) => {
    const [d, side] = [data[3 * i + axis] - data[3 * j + axis], salt.grid.size[axis]];
    return axis === 1 ? d : d - side * Math.round(d / side);
  };
  for (let i = 0; i < 24; i++) {
    expect(Math.abs(data[3 * i + 1] - 1.4)).toBeLessThan(1.4 - radius(i));
    for (let j = 0; j < i; j++)
      expect(Math.hypot(gap(i, j, 0), gap(i, j, 1), gap(i, j, 2))).toBeGreaterThan(radius(i) + radius(j));
  }
  expect((await startingAt("random", {}, { ...crowded, seed: 2 })).field("positions").data).not.toEqual(data);
  const packed = { species: [{ ...salt.species[1], count: 60 }] };
  await expect(startingAt("random", {}, packed)).rejects.toThrow(/too crowded/);
});

test("positions come from an archive, or from XYZ by the species' names and in any unit", async () => {
  const archive = { "final.npz": writeNpz({ positions: { data: Float64Array.from(flat), shape: [6, 3] } }) };
  expect([...(await startingAt({ file: "final.npz" }, archive)).field("positions").data]).toEqual(flat);
  const order = [2, 0, 3, 4, 1, 5];
  const frame = {
    species: order.map((index) => (index < 2 ? "Ca2+" : "anion")),
    positions: order.flatMap((index) => salt.initial.positions[index].map((x) => 4 * x)),
    box: salt.grid.size.map((side) => 4 * side),
  };
  expect([...(await startingAt({ file: "a.xyz", lengthUnit: 0.25 }, xyz(frame))).field("positions").data]).toEqual(
    flat,
  );
  await expect(startingAt({ file: "a.xyz" }, xyz(frame))).rejects.toThrow(/Lattice.*lengthUnit/);
  const renamed = xyz({ ...frame, box: undefined, species: frame.species.with(1, "Mg") });
  await expect(startingAt({ file: "a.xyz" }, renamed)).rejects.toThrow(/1 particles named "Ca2\+"/);
  await expect(startingAt(salt.initial.positions.slice(1))).rejects.toThrow(/initial.positions.*\[5,3\].*\[6, 3\]/);
  const outside = salt.initial.positions.with(4, [1, 2.9, 1]);
  await expect(startingAt(outside, {}, { boundaries: { y: {} } })).rejects.toThrow(
    /Particle 4 has y = 2.9.*between the walls/,
  );
});

test("the flow at the end of a run is that of a field that changes, after a restart too", async () => {
  const changing = await simulate(mergeScenario(salt, { forces: { electricField: ["500 * t", 0, 0] } }));
  changing.step(3);
  const steady = await simulate(mergeScenario(salt, { forces: { electricField: [3, 0, 0] } }));
  steady.setField("positions", changing.field("positions"));
  for (const simulation of [changing, await restoreSimulation(changing.checkpoint(), { runtime })])
    expect(largestDifference(simulation.field("velocity_x").data, steady.field("velocity_x").data)).toBeLessThan(1e-13);
});

const recorded = { "salt.json": JSON.stringify({ ...salt, output: { snapshotEvery: 3 } }) };

test("a killed run's trajectory resumes with no frame lost or repeated", () => {
  const { json, text, path } = sandbox(recorded);
  json("run", "salt.json", "--out", "whole", "--steps", "12");
  json("run", "salt.json", "--out", "killed", "--steps", "6");
  copyFileSync(path("whole/trajectory.xyz"), path("killed/trajectory.xyz"));
  appendFileSync(path("killed/trajectory.xyz"), '6\nLattice="3.5 0');
  json("resume", "killed", "--steps", "12");
  expect(text("killed/trajectory.xyz")).toBe(text("whole/trajectory.xyz"));
  expect(readXyz(text("whole/trajectory.xyz")).map(({ info }) => info.step)).toEqual(["0", "3", "6", "9", "12"]);
  expect(text("whole/report.html").match(/<circle/g)).toHaveLength(6);
});

testWithPython("ase", "a trajectory opens in ASE", (python) => {
  const { json, path } = sandbox(recorded);
  json("run", "salt.json", "--out", "whole", "--steps", "3");
  const script = `import ase.io, numpy
last = ase.io.read(input + "/trajectory.xyz")
same = (last.positions == numpy.load(input + "/final.npz")["positions"]).all()
output = [str(last.symbols), last.get_initial_charges()[0], last.arrays["radius"][5], last.cell.lengths().tolist(), bool(same)]`;
  expect(python(script, path("whole"))).toEqual(["Ca2X4", 1.4, 0.4, salt.grid.size, true]);
});

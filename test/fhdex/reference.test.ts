// FHDeX's own files and results.
import { expect, test } from "vitest";
import { convertFhdex } from "../../src/fhdex/index.js";
import { readNpz } from "../../src/io/index.js";
import { bench, reference } from "../support/reference.js";
import { entriesOf, indicesOf, simulationOf } from "./samples.js";

async function expectToStep(bytes) {
  expect(convertFhdex(bytes).warnings.filter((warning) => warning.includes("is no key"))).toEqual([]);
  const simulation = await simulationOf(bytes, { seed: 1 });
  const before = simulation.stateHash;
  simulation.step(2);
  expect(simulation.stateHash).not.toBe(before);
  expect(simulation.field("velocity_x").data.every(Number.isFinite)).toBe(true);
}

test.skipIf(reference.absent).each(["compressible_stag", "multispec", "lowmach_fortran"])(
  "the samples of %s convert and step",
  async (folder) => {
    const files = reference.list(`fhdex/${folder}`).filter((file) => file.includes("/inputs"));
    expect(files.length).toBeGreaterThan(0);
    for (const file of files) await expectToStep(reference.read(file));
  },
);

test.skipIf(bench.absent).each(["inputs_gas_64", "inputs_incompressible_64", "inputs_channel_64", "inputs_mixture_32"])(
  "the benchmark %s converts and steps",
  (file) => expectToStep(bench.read(file)),
);

test.skipIf(reference.absent)("gas between heated walls evolves as in FHDeX", async () => {
  const simulation = await simulationOf(reference.read("fhdex/results/gas_heated_walls.inputs"));
  const theirs = readNpz(reference.read("fhdex/results/gas_heated_walls.npz"));
  const names = ["density", "temperature"];
  const initial = names.map((name) => simulation.field(name));
  await simulation.run();
  for (const [index, name] of names.entries()) {
    const change = (start, end) =>
      indicesOf(end.shape).map((cell) => entriesOf(end)(...cell) - entriesOf(start)(...cell));
    const found = change(initial[index], simulation.field(name));
    const expected = change(theirs[`initial_${name}`], theirs[name]);
    const error = Math.hypot(...found.map((value, at) => value - expected[at])) / Math.hypot(...expected);
    // Halving the step changes the result by 5e-7, so this holds only for the same discretisation.
    expect(error).toBeLessThan(1e-8);
  }
});

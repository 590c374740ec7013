import { expect, test } from "vitest";
import { convertFhdex } from "../../../src/fhdex/index.js";
import { xFastest } from "../../../src/io/array.js";
import { readNpz } from "../../../src/io/index.js";
import { reference } from "../../support/reference.js";
import { largestDifference, sharedRuntime } from "../../support/runtime.js";

const { simulate } = await sharedRuntime();

test.skipIf(reference.absent)("a dense blob spreads as in FHDeX", async () => {
  const theirs = readNpz(reference.read("fhdex/results/mixture_periodic_blob.npz"));
  const names = ["density", "mass_fraction_0", "mass_fraction_1", "mass_fraction_2"];
  const simulation = await simulate(
    convertFhdex(reference.read("fhdex/results/mixture_periodic_blob.inputs")).scenario,
  );
  for (const name of names)
    expect(largestDifference(simulation.field(name).data, xFastest(theirs[`initial_${name}`]))).toBeLessThan(1e-13);
  await simulation.run();
  for (const name of names) {
    const [start, end] = [theirs[`initial_${name}`], theirs[name]].map(xFastest);
    const distance = (values) => Math.hypot(...values.map((value, at) => value - end[at]));
    // Halving the step changes the result by 2e-5, so this holds only for the same discretisation.
    expect(distance(simulation.field(name).data) / distance(start)).toBeLessThan(1e-8);
  }
  simulation.dispose();
});

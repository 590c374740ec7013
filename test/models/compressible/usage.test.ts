import { expect, test } from "vitest";
import { exactCovariance } from "../../../src/index.js";
import { mergeScenario } from "../../../src/simulation/plan.js";
import { largestDifference, sharedRuntime } from "../../support/runtime.js";

const { runtime, simulate } = await sharedRuntime();
const MASSES = [0.7, 1.9, 4.3];
const gas = {
  model: "compressible",
  grid: { cells: [5, 4], size: [4.5, 4.4], depth: 1.9 },
  fluid: { density: 900, temperature: 1.3 },
  species: MASSES.map((molecularMass) => ({ molecularMass, diameter: 0.03 + 0.005 * molecularMass })),
  initial: { velocity: ["0.2 * cos(y)", -0.1], massFractions: ["0.3 + 0.1 * sin(x)", 0.25, "0.45 - 0.1 * sin(x)"] },
  time: { step: 0.02, steps: 0 },
};
const [Y0, Y1, Y2] = MASSES.map((_, k) => `mass_fraction_${k}`);

test.each([
  ["density", ["velocity_x", "temperature", Y0, Y2]],
  ["velocity_x", ["density", "velocity_y", "temperature", Y0]],
  ["temperature", ["density", "velocity_x", Y1]],
  ["pressure", ["density", "velocity_y", Y1]],
  [Y0, ["density", "velocity_x", "temperature", Y1]],
  [Y2, ["density", "velocity_x", "temperature"]],
  ["momentum_y", ["density", "energy_density", "momentum_x"]],
  ["partial_density_0", ["density", "energy_density", "partial_density_1"]],
  ["partial_density_2", ["energy_density", "momentum_x", "partial_density_0", "partial_density_1"]],
])("setting %s keeps %j, and the equation of state holds", async (name, kept) => {
  const simulation = await simulate(gas);
  const read = (field) => simulation.field(field).data;
  const expectEqual = (field, values) =>
    expect(largestDifference(read(field), values), field).toBeLessThan(1e-13 * Math.max(...values.map(Math.abs)));
  const before = kept.map(read);
  const values = read(name).map((value, i) => value * (1.1 + 0.01 * i));
  simulation.setField(name, values);
  expectEqual(name, values);
  kept.forEach((field, index) => expectEqual(field, before[index]));
  const partials = MASSES.map((_, k) => read(`partial_density_${k}`));
  expectEqual(
    "pressure",
    read("temperature").map((t, i) => t * MASSES.reduce((sum, mass, k) => sum + partials[k][i] / mass, 0)),
  );
});

test("a species that is absent leaves the others as they are without it", async () => {
  const quiet = { ...gas, noise: { mass: 0 } };
  const pair = await simulate({
    ...quiet,
    species: [gas.species[0], gas.species[2]],
    initial: { massFractions: ["0.3 + 0.1 * sin(x)", "0.7 - 0.1 * sin(x)"] },
  });
  const three = await simulate({
    ...quiet,
    initial: { massFractions: ["0.3 + 0.1 * sin(x)", 0, "0.7 - 0.1 * sin(x)"] },
  });
  for (const simulation of [pair, three]) simulation.step(50);
  for (const name of [Y0, "temperature", "velocity_x"])
    expect(largestDifference(three.field(name).data, pair.field(name).data), name).toBeLessThan(1e-12);
  expect(Math.max(...three.field(Y1).data.map(Math.abs))).toBeLessThan(1e-14);
});

test("a wall that borrows the first cell's pressure nearly doubles the variance of neon there", async () => {
  const ratioWith = async (pressure) => {
    const exact = await exactCovariance(
      {
        model: "compressible",
        units: "cgs",
        grid: { cells: [8], size: [2.4e-5], depth: 1e-6 },
        fluid: { density: 1.45e-3, temperature: 273 },
        species: [
          { molarMass: 20.1797, diameter: 2.58e-8 },
          { molarMass: 83.8, diameter: 4.16e-8 },
        ],
        boundaries: { x: { temperature: 273, massFractions: [0.5, 0.5], pressure } },
        initial: { massFractions: [0.5, 0.5] },
        time: { step: 1e-13, steps: 0 },
      },
      { runtime },
    );
    return exact.covariance("partial_density_0", [0], "partial_density_0", [0]);
  };
  expect((await ratioWith("local")) / (await ratioWith(undefined))).toBeCloseTo(1.93, 1);
});

test.each([
  [{ initial: { massFractions: [0.5, 0.5] } }, /initial.massFractions.*list of 3/],
  [{ initial: { massFractions: [0.5, 0.3, 0.3] } }, /initial.massFractions.*1\.1/],
  [{ initial: { massFractions: [1.1, -0.1, 0] } }, /massFractions\[1\].*negative/],
  [{ initial: { temperature: "1 - x" } }, /initial.temperature.*positive/],
  [{ initial: { density: 1, temperature: 1, pressure: 1 } }, /remove one/],
  [{ species: MASSES.map((molarMass) => ({ molarMass, diameter: 0.03 })) }, /molarMass is in g\/mol/],
  [{ species: MASSES.map((molecularMass) => ({ molecularMass })) }, /species\[0\].diameter is missing/],
  [{ boundaries: { x: { velocity: "open", temperature: "adiabatic" } } }, /boundaries.x.temperature.*open/],
  [{ boundaries: { x: { pressure: 800 } } }, /pressure has no effect/],
  [{ scheme: { layout: "collocated" } }, /one species/],
  [{ scheme: { layout: "collocated" }, boundaries: { y: {} } }, /periodic grid/],
  [{ time: { step: 2 } }, /unstable/],
])("%j is refused", (changes, message) => expect(simulate(mergeScenario(gas, changes))).rejects.toThrow(message));

const line = {
  model: "compressible",
  grid: { cells: [3], size: [3.3], depth: 1e5 },
  fluid: { density: 1.3, temperature: 0.8 },
  species: [
    { molecularMass: 1.1, diameter: 0.7 },
    { molecularMass: 3.7, diameter: 0.9 },
  ],
  initial: { massFractions: [0.35, 0.65] },
  time: { step: 0.2, steps: 3000 },
  analysis: {},
};
const alone = { ...line, species: line.species.slice(0, 1), initial: {} };
const summaryOf = async (scenario) => (await simulate(scenario)).run();

test.each([
  { temperature: 0.8, massFractions: [0.8, 0.2] },
  { temperature: 1.2, massFractions: [0.35, 0.65] },
])("a gas takes on the composition of walls %j that move its pressure", async (x) => {
  const simulation = await simulate({ ...line, boundaries: { x }, noise: { momentum: 0, heat: 0, mass: 0 } });
  expect((await simulation.run()).warnings.join()).not.toMatch(/barodiffusion/);
  for (const share of simulation.field(Y0).data) expect(share).toBeCloseTo(x.massFractions[0], 6);
});

test("a wall whose pressure the gas has left gets a warning, and no theory", async () => {
  const x = { temperature: 1.2, massFractions: [0.35, 0.65], pressure: 0.51 };
  const { warnings, observables } = await summaryOf({ ...line, boundaries: { x } });
  expect(warnings.join()).toMatch(/boundaries.xLow.*barodiffusion/);
  expect(observables.variance_density.theory).toBeUndefined();
});

test("reservoirs that push the gas with nothing to hold it get a warning", async () => {
  const boundaries = { x: { velocity: "open" }, xLow: { pressure: 0.96 } };
  const { warnings } = (await simulate({ ...alone, boundaries })).summary();
  expect(warnings.join()).toMatch(/reservoirs across x/);
});

test.each([
  ["a flow through reservoirs", { boundaries: { x: { velocity: "open" } }, initial: { velocity: [0.2] } }],
  ["no conduction", { fluid: { conductivity: 0 } }],
  ["excited checkerboards", { grid: { cells: [4] }, scheme: { layout: "collocated" }, noise: { initial: 1 } }],
])("there is no theory with %s", async (_, changes) => {
  const { observables } = await summaryOf(mergeScenario({ ...alone, time: { step: 0.1, steps: 100 } }, changes));
  expect(observables.variance_density.value).toBeGreaterThan(0);
  expect(observables.variance_density.theory).toBeUndefined();
});

test("the collocated theory leaves the checkerboards empty", async () => {
  const { observables } = await summaryOf({
    ...alone,
    grid: { cells: [4, 2], size: [4.4, 1.9], depth: 1e5 },
    scheme: { layout: "collocated" },
    time: { step: 0.1, steps: 100_000 },
    analysis: { skip: 500 },
  });
  for (const name of ["density", "temperature", "pressure", "velocity_x"]) {
    const { value, error, theory } = observables[`variance_${name}`];
    expect(Math.abs(value - theory), name).toBeLessThan(4 * error);
    expect(error / value).toBeLessThan(0.04);
  }
});

test.each([
  [{ temperature: "0.8 - 3 * t" }, /At t = 0.\d+, boundaries.x.temperature.*positive/],
  [{ massFractions: ["0.35 + 0.01 * t", 0.65] }, /At t = 0.\d+, boundaries.x.massFractions sums to/],
])("a wall %j stops the run when it turns impossible", async (x, message) => {
  const simulation = await simulate({ ...line, boundaries: { x } });
  expect(() => simulation.step(5)).toThrow(message);
});

test("a running gas keeps its layout, and refuses a mass fraction of 1.5", async () => {
  const [single, mixture] = [await simulate(alone), await simulate(line)];
  expect(() => single.update({ scheme: { layout: "collocated" } })).toThrow(/between faces and cells/);
  expect(() => mixture.setField(Y0, [0.3, 1.5, 0.3])).toThrow(/mass_fraction_0\[1\] is 1.5/);
});

import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError, restoreSimulation } from "../../src/index.js";
import { formatScenario, parseScenario, writeNpy, writeNpz } from "../../src/io/index.js";
import { models } from "../../src/models/registry.js";
import { findModel, mergeScenario, planScenario } from "../../src/simulation/plan.js";
import { examples } from "../support/examples.js";
import { sharedRuntime } from "../support/runtime.js";

const { simulate } = await sharedRuntime();
const base = {
  model: "incompressible",
  grid: { cells: [6, 4], size: [3, 2.4] },
  fluid: { density: 0.9, viscosity: 0.3, temperature: 1e-4 },
  boundaries: { y: { velocity: "no-slip" } },
  time: { step: 0.02, steps: 5 },
};
const solute = { diffusivity: 0.1, molecularMass: 1e-4 };

test.each([
  [{ model: null }, /model is missing/],
  [{ model: "incompresible" }, /Did you mean "incompressible"/],
  [{ fluid: { viscosity: null, viscocity: 0.3 } }, /Unknown key "fluid.viscocity". Did you mean "viscosity"/],
  [{ viscosity: 2 }, /Unknown key "viscosity". It belongs in \[fluid\]/],
  [{ initial: { velocity: [new Float64Array(2), 0] } }, /is a Float64Array, but a scenario is plain data/],
  [{ initial: { velocity: ["y / Lz", 0] } }, /uses Lz, but the grid has no such axis/],
  [
    { solute, initial: { massFraction: 0.2 }, boundaries: { y: { massFraction: 30 } } },
    /A wall's massFraction reaches 30/,
  ],
  [{ analysis: { heightAveraged: { axis: "x", fields: [] } } }, /leaves no periodic axis/],
  [
    { analysis: { correlations: { axis: "y", cell: 4, fields: [] } } },
    /^analysis.correlations.cell is 4; it must be a whole number from 0 to 3/,
  ],
  [{ grids: {} }, /Unknown key "grids". Did you mean "grid"/],
  [{ fluid: { density: -2 } }, /^fluid.density is -2; it must be a positive number.$/],
  [{ fluid: { density: NaN } }, /^fluid.density is NaN; it must be a positive number.$/],
  [{ fluid: { density: "0.9" } }, /^fluid.density is "0.9"; it must be a positive number.$/],
  [{ fluid: null }, /^fluid is missing; it must be a table with keys among density/],
  [{ time: { steps: 2.5 } }, /^time.steps is 2.5; it must be a whole number/],
  [{ units: "SI" }, /^units is "SI"; it must be one of "reduced", "si", "cgs"/],
  [{ grid: { cells: [6, 0] } }, /^grid.cells\[1\] is 0; it must be a whole number from 1/],
  [{ grid: { cells: [6, 4, 2, 2] } }, /^grid.cells is \[6,4,2,2\]; it must be a list of 1, 2 or 3/],
  [{ grid: { size: [3] } }, /^grid.size is \[3\]; it must have 2 entries/],
  [{ grid: { size: [3, 1e-200] } }, /^grid.size .* other units/],
  [{ grid: { cells: [2, 2, 2], size: [1, 1, 1], depth: 2 } }, /^grid.depth is 2, but a 3D grid/],
  [{ grid: { cells: [1e6, 1e6] } }, /^grid.cells .* needs 84000 GB of memory/],
  [
    { boundaries: { y: { velocity: "noslip" } } },
    /^boundaries.y.velocity is "noslip"; it must be "no-slip", "free-slip"/,
  ],
  [{ boundaries: { y: { velocty: "no-slip" } } }, /Unknown key "boundaries.y.velocty". Did you mean "velocity"/],
  [{ boundaries: { y: "no-slip" } }, /^boundaries.y is "no-slip"; it must be "periodic", or a table/],
  [{ boundaries: { xLow: {} } }, /add boundaries.xHigh or boundaries.x/],
  [{ boundaries: { yLow: "periodic" } }, /an axis is one or the other/],
  [{ boundaries: { z: {} } }, /a 2D grid has no z axis/],
  [{ boundaries: { yHigh: { velocity: [0, 0.1] } } }, /^boundaries.yHigh.velocity\[1\] is 0.1; it must be 0/],
  [{ boundaries: { yHigh: { velocity: ["sn(x)", 0] } } }, /^boundaries.yHigh.velocity\[0\]: .*Did you mean "sin"/],
  [{ boundaries: { y: { massFraction: 0.1 } } }, /needs a \[solute\] table/],
  [{ initial: { velocity: ["1 +", 0] } }, /^initial.velocity\[0\]: In the formula "1 \+"/],
  [{ initial: { velocity: ["log(x - 1)", 0] } }, /^initial.velocity\[0\]: .* no finite value at x = 0/],
  [{ initial: { velocity: ["u.npy", 0] } }, /write \{ file = "u.npy" \}/],
  [{ initial: { velocity: [{ file: "u.npy" }, 0] } }, /pass its bytes in options.files/],
  [{ initial: { velocity: [0] } }, /^initial.velocity is \[0\]; it must have 2 entries/],
  [{ solute }, /^initial.massFraction is missing/],
  [{ solute, initial: { massFraction: "x" } }, /^initial.massFraction reaches 1.25/],
  [
    { analysis: { structureFactors: ["vortical_1"] } },
    /^analysis.structureFactors\[0\] is "vortical_1". Did you mean "vortical_0"/,
  ],
  [{ analysis: { profiles: ["z"] } }, /^analysis.profiles\[0\] is "z"/],
  [{ analysis: { dynamic: { fields: [], modes: [[4, 0]] } } }, /^analysis.dynamic.modes\[0\] is \[4,0\]/],
])("%j is refused with one clear message", async (changes, message) => {
  const error = await simulate(mergeScenario(base, changes)).catch((error) => error);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});

test.each([
  ["a fast flow", { initial: { velocity: [3, 0] } }, /advective CFL number is 6/],
  ["a fast wall", { boundaries: { yHigh: { velocity: [3, 0] } } }, /advective CFL number is 6/],
  ["a wall that speeds up", { boundaries: { yHigh: { velocity: ["t > 0 ? 3 : 0", 0] } } }, /advective CFL number is 6/],
  ["a flow without viscosity", { initial: { velocity: [0.45, 0] }, fluid: { viscosity: 0 } }, /amplifies short waves/],
  ["strong noise", { fluid: { temperature: 30 } }, /amplifies short waves/],
])("an unstable step is refused with the largest stable one: %s", async (_, changes, reason) => {
  const withTime = (time) => simulate(mergeScenario(mergeScenario(base, changes), { time }));
  const { message } = await withTime({ step: 1 }).catch((error) => error);
  expect(message).toMatch(reason);
  const largest = Number(/largest stable step is (.*?)\. /.exec(message)[1]);
  await expect(withTime({ step: largest })).resolves.toBeDefined();
  await expect(withTime({ step: 1.02 * largest })).rejects.toThrow(/unstable/);
  expect((await withTime({ step: 1, allowUnstable: true })).summary().warnings.join()).toMatch(/unstable/);
});

test("any value at any key gives a plan or an InputError", async () => {
  const definition = await findModel(models, base);
  const { scenario } = planScenario(definition, examples.gradflex);
  const paths = (value) =>
    typeof value === "object"
      ? Object.keys(value).flatMap((key) => [[key], ...paths(value[key]).map((rest) => [key, ...rest])])
      : [];
  fc.assert(
    fc.property(
      fc.constantFrom(...paths(scenario)),
      fc.anything({ withBigInt: true, withTypedArray: true }),
      (path, value) => {
        const changed = structuredClone(scenario);
        path.slice(0, -1).reduce((parent, key) => parent[key], changed)[path.at(-1)] = value;
        try {
          expect(planScenario(definition, changed).memoryBytes).toBeGreaterThan(0);
        } catch (error) {
          expect(error).toBeInstanceOf(InputError);
        }
      },
    ),
    { numRuns: 3000 },
  );
});

test.each(Object.keys(examples))("%s with its defaults filled in is a fixed point, through TOML too", async (name) => {
  const definition = await findModel(models, examples[name]);
  const { scenario } = planScenario(definition, examples[name]);
  expect(planScenario(definition, parseScenario(formatScenario(scenario))).scenario).toEqual(scenario);
});

test("arrays are indexed [x, y] in either memory order, and travel with the checkpoint", async () => {
  const rowMajor = { data: Float64Array.from({ length: 24 }, (_, i) => i / 100), shape: [6, 4] };
  const lid = { data: Float64Array.of(0.1, 0.2, 0.3, 0.2, 0.1, 0), shape: [6] };
  const files = { "start.npz": writeNpz({ mass_fraction_0: rowMajor, other: lid }), "lid.npy": writeNpy(lid) };
  const scenario = mergeScenario(base, {
    solute,
    initial: { massFraction: { file: "start.npz" } },
    boundaries: { yHigh: { velocity: [{ file: "lid.npy" }, 0] } },
  });
  const simulation = await simulate(scenario, { files });
  const { data, stride } = simulation.field("mass_fraction_0");
  expect(data[2 * stride[0] + 3 * stride[1]]).toBe(0.11);

  const restored = await restoreSimulation(simulation.checkpoint(), { threads: 1 });
  expect((await restored.run()).stateHash).toBe((await simulation.run()).stateHash);

  const wrongShape = mergeScenario(scenario, {
    initial: { velocity: [0, { file: "start.npz", array: "mass_fraction_0" }] },
  });
  await expect(simulate(wrongShape, { files })).rejects.toThrow(
    /initial.velocity\[1\] reads an array of shape \[6, 4\]; it must be \[6, 5\]/,
  );
  lid.data[2] = NaN;
  await expect(simulate(scenario, { files: { ...files, "lid.npy": writeNpy(lid) } })).rejects.toThrow(
    /reads NaN at \[2\]/,
  );
});

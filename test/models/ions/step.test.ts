import { expect, test } from "vitest";
import { createSimulation, restoreSimulation } from "../../../src/index.js";
import { meshForceTable } from "../../../src/models/ions/mesh-force.js";
import { mergeScenario } from "../../../src/simulation/plan.js";
import { largestDifference, sharedRuntime } from "../../support/runtime.js";
import { Oracle } from "./oracle.js";
import { salt } from "./samples.js";

const { simulate, runtime } = await sharedRuntime();
const slit = (axis, low, high) => ({ [`${axis}Low`]: low, [`${axis}High`]: high });
const charged = { species: salt.species.with(1, { ...salt.species[1], charge: -0.35 }) };

test.each([
  ["second-order", {}],
  ["second-order", slit("x", { surfaceCharge: -0.25 }, { surfaceCharge: 0.25 - 1.4 / 2.8 ** 2 }), charged],
  ["second-order", slit("y", { potential: 0.4 }, { surfaceCharge: 0.1 })],
  ["spectral", {}],
  ["spectral", slit("z", { potential: 0.4 }, { potential: -0.9 })],
  ["fourth-order", slit("x", { surfaceCharge: 0.2 }, { potential: 0.3 })],
  ["fourth-order", slit("y", { surfaceCharge: 0.2 }, { surfaceCharge: -0.2 })],
])("a step follows the equations: %s, %j", async (poisson, boundaries, changes = {}) => {
  const simulation = await simulate(mergeScenario(salt, { ...changes, boundaries, scheme: { poisson } }));
  const noise = Object.fromEntries(
    Object.entries(simulation.noiseShapes).map(([name, shape], source) => [
      name,
      Array.from({ length: shape.reduce((a, b) => a * b) }, (_, at) => Math.fround(Math.sin(source + 1.7 * at * at))),
    ]),
  );
  const oracle = new Oracle(
    simulation.scenario,
    meshForceTable(simulation.system.model.domain, "peskin-4", poisson, 3),
  );
  const expected = oracle.step(salt.initial.positions, noise).flat();
  simulation.step(1, { noise });
  expect(largestDifference(expected, salt.initial.positions.flat())).toBeGreaterThan(0.01);
  expect(largestDifference(simulation.field("positions").data, expected)).toBeLessThan(1e-10);
});

test("the potential between electrodes or charged walls has their slope", async () => {
  const neutral = {
    species: [{ charge: 0, diffusivity: 0.2, count: 1 }],
    steric: null,
    initial: { positions: "random" },
  };
  const along = async (low, high) => {
    const simulation = await simulate(mergeScenario(salt, { ...neutral, boundaries: slit("x", low, high) }));
    return simulation.field("potential").data.subarray(0, 5);
  };
  expect(largestDifference(await along({ potential: 1 }, { potential: 6 }), [1.5, 2.5, 3.5, 4.5, 5.5])).toBeLessThan(
    1e-12,
  );
  expect(
    largestDifference(await along({ surfaceCharge: 0.11 }, { surfaceCharge: -0.11 }), [1.4, 0.7, 0, -0.7, -1.4]),
  ).toBeLessThan(1e-12);
});

test("the charges may have a grid of their own, and Gaussian clouds give nearly the table's forces", async () => {
  const forces = async (changes) => [...(await simulate(mergeScenario(salt, changes))).system.model.forcesAt(0)];
  const fine = await forces({ grid: { cells: [10, 8, 8] }, scheme: { hydrodynamics: false } });
  expect(await forces({ scheme: { poissonCells: [10, 8, 8] } })).toEqual(fine);
  const gap = largestDifference(
    await forces({ scheme: { poissonCells: [10, 8, 8], electrostatics: "gaussian" } }),
    fine,
  );
  expect(gap).toBeGreaterThan(0);
  expect(gap).toBeLessThan(0.01 * Math.max(...fine));
});

test("a field that changes in time moves a dry ion by its integral", async () => {
  const simulation = await simulate(
    mergeScenario(salt, {
      species: [{ charge: 1.4, diffusivity: 0.2, count: 1 }],
      steric: null,
      initial: { positions: [[1, 1, 1]] },
      forces: { electricField: ["3 * t", 0, 0] },
      scheme: { hydrodynamics: false },
      noise: { mass: 0 },
    }),
  );
  simulation.step(10);
  expect(simulation.field("positions").data[0]).toBeCloseTo(1 + ((1.4 * 0.2) / 1.3) * 3 * 0.002 ** 2 * 45, 13);
});

test.each([
  [{ grid: { cells: [5, 4], size: [5, 4] } }, /three axes/],
  [{ grid: { cells: [5, 5, 4] } }, /cubic cells/],
  [{ grid: { cells: [20, 16, 16] } }, /species\[0\].diffusivity is 0.2.* 174% wet.* at least 0.305/],
  [{ boundaries: { x: {}, y: {} } }, /a periodic box or a slit/],
  [{ boundaries: { y: { surfaceCharge: 0.1 } } }, /must be neutral/],
  [{ boundaries: { y: { surfaceCharge: 0, potential: 1 } } }, /both set/],
  [{ forces: { electricField: ["x", 0, 0] } }, /electricField\[0\].*in t alone/],
  [{ species: [{ charge: 1, diffusivity: 1 }] }, /either a count or a numberDensity/],
  [{ species: [{ charge: 1, diffusivity: 1, numberDensity: 6e25 }] }, /units of numberDensity/],
  [{ time: { step: 0.5 } }, /unstable.*soft core.*largest stable step/],
])("%j is refused", async (changes, message) => {
  await expect(simulate(mergeScenario(salt, changes))).rejects.toThrow(message);
});

test.each([{ fluidKernel: "peskin-6" }, { integrator: "fixman" }])(
  "enough ions for the pool have the same bits on three threads: %j",
  async (scheme) => {
    const scenario = mergeScenario(salt, {
      grid: { cells: [15, 12, 21], size: [10.5, 8.4, 14.7] },
      species: salt.species.map((ion) => ({ ...ion, count: 120 * ion.count })),
      boundaries: { z: { potential: 0.2 } },
      initial: { positions: "random" },
      scheme,
      time: { steps: 2 },
      analysis: { every: 1, pairCorrelation: { range: 2 }, structureFactors: ["number"] },
    });
    const pooled = await createSimulation(scenario, { threads: 3 });
    const { stateHash, observables } = await pooled.run().finally(() => pooled.dispose());
    expect(await (await simulate(scenario)).run()).toMatchObject({ stateHash, observables });
  },
);

test("leaps are counted, across a restart too, and ions that coincide stop the run", async () => {
  const simulation = await simulate(mergeScenario(salt, { forces: { electricField: [4000, 0, 0] } }));
  simulation.step();
  const restored = await restoreSimulation(simulation.checkpoint(), { runtime });
  expect(restored.summary().warnings.join()).toMatch(/\d+ of the ions' moves were longer than 0.8/);
  restored.setField("positions", salt.initial.positions.with(3, salt.initial.positions[2]).flat());
  expect(() => restored.step()).toThrow(/At step 2, positions is not finite for particle \d/);
});

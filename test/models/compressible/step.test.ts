import fc from "fast-check";
import { expect, test } from "vitest";
import { createRandom } from "../../../src/numerics/random/index.js";
import { largestDifference, sharedRuntime } from "../../support/runtime.js";
import { AXES, drawNoise, rungeKutta, wavy } from "../../support/stencils.js";
import { collocatedRates, staggeredRates } from "./oracle.js";

const { runtime, simulate } = await sharedRuntime();
const random = await createRandom({ seed: 5 }, { runtime });
const SPACING = [0.75, 1.1, 0.85];
const SPECIES = [
  { molecularMass: 0.7, diameter: 0.031, degreesOfFreedom: 3 },
  { molecularMass: 2.9, diameter: 0.044, degreesOfFreedom: 5 },
  { molecularMass: 1.6, diameter: 0.037, degreesOfFreedom: 3 },
  { molecularMass: 4.3, diameter: 0.05, degreesOfFreedom: 6 },
  { molecularMass: 0.4, diameter: 0.027, degreesOfFreedom: 3 },
];
const LID = [wavy(0.11, 0.05), wavy(0.07, -0.1), wavy(0.09, 0)];
const [HEAT, PRESSURE] = [wavy(0.2, 1.4), wavy(40, 800)];

function composition(count, scale) {
  const waves = Array.from({ length: count - 1 }, (_, k) => wavy(scale + 0.01 * k, 0.6 / count));
  return {
    texts: [...waves.map(({ text }) => text), `1 - (0${waves.map(({ text }) => ` + ${text}`).join("")})`],
    at: (point, t) => [...waves.map(({ at }) => at(point, t)), waves.reduce((rest, { at }) => rest - at(point, t), 1)],
  };
}

function describeBothWays({ axes, count, advection, layout }) {
  const cut = (list) => list.slice(0, axes.length);
  const cells = axes.map(({ cells }) => cells);
  const [species, onWall, depth] = [
    SPECIES.slice(0, count),
    composition(count, 0.03),
    axes.length < 3 ? 1.9 : undefined,
  ];
  const boundaries = {};
  const sides = axes.map(({ sides }, normal) =>
    sides?.map(({ velocity, isothermal, permeable, local }, high) => {
      const open = velocity === "open";
      const [heats, passes] = [open || isothermal, open || (permeable && count > 1)];
      const holds = open || (passes && !local);
      const tangential = (pick) => cut(LID).map((lid, a) => (a === normal ? 0 : pick(lid)));
      boundaries[AXES[normal] + (high ? "High" : "Low")] = {
        velocity: velocity === "moving" ? tangential(({ text }) => text) : velocity,
        temperature: heats ? HEAT.text : "adiabatic",
        massFractions: passes ? onWall.texts : "no-flux",
        pressure: holds ? PRESSURE.text : passes ? "local" : undefined,
      };
      return {
        open,
        slip: velocity === "free-slip",
        velocity: velocity === "moving" ? (point, t) => tangential(({ at }) => at(point, t)) : undefined,
        temperature: heats ? HEAT.at : undefined,
        massFractions: passes ? onWall.at : undefined,
        pressure: holds ? PRESSURE.at : undefined,
      };
    }),
  );
  const [gravity, factors, step, bulk] = [cut([0.3, -0.5, 0.2]), { momentum: 1.2, heat: 0.7, mass: 0.9 }, 0.02, 60];
  return {
    scenario: {
      model: "compressible",
      grid: { cells, size: cells.map((n, a) => n * SPACING[a]), depth },
      fluid: { density: 900, temperature: 1.3, bulkViscosity: bulk },
      species,
      boundaries,
      initial: {
        pressure: wavy(50, 820).text,
        temperature: wavy(0.15, 1.3).text,
        velocity: cut(LID).map(({ text }) => text),
        massFractions: composition(count, 0.02).texts,
      },
      forces: { gravity },
      time: { step, steps: 0 },
      scheme: { advection, layout },
      noise: { ...factors, initial: 0.1 },
    },
    problem: {
      cells,
      spacing: SPACING,
      cellVolume: cut(SPACING).reduce((volume, h) => volume * h, depth ?? 1),
      step,
      species,
      sides,
      gravity,
      bulk,
      advection,
      factors,
    },
  };
}

async function expectStepOf(rates, drawn) {
  const { scenario, problem } = describeBothWays(drawn);
  const simulation = await simulate(scenario);
  simulation.step(2);
  const noise = drawNoise(simulation, random);
  const state = Object.fromEntries(simulation.fieldNames.map((name) => [name, [...simulation.field(name).data]]));
  const expected = rungeKutta(state, noise, simulation.time, problem.step, (...args) => rates(problem, ...args));
  simulation.step(1, { noise });
  for (const [name, values] of Object.entries(expected)) {
    expect(largestDifference(simulation.field(name).data, values), name).toBeLessThan(1e-13 * scenario.fluid.density);
  }
  simulation.dispose();
}

const side = fc.record({
  velocity: fc.constantFrom("no-slip", "free-slip", "moving", "open"),
  isothermal: fc.boolean(),
  permeable: fc.boolean(),
  local: fc.boolean(),
});
const grids = (sides) => {
  const axis = (most) => fc.record({ cells: fc.integer({ min: 1, max: most }), sides });
  return fc.oneof(
    fc.tuple(axis(9)),
    { weight: 3, arbitrary: fc.tuple(axis(5), axis(4)) },
    { weight: 3, arbitrary: fc.tuple(axis(4), axis(3), axis(3)) },
  );
};

test("a staggered step equals the slow calculation for any grid, gas and sides", async () => {
  const setting = fc.record({
    axes: grids(fc.option(fc.tuple(side, side), { nil: undefined, freq: 3 })),
    count: fc.integer({ min: 1, max: 5 }),
    advection: fc.constantFrom("conserved", "primitive", "enthalpy"),
  });
  await fc.assert(
    fc.asyncProperty(setting, (drawn) => expectStepOf(staggeredRates, drawn)),
    { numRuns: 100 },
  );
});

test("a row of several tiles equals the slow calculation", async () => {
  const sides = [{ velocity: "moving", isothermal: true, permeable: true }, { velocity: "open" }];
  await expectStepOf(staggeredRates, { axes: [{ cells: 203, sides }, { cells: 2 }], count: 2, advection: "conserved" });
});

test("a collocated step equals the slow calculation for any grid", async () => {
  const check = (axes) => expectStepOf(collocatedRates, { axes, count: 1, layout: "collocated" });
  await fc.assert(fc.asyncProperty(grids(fc.constant(undefined)), check), { numRuns: 25 });
});

import fc from "fast-check";
import { expect, test } from "vitest";
import { createRandom } from "../../../src/numerics/random/index.js";
import { largestDifference, sharedRuntime } from "../../support/runtime.js";
import { describeBothWays, setting } from "../../support/solute-settings.js";
import { drawNoise } from "../../support/stencils.js";
import { oracleStep } from "./oracle.js";

const { runtime, simulate } = await sharedRuntime();

test("a step equals the dense calculation for any grid, walls and scheme", async () => {
  const random = await createRandom({ seed: 5 }, { runtime });
  await fc.assert(
    fc.asyncProperty(setting, async (drawn) => {
      const { scenario, problem } = describeBothWays(drawn);
      const simulation = await simulate(scenario);
      const state = () => simulation.fieldNames.map((name) => simulation.field(name).data);
      simulation.step(2);
      const noise = drawNoise(simulation, random);
      const before = state();
      const expected = oracleStep(problem, before.slice(0, -1), before.at(-1), noise, simulation.time);
      simulation.step(1, { noise });
      state().forEach((values, field) => {
        expect(largestDifference(values, [...expected.velocity, expected.massFraction][field])).toBeLessThan(1e-12);
      });
      simulation.dispose();
    }),
    { numRuns: 150 },
  );
});

test("a carried Taylor-Green vortex converges at second order", async () => {
  const vortex = (t) => {
    const decay = `0.4 * exp(-2 * 0.05 * ${t})`;
    const [x, y] = [`(x - 0.5 * ${t})`, `(y + 0.3 * ${t})`];
    return [`0.5 + ${decay} * sin${x} * cos${y}`, `-0.3 - ${decay} * cos${x} * sin${y}`];
  };
  const errors = [];
  for (const n of [16, 32, 64]) {
    const scenario = (t) => ({
      model: "incompressible",
      grid: { cells: [n, n], size: [2 * Math.PI, 2 * Math.PI] },
      fluid: { density: 1.4, viscosity: 0.07, temperature: 0 },
      initial: { velocity: vortex(t) },
      time: { step: 2 / n, steps: n },
    });
    const [run, exact] = [await simulate(scenario(0)), await simulate(scenario(2))];
    await run.run();
    errors.push(largestDifference(run.field("velocity_x").data, exact.field("velocity_x").data));
  }
  expect(Math.log2(errors[0] / errors[1])).toBeCloseTo(2, 1);
  expect(Math.log2(errors[1] / errors[2])).toBeCloseTo(2, 1);
});

test("iterations in a no-slip box depend on the viscous CFL number, not on the grid", async () => {
  const iterations = async (n, beta) => {
    const simulation = await simulate({
      model: "incompressible",
      grid: { cells: [n, n + 3], size: [n, n + 3] },
      fluid: { density: 1, viscosity: beta, temperature: 1e-4 },
      boundaries: { x: {}, y: {} },
      time: { step: 1, steps: 3 },
    });
    return (await simulation.run()).diagnostics.stokesIterations;
  };
  for (const beta of [1, 100]) {
    // The wall-layer system has condition number √(1 + 2β), which bounds the iterations of conjugate gradients.
    const root = (1 + 2 * beta) ** 0.25;
    const bound = Math.ceil(Math.log((2 * root) / 1e-10) / Math.log((root + 1) / (root - 1)));
    for (const n of [16, 64, 200]) expect(await iterations(n, beta)).toBeLessThanOrEqual(bound);
  }
});

test("the same physics in SI and cgs gives the same fields", async () => {
  const inUnits = async (units, length, mass) => {
    const simulation = await simulate({
      model: "incompressible",
      units,
      grid: { cells: [6, 5], size: [3e-8 * length, 2e-8 * length], depth: 1e-8 * length },
      fluid: { density: (997 * mass) / length ** 3, viscosity: (9e-4 * mass) / length, temperature: 300 },
      solute: { diffusivity: 2e-9 * length ** 2, molecularMass: 5e-26 * mass },
      boundaries: { y: {} },
      initial: { massFraction: 0.3 },
      time: { step: 2e-11, steps: 20 },
    });
    await simulation.run();
    return [simulation.field("velocity_x").data.map((v) => v / length), simulation.field("mass_fraction_0").data];
  };
  const [si, cgs] = [await inUnits("si", 1, 1), await inUnits("cgs", 100, 1000)];
  expect(Math.max(...si[0])).toBeGreaterThan(1);
  expect(largestDifference(si[0], cgs[0])).toBeLessThan(1e-11);
  expect(largestDifference(si[1], cgs[1])).toBeLessThan(1e-13);
});

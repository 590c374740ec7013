import fc from "fast-check";
import { expect, test } from "vitest";
import { createRandom } from "../../../src/numerics/random/index.js";
import { largestDifference, sharedRuntime } from "../../support/runtime.js";
import { oracleStep } from "./oracle.js";

const { runtime, simulate } = await sharedRuntime();
const AXES = ["x", "y", "z"];
const SPACING = [0.75, 1.1, 0.85];

// Each formula beside the same function in JavaScript.
const wavy = (scale, offset) => ({
  text: `${offset} + ${scale} * sin(0.9 * x - 0.4 * y + 0.6 * z + 1.3 * t + ${7 * scale})`,
  at: ([x, y = 0, z = 0], t) => offset + scale * Math.sin(0.9 * x - 0.4 * y + 0.6 * z + 1.3 * t + 7 * scale),
});
const LID = [wavy(0.11, 0.05), wavy(0.07, -0.1), wavy(0.09, 0)];
const FORCE = [wavy(0.3, 0.1), wavy(0.2, 0), wavy(0.25, -0.2)];
const WALL_DATA = { value: wavy(0.1, 0.4), gradient: wavy(0.03, 0.02) };

const side = fc.record({
  velocity: fc.constantFrom("no-slip", "free-slip", "moving"),
  solute: fc.constantFrom("no-flux", "value", "gradient"),
});
const axis = (most) =>
  fc.record({
    cells: fc.integer({ min: 1, max: most }),
    sides: fc.option(fc.tuple(side, side), { nil: undefined, freq: 3 }),
  });
const setting = fc.record({
  axes: fc.oneof(
    fc.tuple(axis(9)),
    { weight: 3, arbitrary: fc.tuple(axis(7), axis(6)) },
    { weight: 3, arbitrary: fc.tuple(axis(4), axis(4), axis(3)) },
  ),
  split: fc.boolean(),
  symmetric: fc.boolean(),
  step: fc.constantFrom(0.13, 0.9),
});

function describeBothWays({ axes, split, symmetric, step }) {
  const cut = (list) => list.slice(0, axes.length);
  const cells = axes.map(({ cells }) => cells);
  const fluid = { density: 0.9, viscosity: 0.63, temperature: 0.013 };
  const solute = { diffusivity: 0.27, molecularMass: 0.004, imposedGradient: cut([0.03, -0.05, 0.02]) };
  const temperatureGradient = cut([0.5, -0.9, 0.7]);
  const depth = axes.length < 3 ? 1.9 : undefined;
  const boundaries = {};
  const walls = axes.map(({ sides }, normal) =>
    sides?.map(({ velocity, solute }, high) => {
      const tangential = (pick) => cut(LID).map((lid, a) => (a === normal || velocity === "no-slip" ? 0 : pick(lid)));
      boundaries[AXES[normal] + (high ? "High" : "Low")] = {
        velocity: velocity === "moving" ? tangential(({ text }) => text) : velocity,
        massFraction:
          solute === "no-flux"
            ? solute
            : solute === "value"
              ? WALL_DATA.value.text
              : { gradient: WALL_DATA.gradient.text },
      };
      return {
        velocity: velocity === "free-slip" ? velocity : (point, t) => tangential(({ at }) => at(point, t)),
        solute: solute === "no-flux" ? solute : { [solute]: WALL_DATA[solute].at },
      };
    }),
  );
  return {
    scenario: {
      model: "incompressible",
      grid: { cells, size: cells.map((n, a) => n * SPACING[a]), depth },
      fluid,
      solute: { ...solute, soretCoefficient: 0.4, temperatureGradient },
      boundaries,
      forces: { body: cut(FORCE).map(({ text }) => text) },
      initial: { velocity: cut(LID).map(({ text }) => text), massFraction: wavy(0.2, 0.35).text },
      time: { step, steps: 0, allowUnstable: true },
      scheme: {
        integrator: split ? "split" : "implicit-trapezoidal",
        stress: symmetric ? "symmetric" : "independent",
        tolerance: 1e-13,
      },
      noise: { initial: 1 },
    },
    problem: {
      ...fluid,
      cells,
      spacing: SPACING,
      cellVolume: cut(SPACING).reduce((volume, h) => volume * h, depth ?? 1),
      walls,
      step,
      force: (point, t) => FORCE.map(({ at }) => at(point, t)),
      solute: { ...solute, drift: temperatureGradient.map((gradient) => 0.27 * 0.4 * gradient) },
      split,
      symmetric,
    },
  };
}

test("a step equals the dense calculation for any grid, walls and scheme", async () => {
  const random = await createRandom({ seed: 5 }, { runtime });
  await fc.assert(
    fc.asyncProperty(setting, async (drawn) => {
      const { scenario, problem } = describeBothWays(drawn);
      const simulation = await simulate(scenario);
      const state = () => simulation.fieldNames.map((name) => simulation.field(name).data);
      simulation.step(2);
      const noise = Object.fromEntries(
        Object.entries(simulation.noiseShapes).map(([name, shape]) => [
          name,
          random.normal(new Float32Array(shape.reduce((a, b) => a * b))),
        ]),
      );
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

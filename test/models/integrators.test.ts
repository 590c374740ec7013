// Each model's integrators against the amplification of one mode, which `createIntegrator` gives for the mode's own equation.
import { describe, expect, test } from "vitest";
import { exactCovariance } from "../../src/index.js";
import { createIntegrator } from "../../src/numerics/integrators/index.js";
import { EXPLICIT_INTEGRATORS, INTEGRATORS } from "../../src/numerics/integrators/stages.js";
import { largestDifference, sharedRuntime } from "../support/runtime.js";

const { runtime, simulate } = await sharedRuntime();
const [step, spacing, speed] = [0.13, 0.7, 0.9];
const grid = { cells: [6, 3], size: [6 * spacing, 3.9], depth: 1.7 };
const fluid = { density: 0.9, viscosity: 0.54, temperature: 1e-5 };

/** The stationary variance of mode (1, 0), ideally 1, and its factor a step. */
async function ofMode(integrator, diffusivity) {
  const [rate, frequency] = [diffusivity / spacing ** 2, (speed * Math.sin(Math.PI / 3)) / spacing];
  const drift = (out, [real, imaginary]) => out.set([frequency * imaginary, -frequency * real]);
  const own = await createIntegrator(
    { integrator, size: 2, step, linear: -rate, drift, noise: Math.sqrt(2 * rate) },
    { runtime },
  );
  const after = (x, kicked) =>
    own.step([x, 0], 1, { noise: own.noiseLengths.map((_, i) => [Number(i === kicked), 0]) });
  const heating = own.noiseLengths.reduce((sum, _, i) => sum + Math.hypot(...after(0, i)) ** 2, 0);
  const factor = after(1, -1);
  own.dispose();
  return { factor, variance: heating / (1 - Math.hypot(...factor) ** 2) };
}

async function expectMode(scenario, integrator, quantities) {
  const mode = scenario.grid.cells.map((_, axis) => Number(axis === 0));
  const exact = await exactCovariance(
    { ...scenario, time: { step, steps: 0 }, scheme: { integrator } },
    { runtime, modes: [mode] },
  );
  for (const [name, diffusivity, spectrum] of quantities) {
    const { factor, variance } = await ofMode(integrator, diffusivity);
    const [now, next] = [0, 1].map((steps) => exact.correlation(name, name, mode, steps));
    expect(now.real / spectrum).toBeCloseTo(variance, 6);
    expect(largestDifference([next.real / now.real, next.imaginary / now.real], factor)).toBeLessThan(1e-7);
  }
}

const flow = {
  grid,
  fluid,
  solute: { diffusivity: 0.35, molecularMass: 2e-5 },
  initial: { velocity: [speed, 0], massFraction: 0.3 },
};
const ofFlow = [
  ["velocity_y", 0.6, 1e-5 / 0.9],
  ["mass_fraction_0", 0.35, (2e-5 * 0.21) / 0.9],
];

describe.each(INTEGRATORS)("%s", (integrator) => {
  test("in incompressible flow", () => expectMode({ ...flow, model: "incompressible" }, integrator, ofFlow));

  test("in the Burgers equation", () =>
    expectMode(
      {
        model: "burgers",
        grid: { cells: [6], size: [6 * spacing], depth: 1.7 },
        fluid: { ...fluid, nonlinearity: 1.5 },
        initial: { velocity: [speed / 1.5] },
      },
      integrator,
      [["velocity_x", 0.6, 1e-5 / 0.9]],
    ));

  test("keeps a straight profile between fixed walls, and follows walls that move with it", async () => {
    const exact = "0.2 + 0.3 * y + 0.05 * (y * y + 2 * 0.35 * t)";
    const errors = [];
    for (const cells of [8, 16]) {
      const simulation = await simulate({
        model: "advection-diffusion",
        grid: { cells: [2, cells], size: [4, 3.9] },
        scalar: { diffusivity: 0.35, velocity: [0.1, 0], structureFactor: 0 },
        boundaries: { y: { concentration: exact } },
        initial: { concentration: exact },
        time: { step: 8 / cells ** 2, steps: cells ** 2 / 4 },
        scheme: { integrator },
      });
      await simulation.run();
      const y = (j) => ((j + 0.5) * 3.9) / cells;
      const expected = Array.from({ length: 2 * cells }, (_, i) => 0.27 + 0.3 * y(i >> 1) + 0.05 * y(i >> 1) ** 2);
      errors.push(largestDifference(simulation.field("concentration").data, expected));
      simulation.dispose();
    }
    expect(errors[0]).toBeLessThan(5e-3);
    expect(errors[0] / errors[1]).toBeGreaterThan(3);
  });
});

test.each(EXPLICIT_INTEGRATORS)("%s in isothermal flow", (integrator) =>
  expectMode({ ...flow, model: "isothermal", fluid: { ...fluid, soundSpeed: 0.4 } }, integrator, ofFlow),
);

test("a viscous shock between fixed ends settles on its tanh profile, at second order", async () => {
  const errors = [];
  for (const cells of [40, 80]) {
    const profile = (x) => -0.8 * Math.tanh((1.3 * 0.8 * (x - 3)) / (2 * 0.6));
    const simulation = await simulate({
      model: "burgers",
      grid: { cells: [cells], size: [6] },
      fluid: { ...fluid, temperature: 0, nonlinearity: 1.3 },
      boundaries: { xLow: { velocity: [profile(0)] }, xHigh: { velocity: [profile(6)] } },
      time: { step: 0.05, steps: 600 },
    });
    await simulation.run();
    const { data } = simulation.field("velocity_x");
    errors.push(
      largestDifference(
        data,
        data.map((_, i) => profile((6 * i) / cells)),
      ),
    );
    simulation.dispose();
  }
  expect(errors[0]).toBeLessThan(2e-3);
  expect(Math.log2(errors[0] / errors[1])).toBeCloseTo(2, 1);
});

test("between fixed ends, Burgers' values are independent with the variance k_BT/(ρΔV)", async () => {
  const exact = await exactCovariance(
    {
      model: "burgers",
      grid: { cells: [5], size: [3.5], depth: 1.7 },
      fluid,
      boundaries: { x: {} },
      time: { step: 2, steps: 0 },
    },
    { runtime },
  );
  for (const [i, j] of [
    [1, 1],
    [4, 4],
    [2, 2],
    [1, 2],
    [1, 4],
  ])
    expect((exact.covariance("velocity_x", [i], "velocity_x", [j]) * 0.9 * 0.7 * 1.7) / 1e-5).toBeCloseTo(
      Number(i === j),
      9,
    );
});

test("a Burgers step that blows up is warned of, and then named", async () => {
  const simulation = await simulate({
    model: "burgers",
    grid: { cells: [256], size: [256] },
    fluid: { viscosity: 1, temperature: 4 },
    time: { step: 0.5, steps: 5000 },
    noise: { initial: 1 },
  });
  expect(simulation.summary().warnings.join()).toMatch(/may blow up by chance/);
  await expect(simulation.run()).rejects.toThrow(/velocity_x is not finite.*shorten time.step/);
  simulation.dispose();
});

test.each([
  [{ model: "incompressible", scheme: { passes: 2 } }, /passes needs scheme.solver/],
  [{ model: "incompressible", scheme: { integrator: "exponential" }, boundaries: { y: {} } }, /no-slip walls/],
  [{ model: "incompressible", scheme: { integrator: "euler" }, time: { step: 1, steps: 0 } }, /diffusion is explicit/],
  [{ model: "incompressible", scheme: { noiseWeights: "identical" } }, /does not go with/],
  [{ model: "burgers" }, /has one axis/],
])("%j is refused", async (tables, message) => {
  await expect(simulate({ grid, fluid, time: { step, steps: 0 }, ...tables })).rejects.toThrow(message);
});

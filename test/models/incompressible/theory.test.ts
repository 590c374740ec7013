// The theory that a run prints beside its measurements, against the exact covariance and against samples.
import { expect, test } from "vitest";
import { exactCovariance } from "../../../src/index.js";
import { writeNpy } from "../../../src/io/index.js";
import { models } from "../../../src/models/registry.js";
import { startSimulation } from "../../../src/simulation/create.js";
import { largestDifference, sharedRuntime } from "../../support/runtime.js";

const { runtime, simulate } = await sharedRuntime();
const C = "mass_fraction_0";
const base = {
  model: "incompressible",
  grid: { cells: [6, 7], size: [4.5, 7.7], depth: 1.9 },
  fluid: { density: 0.9, viscosity: 0.63, temperature: 0.0013 },
  solute: { diffusivity: 0.27, molecularMass: 2e-5 },
  initial: { massFraction: 0.3 },
  time: { step: 0.002, steps: 0 },
  noise: { momentum: 1.3, mass: 0.8 },
};
const soret = { ...base.solute, soretCoefficient: 0.4, temperatureGradient: [0, -0.5] };

test.each([
  ["Soret drift between no-flux walls", soret, { y: {} }],
  ["Soret drift with one fixed wall", soret, { yLow: { massFraction: 0.1 }, yHigh: { velocity: "free-slip" } }],
  [
    "Soret drift with a fixed gradient",
    soret,
    { yLow: { massFraction: { gradient: 0.02 } }, yHigh: { massFraction: 0.4 } },
  ],
  ["two reservoirs", base.solute, { yLow: { massFraction: 0.6 }, yHigh: { massFraction: 0.1 } }],
  ["a fixed gradient", base.solute, { y: { velocity: "free-slip", massFraction: { gradient: 0.04 } } }],
  ["an imposed gradient", { ...base.solute, imposedGradient: [0, 0.07] }, { y: {} }],
])("channel theory: %s", async (_, solute, boundaries) => {
  const scenario = { ...base, solute, boundaries };
  const settling = await startSimulation(models, { ...scenario, time: { step: 2, steps: 0 } }, { runtime });
  settling.step(3000, { noise: {} });
  const steady = settling.field(C);
  const theory = settling.system.theory();
  expect(
    largestDifference(
      theory.profile(C, 1),
      steady.data.filter((_, i) => i % 6 === 0),
    ),
  ).toBeLessThan(1e-11);

  const options = { runtime, files: { "c.npy": writeNpy(steady) } };
  const exact = await exactCovariance({ ...scenario, initial: { massFraction: { file: "c.npy" } } }, options);
  for (const m of [1, 2, 3]) {
    // The explicit drift leaves an error of second order in the step.
    expect(exact.structureFactor(C, C, [m, 0]).real / theory.structureFactor(C, C, [m, 0, 0])).toBeCloseTo(1, 6);
    const velocity = ["velocity_x", "velocity_x"];
    expect(exact.structureFactor(...velocity, [m, 0]).real).toBeCloseTo(
      theory.structureFactor(...velocity, [m, 0, 0]),
      12,
    );
  }
});

test.each(["split", "implicit-trapezoidal"])(
  "periodic theory with a flow, a drift and an oblique gradient: %s",
  async (integrator) => {
    const scenario = {
      ...base,
      grid: { cells: [4, 5, 3], size: [3, 5.5, 2.55] },
      solute: { ...soret, temperatureGradient: [1.5, -2.5, 1], imposedGradient: [0.05, 0.1, -0.07] },
      initial: { massFraction: 0.3, velocity: [0.42, 0, 0.3] },
      scheme: { integrator },
    };
    const theory = (await startSimulation(models, scenario, { runtime })).system.theory();
    const exact = await exactCovariance(scenario, { runtime });
    const names = [C, "velocity_y", "velocity_z", "vortical_0", "vortical_1", "longitudinal"];
    for (const mode of [
      [1, 0, 0],
      [1, -2, 1],
      [2, 1, -1],
      [0, 0, 1],
      [-1, 2, 0],
    ]) {
      for (const a of names) {
        for (const b of names) {
          const scale = Math.sqrt(
            [a, b].reduce((all, name) => all * (name === C ? theory.structureFactor(C, C, mode) : 0.0013), 1),
          );
          expect((exact.structureFactor(a, b, mode).real - theory.structureFactor(a, b, mode)) / scale).toBeCloseTo(
            0,
            5,
          );
        }
      }
    }
  },
);

/** The deviations from theory of every point of the named observables, in standard errors. */
function deviations({ observables }, pattern) {
  const chosen = Object.entries(observables).filter(([name]) => pattern.test(name));
  expect(chosen.length).toBeGreaterThan(0);
  return chosen.flatMap(([, { value, error, theory }]) =>
    [value].flat().map((v, i) => (v - [theory].flat()[i]) / [error].flat()[i]),
  );
}

test.each([
  ["a periodic box", [5, 4, 3], {}],
  ["a channel", [5, 4, 3], { z: { massFraction: 0.3 } }],
  ["a free-slip box", [5, 4], { x: { velocity: "free-slip" }, y: { velocity: "free-slip" } }],
  ["a no-slip box", [5, 4], { x: {}, y: {} }],
  ["a line", [7], { x: {} }],
])("sampled variances agree with equipartition in %s", async (_, cells, boundaries) => {
  const simulation = await simulate({
    ...base,
    grid: { cells, size: cells.map((n, axis) => n * [0.75, 1.1, 0.85][axis]) },
    boundaries,
    time: { step: 0.6, steps: 6000 },
    analysis: { every: 1, skip: 100 },
  });
  const summary = await simulation.run();
  for (const deviation of deviations(summary, cells.length > 1 ? /^variance/ : /^variance_mass/))
    expect(Math.abs(deviation)).toBeLessThan(4);
  const { value, error } = summary.observables[`variance_${C}`];
  expect(error / value).toBeLessThan(0.015);
});

test("sampled static and dynamic spectra scatter about theory as their error bars say", async () => {
  const simulation = await simulate({
    ...base,
    solute: { ...base.solute, imposedGradient: [0, 0.1] },
    initial: { massFraction: 0.3, velocity: [0.5, 0] },
    time: { step: 0.08, steps: 60_000 },
    analysis: {
      every: 5,
      skip: 500,
      structureFactors: [C, "vortical_0", [C, "velocity_y"]],
      dynamic: {
        fields: [C, "vortical_0"],
        modes: [
          [1, 0],
          [-1, 1],
        ],
        window: 32,
      },
    },
  });
  const summary = await simulation.run();
  for (const pattern of [/^structure/, /^dynamic/]) {
    const all = deviations(summary, pattern);
    const spread = Math.sqrt(all.reduce((sum, deviation) => sum + deviation ** 2, 0) / all.length);
    expect(Math.abs(spread - 1)).toBeLessThan(3 / Math.sqrt(all.length));
  }
  const { points, theory } = summary.observables.dynamic_vortical_0_1_0;
  const area = (theory.reduce((sum, value) => sum + value) * (points[1] - points[0])) / (2 * Math.PI);
  expect(area / ((1.3 * 0.0013) / 0.9)).toBeCloseTo(1, 10);
});

test("initial fluctuations have the equilibrium variance and keep the means", async () => {
  const simulation = await simulate({
    ...base,
    grid: { cells: [40, 36, 30], size: [30, 40, 25] },
    noise: { initial: 0.5 },
  });
  const count = 40 * 36 * 30;
  const cellVolume = (30 * 40 * 25) / count;
  const squares = (name, mean) => {
    const { data } = simulation.field(name);
    expect(data.reduce((sum, value) => sum + value) / count).toBeCloseTo(mean, 13);
    return (data.reduce((sum, value) => sum + (value - mean) ** 2, 0) * cellVolume) / count;
  };
  const kinetic = squares("velocity_x", 0) + squares("velocity_y", 0) + squares("velocity_z", 0);
  expect(Math.abs(kinetic / ((2 * 0.5 * 0.0013) / 0.9) - 1)).toBeLessThan(4 / Math.sqrt(count));
  expect(Math.abs(squares(C, 0.3) / ((0.5 * 2e-5 * 0.21) / 0.9) - 1)).toBeLessThan(4 * Math.sqrt(2 / count));
});

test("no theory is offered for a driven flow", async () => {
  const simulation = await simulate({ ...base, forces: { body: ["sin(2 * pi * y / Ly)", 0] }, analysis: { every: 1 } });
  simulation.step(5);
  expect(simulation.summary().observables.variance_velocity_x).not.toHaveProperty("theory");
});

test.each([
  [{ yLow: { velocity: [-0.1, 0] }, yHigh: { velocity: [0.2, 0] } }],
  [{ yLow: {}, yHigh: { velocity: "free-slip" } }],
  [{ yLow: { velocity: "free-slip" }, yHigh: { velocity: [0.2, 0] } }],
])("a driven channel settles on its laminar profile: %j", async (boundaries) => {
  const analysis = { skip: 1900, profiles: ["y"] };
  const simulation = await simulate({
    ...base,
    boundaries,
    forces: { body: [0.004, -2] },
    time: { step: 0.6, steps: 0 },
    analysis,
  });
  simulation.step(2000, { noise: {} });
  const { value, theory } = simulation.summary().observables.mean_velocity_x_along_y;
  expect(largestDifference(value, theory)).toBeLessThan(1e-12);
});

test("no theory is offered for a solute whose mean a flow along its gradient keeps changing", async () => {
  const solute = { ...base.solute, imposedGradient: [0, 0.002] };
  const analysis = { every: 1, structureFactors: [C] };
  const simulation = await simulate({ ...base, solute, initial: { massFraction: 0.3, velocity: [0, 0.05] }, analysis });
  simulation.step(5);
  for (const name of [`variance_${C}`, `structure_factor_${C}`])
    expect(simulation.summary().observables[name]).not.toHaveProperty("theory");
});

import { expect, test } from "vitest";
import { exactCovariance, restoreSimulation } from "../../../src/index.js";
import { mergeScenario } from "../../../src/simulation/plan.js";
import { equationOfStateError, withModel } from "../../../src/validation/low-mach/common.js";
import { settledCovariance } from "../../../src/validation/low-mach/mixing.js";
import { largestDifference, sharedRuntime } from "../../support/runtime.js";

const { runtime, simulate } = await sharedRuntime();

const BINARY = {
  model: "low-mach",
  grid: { cells: [7, 6], size: [6.3, 7.2], depth: 300 },
  fluid: { viscosity: 0.8, temperature: 0.9 },
  species: [
    { density: 1.2, molecularMass: 0.3 },
    { density: 2.9, molecularMass: 0.7 },
  ],
  diffusion: { diffusivity: 0.4 },
  initial: { massFractions: [0.35, "rest"] },
  time: { step: 0.1, steps: 0 },
  scheme: { driftCorrectionEvery: 0 },
};
const binary = (changes) => mergeScenario(BINARY, changes);
const explicit = { integrator: "midpoint" };

test.each([
  [{ species: null }, /species is missing/],
  [{ species: [{ molecularMass: 1 }, { molecularMass: 2 }] }, /species\[0\].density is missing/],
  [{ fluid: { viscosity: "w0 - 0.5" } }, /fluid.viscosity falls to -0.150/],
  [{ diffusion: { coefficients: 1 } }, /not two of them/],
  [{ species: [...BINARY.species, BINARY.species[0]] }, /two neutral species/],
  [{ material: { name: "water-glycerol" } }, /set units = "cgs"/],
  [{ scheme: { ...explicit, advection: "bds" } }, /needs scheme.integrator = "implicit-trapezoidal"/],
  [{ scheme: { noiseFilter: "9-point" }, boundaries: { y: {} } }, /needs a periodic grid/],
  [{ time: { step: 0.7 } }, /diffusion is too fast.*largest stable step is 0.648/],
  [{ fluid: { viscosity: 8 }, scheme: explicit }, /viscosity is explicit.*largest stable step is 0.0628/],
  [{ initial: { velocity: [12, 0] } }, /advective CFL number is 1.33/],
  [
    { initial: { massFractions: ["y / Ly", "rest"] }, boundaries: { y: {} }, forces: { gravity: [0, 2000] } },
    /buoyancy is too fast/,
  ],
])("%j is refused", (changes, message) => expect(simulate(binary(changes))).rejects.toThrow(message));

test("new fields and parameters keep the equation of state", async () => {
  const simulation = await simulate(BINARY);
  simulation.step(3);
  const wanted = simulation.field("mass_fraction_1").data.map((_, cell) => 0.5 + 0.2 * Math.sin(cell));
  simulation.setField("mass_fraction_1", wanted);
  expect(largestDifference(simulation.field("mass_fraction_1").data, wanted)).toBeLessThan(1e-15);
  simulation.step(2);
  simulation.setField("velocity_x", wanted);
  simulation.step(2);
  simulation.update({ time: { step: 0.05 }, diffusion: { diffusivity: 0.7 } });
  simulation.step(2);
  expect(equationOfStateError(simulation)).toBeLessThan(1e-13);
  expect(() => simulation.setField("density", wanted)).toThrow(/follows from the mass fractions/);
  expect(() => simulation.update({ scheme: explicit })).toThrow(/cannot change to a scheme/);
  simulation.dispose();
});

test.each([{}, explicit])(
  "a reservoir that changes survives a restart, and looking changes nothing: %j",
  async (scheme) => {
    const scenario = binary({ scheme, boundaries: { y: { massFractions: ["0.3 + 0.2 * sin(3 * t + x)", "rest"] } } });
    const [whole, first] = [await simulate(scenario), await simulate(scenario)];
    whole.step(9);
    first.step(7);
    const second = await restoreSimulation(first.checkpoint(), { runtime });
    expect(second.field("velocity_y").data).toEqual(first.field("velocity_y").data);
    second.step(2);
    expect(second.stateHash).toBe(whole.stateHash);
    for (const simulation of [whole, first, second]) simulation.dispose();
  },
);

test("the upwind scheme keeps a front within its bounds, where the centred one does not", async () => {
  const least = async (advection) => {
    const simulation = await simulate(
      binary({
        grid: { cells: [16, 4], size: [16, 4] },
        diffusion: { diffusivity: 0.002 },
        initial: { massFractions: ["x < 8", "rest"], velocity: [1, 0] },
        scheme: { advection },
        noise: { momentum: 0, mass: 0 },
      }),
    );
    simulation.step(30);
    const values = [0, 1].flatMap((s) => [...simulation.field(`mass_fraction_${s}`).data]);
    simulation.dispose();
    return Math.min(...values);
  };
  expect(await least("centred")).toBeLessThan(-0.05);
  expect(await least("bds")).toBeGreaterThan(-1e-3);
});

test("with equal densities, model mixture takes the same scenario to the same place", async () => {
  const scenario = {
    grid: BINARY.grid,
    fluid: { density: 1.3, viscosity: 0.8, temperature: 0.9 },
    species: [0.3, 0.7, 0.4].map((molecularMass) => ({ molecularMass, diffusivity: molecularMass })),
    boundaries: { y: { massFractions: [0.2, 0.3, 0.5] } },
    initial: { massFractions: ["0.3 + 0.1 * sin(x)", 0.2, "rest"], velocity: [0.3, 0] },
    time: { step: 0.01, steps: 0 },
    noise: { momentum: 0, mass: 0 },
  };
  const ends = [];
  for (const model of ["low-mach", "mixture"]) {
    const simulation = await simulate({ ...scenario, model });
    simulation.step(30);
    ends.push(simulation.field("mass_fraction_0").data);
    simulation.dispose();
  }
  // The fractions move by 0.05, and the schemes differ at second order in the step.
  expect(largestDifference(...ends)).toBeLessThan(1e-6);
});

test.each([
  [{ scheme: { ...explicit, noiseFilter: "5-point" } }, [2, 1], ["density", "partial_density_1", "vortical_0"], 1e-4],
  [{ scheme: { ...explicit, noiseFilter: { cutoff: 0.6 } } }, [2, 1], ["mass_fraction_1", "vortical_0"], 1e-4],
  [{ grid: { cells: [3, 4] }, boundaries: { y: { massFractions: [0.35, 0.65] } } }, [1, 2], ["mass_fraction_0"], 2e-3],
])("the theory of %j is the kernels' exact covariance", async (changes, mode, quantities, tolerance) => {
  const scenario = binary(
    mergeScenario(changes, { grid: { depth: 1e9 }, time: { step: 0.02 }, scheme: { driftCorrectionEvery: 1 } }),
  );
  const exact = await exactCovariance(scenario, { runtime, modes: [mode] });
  await withModel(scenario, runtime, (_, { system }) => {
    for (const name of quantities) {
      const ratio =
        exact.structureFactor(name, name, mode).real / system.theory().structureFactor(name, name, [...mode, 0]);
      expect(Math.abs(ratio - 1)).toBeLessThan(tolerance);
    }
  });
});

test("the theory of a layer holds with mass noise, gravity and a free-slip side, for the interface's height too", async () => {
  const scenario = binary({
    grid: { cells: [4, 8], size: [9, 8], depth: 1e9 },
    fluid: { viscosity: "3 + 2 * w0", temperature: 300 },
    diffusion: { diffusivity: "0.02 + 0.02 * w0" },
    boundaries: { yLow: { massFractions: [0.3, 0.7] }, yHigh: { massFractions: [0.5, 0.5], velocity: "free-slip" } },
    forces: { gravity: [0, -1] },
    time: { step: 0.05 },
    scheme: { integrator: "trapezoidal", driftCorrectionEvery: 1, tolerance: 1e-13 },
    analysis: { heightAveraged: { axis: "y", fields: ["interface_height"] } },
  });
  await withModel(scenario, runtime, (_, simulation) => {
    const { theory, exact } = settledCovariance(simulation, [[1, 0, 0]]);
    for (const name of ["mass_fraction_0", "interface_height"])
      expect(
        exact.structureFactor(name, name, [1, 0]).real / theory.structureFactor(name, name, [1, 0, 0]),
      ).toBeCloseTo(1, 2);
  });
});

test("without noise, the fitted diffusivity is the bare one", async () => {
  const simulation = await simulate(
    binary({
      grid: { cells: [2, 40], size: [2, 40] },
      initial: { massFractions: ["0.5 + 0.3 * sin(2 * pi * y / Ly)", "rest"] },
      time: { step: 0.3, steps: 60 },
      noise: { momentum: 0, mass: 0 },
    }),
  );
  const { diagnostics } = await simulation.run();
  expect(diagnostics.predictedEffectiveDiffusivity).toBe(0.4);
  expect(diagnostics.fittedEffectiveDiffusivity).toBeCloseTo(0.4, 2);
  simulation.dispose();
});

test("a Lorentzian fit allows for the blur of a short window", async () => {
  const dynamic = { fields: ["density", "vortical_0"], modes: [[1, 1]], window: 64, fit: "lorentzian" };
  const simulation = await simulate(
    binary({ grid: { depth: 1e9 }, time: { step: 0.25, steps: 800 }, analysis: { every: 2, dynamic } }),
  );
  const { observables } = await simulation.run();
  const density = 1 / (0.35 / 1.2 + 0.65 / 2.9);
  for (const [name, expected] of Object.entries({ density: 0.4, vortical_0: 0.8 / density })) {
    const { value, error, theory } = observables[`diffusivity_${name}_1_1`];
    expect(theory / expected).toBeCloseTo(1, 3);
    expect(Math.abs(value - expected)).toBeLessThan(4 * error);
  }
  simulation.dispose();
});

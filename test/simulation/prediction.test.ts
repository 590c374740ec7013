import { expect, test } from "vitest";
import { exactCovariance, predict } from "../../src/index.js";
import { formatPrediction } from "../../src/report/prediction.js";
import { mergeScenario } from "../../src/simulation/plan.js";
import { examples } from "../support/examples.js";
import { sharedRuntime } from "../support/runtime.js";

const { runtime, simulate } = await sharedRuntime();
const [spacing, diffusivity, spectrum] = [0.7, 0.35, 0.023];
const stepFor = (beta) => (beta * spacing ** 2) / diffusivity;
const heat = (changes = {}) =>
  mergeScenario(
    {
      model: "advection-diffusion",
      grid: { cells: [200], size: [200 * spacing], depth: 1.9 },
      scalar: { diffusivity, structureFactor: spectrum },
      time: { step: stepFor(0.2), steps: 0 },
      scheme: { integrator: "euler" },
    },
    changes,
  );

test("Euler's error is 1/(1 − 2β) − 1 at the shortest wave, and the largest step follows from that", async () => {
  await exactCovariance(heat(), { runtime });
  const idle = runtime.bytesInUse;
  const prediction = await predict(heat(), { runtime, bound: 0.05 });
  expect(prediction.static).toMatchObject({ quantities: ["concentration"], reference: "theory", limitedBy: "bound" });
  expect(prediction.static.error).toBeCloseTo(2 / 3, 9);
  expect(prediction.static.wavevector[0]).toBeCloseTo(Math.PI / spacing, 9);
  const share = prediction.static.largestStep / stepFor((1 - 1 / 1.05) / 2);
  expect(share).toBeLessThanOrEqual(1);
  expect(share).toBeGreaterThan(0.97);
  const { points, prediction: values } = prediction.curves.structure_factor_concentration_along_x;
  points.forEach((k, i) => expect(values[i] / spectrum).toBeCloseTo(1 / (1 - 0.2 * (1 - Math.cos(k * spacing))), 9));
  expect(formatPrediction(prediction)).toMatch(/Structure factor +66\.7% +concentration at k = \(4\.49\) +theory/);
  expect(runtime.bytesInUse).toBe(idle);
});

test("Euler's dynamic spectrum is the closed form of Donev et al. (2010)", async () => {
  const { curves, step } = await predict(heat(), { runtime, bound: 1 });
  const { points, prediction, theory } = curves.dynamic_concentration_50;
  const [x, decay] = [0.4, Math.exp(-0.4)];
  points.forEach((frequency, i) => {
    const cosine = Math.cos(frequency * step);
    expect(prediction[i] / (spectrum * step)).toBeCloseTo((2 * x) / (2 * (1 - x) * (1 - cosine) + x * x), 8);
    expect(theory[i] / (spectrum * step)).toBeCloseTo((1 - decay ** 2) / (1 - 2 * decay * cosine + decay ** 2), 4);
  });
});

test("a cross spectrum in frequency sums to the static one, at a mode and at its conjugate", async () => {
  const scenario = mergeScenario(examples.isothermal, { grid: { cells: [4, 3], size: [4, 3] } });
  const exact = await exactCovariance(scenario, { runtime });
  const { step } = scenario.time;
  for (const mode of [
    [1, 1],
    [-1, 1],
  ]) {
    const size = Math.sqrt(
      exact.structureFactor("density", "density", mode).real *
        exact.structureFactor("velocity_x", "velocity_x", mode).real,
    );
    const sum = { real: 0, imaginary: 0 };
    for (let n = 0, count = 4096; n < count; n++) {
      const phase = (2 * Math.PI * n) / count;
      const { real, imaginary } = exact.dynamicStructureFactor("density", "velocity_x", mode, phase / step);
      sum.real += (real * Math.cos(9 * phase) + imaginary * Math.sin(9 * phase)) / (count * step);
      sum.imaginary += (imaginary * Math.cos(9 * phase) - real * Math.sin(9 * phase)) / (count * step);
    }
    const later = exact.correlation("density", "velocity_x", mode, 9);
    expect(Math.hypot(later.real, later.imaginary) / size).toBeGreaterThan(0.05);
    expect(Math.hypot(sum.real - later.real, sum.imaginary - later.imaginary) / size).toBeLessThan(1e-6);
  }
});

test("Crank-Nicolson has no static error at any step, and a stiff mode's correlation has the wrong sign", async () => {
  const scenario = heat({ time: { step: stepFor(2) }, scheme: { integrator: "crank-nicolson" } });
  const prediction = await predict(scenario, { runtime });
  expect(prediction.static).toMatchObject({ limitedBy: "search" });
  expect(prediction.static.error).toBeLessThan(1e-9);
  expect(prediction.dynamic.error).toBeCloseTo(3 / 5 + Math.exp(-8), 9);
  const longWaves = await predict(scenario, { runtime, highestWavenumber: 0.3 });
  expect(longWaves.dynamic.error).toBeLessThan(1e-3);
});

test("stability limits the step where the bound does not", async () => {
  const { largestStep, limitedBy } = (
    await predict(heat({ scheme: { integrator: "trapezoidal" } }), { runtime, bound: 1 })
  ).static;
  expect(limitedBy).toBe("stability");
  expect(largestStep / stepFor(0.5)).toBeCloseTo(1, 1.5);
});

test("between walls with no theory, a shorter step is the reference", async () => {
  const box = mergeScenario(examples.projection, { grid: { cells: [3, 4], size: [3, 4] }, scheme: { passes: 1 } });
  const { error, reference, quantities, wavevector } = (await predict(box, { runtime, bound: 0.5 })).static;
  const mode = wavevector.map((k, axis) => Math.round((k * [3, 4][axis]) / (2 * Math.PI)));
  const spectra = [];
  for (const scenario of [box, mergeScenario(box, { scheme: { passes: null } })])
    spectra.push(
      (await exactCovariance(scenario, { runtime })).structureFactor(quantities[0], quantities[0], mode).real,
    );
  expect(reference).toBe("shorter-step");
  expect(error / Math.abs(spectra[0] / spectra[1] - 1)).toBeCloseTo(1, 0.7);
});

test("a uniform state that is not yet steady settles first", async () => {
  const scenario = mergeScenario(examples.dimerisation, {
    grid: { cells: [4], size: [4], depth: 1 },
    initial: { massFractions: [0.7, 0.3], velocity: null },
    reactions: [{ equation: "2 A <=> A2", rate: 26, reverseRate: 34 }],
    analysis: null,
  });
  const { curves } = await predict(scenario, { runtime, bound: 1 });
  const balanced = await predict(mergeScenario(scenario, { initial: { massFractions: [0.5, 0.5] } }), {
    runtime,
    bound: 1,
  });
  const first = ({ structure_factor_mass_fraction_0_along_x: { prediction } }) => prediction[0];
  expect(first(curves) / first(balanced.curves)).toBeCloseTo(1, 4);
});

test("a run's spectra scatter about the prediction, not about the theory", async () => {
  const simulation = await simulate(mergeScenario(examples["step-error"], { time: { steps: 40_000 } }));
  expect((await simulation.run()).observables.structure_factor_concentration.prediction).toBeUndefined();
  const { stateHash, observables } = simulation.summary({ prediction: true });
  for (const name of ["structure_factor_concentration", "dynamic_concentration_16"]) {
    const { value, error, ...curves } = observables[name];
    const misfit = (curve) =>
      Math.hypot(...curve.map((each, i) => (value[i] - each) / error[i])) / Math.sqrt(value.length);
    expect(misfit(curves.prediction)).toBeLessThan(1.4);
    expect(misfit(curves.theory)).toBeGreaterThan(2);
  }
  expect(simulation.stateHash).toBe(stateHash);
  simulation.dispose();
});

test.each([
  { x: {}, y: {} },
  { y: { velocity: "free-slip" }, z: {} },
])("the mirrored theory is the kernels' exact spectrum with walls %j", async (boundaries) => {
  const cells = "z" in boundaries ? [3, 2, 3] : [3, 4];
  const names = ["velocity_x", "vortical_0", "mass_fraction_0"];
  const scenario = {
    model: "incompressible",
    grid: { cells, size: cells.map((count, axis) => count * (0.7 + 0.2 * axis)) },
    fluid: { density: 0.9, viscosity: 0.6, temperature: 0.02 },
    solute: { diffusivity: 0.3, molecularMass: 0.002 },
    boundaries,
    initial: { massFraction: 0.3 },
    time: { step: 0.8, steps: 600 },
    analysis: { every: 1, mirroredStructureFactors: names },
  };
  const simulation = await simulate(scenario);
  await simulation.run();
  const { observables } = simulation.summary({ prediction: true });
  for (const name of names) {
    const { value, error, theory, prediction } = observables[`mirrored_structure_factor_${name}`];
    theory.forEach((expected, shell) => {
      expect(Math.abs(prediction[shell] - expected)).toBeLessThan(1e-7 * Math.max(...theory));
      expect(Math.abs(value[shell] - expected)).toBeLessThan(5 * error[shell] + 1e-20);
    });
  }
  expect(simulation.spectra().mirrored_velocity_x.shape[1]).toBe(2 * cells[1]);
  simulation.dispose();
});

test.each([
  [heat({ initial: { concentration: "sin(x)" } }), {}, /uniform along the periodic axes/],
  [heat({ scalar: { structureFactor: 0 } }), {}, /Nothing fluctuates/],
  [heat({ time: { step: stepFor(0.6) } }), {}, /largest stable step/],
  [heat({ analysis: { mirroredStructureFactors: ["concentration"] } }), {}, /needs walls/],
  [heat(), { bound: 0 }, /bound is 0/],
  [heat(), { highestWavenumber: 1e-3 }, /below the box's lowest/],
  [examples.cavity, {}, /the limit is 1024/],
  [examples.electrolyte, {}, /has particles/],
])("%# is refused", (scenario, options, message) =>
  expect(predict(scenario, { runtime, ...options })).rejects.toThrow(message),
);

test("a lattice is compared with the fluid at rest, and never with a shorter step", async () => {
  const lattice = {
    model: "lattice-boltzmann",
    grid: { cells: [3, 3], size: [3, 3] },
    fluid: { density: 1, viscosity: 0.1, temperature: 1e-5 },
    time: { step: 1, steps: 0 },
  };
  const prediction = await predict({ ...lattice, initial: { velocity: [0.08, 0] } }, { runtime });
  expect(prediction.dynamic).toBeNull();
  // The error goes as the square of the Mach number, and so of the step.
  const { error, largestStep, reference } = prediction.static;
  expect(reference).toBe("theory");
  expect(largestStep / Math.sqrt(0.01 / error)).toBeCloseTo(1, 0.7);
  const driven = { ...lattice, boundaries: { y: {} }, forces: { body: [1e-4, 0] } };
  await expect(predict(driven, { runtime })).rejects.toThrow(/nothing to compare with/);
});

test("the white part of a low Mach velocity is not taken for an error", async () => {
  const scenario = {
    model: "low-mach",
    grid: { cells: [4], size: [4], depth: 500 },
    fluid: { viscosity: 2, temperature: 1 },
    species: [
      { molecularMass: 3, density: 1.8 },
      { molecularMass: 1, density: 1 },
    ],
    diffusion: { diffusivity: 0.1 },
    initial: { massFractions: [0.3, "rest"] },
    time: { step: 0.03, steps: 0 },
    analysis: { structureFactors: ["velocity_x"] },
  };
  const prediction = await predict(scenario, { runtime });
  // The shortest wave decays by z = 0.012 a step, and the scheme is of second order.
  expect(prediction.static.error).toBeLessThan(0.012 ** 2);
});

test.each([
  ["mixture", { fluid: { density: 1 }, diffusion: { coefficients: [[0.1]] } }, {}],
  ["low-mach", { diffusion: { diffusivity: 0.1 } }, { density: 1 }],
])("a limiter in a flow is refused in %s, and one at rest is not", async (model, tables, liquid) => {
  const scenario = (speed) =>
    mergeScenario(tables, {
      model,
      grid: { cells: [4], size: [4], depth: 1e4 },
      fluid: { viscosity: 1, temperature: 1 },
      species: [1, 1].map((molecularMass) => ({ molecularMass, ...liquid })),
      initial: { massFractions: [0.3, "rest"], velocity: [speed] },
      time: { step: 0.04, steps: 0 },
      scheme: { advection: "bds" },
    });
  await expect(predict(scenario(0.5), { runtime })).rejects.toThrow(/limiter/);
  const still = model === "mixture" ? { scheme: { flow: false }, initial: { velocity: null } } : {};
  const exact = await exactCovariance(mergeScenario(scenario(0), still), { runtime });
  expect(exact.structureFactor("mass_fraction_0", "mass_fraction_0", [1]).real).toBeCloseTo(0.3 * 0.7, 3);
});

import { expect, test } from "vitest";
import { createSimulation, exactCovariance, phaseDiagram, restoreSimulation } from "../../../src/index.js";
import { lennardJones, meanLennardJones } from "../../../src/models/ddft/lennard-jones.js";
import { mergeScenario } from "../../../src/simulation/plan.js";
import { largestDifference, sharedRuntime } from "../../support/runtime.js";

const { runtime, simulate } = await sharedRuntime();

const gas = {
  model: "ddft",
  grid: { cells: [12], size: [15.6], depth: 900 },
  fluid: { density: 0.3, temperature: 1.3, mobility: 0.7 },
  time: { step: 0.05, steps: 8 },
};
const fluid = mergeScenario(gas, { freeEnergy: { local: "hard-spheres", kernel: "lennard-jones" } });
const sparse = mergeScenario(gas, { grid: { depth: 1 }, scheme: { integrator: "euler" } });
const sum = (values) => values.reduce((total, value) => total + value);

test.each([
  [{ initial: { density: "x - 3" } }, /initial.density is -2.35 in cell \[0\]; it must be positive/],
  [{ fluid: { density: 2 }, freeEnergy: { local: "hard-spheres" } }, /fluid.density is 2 .* close packing, 1.90986/],
  [{ freeEnergy: { kernel: "exp(-x^2)" } }, /freeEnergy.cutoff is missing/],
  [{ freeEnergy: { kernel: "exp(-x)", cutoff: 3 } }, /freeEnergy.kernel: .* opposite separations/],
  [{ freeEnergy: { kernel: "t", cutoff: 3 } }, /cannot depend on t/],
  [{ freeEnergy: { kernel: "1 / x^2", cutoff: 3 } }, /freeEnergy.kernel: .* no finite value at x = 0/],
  [{ freeEnergy: { kernel: "1", cutoff: 1e9 } }, /spans more than/],
  [{ freeEnergy: { nonlinearity: { powers: [1] } } }, /needs freeEnergy.kernel/],
  [{ freeEnergy: { kernel: "2", cutoff: 3, nonlinearity: { logarithm: -1 } } }, /makes K∗ρ reach 1/],
  [{ scheme: { implicitness: 0.5 } }, /takes none/],
  [{ boundaries: { x: { density: 0.2, chemicalPotential: 0 } } }, /both set one reservoir/],
  [
    { ...fluid, fluid: { temperature: 0.8 }, boundaries: { x: { chemicalPotential: -1 } } },
    /no stable or metastable vapour/,
  ],
  [{ time: { step: 1 } }, /diffusion is too fast.*0\.92/],
  [{ freeEnergy: { potential: "x < 7 ? 0 : 13" } }, /potential changes by 10 k_BT/],
  [{ grid: { depth: 0.1 }, noise: { initial: 1 } }, /With noise.initial = 1/],
])("refuses %j", async (changes, message) => {
  await expect(simulate(mergeScenario(gas, changes))).rejects.toThrow(message);
});

test("only an admissible density can be set", async () => {
  const simulation = await simulate(gas);
  expect(() => simulation.setField("density", new Float64Array(12))).toThrow(/must be positive/);
  expect(() => simulation.setField("chemical_potential", new Float64Array(12))).toThrow(/follows from the density/);
  expect(() => simulation.update({ freeEnergy: { local: "hard-spheres", diameter: 2 } })).toThrow(/close packing/);
  simulation.dispose();
});

test.each([{ integrator: "euler" }, { integrator: "euler", implicitness: 0.2 }, {}])(
  "the largest stable step of %j is where a ripple starts to grow",
  async (scheme) => {
    const rippled = mergeScenario(fluid, {
      scheme,
      initial: { density: "0.3 + 1e-6 * sin(pi * x / 1.3)" },
      noise: { mass: 0 },
    });
    const simulation = await simulate(rippled);
    const { largestStableStep } = simulation.summary().diagnostics;
    const growth = (share) => {
      simulation.update({ time: { step: share * largestStableStep, allowUnstable: true } });
      const before = simulation.field("density").data[0] - 0.3;
      simulation.step();
      return Math.abs((simulation.field("density").data[0] - 0.3) / before);
    };
    expect(growth(0.99)).toBeLessThan(1);
    expect(growth(1.01)).toBeGreaterThan(1);
    simulation.dispose();
  },
);

test.each([
  [
    "a nonlinear kernel",
    {
      freeEnergy: {
        kernel: "0.3 * exp(-x^2 - x * y - y^2)",
        cutoff: 2.5,
        nonlinearity: { powers: [-1, 2], logarithm: -0.4 },
      },
    },
  ],
  [
    "Lennard-Jones with averaged noise",
    { freeEnergy: fluid.freeEnergy, scheme: { randomFlux: "parabolic" }, noise: { mass: 0.4 } },
  ],
  ["reservoirs", { freeEnergy: { local: "hard-spheres" }, boundaries: { y: { density: 0.3 } } }],
])("the reported theory for %s is the exact covariance", async (_, changes) => {
  const plane = { grid: { cells: [6, 5], size: [7.8, 5.5] }, scheme: { integrator: "crank-nicolson" } };
  const scenario = [plane, changes].reduce(mergeScenario, gas);
  const exact = await exactCovariance(scenario, { runtime });
  const simulation = await simulate({ ...scenario, analysis: { every: 1, structureFactors: ["density"] } });
  await simulation.run();
  const { data, stride } = simulation.spectra().density_theory;
  for (const [i, j] of [
    [1, 0],
    [2, 1],
    [1, 4],
    [3, 2],
  ])
    expect(data[i * stride[0] + j * stride[1]] / exact.structureFactor("density", "density", [i, j]).real).toBeCloseTo(
      1,
      5,
    );
  simulation.dispose();
});

test("the reported profile is where an open gas settles in a potential", async () => {
  const simulation = await simulate(
    mergeScenario(gas, {
      freeEnergy: { potential: "sin(x / 3)" },
      boundaries: { xLow: {}, xHigh: { chemicalPotential: -0.9 } },
      time: { step: 500, steps: 30 },
      scheme: { integrator: "euler", implicitness: 1 },
      noise: { mass: 0 },
      analysis: { every: 1, skip: 25, profiles: ["x"] },
    }),
  );
  const { value, theory } = (await simulation.run()).observables.mean_density_along_x;
  expect(largestDifference(value, theory)).toBeLessThan(1e-9);
  simulation.dispose();
});

test.each([1, 2, 3])("the Lennard-Jones kernel in %i dimensions has its integral, before any scaling", (dimension) => {
  // One octant of a box of side 24, beyond which lies under 0.1%.
  const mean = meanLennardJones(Array(dimension).fill(6), Array(dimension).fill(12));
  expect((mean * 24 ** dimension) / ((-32 * Math.PI) / 9)).toBeCloseTo(1, 2);
  expect(lennardJones([0, 2 ** (1 / 6), 0])).toBeCloseTo(-1, 12);
});

test("a phase diagram scales with ε and σ, and a reservoir takes the phase asked for", async () => {
  const scaled = mergeScenario(fluid, {
    grid: { cells: [4, 3], size: [9, 8] },
    freeEnergy: { wellDepth: 1.7, diameter: 1.2 },
  });
  const { critical, coexistence } = await phaseDiagram(scaled, [0.8 * 1.7, 2], { runtime });
  expect(critical.temperature / 1.7).toBeCloseTo(1.006173, 6);
  expect(coexistence[0].liquidDensity * 1.2 ** 3).toBeCloseTo(0.59171458, 7);
  expect(coexistence[1]).toBeUndefined();
  expect((await phaseDiagram(gas, undefined, { runtime })).critical).toBeUndefined();
  await expect(phaseDiagram(gas, [-1])).rejects.toThrow(/list of positive numbers/);

  const { chemicalPotential, liquidDensity } = coexistence[0];
  const simulation = await simulate(
    mergeScenario(scaled, {
      fluid: { density: liquidDensity, temperature: 0.8 * 1.7 },
      boundaries: { x: { chemicalPotential, phase: "liquid" } },
      noise: { mass: 0 },
    }),
  );
  simulation.step(20);
  expect(largestDifference(simulation.field("density").data, Array(12).fill(liquidDensity))).toBeLessThan(1e-12);
  simulation.dispose();
});

test("a halved step keeps its increments", async () => {
  // The peak forces the halving. Far from it, the mean transfer across a face is that of the whole step.
  const scenario = mergeScenario(gas, {
    time: { step: 3, allowUnstable: true },
    scheme: { integrator: "euler" },
    grid: { cells: [400], size: [520] },
  });
  const start = Array.from({ length: 400 }, (_, j) => (j === 0 ? 1.5 : 0.3));
  const moved = async (seed) => {
    const simulation = await simulate({ ...scenario, seed });
    simulation.setField("density", start);
    simulation.step(1, {
      noise: { mass_x: Array.from({ length: 400 }, (_, face) => Number(face > 100 && face < 300)) },
    });
    const { halvedShare } = simulation.summary().diagnostics;
    const gained = sum(simulation.field("density").data.subarray(200, 380)) - 180 * 0.3;
    simulation.dispose();
    return [halvedShare, gained];
  };
  const results = await Promise.all(Array.from({ length: 40 }, (_, seed) => moved(seed)));
  expect(results.map(([halved]) => halved)).toEqual(Array(40).fill(1));
  const transfer = Math.sqrt((2 * 0.7 * 1.3 * 0.3 * 3) / (1.3 * 900)) / 1.3;
  const gains = results.map(([, gained]) => gained / transfer);
  const mean = sum(gains) / 40;
  const error = Math.sqrt(sum(gains.map((gain) => (gain - mean) ** 2)) / (39 * 40));
  expect(error).toBeLessThan(0.2);
  expect(Math.abs(mean - 1)).toBeLessThan(4 * error);
});

test.each([{ integrator: "euler" }, {}, { integrator: "milstein", implicitness: 0.5 }])(
  "%j keeps a sparse gas positive, with the same bits across a restart",
  async (scheme) => {
    const simulation = await simulate({ ...sparse, scheme: { ...scheme, halvings: 3 } });
    simulation.step(40);
    const resumed = await restoreSimulation(simulation.checkpoint(), { runtime });
    for (const each of [simulation, resumed]) each.step(40);
    expect(resumed.stateHash).toBe(simulation.stateHash);
    const { data } = simulation.field("density");
    expect(Math.min(...data)).toBeGreaterThan(0);
    expect(sum(data)).toBeCloseTo(3.6, 12);
    expect(resumed.summary().diagnostics).toEqual(simulation.summary().diagnostics);
    expect(simulation.summary().warnings.join()).toMatch(/too few for Gaussian noise.*fluxes were limited/);
    for (const each of [simulation, resumed]) each.dispose();
  },
);

test("it can stop instead of limiting", async () => {
  const simulation = await simulate(mergeScenario(sparse, { scheme: { lastResort: "fail", halvings: 4 } }));
  expect(() => simulation.step(500)).toThrow(/At step \d+: The density does not stay .* scheme.halvings = 4/);
  simulation.dispose();
});

test("threads share a long line, and Runge-Kutta's faces", async () => {
  const hashes = [];
  for (const threads of [1, 3]) {
    const line = mergeScenario(fluid, {
      grid: { cells: [40001], size: [52000] },
      boundaries: { x: {} },
      scheme: { flux: "hybrid" },
    });
    const simulation = await createSimulation(line, { threads });
    simulation.step(2);
    hashes.push(simulation.stateHash);
    simulation.dispose();
  }
  expect(hashes[1]).toBe(hashes[0]);
});

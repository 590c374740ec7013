// What every registered model must do. A new model adds examples, and an entry to `closedSystems`.
import { describe, expect, test } from "vitest";
import { createSimulation, restoreSimulation } from "../../src/index.js";
import { models } from "../../src/models/registry.js";
import { findModel, mergeScenario, planScenario } from "../../src/simulation/plan.js";
import { examples } from "../support/examples.js";
import { sharedRuntime } from "../support/runtime.js";

/** Scenarios with strong noise, large enough for the pool, and the fields whose sums they conserve. */
const fluid = {
  model: "incompressible",
  fluid: { density: 0.9, viscosity: 0.6, temperature: 0.05 },
  solute: { diffusivity: 0.3, molecularMass: 0.002, soretCoefficient: 0.1, temperatureGradient: [0.2, 0.5, -0.3] },
  grid: { cells: [21, 18, 25], size: [15, 20, 22] },
  initial: { velocity: [0.2, -0.1, 0.3], massFraction: "0.3 + 0.1 * sin(x + y)" },
  time: { step: 0.2, steps: 0 },
};
const gas = {
  model: "compressible",
  grid: { cells: [13, 9, 11], size: [15, 8, 12] },
  fluid: { density: 900, temperature: 1.3 },
  species: [0.7, 1.9, 4.3].map((molecularMass) => ({ molecularMass, diameter: 0.03 + 0.005 * molecularMass })),
  initial: { velocity: [0.2, -0.1, 0.3], massFractions: ["0.3 + 0.1 * sin(x + y)", 0.25, "0.45 - 0.1 * sin(x + y)"] },
  time: { step: 0.05, steps: 0 },
};
const masses = ["density", "partial_density_0", "partial_density_1", "partial_density_2", "energy_density"];
const compressed = {
  ...fluid,
  model: "isothermal",
  fluid: { ...fluid.fluid, temperature: 0.005, soundSpeed: 1.7 },
  time: { step: 0.1, steps: 0 },
};
const momenta = ["momentum_x", "momentum_y", "momentum_z"];
const scheme = { layout: "collocated" };
const liquids = {
  model: "low-mach",
  grid: { cells: [13, 12, 9], size: [15, 20, 12] },
  fluid: { viscosity: "0.6 + 0.3 * w0", temperature: 0.02 },
  species: [1.1, 1.5, 2.3].map((density) => ({ density, molecularMass: 0.002 * density, diffusivity: 0.3 / density })),
  initial: gas.initial,
  time: { step: 0.1, steps: 0 },
};
const liquid = {
  model: "mixture",
  grid: { cells: [13, 9, 11], size: [15, 8, 12] },
  fluid: { density: 300, viscosity: 170, temperature: 1.3, permittivity: 900 },
  species: [
    { name: "M+", molecularMass: 0.7, valence: 1, diffusivity: 0.4 },
    { name: "X-", molecularMass: 1.9, valence: -1, diffusivity: 0.3 },
    { name: "MX", molecularMass: 2.6, diffusivity: 0.2 },
    { name: "S", molecularMass: 1.1, diffusivity: 0.5 },
  ],
  initial: { velocity: [0.2, -0.1, 0.3], massFractions: ["0.1 + 0.03 * sin(x + y)", "neutral", 0.2, "rest"] },
  time: { step: 0.1, steps: 0 },
};
const ion = { diffusivity: 0.3, diameter: 0.5, count: 401 };
const ions = {
  model: "ions",
  grid: { cells: [13, 12, 18], size: [9.1, 8.4, 12.6] },
  fluid: { viscosity: 0.9, temperature: 1.3, permittivity: 0.11 },
  species: [0.7, -0.7].map((charge) => ({ ...ion, charge })),
  steric: { energy: 0.4, innerCutoff: 0.4 },
  time: { step: 0.001, steps: 0 },
};
const brownianIons = {
  model: "slab-ions",
  box: { size: [43, 37, 29] },
  fluid: { temperature: 0.9, permittivity: 0.03 },
  species: [1.1, -1.1].map((charge) => ({ charge, diffusivity: 1 + 0.2 * charge, diameter: 1.7, count: 300 })),
  steric: { energy: 0.3, exponent: 3, innerCutoff: 1.1 },
  time: { step: 0.004, steps: 0 },
};
const mirrors = { zLow: { permittivity: 0 }, zHigh: { potential: "sin(2 * pi * x / Lx)" } };
const colloids = {
  model: "ddft",
  grid: { cells: [21, 18, 25], size: [46, 40, 58] },
  fluid: { density: 0.4, temperature: 1.6, mobility: 0.7 },
  freeEnergy: { local: "hard-spheres", kernel: "-0.1 * exp(-(x^2 + y^2 + z^2) / 9)", cutoff: 5 },
  time: { step: 0.01, steps: 0 },
  scheme: { integrator: "euler", halvings: 1 },
};
const lattice = {
  model: "lattice-boltzmann",
  grid: { cells: [21, 18, 25], size: [14.7, 12.6, 17.5] },
  fluid: { density: 0.9, viscosity: 0.2, temperature: 0.001 },
  initial: { velocity: [0.2, -0.1, 0.3] },
  time: { step: 0.2, steps: 0 },
};
const line = {
  model: "burgers",
  grid: { cells: [9001], size: [6300] },
  fluid: { viscosity: 0.8, temperature: 0.3 },
  initial: { velocity: ["0.4 + 0.1 * sin(x)"] },
  time: { step: 0.1, steps: 0 },
};
const scalar = {
  model: "advection-diffusion",
  grid: fluid.grid,
  scalar: { diffusivity: 0.3, velocity: [0.2, 0, 0.3], structureFactor: 0.01 },
  initial: { concentration: fluid.initial.massFraction },
  time: { step: 0.1, steps: 0 },
};
const drop = {
  model: "two-phase",
  grid: lattice.grid,
  fluid: { heavy: { density: 3.1, viscosity: 0.4 }, light: { density: 0.8, viscosity: 0.15 }, surfaceTension: 0.02 },
  interface: { width: 2.3, mobility: 0.05 },
  boundaries: { x: { velocity: "free-slip" }, y: {} },
  initial: { distance: "5 - sqrt((x - 4)^2 + (y - 3)^2 + (z - 8)^2)" },
  forces: { gravity: [0.01, -0.02, 0.01] },
  time: lattice.time,
};
const closedSystems = {
  "two-phase": [{ scenario: drop, conserved: ["phase"] }],
  "lattice-boltzmann": [
    { scenario: lattice, conserved: ["density"] },
    {
      scenario: {
        ...lattice,
        boundaries: { x: { velocity: "free-slip" }, y: { velocity: ["0.1 * sin(x + t)", 0, "0.1 * cos(z)"] }, z: {} },
        obstacles: { solid: "(x - 5)^2 + y^2 + (z - 6)^2 < 9" },
        forces: { body: [0.01, "0.01 * sin(z + t)", 0] },
        scheme: { lattice: "D3Q27", variates: "normal" },
      },
      conserved: ["density"],
    },
  ],
  ddft: [
    // So few particles that steps are halved and limited.
    { scenario: { ...colloids, boundaries: { y: {} }, noise: { mass: 4 } }, conserved: ["density"] },
    {
      scenario: {
        ...colloids,
        grid: { cells: [75, 41], size: [160, 90], depth: 30 },
        scheme: { integrator: "milstein", implicitness: 0.5, areaTerms: 0, flux: "hybrid", tolerance: 1e-3 },
      },
      conserved: ["density"],
    },
  ],
  burgers: [
    { scenario: line, conserved: ["velocity_x"] },
    { scenario: { ...line, boundaries: { x: { velocity: ["0.4 + 0.1 * t"] } } } },
  ],
  "advection-diffusion": [
    {
      scenario: { ...scalar, boundaries: { y: {} }, scheme: { integrator: "l-stable" } },
      conserved: ["concentration"],
    },
    {
      scenario: {
        ...scalar,
        scheme: { integrator: "exponential", implicitAdvection: true, diffusion: "fourth-order" },
      },
      conserved: ["concentration"],
    },
  ],
  "slab-ions": [{ scenario: brownianIons }, { scenario: { ...brownianIons, boundaries: mirrors } }],
  ions: [
    // Forces between equally mobile ions leave their centre where it is.
    {
      scenario: {
        ...ions,
        scheme: { hydrodynamics: false, chargeKernel: "peskin-6", poisson: "spectral" },
        noise: { mass: 0 },
      },
      conserved: ["positions"],
    },
  ],
  "low-mach": [
    { scenario: { ...liquids, boundaries: { y: {} } }, conserved: masses.slice(0, 4) },
    {
      scenario: {
        ...liquids,
        species: liquids.species.slice(1).map(({ density, molecularMass }) => ({ density, molecularMass })),
        diffusion: { diffusivity: "0.2 + 0.1 * w0" },
        initial: { velocity: [0.2, -0.1, 0.3], massFractions: ["0.3 + 0.1 * sin(x + y)", "rest"] },
        scheme: { integrator: "midpoint", noiseFilter: "5-point" },
      },
      conserved: [...masses.slice(0, 3), ...momenta],
    },
  ],
  mixture: [
    { scenario: liquid, conserved: ["mass_fraction_0", "mass_fraction_1", "mass_fraction_2", "mass_fraction_3"] },
    {
      scenario: {
        ...liquid,
        fluid: { ...liquid.fluid, viscosity: "170 * exp(w1)" },
        reactions: [{ equation: "M+ + X- <=> MX", rate: 30, reverseRate: 10 }],
        boundaries: { y: {} },
        scheme: { electrolyte: "electroneutral", advection: "bds" },
      },
      conserved: ["mass_fraction_3"],
    },
  ],
  isothermal: [
    { scenario: compressed, conserved: ["density", "partial_density_0", ...momenta] },
    { scenario: { ...compressed, boundaries: { x: {}, z: {} } }, conserved: ["density", "partial_density_0"] },
    {
      scenario: { ...compressed, scheme, solute: undefined, initial: { velocity: [0.2, -0.1, 0.3] } },
      conserved: ["density", ...momenta],
    },
  ],
  compressible: [
    { scenario: gas, conserved: [...masses, ...momenta] },
    {
      scenario: { ...gas, scheme, species: gas.species.slice(1, 2), initial: { velocity: [0.2, -0.1, 0.3] } },
      conserved: ["density", "energy_density", ...momenta],
    },
    { scenario: { ...gas, boundaries: { x: {}, y: { velocity: "free-slip" }, z: {} } }, conserved: masses },
  ],
  incompressible: [
    { scenario: fluid, conserved: ["velocity_x", "velocity_y", "velocity_z", "mass_fraction_0"] },
    {
      scenario: { ...fluid, boundaries: { x: { velocity: "free-slip" } } },
      conserved: ["velocity_y", "velocity_z", "mass_fraction_0"],
    },
    { scenario: { ...fluid, boundaries: { y: {}, z: {} } }, conserved: ["mass_fraction_0"] },
    {
      scenario: {
        ...fluid,
        boundaries: { y: {} },
        scheme: { integrator: "implicit-midpoint", solver: "projection", passes: 2 },
      },
      conserved: ["mass_fraction_0"],
    },
  ],
};

const { runtime, simulate } = await sharedRuntime();

describe.each(Object.keys(models))("%s", (model) => {
  const own = Object.entries(examples).filter(([, scenario]) => scenario.model === model);
  const closed = closedSystems[model].map(({ scenario }, index) => [`closed system ${index}`, scenario]);

  test("has an example", () => expect(own.length).toBeGreaterThan(0));

  test.each(closedSystems[model].filter(({ conserved }) => conserved))(
    "conserves $conserved",
    async ({ scenario, conserved }) => {
      const simulation = await simulate(scenario);
      const sums = () => conserved.map((name) => simulation.field(name).data.reduce((sum, value) => sum + value));
      const before = sums();
      simulation.step(40);
      sums().forEach((sum, index) => expect(Math.abs(sum / before[index] - 1)).toBeLessThan(1e-12));
      simulation.dispose();
    },
  );

  describe.each([...own, ...closed])("%s", (_, given) => {
    const scenario = mergeScenario(given, {
      time: { steps: 12 },
      ...(given.analysis && { analysis: { every: 1, skip: 2 } }),
    });

    test("gives the same bits and averages at 1, 2 and 3 threads and across a restart", async () => {
      const results = [];
      for (const threads of [1, 2, 3]) {
        let simulation = await createSimulation(scenario, { threads });
        if (threads === 2) {
          simulation.step(5);
          const checkpoint = simulation.checkpoint();
          simulation.dispose();
          simulation = await restoreSimulation(checkpoint, { threads });
        }
        const { stateHash, observables, time, threads: used } = await simulation.run();
        expect(used).toBe(threads);
        results.push({ stateHash, observables, time });
        simulation.dispose();
      }
      expect(results[1]).toEqual(results[0]);
      expect(results[2]).toEqual(results[0]);
    });

    test("takes the memory it announced, no more as it steps, and gives it back", async () => {
      const { memoryBytes } = planScenario(await findModel(models, scenario), scenario);
      const warm = await simulate(scenario);
      warm.step(3);
      warm.dispose();
      const idle = runtime.bytesInUse;
      const simulation = await simulate(scenario);
      const built = runtime.bytesInUse;
      expect(Math.abs(built - idle - memoryBytes)).toBeLessThan(0.1 * memoryBytes + 200_000);
      simulation.step(10);
      expect(runtime.bytesInUse).toBe(built);
      simulation.dispose();
      expect(runtime.bytesInUse).toBe(idle);
    });
  });
});

// Cases for the models. One run is one step with its noise and its check for non-finite values.
import { createSimulation } from "../index.js";
import type { BenchmarkCase } from "./harness.js";

export function stepOf(scenario: object): BenchmarkCase["setUp"] {
  return async (threads, assets) => {
    const simulation = await createSimulation(scenario, { threads, assets });
    return { run: () => simulation.step(), dispose: () => simulation.dispose() };
  };
}

/** A fluid at equilibrium on 64³ cells, at a viscous CFL number of 0.5. */
const equilibrium = {
  model: "incompressible",
  grid: { cells: [64, 64, 64], size: [6400, 6400, 6400] },
  fluid: { density: 1, viscosity: 1, temperature: 1 },
  time: { step: 5000, steps: 0 },
  noise: { initial: 1 },
};

/** Helium, neon, argon and krypton at equilibrium on 64³ cells (Srivastava et al. 2023, section IV A). */
const nobleGases = {
  model: "compressible",
  units: "cgs",
  grid: { cells: [64, 64, 64], size: [5.12e-4, 5.12e-4, 5.12e-4] },
  fluid: { density: 4.83e-4, temperature: 300 },
  species: [
    { molarMass: 4.0026, diameter: 2.18e-8 },
    { molarMass: 20.1797, diameter: 2.58e-8 },
    { molarMass: 39.948, diameter: 3.63e-8 },
    { molarMass: 83.8, diameter: 4.16e-8 },
  ],
  initial: { massFractions: [0.25, 0.25, 0.25, 0.25] },
  time: { step: 1e-12, steps: 0 },
};

/** Three liquids of unequal density at equilibrium, on n³ cells. */
function threeLiquids(n: number): object {
  return {
    model: "low-mach",
    grid: { cells: [n, n, n], size: [100 * n, 100 * n, 100 * n] },
    fluid: { viscosity: 1, temperature: 1 },
    species: [2, 3, 27 / 7].map((density, s) => ({ density, molecularMass: s + 1 })),
    diffusion: { coefficients: [[0.5], [1, 1.5]] },
    initial: { massFractions: [0.2, 0.35, 0.45] },
    time: { step: 500, steps: 0 },
    scheme: { tolerance: 1e-9 },
    noise: { initial: 1 },
  };
}

/** Three liquids at equilibrium on 32³ cells. */
const ternary = {
  model: "mixture",
  grid: { cells: [32, 32, 32], size: [3200, 3200, 3200] },
  fluid: { density: 3, viscosity: 1, temperature: 1 },
  species: [1, 2, 3].map((molecularMass) => ({ molecularMass })),
  diffusion: { coefficients: [[0.5], [1, 1.5]] },
  initial: { massFractions: [0.2, 0.35, 0.45] },
  time: { step: 500, steps: 0 },
};

/** The same as two ions and their salt. */
const salt = {
  ...ternary,
  species: [
    { name: "M+", molecularMass: 1, valence: 1 },
    { name: "X-", molecularMass: 2, valence: -1 },
    { name: "MX", molecularMass: 3 },
  ],
  reactions: [{ equation: "M+ + X- <=> MX", rate: 1e-5, reverseRate: 1e-5 }],
  initial: { massFractions: [0.2, "neutral", "rest"] },
  scheme: { electrolyte: "electroneutral" },
};

const note = "FHDeX solves by GMRES with multigrid where we solve directly; most of the margin is that algorithm.";

export const modelCases: BenchmarkCase[] = [
  {
    name: "incompressible",
    title: "A step of periodic incompressible flow on 64³",
    setUp: stepOf(equilibrium),
    peer: { name: "FHDeX", seconds: 2.7 },
    target: 60,
    twoThreadTarget: 1.7,
    note,
  },
  {
    name: "channel",
    title: "The same between no-slip walls",
    setUp: stepOf({ ...equilibrium, boundaries: { y: { velocity: "no-slip" } } }),
    peer: { name: "FHDeX", seconds: 3.4 },
    target: 30,
    twoThreadTarget: 1.7,
    note,
  },
  {
    name: "box",
    title: "The same in a closed no-slip box",
    setUp: stepOf({ ...equilibrium, boundaries: { x: {}, y: {}, z: {} } }),
  },
  {
    name: "projection",
    title: "The same by two passes of the projection method",
    setUp: stepOf({ ...equilibrium, boundaries: { x: {}, y: {}, z: {} }, scheme: { solver: "projection", passes: 2 } }),
  },
  {
    name: "gas",
    title: "A step of four compressible gases on 64³",
    setUp: stepOf(nobleGases),
    peer: { name: "FHDeX", seconds: 2.5 },
    target: 8,
    twoThreadTarget: 1.7,
  },
  {
    name: "boussinesq",
    title: "A step of three liquids on 32³, at constant density",
    setUp: stepOf(ternary),
  },
  {
    name: "electroneutral",
    title: "The same as an electroneutral electrolyte with a reaction",
    setUp: stepOf(salt),
  },
  {
    name: "collocated",
    title: "A step of argon alone on 64³, by the collocated scheme",
    setUp: stepOf({ ...nobleGases, species: [nobleGases.species[2]], initial: {}, scheme: { layout: "collocated" } }),
  },
  {
    name: "isothermal",
    title: "A step of isothermal compressible flow with a solute on 64³",
    setUp: stepOf({
      ...equilibrium,
      model: "isothermal",
      fluid: { ...equilibrium.fluid, soundSpeed: 0.1 },
      solute: { diffusivity: 1, molecularMass: 1 },
      initial: { massFraction: 0.3 },
      time: { step: 250, steps: 0 },
    }),
  },
  {
    name: "low-mach-32",
    title: "A step of three liquids of unequal density on 32³",
    setUp: stepOf(threeLiquids(32)),
    peer: { name: "FHDeX", seconds: 0.63 },
    target: 10,
    twoThreadTarget: 1.7,
    note: "Both iterate to 1e-9, FHDeX preconditioned by multigrid and we by transforms; much of the margin is that.",
  },
  { name: "low-mach-64", title: "The same on 64³", setUp: stepOf(threeLiquids(64)) },
  {
    name: "burgers",
    title: "A step of the Burgers equation on 65,536 cells, by the implicit midpoint rule",
    setUp: stepOf({ ...equilibrium, model: "burgers", grid: { cells: [65536], size: [6553600], depth: 1e4 } }),
  },
  {
    name: "advection-diffusion",
    title: "A step of a scalar on 64³, by three-stage Runge-Kutta",
    setUp: stepOf({
      model: "advection-diffusion",
      grid: equilibrium.grid,
      scalar: { diffusivity: 1, velocity: [0.01, 0.02, 0.03], structureFactor: 1 },
      time: { step: 1000, steps: 0 },
    }),
  },
];

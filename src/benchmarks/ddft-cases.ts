import type { BenchmarkCase } from "./harness.js";
import { stepOf } from "./model-cases.js";

/** A supercritical Lennard-Jones fluid on 64³ cells of 5σ, with 38 particles in each. */
const fluid = {
  model: "ddft",
  grid: { cells: [64, 64, 64], size: [320, 320, 320] },
  fluid: { density: 0.3, temperature: 2 },
  freeEnergy: { local: "hard-spheres", kernel: "lennard-jones" },
  time: { step: 0.1, steps: 0 },
  scheme: { integrator: "euler" },
};

export const ddftCases: BenchmarkCase[] = [
  { name: "ddft-euler", title: "An Euler step of a Lennard-Jones fluid's density on 64³", setUp: stepOf(fluid) },
  { name: "ddft-runge-kutta", title: "The same by weak Runge-Kutta", setUp: stepOf({ ...fluid, scheme: {} }) },
];

import { mergeScenario } from "../../simulation/plan.js";

export const RUSSO = "Russo et al. 2021";

/** The ideal gas of their section 4.1, with 25 particles in each of 40 cells and DΔt/Δx² = 0.1. */
export const BASE = {
  model: "ddft",
  grid: { cells: [40], size: [2000] },
  fluid: { density: 0.5, temperature: 1 },
  time: { step: 250, steps: 0 },
  scheme: { integrator: "crank-nicolson" },
};

export const INTEGRATORS = {
  "θ = 0": { integrator: "euler" },
  "θ = ½": { integrator: "crank-nicolson" },
  "θ = 1": { integrator: "euler", implicitness: 1 },
  "Runge-Kutta": { integrator: "weak-runge-kutta-2" },
};

export const LENNARD_JONES = { local: "hard-spheres", kernel: "lennard-jones" };

export const changed = (scenario: object, ...changes: object[]): object =>
  changes.reduce<unknown>(mergeScenario, scenario) as object;

/** Dense enough for linear theory. */
export const DENSE = changed(BASE, { fluid: { density: 500 } });

/** 1 to n − 1. */
export const wavesOf = (cells: number): number[] => Array.from({ length: cells - 1 }, (_, index) => index + 1);

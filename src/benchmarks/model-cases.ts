// Cases for the models. One run is one step with its noise and its check for non-finite values.
import { createSimulation } from "../index.js";
import type { BenchmarkCase } from "./harness.js";

function stepOf(scenario: object): BenchmarkCase["setUp"] {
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
];

// Cases for the lattice Boltzmann models, each on 2¹⁸ sites.
import { algebraFamily } from "../../build/kernels/algebra.js";
import { combine } from "../numerics/vectors.js";
import { velocitiesOf, type LatticeName } from "../physics/lattice/velocity-sets.js";
import { Workspace } from "../runtime/workspace.js";
import type { BenchmarkCase, OwnPeer } from "./harness.js";
import { stepOf } from "./model-cases.js";

const SITES = 64 ** 3;

function fluidOn(lattice: LatticeName, temperature: number): object {
  const cells = lattice === "D2Q9" ? [512, 512] : [64, 64, 64];
  return {
    model: "lattice-boltzmann",
    grid: { cells, size: cells },
    fluid: { density: 1, viscosity: 0.1, temperature },
    time: { step: 1, steps: 0 },
    scheme: { lattice },
  };
}

/** A drop at rest in a lighter fluid. */
function dropOn(cells: number[]): object {
  return {
    model: "two-phase",
    grid: { cells, size: cells },
    fluid: { heavy: { density: 10, viscosity: 1 }, light: { density: 1, viscosity: 0.1 }, surfaceTension: 0.01 },
    interface: { width: 4, mobility: 0.05 },
    initial: { distance: `20 - sqrt((x - 32)^2 + (y - 32)^2${cells.length > 2 ? " + (z - 32)^2" : ""})` },
    time: { step: 1, steps: 0 },
  };
}

/** The least that a step could cost. Its time over ours is the share of the memory's bandwidth that we use. */
function plainPass(numbers: number): OwnPeer {
  return {
    name: "a pass over as many bytes",
    setUp: (threads, assets) =>
      Workspace.build({ threads, assets }, async (workspace) => {
        const [kernels, values] = [await workspace.load(algebraFamily), workspace.float64(numbers).fill(1)];
        return { run: () => combine(kernels, values, 0.5, values, 0.5, values), dispose: () => workspace.dispose() };
      }),
  };
}

export const latticeCases: BenchmarkCase[] = [
  {
    name: "lattice-boltzmann",
    title: "A step of fluctuating D3Q19 on 64³",
    setUp: stepOf(fluidOn("D3Q19", 1e-4)),
    peer: { name: "Ludwig", seconds: 0.098 },
    target: 4,
    twoThreadTarget: 1.7,
  },
  ...(["D2Q9", "D3Q19", "D3Q27"] as const).flatMap((lattice) =>
    [1e-4, 0].map((temperature) => ({
      name: `lattice-${lattice.toLowerCase()}-${temperature ? "noisy" : "quiet"}`,
      title: `A step of ${lattice} on 2¹⁸ sites, ${temperature ? "with" : "without"} noise`,
      setUp: stepOf(fluidOn(lattice, temperature)),
      peer: plainPass(SITES * velocitiesOf(lattice).length),
    })),
  ),
  { name: "two-phase-2d", title: "A step of two fluids on 512²", setUp: stepOf(dropOn([512, 512])) },
  { name: "two-phase-3d", title: "The same on 64³", setUp: stepOf(dropOn([64, 64, 64])) },
];

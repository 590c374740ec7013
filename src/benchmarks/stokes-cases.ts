import { createMobility, createRigidBodies, shell, type FluidSpec } from "../particles/stokes/index.js";
import type { BenchmarkCase } from "./harness.js";

const SIDE = 16;

/** Points on a cubic lattice that starts one spacing above the wall, and a force for each. */
function lattice(side: number, spacing: number): { positions: Float64Array; forces: Float64Array } {
  const indices = { length: 3 * side ** 3 };
  return {
    positions: Float64Array.from(indices, (_, at) => spacing * (1 + (Math.floor(at / 3 / side ** (at % 3)) % side))),
    forces: Float64Array.from(indices, (_, at) => Math.sin(at)),
  };
}

function directSum(geometry: FluidSpec["geometry"]): BenchmarkCase["setUp"] {
  return async (threads, assets) => {
    const mobility = await createMobility({ geometry, viscosity: 1 }, { threads, assets });
    const input = { ...lattice(SIDE, 3), radii: 1, rotation: false };
    return { run: () => void mobility.solve(input), dispose: () => mobility.dispose() };
  };
}

export const stokesCases: BenchmarkCase[] = [
  {
    name: "mobility-unbounded",
    title: "The velocities of 4096 spheres from their forces, by the direct sum",
    setUp: directSum("unbounded"),
    peer: { name: "The same loop in C", program: "rpy", size: SIDE },
    target: 0.4,
  },
  { name: "mobility-wall", title: "The same above a wall", setUp: directSum("wall") },
  {
    name: "rigid-bodies",
    title: "The motion of 216 spheres of 12 blobs at a volume fraction of 0.13, to 1e-8",
    async setUp(threads, assets) {
      const shape = shell({ count: 12, radius: 1 });
      const solver = await createRigidBodies({ geometry: "unbounded", viscosity: 1, shape }, { threads, assets });
      const input = lattice(6, 4);
      return { run: () => void solver.solve(input), dispose: () => solver.dispose() };
    },
  },
];

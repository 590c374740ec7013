// Coulomb forces on unit charges of random sign on a jittered lattice, neighbour search included.
import { createRandom } from "../numerics/random/index.js";
import { createCoulomb, type CoulombSpec } from "../particles/electrostatics/index.js";
import type { Workspace } from "../runtime/workspace.js";
import type { BenchmarkCase } from "./harness.js";
import { inWorkspace } from "./kernel-cases.js";

const EDGE = 28;
/** It gives a measured error of 7e-5 here, as the settings of bench/pppm.in do in LAMMPS. */
export const TOLERANCE = 7e-4;
/** The full width of the displacements, in lattice spacings. */
const JITTER = 0.5;

/** A neutral cube of an even edge, with a lattice spacing of 1. */
export async function jitteredLattice(
  workspace: Workspace,
  edge: number,
): Promise<Record<"positions" | "charges", Float64Array>> {
  const count = edge ** 3;
  const random = await createRandom({ seed: 1 }, { runtime: workspace.runtime });
  const [positions, charges] = [3 * count, count].map((length) => random.uniform(workspace.float64(length)));
  random.dispose();
  const median = charges.toSorted()[count / 2];
  for (let i = 0; i < count; i++) {
    charges[i] = charges[i] < median ? -1 : 1;
    for (let axis = 0, rest = i; axis < 3; axis++, rest = Math.floor(rest / edge)) {
      positions[3 * i + axis] = (rest % edge) + 0.5 + JITTER * (positions[3 * i + axis] - 0.5);
    }
  }
  return { positions, charges };
}

function coulombForces(method: CoulombSpec["method"]): BenchmarkCase["setUp"] {
  return inWorkspace(async (workspace) => {
    const input = await jitteredLattice(workspace, EDGE);
    const spec = { box: [EDGE, EDGE, EDGE], permittivity: 1, tolerance: TOLERANCE, method };
    const coulomb = await createCoulomb(spec, { runtime: workspace.runtime });
    const output = coulomb.solve(input);
    return () => coulomb.solve(input, output);
  });
}

export const coulombCases: BenchmarkCase[] = [
  {
    name: "coulomb-p3m",
    title: `Coulomb forces on ${EDGE}³ charges by P3M, with a measured error of 7e-5`,
    setUp: coulombForces("p3m"),
    peer: { name: "LAMMPS PPPM", program: "lammps", size: EDGE },
    target: 2,
    twoThreadTarget: 1.7,
  },
  { name: "coulomb-spectral-ewald", title: "The same by spectral Ewald", setUp: coulombForces("spectral-ewald") },
];

// The public solver for a periodic box.
import { InputError } from "../../runtime/errors.js";
import { Workspace, type RuntimeOptions } from "../../runtime/workspace.js";
import { framedBox, readBox, reducedLattice } from "../box.js";
import type { Planning } from "./calibration.js";
import { loadKernels, meanSpacing, planEwaldSum, type System } from "./ewald-sum.js";
import { chooseParameters } from "./parameters.js";
import { PlannedSolver, type CoulombInput, type CoulombOutput, type CoulombResult } from "./solver.js";
import { readSpec, type CoulombParameters, type CoulombSpec } from "./spec.js";

export interface Coulomb {
  /** What the last `solve` used; undefined before the first. */
  readonly parameters: CoulombParameters | undefined;
  /** The results are new arrays, or those in `output`. */
  solve(input: CoulombInput, output?: CoulombOutput): CoulombResult;
  dispose(): void;
}

function planningFor(owner: Workspace, system: System): Planning<CoulombParameters> {
  const { pins } = system.problem;
  const { splitting, cutoff, grid, support } = pins;
  return {
    system,
    pins,
    pinned: splitting && cutoff !== undefined && grid && support ? { splitting, cutoff, grid, support } : undefined,
    choose: (target, fixed) => chooseParameters(owner, system, target, fixed),
    referencePins: (parameters) => (grid ? undefined : { grid: parameters.grid }),
    build: (workspace, parameters) => planEwaldSum(workspace, system, parameters),
  };
}

/** Plans Coulomb sums in a periodic box. docs/electrostatics.md has the conventions. */
export async function createCoulomb(spec: CoulombSpec, options?: RuntimeOptions): Promise<Coulomb> {
  const problem = readSpec(spec);
  return Workspace.build(options, async (workspace) => {
    const kernels = await loadKernels(workspace);
    return new PlannedSolver(workspace, {
      name: "This Coulomb solver",
      singularity: "it lies on another charge or its image. Move it, exclude the pair, or give a chargeWidth.",
      vectors: problem.vectors,
      readBox,
      check({ charges }) {
        const named = problem.exclusions.starts.length - 1;
        if (named <= charges.length) return;
        throw new InputError(
          `excludedPairs names particle ${named - 1}, but there are ${charges.length} charges, counted from 0.`,
        );
      },
      emptyEnergy: () => 0,
      planning(count, vectors) {
        const box = framedBox(reducedLattice(vectors));
        return planningFor(workspace, {
          kernels,
          problem,
          box,
          count,
          spacing: meanSpacing(kernels, box.volume, count),
        });
      },
    });
  });
}

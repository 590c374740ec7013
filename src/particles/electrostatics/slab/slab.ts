// The public solver for a slab.
import type { Triple } from "../../../numerics/block.js";
import { requireArray, requireFinite, requireKeys } from "../../../runtime/checks.js";
import { InputError } from "../../../runtime/errors.js";
import { Workspace, type RuntimeOptions } from "../../../runtime/workspace.js";
import { framedBox } from "../../box.js";
import type { Planning } from "../calibration.js";
import { PlannedSolver, type CoulombInput, type CoulombOutput, type CoulombResult } from "../solver.js";
import { LARGEST_BETA } from "../spec.js";
import { chooseSlabParameters } from "./parameters.js";
import { presetParameters } from "./presets.js";
import { SlabSum } from "./slab-sum.js";
import { readSlabBox, readSlabSpec, type SlabParameters, type SlabProblem, type SlabSpec } from "./spec.js";
import { loadSlabKernels, slabSystem, type SlabKernels, type SlabSystem } from "./system.js";
import { planWaves, requireNeutral, uniformField } from "./walls.js";

export interface Slab {
  /** What the last `solve` used; undefined before the first. */
  readonly parameters: SlabParameters | undefined;
  /** The results are new arrays, or those in `output`. */
  solve(input: CoulombInput, output?: CoulombOutput): CoulombResult;
  /** The potential at `points`, [x0, y0, z0, x1, …], which lie between the walls or on them. */
  potentialAt(input: CoulombInput & { points: ArrayLike<number> }): Float64Array;
  dispose(): void;
}

function planningFor(owner: Workspace, system: SlabSystem): Planning<SlabParameters> {
  const { preset } = system.problem;
  const pins = preset ? presetParameters(system, preset) : system.problem.pins;
  const { splitting, cutoff, grid, support, reach } = pins;
  const complete = splitting && cutoff !== undefined && grid && support && reach;
  return {
    system,
    pins,
    pinned: complete ? { splitting, cutoff, grid, support, reach } : undefined,
    choose: (target, fixed) => chooseSlabParameters(owner, system, target, fixed),
    referencePins: () => undefined,
    build(workspace, parameters) {
      const sum = new SlabSum(workspace, system, parameters);
      return (arrays, netCharge) => sum.run(arrays, netCharge);
    },
  };
}

function requireBetweenWalls(name: string, positions: ArrayLike<number>, height: number): void {
  for (let i = 2; i < positions.length; i += 3) {
    if (positions[i] >= 0 && positions[i] <= height) continue;
    throw new InputError(
      `${name}[${i}] is ${positions[i]}; it is a z, which must lie in the slab, from 0 to ${height}.`,
    );
  }
}

function wallEnergy(owner: Workspace, kernels: SlabKernels, problem: SlabProblem, vectors: Triple<Triple>): number {
  const [workspace, box] = [Workspace.open({ runtime: owner.runtime }), framedBox(vectors, true)];
  try {
    const uniform = uniformField(problem, box, { values: [0, 0], slopes: [0, 0] });
    return uniform.energy + planWaves(workspace, kernels, problem, box).energy;
  } finally {
    workspace.dispose();
  }
}

function solverFor(workspace: Workspace, kernels: SlabKernels, problem: SlabProblem): PlannedSolver<SlabParameters> {
  return new PlannedSolver(workspace, {
    name: "This slab solver",
    singularity: "it lies on another charge, or on a wall and so on its image. Move it, or give a chargeWidth.",
    vectors: problem.vectors,
    readBox: readSlabBox,
    check({ positions, charges }, [a, b, c]) {
      requireBetweenWalls("positions", positions, c[2]);
      requireNeutral(problem, a[0] * b[1], charges);
    },
    emptyEnergy: (vectors) => wallEnergy(workspace, kernels, problem, vectors),
    planning: (count, vectors) => planningFor(workspace, slabSystem(kernels, problem, count, vectors)),
  });
}

/**
 * Points are charges of zero. A point sees a cloud as two clouds of half the variance see each other; and the narrowest
 * cloud stands for a point charge, so that points may coincide or lie on a wall.
 */
function pointwise(problem: SlabProblem): SlabProblem {
  const beta = Math.min(Math.SQRT2 * problem.beta, LARGEST_BETA);
  return { ...problem, beta, pins: {}, preset: undefined, unchecked: false };
}

class PlannedSlab implements Slab {
  private readonly atCharges: PlannedSolver<SlabParameters>;
  private readonly atPoints: PlannedSolver<SlabParameters>;

  constructor(
    private readonly workspace: Workspace,
    kernels: SlabKernels,
    private readonly problem: SlabProblem,
  ) {
    this.atCharges = solverFor(workspace, kernels, problem);
    this.atPoints = solverFor(Workspace.open({ runtime: workspace.runtime }), kernels, pointwise(problem));
  }

  get parameters(): SlabParameters | undefined {
    return this.atCharges.parameters;
  }

  solve(input: CoulombInput, output?: CoulombOutput): CoulombResult {
    return this.atCharges.solve(input, output);
  }

  potentialAt(input: CoulombInput & { points: ArrayLike<number> }): Float64Array {
    this.workspace.requireOpen("This slab solver");
    requireKeys("The input of potentialAt", input, ["positions", "charges", "box", "points"]);
    const { points, box = this.atCharges.vectors.map((vector, axis) => vector[axis]) } = input;
    requireArray("charges", input.charges);
    const count = input.charges.length;
    requireArray("positions", input.positions, 3 * count);
    requireArray("points", points);
    requireArray("points", points, 3 * Math.ceil(points.length / 3));
    for (const key of ["positions", "charges", "points"] as const) requireFinite(key, input[key]);
    requireBetweenWalls("points", points, readSlabBox(box)[2][2]);
    const [positions, charges] = [3, 1].map((width) => new Float64Array(width * (count + points.length / 3)));
    positions.set(input.positions);
    positions.set(points, 3 * count);
    charges.set(input.charges);
    const { potentials } = this.atPoints.solve({ positions, charges, box });
    const largest = charges.reduce((most, charge) => Math.max(most, Math.abs(charge)), 0);
    const infinite = 1e-20 * LARGEST_BETA * this.problem.coupling * largest;
    const onCharge = largest > 0 ? potentials.findIndex((value) => Math.abs(value) > infinite) : -1;
    if (onCharge < 0) return potentials.slice(count);
    const subject = onCharge < count ? `Particle ${onCharge}` : `Point ${onCharge - count}`;
    throw new InputError(`${subject} lies on a charge or an image, where the potential is infinite; move it.`);
  }

  dispose(): void {
    this.atPoints.dispose();
    this.atCharges.dispose();
  }
}

/** Plans Coulomb sums between two walls. docs/slab.md has the conventions. */
export async function createSlab(spec: SlabSpec, options?: RuntimeOptions): Promise<Slab> {
  const problem = readSlabSpec(spec);
  return Workspace.build(
    options,
    async (workspace) => new PlannedSlab(workspace, await loadSlabKernels(workspace), problem),
  );
}

// M λ = K U + slip and Kᵀ λ = F (Balboa Usabiaga et al. 2016). The unknown of GMRES is the extra slip with which each
// body, taken alone, moves as it does among the others. So the loads hold exactly, and the residual is a velocity.
import { Gmres } from "../../numerics/gmres.js";
import { combine } from "../../numerics/vectors.js";
import { quote, requireArray, requireFinite, requireKeys } from "../../runtime/checks.js";
import { InputError, RunError } from "../../runtime/errors.js";
import { Workspace, type RuntimeOptions } from "../../runtime/workspace.js";
import { Configuration } from "./configuration.js";
import { copyOf, countOf, Fluid, resultOf } from "./fluid.js";
import { Factors, LoneBodies } from "./lone-bodies.js";
import {
  prescribedOf,
  shapesOf,
  type RigidBodiesInput,
  type RigidBodiesResult,
  type RigidBodiesSpec,
} from "./rigid-spec.js";
import type { Shape } from "./shapes.js";

const [RESTART, MOST_ITERATIONS] = [60, 1200];
const INPUT_KEYS = [
  "positions",
  "orientations",
  "kinds",
  "forces",
  "torques",
  "velocities",
  "angularVelocities",
  "slip",
  "flow",
  "probes",
];

export interface RigidBodies {
  solve(input: RigidBodiesInput): RigidBodiesResult;
  dispose(): void;
}

/** Adds a multiple of the background flow at some points. */
function addFlow(values: Float64Array, sign: number, { flow }: RigidBodiesInput, points: Float64Array): void {
  if (flow === undefined) return;
  if (typeof flow !== "function") throw new InputError(`flow is ${quote(flow)}; it must be a function of x, y and z.`);
  for (let at = 0; at < points.length; at += 3) {
    const velocity = flow(points[at], points[at + 1], points[at + 2]);
    requireArray("The result of flow", velocity, 3);
    requireFinite("The result of flow", velocity);
    for (let axis = 0; axis < 3; axis++) values[at + axis] += sign * velocity[axis];
  }
}

/** The first or the second three of each six. */
const part = (values: Float64Array, half: number): Float64Array =>
  resultOf(values.filter((_, index) => Math.floor(index / 3) % 2 === half));

class MultiblobSolver implements RigidBodies {
  constructor(
    private readonly fluid: Fluid,
    private readonly shapes: Shape[],
    private readonly factors: Factors,
  ) {}

  solve(input: RigidBodiesInput): RigidBodiesResult {
    return this.fluid.during("This solver", (scratch) => {
      requireKeys("The input", input, INPUT_KEYS);
      const bodies = new Configuration(scratch, this.fluid, this.shapes, input);
      const { count, blobs } = bodies;
      const given = (["forces", "torques"] as const).map((name) => copyOf(scratch, name, input[name], 3 * count));
      const loads = scratch.float64(6 * count);
      loads.forEach(
        (_, index) => (loads[index] = given[Number(index % 6 > 2)][3 * Math.floor(index / 6) + (index % 3)]),
      );
      const slip = bodies.rotated(copyOf(scratch, "slip", input.slip, blobs.length));
      addFlow(slip, -1, input, blobs);
      const lone = new LoneBodies(bodies, this.factors, prescribedOf(input, count));
      const [motions, forces] = [lone.driven(loads), bodies.vector()];
      const iterations = count > 0 ? this.iterate(bodies, lone, forces, motions, slip) : 0;
      bodies.sumLoads(loads, forces);
      return {
        velocities: part(motions, 0),
        angularVelocities: part(motions, 1),
        forces: part(loads, 0),
        torques: part(loads, 1),
        stresslets: bodies.stresslets(forces),
        blobPositions: blobs.slice(),
        blobForces: forces.slice(),
        probeVelocities: this.probe(bodies, forces, input),
        iterations,
      };
    });
  }

  dispose(): void {
    this.fluid.workspace.dispose();
  }

  /** From the motions of lone bodies without slip to the true ones, and the blobs' forces. Gives the iterations. */
  private iterate(
    bodies: Configuration,
    lone: LoneBodies,
    forces: Float64Array,
    motions: Float64Array,
    slip: Float64Array,
  ): number {
    const { fluid } = this;
    const { algebra, tolerance } = fluid;
    const { workspace, spheres, seepage } = bodies;
    const [trial, extra] = [workspace.float64(motions), bodies.vector()];
    /** M λ − K U, of lone bodies that start from `trial` and have some slip. */
    const slipOf = (result: Float64Array, own: Float64Array): void => {
      lone.solve(forces, trial, own);
      fluid.translate(result, spheres, spheres, forces);
      algebra.multiply({ count: Math.ceil(forces.length / 2), cost: 1 }, { values: forces, factors: seepage });
      combine(algebra, result, 1, result, 1, forces);
      bodies.addMotion(result, result, -1, trial);
    };
    const apply = (result: Float64Array, own: Float64Array): void => {
      trial.fill(0);
      slipOf(result, own);
    };
    const gmres = new Gmres(workspace, algebra, { length: slip.length, restart: RESTART, apply });
    const { residual, space } = gmres;
    slipOf(residual, slip);
    combine(algebra, residual, 1, slip, -1, residual);
    const size = Math.sqrt(space.dot(lone.blobVelocities, lone.blobVelocities));
    const floor = 1e-14 * Math.sqrt(space.dot(slip, slip));
    const found = gmres.solve(extra, { relative: 0, absolute: Math.max(tolerance * size, floor) }, MOST_ITERATIONS);
    if (found.stalled)
      throw new RunError(
        `The solve did not reach the tolerance ${tolerance} in ${found.iterations} iterations. Look for bodies that overlap, or raise it.`,
      );
    combine(algebra, extra, 1, extra, 1, slip);
    lone.solve(forces, motions, extra);
    return found.iterations;
  }

  private probe({ workspace, spheres }: Configuration, forces: Float64Array, input: RigidBodiesInput): Float64Array {
    const { fluid } = this;
    const count = countOf("probes", input.probes ?? []);
    const [points, velocities] = [copyOf(workspace, "probes", input.probes, 3 * count), workspace.float64(3 * count)];
    fluid.translate(velocities, fluid.place(workspace, points, workspace.float64(count)), spheres, forces);
    addFlow(velocities, 1, input, points);
    return resultOf(velocities);
  }
}

/** The motion of rigid bodies of any shape, each made of blobs, in steady Stokes flow. */
export function createRigidBodies(spec: RigidBodiesSpec, options?: RuntimeOptions): Promise<RigidBodies> {
  return Workspace.build(options, async (workspace) => {
    const fluid = await Fluid.load(workspace, spec, ["shape", "wallTerms"]);
    const { wallTerms = false } = spec;
    if (typeof wallTerms !== "boolean")
      throw new InputError(`wallTerms is ${quote(wallTerms)}; it must be true or false.`);
    return new MultiblobSolver(fluid, shapesOf(spec), new Factors(workspace, wallTerms && fluid.wall));
  });
}

import { applySquareRoot } from "../../numerics/lanczos.js";
import { combine } from "../../numerics/vectors.js";
import { quote, requireKeys, requirePositive } from "../../runtime/checks.js";
import { InputError, RunError } from "../../runtime/errors.js";
import { Workspace, type RuntimeOptions } from "../../runtime/workspace.js";
import { copyOf, countOf, Fluid, resultOf, type FluidSpec } from "./fluid.js";

/** Of the finite difference, in units of the smallest radius. */
const DIFFERENCE = 1e-5;

export interface MobilityInput {
  /** [x0, y0, z0, x1, …], like the forces and torques. */
  positions: ArrayLike<number>;
  /** One for all, or one for each. */
  radii: number | ArrayLike<number>;
  /** Zeros if absent. */
  forces?: ArrayLike<number>;
  torques?: ArrayLike<number>;
  /** False leaves out the torques and the angular velocities, and most of the cost. */
  rotation?: boolean;
}

export interface MobilityResult {
  velocities: Float64Array;
  /** Empty without rotation. */
  angularVelocities: Float64Array;
}

export interface Mobility {
  /** M times the forces and torques. */
  solve(input: MobilityInput): MobilityResult;
  /** B times them, where B Bᵀ = M. Standard normals give motions of covariance M. */
  squareRoot(input: MobilityInput): MobilityResult;
  /** With standard normals as the forces, a sample whose mean is ∇·M. */
  divergence(input: Omit<MobilityInput, "torques">): MobilityResult;
  dispose(): void;
}

interface Problem {
  positions: Float64Array;
  radii: Float64Array;
  /** The forces, and then with rotation the torques. */
  loads: Float64Array;
}

function readProblem(scratch: Workspace, input: MobilityInput, keys = ["forces", "torques"]): Problem {
  requireKeys("The input", input, ["positions", "radii", "rotation", ...keys]);
  const { rotation = true } = input;
  if (typeof rotation !== "boolean") throw new InputError(`rotation is ${quote(rotation)}; it must be true or false.`);
  if (!rotation && input.torques) throw new InputError("Torques need rotation; remove them, or rotation: false.");
  const count = countOf("positions", input.positions);
  if (typeof input.radii !== "object") requirePositive("radii", input.radii);
  const radii =
    typeof input.radii === "number"
      ? scratch.float64(count).fill(input.radii)
      : copyOf(scratch, "radii", input.radii, count);
  const flat = radii.findIndex((radius) => radius <= 0);
  if (flat >= 0) requirePositive(`radii[${flat}]`, radii[flat]);
  const loads = scratch.float64((rotation ? 6 : 3) * count);
  loads.set(copyOf(scratch, "forces", input.forces, 3 * count));
  if (input.torques) loads.set(copyOf(scratch, "torques", input.torques, 3 * count), 3 * count);
  return { positions: copyOf(scratch, "positions", input.positions, 3 * count), radii, loads };
}

const resultFrom = (motions: Float64Array, count: number): MobilityResult => ({
  velocities: resultOf(motions.subarray(0, 3 * count)),
  angularVelocities: resultOf(motions.subarray(3 * count)),
});

class DirectMobility implements Mobility {
  constructor(private readonly fluid: Fluid) {}

  solve(input: MobilityInput): MobilityResult {
    return this.during((scratch) => {
      const problem = readProblem(scratch, input);
      return resultFrom(this.motionsOf(scratch, problem), problem.radii.length);
    });
  }

  /** The root is that of M between two scalings by each sphere's own mobility, so it does not depend on the units. */
  squareRoot(input: MobilityInput): MobilityResult {
    const { fluid } = this;
    return this.during((scratch) => {
      const { positions, radii, loads } = readProblem(scratch, input);
      if (!input.forces || (!input.torques && input.rotation !== false))
        throw new InputError("The square root needs normals as forces, and as torques unless rotation is false.");
      const spheres = fluid.place(scratch, positions, radii);
      const drag = (index: number): number => {
        const radius = radii[Math.floor(index / 3) % radii.length];
        return (index < 3 * radii.length ? 0.75 * radius : radius * radius * radius) / fluid.scale;
      };
      const [factors, scaled] = [
        scratch.float64(loads.map((_, index) => Math.sqrt(drag(index)))),
        scratch.float64(loads.length),
      ];
      const weigh = (values: Float64Array): void =>
        fluid.algebra.multiply({ count: Math.ceil(values.length / 2), cost: 1 }, { values, factors });
      const apply = (result: Float64Array, vector: Float64Array): void => {
        scaled.set(vector);
        weigh(scaled);
        fluid.apply(result, spheres, scaled);
        weigh(result);
      };
      const { stalled, iterations } = applySquareRoot(scratch, fluid.algebra, apply, loads, fluid.tolerance);
      if (stalled)
        throw new RunError(
          `The square root did not reach the tolerance ${fluid.tolerance} in ${iterations} iterations; raise it.`,
        );
      return resultFrom(
        loads.map((value, index) => value / factors[index]),
        radii.length,
      );
    });
  }

  /** [M(x + δW/2) − M(x − δW/2)] W/δ */
  divergence(input: MobilityInput): MobilityResult {
    const { algebra } = this.fluid;
    return this.during((scratch) => {
      const { positions, radii, loads } = readProblem(scratch, input, ["forces"]);
      const step = DIFFERENCE * radii.reduce((least, radius) => Math.min(least, radius), Infinity);
      const [ahead, behind] = [step / 2, -step / 2].map((shift) => {
        const shifted = scratch.float64(positions.length);
        combine(algebra, shifted, 1, positions, shift, loads);
        return this.motionsOf(scratch, { positions: shifted, radii, loads });
      });
      combine(algebra, ahead, 1 / step, ahead, -1 / step, behind);
      return resultFrom(ahead, radii.length);
    });
  }

  dispose(): void {
    this.fluid.workspace.dispose();
  }

  private during<T>(use: (scratch: Workspace) => T): T {
    return this.fluid.during("This mobility", use);
  }

  private motionsOf(scratch: Workspace, { positions, radii, loads }: Problem): Float64Array {
    const motions = scratch.float64(loads.length);
    this.fluid.apply(motions, this.fluid.place(scratch, positions, radii), loads);
    return motions;
  }
}

/** The motion of spheres under forces and torques, in the Rotne-Prager-Yamakawa approximation. */
export function createMobility(spec: FluidSpec, options?: RuntimeOptions): Promise<Mobility> {
  return Workspace.build(options, async (workspace) => new DirectMobility(await Fluid.load(workspace, spec)));
}

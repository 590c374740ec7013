// The fluid around some spheres, and the direct sums of their mobility in it.
import { algebraFamily, type AlgebraKernels } from "../../../build/kernels/algebra.js";
import { stokesFamily, type StokesKernels } from "../../../build/kernels/stokes.js";
import {
  requireArray,
  requireBetween,
  requireChoice,
  requireFinite,
  requireKeys,
  requirePositive,
} from "../../runtime/checks.js";
import { InputError, RunError } from "../../runtime/errors.js";
import { Workspace } from "../../runtime/workspace.js";

const GEOMETRIES = ["unbounded", "wall"] as const;
export const MOST_SPHERES = 2 ** 22;

export interface FluidSpec {
  /** A wall is no-slip, at z = 0. */
  geometry: (typeof GEOMETRIES)[number];
  viscosity: number;
  /** Of what is found by iteration; 1e-8 if absent. */
  tolerance?: number;
}

/** Spheres as the kernels take them. */
export interface Spheres {
  data: Float64Array;
  count: number;
}

export class Fluid {
  readonly wall: boolean;
  readonly tolerance: number;
  /** 1/8πη */
  readonly scale: number;

  private constructor(
    readonly workspace: Workspace,
    readonly kernels: StokesKernels,
    readonly algebra: AlgebraKernels,
    spec: FluidSpec,
  ) {
    this.wall = spec.geometry === "wall";
    this.tolerance = spec.tolerance ?? 1e-8;
    this.scale = 1 / (8 * Math.PI * spec.viscosity);
  }

  static async load(workspace: Workspace, spec: FluidSpec, otherKeys: string[] = []): Promise<Fluid> {
    requireKeys("The spec", spec, ["geometry", "viscosity", "tolerance", ...otherKeys]);
    requireChoice("geometry", spec.geometry, GEOMETRIES);
    requirePositive("viscosity", spec.viscosity);
    requireBetween("tolerance", spec.tolerance ?? 0.1, 1e-13, 0.1);
    return new Fluid(workspace, await workspace.load(stokesFamily), await workspace.load(algebraFamily), spec);
  }

  /** Lends memory for one call. */
  during<T>(subject: string, use: (scratch: Workspace) => T): T {
    this.workspace.requireOpen(subject);
    const scratch = Workspace.open({ runtime: this.workspace.runtime });
    try {
      return use(scratch);
    } finally {
      scratch.dispose();
    }
  }

  place(workspace: Workspace, positions: Float64Array, radii: Float64Array, wall = this.wall): Spheres {
    const [count, data] = [radii.length, workspace.float64(5 * radii.length)];
    this.kernels.placeSpheres({ count, cost: 3 }, { spheres: data, positions, radii, wall });
    return { data, count };
  }

  translate(velocities: Float64Array, targets: Spheres, sources: Spheres, forces: Float64Array): void {
    const { wall, scale } = this;
    this.kernels.sumVelocities(
      { count: Math.ceil(targets.count / 2), cost: (wall ? 15 : 5) * sources.count },
      {
        velocities,
        targets: targets.data,
        targetCount: targets.count,
        sources: sources.data,
        forces,
        sourceCount: sources.count,
        scale,
        wall,
      },
    );
  }

  /** Each holds the vectors of all the spheres, and then, if it is twice as long, their torques or angular velocities. */
  apply(motions: Float64Array, spheres: Spheres, loads: Float64Array): void {
    const { wall, scale } = this;
    const { count, data } = spheres;
    this.translate(motions, spheres, spheres, loads);
    if (loads.length === 3 * count) return;
    const [angularVelocities, torques] = [motions, loads].map((values) => values.subarray(3 * count));
    this.kernels.addRotations(
      { count: Math.ceil(count / 2), cost: (wall ? 25 : 10) * count },
      { velocities: motions, angularVelocities, spheres: data, forces: loads, torques, count, scale, wall },
    );
  }
}

/** A checked copy of a caller's numbers; zeros if they are absent. */
export function copyOf(
  workspace: Workspace,
  name: string,
  values: ArrayLike<number> | undefined,
  length: number,
): Float64Array {
  if (values === undefined) return workspace.float64(length);
  requireArray(name, values, length);
  workspace.holds(name, values);
  requireFinite(name, values);
  return workspace.float64(values);
}

/** The number of points in a flat array of them. */
export function countOf(name: string, points: ArrayLike<number>): number {
  requireArray(name, points);
  if (points.length % 3 !== 0)
    throw new InputError(
      `${name} has ${points.length} entries; it must have three for each point, as [x0, y0, z0, x1, …].`,
    );
  if (points.length > 3 * MOST_SPHERES)
    throw new InputError(`${name} has more points than the limit, ${MOST_SPHERES}.`);
  return points.length / 3;
}

/** The caller's own copy of a result. */
export function resultOf(values: Float64Array): Float64Array {
  if (!values.every(Number.isFinite))
    throw new RunError("The sum overflowed; choose units in which the numbers are nearer to 1.");
  return values.slice();
}

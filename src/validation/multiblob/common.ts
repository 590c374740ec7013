import {
  createRigidBodies,
  shell,
  type RigidBodies,
  type RigidBodiesSpec,
  type Shape,
} from "../../particles/stokes/index.js";
import type { Runtime } from "../../runtime/runtime.js";
import { using } from "../case.js";

export const PAPER = "Balboa Usabiaga et al. (2016)";
export const VISCOSITY = 0.7;
export const ORIGIN = [0, 0, 0];

/** Unbounded, unless the changes say otherwise. */
export function withBodies<T>(
  shape: Shape,
  changes: Partial<RigidBodiesSpec>,
  runtime: Runtime,
  use: (solver: RigidBodies) => T,
): Promise<T> {
  return using(createRigidBodies({ geometry: "unbounded", viscosity: VISCOSITY, shape, ...changes }, { runtime }), use);
}

/** The hydrodynamic radii of a round body, for translation and rotation. */
export function radiiOf(solver: RigidBodies): [translation: number, rotation: number] {
  const { forces, torques } = solver.solve({ positions: ORIGIN, velocities: [1, 0, 0], angularVelocities: [0, 0, 1] });
  return [forces[0] / (6 * Math.PI * VISCOSITY), Math.cbrt(torques[2] / (8 * Math.PI * VISCOSITY))];
}

/** A shell of unit geometric radius, with its hydrodynamic radii. */
export async function measuredShell(count: number, runtime: Runtime): Promise<{ shape: Shape; radii: number[] }> {
  const shape = shell({ count, radius: 1 });
  return { shape, radii: await withBodies(shape, {}, runtime, radiiOf) };
}

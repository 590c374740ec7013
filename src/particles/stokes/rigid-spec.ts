import { requireArray, requireFinite, requireKeys, requirePositive } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { countOf, type FluidSpec } from "./fluid.js";
import type { Shape } from "./shapes.js";

/** A block of the preconditioner then takes 600 MB. */
const MOST_BLOBS = 4096;

export interface RigidBodiesSpec extends FluidSpec {
  /** One, or several that `kinds` chooses among. */
  shape: Shape | readonly Shape[];
  /** Whether the preconditioner knows of the wall, which saves iterations and costs a factorisation for each body. */
  wallTerms?: boolean;
}

/** Vectors are flat, and in the fixed frame. What is absent is 0. */
export interface RigidBodiesInput {
  /** Of the tracking points. */
  positions: ArrayLike<number>;
  /** Quaternions, scalar first; if absent, no body is turned. */
  orientations?: ArrayLike<number>;
  /** Each body's index among the shapes. */
  kinds?: ArrayLike<number>;
  forces?: ArrayLike<number>;
  /** About the tracking points. */
  torques?: ArrayLike<number>;
  /** Prescribed motion. A component that is null is free, and moves by its force or torque. */
  velocities?: ArrayLike<number | null>;
  angularVelocities?: ArrayLike<number | null>;
  /** The fluid's velocity past each blob, body by body, in the body's frame. */
  slip?: ArrayLike<number>;
  /** The velocity that the fluid would have without the bodies. */
  flow?: (x: number, y: number, z: number) => ArrayLike<number>;
  /** Points at which to find the fluid's velocity. */
  probes?: ArrayLike<number>;
}

export interface RigidBodiesResult {
  velocities: Float64Array;
  angularVelocities: Float64Array;
  /** What each body exerts on the fluid, which is what is applied to it. */
  forces: Float64Array;
  torques: Float64Array;
  /** The symmetric traceless part of Σ force ⊗ arm: nine entries a body. */
  stresslets: Float64Array;
  blobPositions: Float64Array;
  blobForces: Float64Array;
  probeVelocities: Float64Array;
  iterations: number;
}

/** Checked copies. */
export function shapesOf({ shape: given }: RigidBodiesSpec): Shape[] {
  const several = Array.isArray(given);
  const shapes = (several ? given : [given]) as Shape[];
  if (shapes.length === 0) throw new InputError("shape is an empty list; give at least one.");
  return shapes.map((shape, index) => {
    const key = several ? `shape[${index}]` : "shape";
    requireKeys(key, shape, ["blobs", "blobRadius", "permeability", "blobVolume"]);
    const count = countOf(`${key}.blobs`, shape.blobs);
    if (count < 1 || count > MOST_BLOBS)
      throw new InputError(`${key} has ${count} blobs; it must have from 1 to ${MOST_BLOBS}.`);
    requireFinite(`${key}.blobs`, shape.blobs);
    requirePositive(`${key}.blobRadius`, shape.blobRadius);
    if ((shape.permeability ?? shape.blobVolume) !== undefined)
      for (const name of ["permeability", "blobVolume"] as const) requirePositive(`${key}.${name}`, shape[name]);
    return { ...shape, blobs: Float64Array.from(shape.blobs) };
  });
}

/** Each body's six components of motion, null where they are free. */
export function prescribedOf(input: RigidBodiesInput, count: number): (number | null)[] {
  const [linear, angular] = (["velocities", "angularVelocities"] as const).map((name) => {
    const given = input[name] ?? new Array<null>(3 * count).fill(null);
    requireArray(name, given, 3 * count);
    requireFinite(
      name,
      Array.from(given, (value: number | null) => (value === null ? 0 : value)),
    );
    return given as ArrayLike<number | null>;
  });
  return Array.from(
    { length: 6 * count },
    (_, index) => (index % 6 < 3 ? linear : angular)[3 * Math.floor(index / 6) + (index % 3)],
  );
}

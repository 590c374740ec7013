// Where the blobs of some rigid bodies are, and the maps K and Kᵀ between the bodies and the blobs.
import type { Work } from "../../runtime/kernel.js";
import { requireInteger } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import type { Workspace } from "../../runtime/workspace.js";
import { copyOf, countOf, MOST_SPHERES, type Fluid, type Spheres } from "./fluid.js";
import type { RigidBodiesInput } from "./rigid-spec.js";
import type { Shape } from "./shapes.js";

/** A quaternion further than this from unit length is a mistake, not rounding. */
const UNIT_SLACK = 0.01;

/** By rows. */
function rotationOf([s, x, y, z]: Float64Array, body: number): number[] {
  const squared = s * s + x * x + y * y + z * z;
  if (Math.abs(Math.sqrt(squared) - 1) > UNIT_SLACK)
    throw new InputError(
      `The orientation of body ${body} has the length ${Math.sqrt(squared)}; it must be a unit quaternion.`,
    );
  const rows = [
    [s * s + x * x - y * y - z * z, 2 * (x * y - s * z), 2 * (x * z + s * y)],
    [2 * (x * y + s * z), s * s - x * x + y * y - z * z, 2 * (y * z - s * x)],
    [2 * (x * z - s * y), 2 * (y * z + s * x), s * s - x * x - y * y + z * z],
  ];
  return rows.flat().map((entry) => entry / squared);
}

export class Configuration {
  readonly count: number;
  readonly kinds: number[];
  /** Each body's first blob, and then the number of blobs. */
  readonly starts: Int32Array;
  readonly rotations: Float64Array;
  /** The blobs in their bodies' frames, from the tracking points, and where they are. */
  readonly reference: Float64Array;
  readonly arms: Float64Array;
  readonly blobs: Float64Array;
  readonly radii: Float64Array;
  /** κ/(ηΔV), three times for each blob. */
  readonly seepage: Float64Array;
  readonly spheres: Spheres;
  readonly work: Work;

  constructor(
    readonly workspace: Workspace,
    readonly fluid: Fluid,
    shapes: Shape[],
    input: Pick<RigidBodiesInput, "positions" | "orientations" | "kinds">,
  ) {
    const count = (this.count = countOf("positions", input.positions));
    const positions = copyOf(workspace, "positions", input.positions, 3 * count);
    const quaternions = copyOf(workspace, "orientations", input.orientations, 4 * count);
    if (shapes.length > 1 && !input.kinds) throw new InputError("There are several shapes; give each body's as kinds.");
    this.kinds = Array.from(copyOf(workspace, "kinds", input.kinds, count), (kind, body) =>
      requireInteger(`kinds[${body}]`, kind, 0, shapes.length - 1),
    );
    const starts = [0];
    for (const kind of this.kinds) starts.push(starts[starts.length - 1] + shapes[kind].blobs.length / 3);
    const total = starts[count];
    if (total > MOST_SPHERES) throw new InputError(`There are ${total} blobs; the limit is ${MOST_SPHERES}.`);
    this.starts = workspace.int32(starts);
    this.rotations = workspace.float64(9 * count);
    this.radii = workspace.float64(total);
    [this.reference, this.arms, this.blobs, this.seepage] = [0, 1, 2, 3].map(() => workspace.float64(3 * total));
    this.kinds.forEach((kind, body) => {
      const { blobs, blobRadius, permeability = 0, blobVolume = 1 } = shapes[kind];
      if (!input.orientations) quaternions[4 * body] = 1;
      this.rotations.set(rotationOf(quaternions.subarray(4 * body), body), 9 * body);
      this.reference.set(blobs, 3 * starts[body]);
      this.radii.fill(blobRadius, starts[body], starts[body + 1]);
      this.seepage.fill(
        (8 * Math.PI * fluid.scale * permeability) / blobVolume,
        3 * starts[body],
        3 * starts[body + 1],
      );
    });
    this.work = { count, cost: (10 * total) / Math.max(1, count) };
    const { blobs, arms, rotations, reference } = this;
    fluid.kernels.placeBlobs(this.work, { blobs, arms, starts: this.starts, positions, rotations, reference });
    const sunk = fluid.wall ? this.radii.findIndex((_, blob) => blobs[3 * blob + 2] <= 0) : -1;
    if (sunk >= 0) {
      const body = starts.findLastIndex((first) => first <= sunk);
      throw new InputError(
        `Body ${body} has a blob at z = ${blobs[3 * sunk + 2]}; all must be above the wall at z = 0.`,
      );
    }
    this.spheres = fluid.place(workspace, blobs, this.radii);
  }

  /** Three numbers for each blob. */
  vector(): Float64Array {
    return this.workspace.float64(this.blobs.length);
  }

  /** Vectors on the blobs, from their bodies' frames into the fixed one. */
  rotated(reference: Float64Array): Float64Array {
    const [{ starts, rotations }, arms] = [this, this.vector()];
    const positions = this.workspace.float64(3 * this.count);
    this.fluid.kernels.placeBlobs(this.work, { blobs: arms, arms, starts, positions, rotations, reference });
    return arms;
  }

  /** result = base + sign · K motions */
  addMotion(result: Float64Array, base: Float64Array, sign: number, motions: Float64Array): void {
    this.fluid.kernels.addRigidMotion(this.work, { result, base, sign, motions, starts: this.starts, arms: this.arms });
  }

  /** loads = Kᵀ forces */
  sumLoads(loads: Float64Array, forces: Float64Array): void {
    this.fluid.kernels.sumLoads(this.work, { loads, forces, starts: this.starts, arms: this.arms });
  }

  stresslets(forces: Float64Array): Float64Array {
    const { starts, arms } = this;
    const result = new Float64Array(9 * this.count);
    for (let body = 0; body < this.count; body++) {
      const own = result.subarray(9 * body, 9 * body + 9);
      for (let at = 3 * starts[body]; at < 3 * starts[body + 1]; at += 3)
        for (let a = 0; a < 3; a++)
          for (let b = 0; b < 3; b++)
            own[3 * a + b] += (forces[at + a] * arms[at + b] + forces[at + b] * arms[at + a]) / 2;
      const trace = own[0] + own[4] + own[8];
      for (const diagonal of [0, 4, 8]) own[diagonal] -= trace / 3;
    }
    return result;
  }
}

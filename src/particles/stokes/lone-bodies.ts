// The bodies as if each were alone: M̃ λ = K U + slip, with each component of U prescribed or its load given. This is the
// block-diagonal preconditioner of Balboa Usabiaga et al. (2016), equations 17 to 19.
import { matrixOf, symmetricEigensystem } from "../../numerics/dense.js";
import { InputError } from "../../runtime/errors.js";
import type { Workspace } from "../../runtime/workspace.js";
import type { Configuration } from "./configuration.js";

/** A motion with less than this share of the largest resistance moves no blob, as a thin rod's spin does not. */
const IDLE = 1e-11;

/** The Cholesky factors of the bodies' blocks. Those in a body's own frame serve all of its shape, and are kept. */
export class Factors {
  private readonly byKind = new Map<number, Float64Array>();

  constructor(
    private readonly workspace: Workspace,
    readonly wallTerms: boolean,
  ) {}

  /** The address of each body's. */
  of(bodies: Configuration): Int32Array {
    const { wallTerms, byKind } = this;
    const { workspace: scratch, fluid, kinds, starts, seepage } = bodies;
    const fresh = new Map<number, Float64Array>();
    const [home, pending] = [wallTerms ? scratch : this.workspace, [] as number[]];
    const size = (body: number): number => 3 * (starts[body + 1] - starts[body]);
    const arrays = kinds.map((kind, body) => {
      const known = wallTerms ? undefined : (byKind.get(kind) ?? fresh.get(kind));
      if (known) return known;
      const factor = home.float64((size(body) * (size(body) + 1)) / 2);
      pending.push(body);
      fresh.set(kind, factor);
      return factor;
    });
    const factors = scratch.int32(arrays.map(({ byteOffset }) => byteOffset));
    if (pending.length === 0) return factors;
    const largest = pending.reduce((most, body) => Math.max(most, size(body)), 0);
    const spheres = (wallTerms ? bodies.spheres : fluid.place(scratch, bodies.reference, bodies.radii, false)).data;
    fluid.kernels.factorBlocks(
      { count: pending.length, cost: largest ** 3 / 10, scratchBytes: 8 * (3 + largest) },
      { bodies: scratch.int32(pending), factors, starts, spheres, seepage, scale: fluid.scale, wall: wallTerms },
    );
    const singular = pending.find((body) => Number.isNaN(arrays[body][0]));
    if (singular !== undefined) {
      for (const factor of fresh.values()) home.free(factor);
      throw new InputError(`Blobs of body ${singular} coincide, or nearly; space them about a diameter apart.`);
    }
    if (!wallTerms) for (const [kind, factor] of fresh) byKind.set(kind, factor);
    return factors;
  }
}

export class LoneBodies {
  /** K U + slip of the last solve. */
  readonly blobVelocities: Float64Array;
  private readonly factors: Int32Array;
  private readonly loads: Float64Array;
  /** Each body's Kᵀ M̃⁻¹ K, and the pseudo-inverse of its free rows and columns. */
  private readonly resistances: Float64Array;
  private readonly mobilities: Float64Array;
  /** For each body, the unit motions that are free and meet no resistance; rotations are times the body's reach. */
  private readonly idle: { motion: number[]; reach: number }[][] = [];

  constructor(
    private readonly bodies: Configuration,
    private readonly source: Factors,
    private readonly prescribed: (number | null)[],
  ) {
    const { workspace, count } = bodies;
    this.factors = source.of(bodies);
    this.blobVelocities = bodies.vector();
    this.loads = workspace.float64(6 * count);
    [this.resistances, this.mobilities] = [workspace.float64(36 * count), workspace.float64(36 * count)];
    const [motions, forces] = [workspace.float64(6 * count), bodies.vector()];
    for (let column = 0; column < 6; column++) {
      motions.forEach((_, index) => (motions[index] = Number(index % 6 === column)));
      bodies.addMotion(forces, this.blobVelocities, 1, motions);
      this.resist(forces);
      bodies.sumLoads(this.loads, forces);
      this.loads.forEach((load, row) => (this.resistances[6 * row + column] = load));
    }
    for (let body = 0; body < count; body++) this.invert(body);
  }

  /** The motions under some loads without slip, with the prescribed ones in place. */
  driven(loads: Float64Array): Float64Array {
    const motions = this.bodies.workspace.float64(this.prescribed.map((value) => value ?? 0));
    const left = this.bodies.workspace.float64(loads);
    this.addProducts(left, -1, this.resistances, motions);
    this.requireResisted(loads);
    this.addProducts(motions, 1, this.mobilities, left);
    return motions;
  }

  /** Adds to the motions what a slip does to the free ones, and gives the blobs' forces. */
  solve(forces: Float64Array, motions: Float64Array, slip: Float64Array): void {
    const { bodies, loads, blobVelocities } = this;
    forces.set(slip);
    this.resist(forces);
    bodies.sumLoads(loads, forces);
    this.addProducts(motions, -1, this.mobilities, loads);
    bodies.addMotion(blobVelocities, slip, 1, motions);
    forces.set(blobVelocities);
    this.resist(forces);
  }

  private resist(values: Float64Array): void {
    const { fluid, count, starts, rotations, work } = this.bodies;
    fluid.kernels.solveBlocks(
      { count, cost: work.cost ** 2 / 20 },
      { values, factors: this.factors, starts, rotations: this.source.wallTerms ? 0 : rotations },
    );
  }

  private addProducts(result: Float64Array, sign: number, matrices: Float64Array, vectors: Float64Array): void {
    this.bodies.fluid.kernels.addBlockProducts(
      { count: this.bodies.count, cost: 40 },
      { result, sign, matrices, vectors },
    );
  }

  private invert(body: number): void {
    const { starts, arms, radii } = this.bodies;
    const own = arms.subarray(3 * starts[body], 3 * starts[body + 1]);
    const reach = own.reduce((most, entry) => Math.max(most, Math.abs(entry)), radii[starts[body]]);
    const free = [0, 1, 2, 3, 4, 5].filter((index) => this.prescribed[6 * body + index] === null);
    const unit = (index: number): number => (index < 3 ? 1 : 1 / reach);
    const entry = (i: number, j: number): number => unit(i) * unit(j) * this.resistances[36 * body + 6 * i + j];
    const { values, vectors } = symmetricEigensystem(
      matrixOf(free.length, free.length, (i, j) => (entry(free[i], free[j]) + entry(free[j], free[i])) / 2),
    );
    this.idle[body] = [];
    vectors.forEach((vector, mode) => {
      const motion = [0, 1, 2, 3, 4, 5].map((index) => unit(index) * (vector[free.indexOf(index)] ?? 0));
      if (values[mode] < IDLE * entry(0, 0)) this.idle[body].push({ motion, reach });
      else
        for (const i of free)
          for (const j of free) this.mobilities[36 * body + 6 * i + j] += (motion[i] * motion[j]) / values[mode];
    });
  }

  private requireResisted(loads: Float64Array): void {
    this.idle.forEach((motions, body) => {
      const load = loads.subarray(6 * body, 6 * body + 6);
      for (const { motion, reach } of motions) {
        const size = load.reduce((sum, value, index) => sum + Math.abs(value) / (index < 3 ? 1 : reach), 0);
        if (Math.abs(load.reduce((sum, value, index) => sum + value * motion[index], 0)) <= 1e-6 * size) continue;
        throw new InputError(
          `The blobs of body ${body} lie on a line, and cannot resist its torque about that line; remove that part of it, or thicken the shape.`,
        );
      }
    });
  }
}

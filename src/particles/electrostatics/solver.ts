// What the public solvers share: it checks the caller's arrays, and plans anew when the count or the box changes.
import type { Triple } from "../../numerics/block.js";
import { quote, requireArray, requireFinite, requireKeys } from "../../runtime/checks.js";
import { InputError, RunError } from "../../runtime/errors.js";
import type { Workspace } from "../../runtime/workspace.js";
import type { BoxSpec } from "../box.js";
import { calibrate, type Plan, type Planning } from "./calibration.js";
import { coincidentCharge } from "./coincidence.js";
import type { ChargeArrays, EwaldSum } from "./ewald-sum.js";
import { MOST_CHARGES, type CoulombParameters } from "./spec.js";

export interface CoulombInput {
  /** [x0, y0, z0, x1, …], inside the box or not. */
  positions: ArrayLike<number>;
  charges: ArrayLike<number>;
  /** Replaces the box, for this and later calls. */
  box?: BoxSpec;
}

export interface CoulombResult {
  energy: number;
  /** [x0, y0, z0, x1, …] */
  forces: Float64Array;
  /** At each charge, from all but itself: the derivative of the energy in that charge. */
  potentials: Float64Array;
}

export type CoulombOutput = Partial<Pick<CoulombResult, "forces" | "potentials">>;

/** What differs between a periodic box and a slab. */
export interface Geometry<Parameters extends CoulombParameters> {
  /** Starts a message. */
  name: string;
  /** Why a force can be infinite, and the mend. */
  singularity: string;
  vectors: Triple<Triple>;
  readBox(box: BoxSpec): Triple<Triple>;
  /** Refuses what the geometry cannot hold. The numbers are finite, or fail a later check. */
  check(arrays: ChargeArrays, vectors: Triple<Triple>): void;
  /** With no charges. */
  emptyEnergy(vectors: Triple<Triple>): number;
  planning(count: number, vectors: Triple<Triple>): Planning<Parameters>;
}

export class PlannedSolver<Parameters extends CoulombParameters> {
  vectors: Triple<Triple>;
  private plan: (Plan<Parameters> & { planning: Planning<Parameters> }) | undefined;
  /** False while the plan has seen only zero charges, which show no error. */
  private measured = false;
  private readonly staged: Partial<ChargeArrays> = {};

  constructor(
    private readonly workspace: Workspace,
    private readonly geometry: Geometry<Parameters>,
  ) {
    this.vectors = geometry.vectors;
  }

  get parameters(): Parameters | undefined {
    return structuredClone(this.plan?.parameters);
  }

  solve(input: CoulombInput, output: CoulombOutput = {}): CoulombResult {
    const { geometry } = this;
    this.workspace.requireOpen(geometry.name);
    const count = this.requireShapes(input, output);
    const vectors = input.box === undefined ? this.vectors : geometry.readBox(input.box);
    const arrays = {
      positions: this.inMemory("positions", input.positions),
      charges: this.inMemory("charges", input.charges),
      potentials: this.staging("potentials", count),
      forces: this.staging("forces", 3 * count),
    };
    geometry.check(arrays, vectors);
    const energy = count > 0 ? this.sum(arrays, vectors) : geometry.emptyEnergy(vectors);
    if (count === 0 && String(vectors) !== String(this.vectors)) this.dropPlan();
    this.vectors = vectors;
    output.forces?.set(arrays.forces);
    output.potentials?.set(arrays.potentials);
    return {
      energy,
      forces: output.forces ?? arrays.forces.slice(),
      potentials: output.potentials ?? arrays.potentials.slice(),
    };
  }

  dispose(): void {
    this.dropPlan();
    this.workspace.dispose();
  }

  private dropPlan(): void {
    this.plan?.workspace.dispose();
    this.plan = undefined;
  }

  /** Returns the count. */
  private requireShapes(input: CoulombInput, output: CoulombOutput): number {
    requireKeys("The input of solve", input, ["positions", "charges", "box"]);
    requireKeys("output", output, ["forces", "potentials", "energy"]);
    requireArray("charges", input.charges);
    const count = input.charges.length;
    if (count > MOST_CHARGES) throw new InputError(`There are ${count} charges; the limit is ${MOST_CHARGES}.`);
    requireArray("positions", input.positions, 3 * count);
    for (const [key, length] of [
      ["forces", 3 * count],
      ["potentials", count],
    ] as const) {
      const array: unknown = output[key];
      if (array === undefined) continue;
      if (!(array instanceof Float64Array))
        throw new InputError(`output.${key} is ${quote(array)}; it must be a Float64Array.`);
      requireArray(`output.${key}`, array, length);
      // Refuses an array that has been freed.
      this.workspace.holds(`output.${key}`, array);
    }
    return count;
  }

  private staging(name: keyof ChargeArrays, length: number): Float64Array {
    const kept = this.staged[name];
    if (kept?.length === length) return kept;
    const fresh = this.workspace.float64(length);
    if (kept) this.workspace.free(kept);
    return (this.staged[name] = fresh);
  }

  /** Typed arrays are checked for finiteness later, in the one pass that reads them. */
  private inMemory(name: "positions" | "charges", values: ArrayLike<number>): Float64Array {
    if (this.workspace.holds(name, values)) return values;
    if (!(values instanceof Float64Array)) requireFinite(name, values);
    const copy = this.staging(name, values.length);
    copy.set(values);
    return copy;
  }

  /** Beyond some distance, a double no longer tells where in the box a charge is. */
  private requireResolved(positions: Float64Array, { box, spacing, problem }: Planning<Parameters>["system"]): void {
    const { tolerance } = problem;
    const limit = Math.max((0.1 * tolerance * spacing) / Number.EPSILON, 4 * Math.max(...box.lengths));
    for (let i = 0; i < positions.length; i++) {
      if (Math.abs(positions[i]) <= limit) continue;
      requireFinite("positions", positions);
      throw new InputError(
        `positions[${i}] is ${positions[i]}, too far from the box for a tolerance of ${tolerance}; wrap it into the box.`,
      );
    }
  }

  private sum(arrays: ChargeArrays, vectors: Triple<Triple>): number {
    const { positions, charges, forces } = arrays;
    const kept = this.plan?.planning;
    const fits = kept?.system.count === charges.length && String(vectors) === String(this.vectors);
    const planning = fits ? kept : this.geometry.planning(charges.length, vectors);
    this.requireResolved(positions, planning.system);
    let netCharge = 0;
    for (let i = 0; i < charges.length; i++) netCharge += charges[i];
    if (!Number.isFinite(netCharge)) requireFinite("charges", charges);
    const { coupling, beta } = planning.system.problem;
    let energy = 0;
    const run = (sum: EwaldSum): void => {
      energy = sum(arrays, netCharge);
      const coincident = beta === Infinity ? coincidentCharge(arrays, vectors, coupling) : undefined;
      if (Number.isFinite(energy) && coincident === undefined) return;
      const particle = coincident ?? Math.floor(forces.findIndex((force) => Number.isNaN(force)) / 3);
      if (particle < 0 || !Number.isFinite(netCharge))
        throw new RunError("The sum overflowed; scale the charges down.");
      throw new InputError(`The force on particle ${particle} is not finite: ${this.geometry.singularity}`);
    };
    if (this.plan?.planning === planning && this.measured) run(this.plan.sum);
    else {
      this.dropPlan();
      this.plan = { ...calibrate(this.workspace, planning, arrays, run), planning };
      this.measured = charges.some((charge) => charge !== 0);
    }
    return energy;
  }
}

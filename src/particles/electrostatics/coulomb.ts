// The public Coulomb solver: checks the caller's arrays, and plans anew when the count or the box changes.
import { electrostaticsFamily } from "../../../build/kernels/electrostatics.js";
import { fftFamily } from "../../../build/kernels/fft.js";
import { particlesFamily } from "../../../build/kernels/particles.js";
import type { Triple } from "../../numerics/block.js";
import { quote, requireArray, requireFinite, requireKeys } from "../../runtime/checks.js";
import { InputError, RunError } from "../../runtime/errors.js";
import { Workspace, type RuntimeOptions } from "../../runtime/workspace.js";
import { framedBox, readBox, reducedLattice, type BoxSpec } from "../box.js";
import { calibrate, type Plan } from "./calibration.js";
import type { ChargeArrays, EwaldSum, Kernels, System } from "./ewald-sum.js";
import { MOST_CHARGES, readSpec, type CoulombParameters, type CoulombSpec, type Problem } from "./spec.js";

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

type Output = Partial<Pick<CoulombResult, "forces" | "potentials">>;

export interface Coulomb {
  /** What the last `solve` used; undefined before the first. */
  readonly parameters: CoulombParameters | undefined;
  /** The results are new arrays, or those in `output`. */
  solve(input: CoulombInput, output?: Output): CoulombResult;
  dispose(): void;
}

class PlannedCoulomb implements Coulomb {
  private vectors: Triple<Triple>;
  private plan: Plan | undefined;
  /** False while the plan has seen only zero charges, which show no error. */
  private measured = false;
  private readonly staged: Partial<ChargeArrays> = {};

  constructor(
    private readonly workspace: Workspace,
    private readonly kernels: Kernels,
    private readonly problem: Problem,
  ) {
    this.vectors = problem.vectors;
  }

  get parameters(): CoulombParameters | undefined {
    return structuredClone(this.plan?.parameters);
  }

  solve(input: CoulombInput, output: Output = {}): CoulombResult {
    this.workspace.requireOpen("This Coulomb solver");
    const count = this.requireShapes(input, output);
    const vectors = input.box === undefined ? this.vectors : readBox(input.box);
    const arrays = {
      positions: this.inMemory("positions", input.positions),
      charges: this.inMemory("charges", input.charges),
      potentials: this.staging("potentials", count),
      forces: this.staging("forces", 3 * count),
    };
    const energy = count > 0 ? this.sum(arrays, vectors) : 0;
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
  private requireShapes(input: CoulombInput, output: Output): number {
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
    const named = this.problem.exclusions.starts.length - 1;
    if (named <= count) return count;
    throw new InputError(`excludedPairs names particle ${named - 1}, but there are ${count} charges, counted from 0.`);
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

  private systemFor(count: number, vectors: Triple<Triple>): System {
    const { kernels, problem, plan } = this;
    if (plan?.system.count === count && String(vectors) === String(this.vectors)) return plan.system;
    const box = framedBox(reducedLattice(vectors));
    return {
      kernels,
      problem,
      box,
      count,
      spacing: kernels.particles.exp(kernels.particles.log(box.volume / count) / 3),
    };
  }

  /** Beyond some distance, a double no longer tells where in the box a charge is. */
  private requireResolved(positions: Float64Array, { box, spacing }: System): void {
    const { tolerance } = this.problem;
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
    const system = this.systemFor(charges.length, vectors);
    this.requireResolved(positions, system);
    let netCharge = 0;
    for (let i = 0; i < charges.length; i++) netCharge += charges[i];
    if (!Number.isFinite(netCharge)) requireFinite("charges", charges);
    let energy = 0;
    const run = (sum: EwaldSum): void => {
      energy = sum(arrays, netCharge);
      if (Number.isFinite(energy)) return;
      const particle = Math.floor(forces.findIndex((force) => Number.isNaN(force)) / 3);
      if (particle < 0 || !Number.isFinite(netCharge))
        throw new RunError("The sum overflowed; scale the charges down.");
      throw new InputError(
        `The force on particle ${particle} is not finite: it lies on another charge or its image. Move it, exclude the pair, or give a chargeWidth.`,
      );
    };
    if (this.plan?.system === system && this.measured) run(this.plan.sum);
    else {
      this.dropPlan();
      this.plan = calibrate(this.workspace, system, arrays, run);
      this.measured = charges.some((charge) => charge !== 0);
    }
    return energy;
  }
}

/** Plans Coulomb sums in a periodic box. docs/electrostatics.md has the conventions. */
export async function createCoulomb(spec: CoulombSpec, options?: RuntimeOptions): Promise<Coulomb> {
  const problem = readSpec(spec);
  return Workspace.build(options, async (workspace) => {
    const [particles, electrostatics, fft] = await Promise.all([
      workspace.load(particlesFamily),
      workspace.load(electrostaticsFamily),
      workspace.load(fftFamily),
    ]);
    return new PlannedCoulomb(workspace, { particles, electrostatics, fft }, problem);
  });
}

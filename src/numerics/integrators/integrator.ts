// The integrators for a user's own equation, whose terms are functions in JavaScript.
import { formulaFamily } from "../../../build/kernels/formula.js";
import { requireArray, requireFinite, requireInteger, requireKeys } from "../../runtime/checks.js";
import { InputError, RunError } from "../../runtime/errors.js";
import { Workspace, type RuntimeOptions } from "../../runtime/workspace.js";
import { createRandom, type Random } from "../random/index.js";
import { Equation } from "./equation.js";
import { checkSpec, type IntegratorSpec } from "./spec.js";

export interface Integrator {
  /** Steps taken. It fixes the time and the noise, so set it to go on from a saved state. */
  steps: number;
  readonly time: number;
  /** The length of each array of standard normals that a step consumes. */
  readonly noiseLengths: readonly number[];
  /** Advances `x` in place, and returns it. Given `noise`, every step takes those normals. */
  step<State extends Float64Array | number[]>(
    x: State,
    count?: number,
    options?: { noise?: readonly ArrayLike<number>[] },
  ): State;
  dispose(): void;
}

class UserIntegrator implements Integrator {
  steps = 0;
  /** All the samples of a step, end to end. */
  private readonly normals: Float64Array;
  private readonly samples: Float64Array[];

  constructor(
    private readonly workspace: Workspace,
    private readonly random: Random,
    private readonly equation: Equation,
    private readonly timeStep: number,
  ) {
    const lengths = equation.noiseLengths;
    const starts = lengths.map((_, index) => lengths.slice(0, index).reduce((sum, length) => sum + length, 0));
    this.normals = workspace.float64(lengths.reduce((sum, length) => sum + length, 0));
    this.samples = lengths.map((length, index) => this.normals.subarray(starts[index], starts[index] + length));
  }

  get time(): number {
    return this.steps * this.timeStep;
  }

  get noiseLengths(): readonly number[] {
    return [...this.equation.noiseLengths];
  }

  step<State extends Float64Array | number[]>(
    x: State,
    count = 1,
    options: { noise?: readonly ArrayLike<number>[] } = {},
  ): State {
    const { equation, normals, random } = this;
    this.workspace.requireOpen("This integrator");
    requireArray("x", x, equation.size);
    if (!(x instanceof Float64Array || Array.isArray(x)))
      throw new InputError("x must be a Float64Array or a plain array.");
    requireFinite("x", x);
    requireInteger("count", count, 0);
    requireInteger("steps", this.steps, 0);
    requireKeys("options", options, ["noise"]);
    if (options.noise) this.supply(options.noise);
    for (let taken = 0; taken < count; taken++) {
      if (!options.noise) {
        random.seek(this.steps * normals.length);
        random.normal(normals);
      }
      const result = equation.advance(x, this.samples, this.time);
      const bad = result.findIndex((value) => !Number.isFinite(value));
      if (bad >= 0)
        throw new RunError(
          `At step ${this.steps + 1}, x[${bad}] is not finite; x keeps the step before. Shorten the step.`,
        );
      for (let i = 0; i < result.length; i++) x[i] = result[i];
      this.steps++;
    }
    return x;
  }

  dispose(): void {
    this.random.dispose();
    this.workspace.dispose();
  }

  private supply(noise: readonly ArrayLike<number>[]): void {
    requireArray("options.noise", noise, this.samples.length);
    this.samples.forEach((sample, index) => {
      requireArray(`options.noise[${index}]`, noise[index], sample.length);
      requireFinite(`options.noise[${index}]`, noise[index]);
      sample.set(noise[index]);
    });
  }
}

export function createIntegrator(spec: IntegratorSpec, options?: RuntimeOptions): Promise<Integrator> {
  return Workspace.build(options, async (workspace) => {
    checkSpec(spec);
    const equation = new Equation({ ...spec }, await workspace.load(formulaFamily));
    const random = await createRandom({ seed: spec.seed ?? 1, stream: spec.stream }, { runtime: workspace.runtime });
    return new UserIntegrator(workspace, random, equation, spec.step);
  });
}

import type { Averages, Theory } from "../analysis/measurement.js";
import type { Observable } from "../analysis/observable.js";
import type { Field } from "../grid/field.js";
import type { NdArray } from "../io/array.js";
import type { ParticleArray } from "../particles/layout.js";
import { InputError } from "../runtime/errors.js";
import { Workspace } from "../runtime/workspace.js";
import type { InputFiles } from "./input-files.js";
import type { Assessment, Stepper, SystemBuilder } from "./model.js";
import type { Plan } from "./plan.js";

/** All that must be awaited before a system can be built. */
export interface Toolkit {
  workspace: Workspace;
  builder: SystemBuilder;
}

/** Three digits, rounded down, so that the figure shown is itself stable. */
export function roundedDown(value: number): number {
  const nearest = Number(value.toPrecision(3));
  return nearest <= value ? nearest : Number((value * 0.995).toPrecision(3));
}

export function describeInstability({ instability }: Assessment, step: number): string | undefined {
  if (!instability) return undefined;
  return `time.step is ${step}, which is unstable: ${instability.reason}. The largest stable step is ${roundedDown(instability.largestStableStep)}.`;
}

/** A model and its analysis for one set of parameters, in memory of their own. */
export abstract class System {
  abstract readonly model: Stepper;
  abstract readonly analysis: Averages | undefined;

  protected constructor(
    readonly plan: Plan,
    readonly files: InputFiles,
    private readonly workspace: Workspace,
  ) {}

  /** The fields, of which the named ones, or else all, are up to date. */
  abstract fields(names?: string[]): Readonly<Record<string, Field | ParticleArray>>;
  /** Those on a grid that pictures and snapshots show. */
  abstract shownFields(): Record<string, Field>;
  /** Changes the state so that a field has the given values. */
  abstract assign(name: string, values: Float64Array): void;
  /** Gives the row of the time series, and if `accumulate`, adds a sample to the averages. */
  abstract observe(accumulate: boolean): Record<string, number> | undefined;
  abstract theory(): Theory;
  abstract hash(): string;
  /** The field and the place, in words. */
  abstract findNonFinite(): string | undefined;

  /** Sets the initial state, and gives any warnings about it. */
  initialise(): string[] {
    return this.model.initialise({ seed: this.plan.scenario.seed, replica: 0, step: 0 });
  }

  /** What the model itself measures of the present state. */
  presentObservables(): Record<string, Observable> {
    return {};
  }

  /** The structure factors mode by mode. */
  spectra(): Iterable<[string, NdArray]> {
    return [];
  }

  requireStable(time: number): void {
    const { step, allowUnstable } = this.plan.scenario.time;
    const problem = allowUnstable ? undefined : describeInstability(this.model.assess(time), step);
    if (problem) throw new InputError(`${problem} To run all the same, set time.allowUnstable = true.`);
  }

  dispose(): void {
    this.workspace.dispose();
  }
}

/** Builds a system and runs `prepare` on it. If either fails, its memory is released. */
export function buildSystem(
  toolkit: Toolkit,
  plan: Plan,
  files: InputFiles,
  prepare: (system: System) => void,
): System {
  const workspace = Workspace.open({ runtime: toolkit.workspace.runtime });
  try {
    const system = toolkit.builder.build(plan, files, workspace);
    prepare(system);
    return system;
  } catch (error) {
    workspace.dispose();
    throw error;
  }
}

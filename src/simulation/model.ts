// What a model provides. In return it gets scenarios, threads, checkpoints, analysis, output and the report.
import type * as z from "zod";
import type { Theory } from "../analysis/measurement.js";
import type { Observable } from "../analysis/observable.js";
import type { Domain } from "../grid/domain.js";
import type { Field } from "../grid/field.js";
import type { Grid } from "../grid/grid.js";
import type { NoiseSet, NoiseValues } from "../grid/noise.js";
import type { NoiseLabel } from "../numerics/random/field-noise.js";
import type { ParticleArray } from "../particles/layout.js";
import type { Workspace } from "../runtime/workspace.js";
import type { InputFiles } from "./input-files.js";
import type { Plan } from "./plan.js";
import type { CommonScenario } from "./schema/tables.js";
import type { System } from "./system.js";

/** How well the step size and the grid suit the present state. */
export interface Assessment {
  diagnostics: Record<string, number>;
  /** Present if the step is unstable. */
  instability?: { reason: string; largestStableStep: number };
  warnings: string[];
  /** What `check` says besides, about choices that are sound. */
  remarks?: string[];
}

/** Fields that follow from the state, as velocity does from momentum. */
export interface DerivedFields {
  /** Every field that users can ask for, which may be the state's own. They hold from `refresh` until the next step. */
  readonly fields: Readonly<Record<string, Field>>;
  /** The few that pictures and snapshots show. */
  readonly shown: readonly string[];
  refresh(): void;
  /** Changes the state so that a field has the given values. */
  assign(name: string, values: Float64Array): void;
}

/** The standard normals that one step consumes. */
export interface StepNoise {
  readonly fields: Record<string, { shape: number[] }>;
  draw(label: Omit<NoiseLabel, "stream">): void;
  supply(values: NoiseValues): void;
}

/** What every model has, on a grid or of particles. */
export interface Stepper {
  /** A step depends on nothing else but the time and the noise. */
  readonly state: Readonly<Record<string, Field | ParticleArray>>;
  /** Counts of events so far, for the assessment. Checkpoints keep them, and an update starts them anew. */
  readonly tallies?: Float64Array;
  /** What to do when the state turns non-finite. */
  readonly failureAdvice: string;
  /** True if a step throws before it could make the state non-finite, which saves a pass over the state. */
  readonly checksItself?: boolean;
  /** Keys, such as "time.step", that give the state its meaning, and that an update therefore cannot change. */
  readonly fixedKeys?: readonly string[];
  /** Filled before each step. */
  readonly noise: StepNoise;
  /** Sets the initial state, and gives any warnings about it. */
  initialise(label: Omit<NoiseLabel, "stream">): string[];
  /** Tells the time of a state that was copied in, for derived fields that depend on it. */
  setTime?(time: number): void;
  /** Advances from `time` by one step. */
  step(time: number): void;
  assess(time: number): Assessment;
}

/** A model on a grid. */
export interface Model extends Stepper {
  readonly state: Readonly<Record<string, Field>>;
  /** Absent if the state's fields are all there is. */
  readonly derived?: DerivedFields;
  readonly noise: NoiseSet;
  /** Takes out of a disturbed state what no run could put in and no step would damp, for `exactCovariance`. */
  constrain?(): void;
  /** Whether a quantity has a part whose variance goes as 1/Δt, and so has no limit for `predict` to judge it by. */
  isWhiteInTime?(quantity: string): boolean;
  /** Of the present state, whose derived fields are up to date. The summary shows them, and the series the scalars. */
  observables?(): Record<string, Observable>;
  /** `means` are the present volume means, which tell the values of conserved quantities. */
  theory(means: Record<string, number>): Theory;
}

export interface ModelBuilder<Scenario = CommonScenario> {
  build(scenario: Scenario, domain: Domain, files: InputFiles): Model;
}

export interface ModelDefinition<Scenario extends CommonScenario = CommonScenario> {
  readonly schema: z.ZodType<Scenario>;
  /** Layers of ghosts that the stencils need; 1 if absent. */
  readonly halo?: 1 | 2;
  /** Checks what spans several keys, and fills in the defaults that depend on others. */
  complete(scenario: Scenario, grid: Grid): void;
  fieldNames(scenario: Scenario, grid: Grid): string[];
  /** The bytes that the model will allocate. */
  memory(scenario: Scenario, grid: Grid): number;
  /** Loads the kernels. Building is then synchronous, so that a running simulation can be rebuilt with new parameters. */
  load(workspace: Workspace): Promise<ModelBuilder<Scenario>>;
}

export interface SystemBuilder<OwnPlan extends Plan = Plan> {
  build(plan: OwnPlan, files: InputFiles, workspace: Workspace): System;
}

/** A model of either kind as the simulation layer sees it: what `gridModel` and `particleModel` make of a definition. */
export interface SystemDefinition<OwnPlan extends Plan = Plan> {
  readonly schema: z.ZodType;
  /** Checks a user's scenario, and allocates nothing. */
  plan(scenario: unknown): OwnPlan;
  load(workspace: Workspace): Promise<SystemBuilder<OwnPlan>>;
}

export interface ModelEntry {
  description: string;
  load(): Promise<ModelDefinition | SystemDefinition>;
}

export type ModelRegistry = Readonly<Record<string, ModelEntry>>;

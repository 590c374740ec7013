// What a model of particles provides. `particleModel` turns its definition into an entry of the registry.
import type * as z from "zod";
import type { BrownianKernels } from "../../../build/kernels/brownian.js";
import type { ParticlesKernels } from "../../../build/kernels/particles.js";
import type { Measurement } from "../../analysis/measurement.js";
import type { ParticleSubject, ParticleTheory } from "../../analysis/particles/subject.js";
import type { Domain, DomainKernels } from "../../grid/domain.js";
import type { Field } from "../../grid/field.js";
import type { Grid } from "../../grid/grid.js";
import type { ParticleArray, ParticleLayout } from "../../particles/layout.js";
import type { Workspace } from "../../runtime/workspace.js";
import type { InputFiles } from "../input-files.js";
import type { Stepper } from "../model.js";
import type { ParticleScenario } from "./schema.js";

export interface ParticleKernels extends DomainKernels {
  brownian: BrownianKernels;
  particles: ParticlesKernels;
}

/** The particles with the memory and kernels that a model builds on. */
export interface ParticleDomain<OwnGrid = Grid | undefined> {
  layout: ParticleLayout;
  /** If the definition has one. */
  grid: OwnGrid;
  workspace: Workspace;
  kernels: ParticleKernels;
}

export interface ParticleModel extends Stepper {
  /**
   * Positions are never wrapped into the box. They are set from `initial.positions` before `initialise` is called.
   * Trajectories hold them, and `radii` and `orientations` if there are any. No array's `data` is ever exchanged.
   */
  readonly state: Readonly<Record<string, ParticleArray | Field>> & { positions: ParticleArray };
  /** Fields on a grid that follow from the state. They hold from `refresh` until the next step, and cannot be set. */
  readonly derived?: { domain: Domain; fields: Readonly<Record<string, Field>>; refresh(): void };
  readonly conduction?: ParticleSubject["conduction"];
  /** Averages besides the shared ones; called once, if there is an `[analysis]`. */
  measurements?(): Measurement[];
  theory(): ParticleTheory;
}

export interface ParticleDefinition<Scenario extends ParticleScenario, OwnGrid = Grid | undefined> {
  readonly schema: z.ZodType<Scenario>;
  /** Checks what spans several keys, fills in the defaults that depend on others, and says what there is. */
  complete(scenario: Scenario): { layout: ParticleLayout; grid?: OwnGrid };
  /** The names of the arrays with a row for each particle, and of any fields on the grid. */
  fieldNames(scenario: Scenario): { particles: string[]; grid?: string[] };
  /** The bytes that the model will allocate. */
  memory(scenario: Scenario, layout: ParticleLayout, grid: OwnGrid): number;
  /** Loads the kernels. Building is then synchronous, so that a running simulation can be rebuilt with new parameters. */
  load(workspace: Workspace): Promise<{
    build(scenario: Scenario, domain: ParticleDomain<OwnGrid>, files: InputFiles): ParticleModel;
  }>;
}

// The ways in which a simulation comes to be.
import { requireIndices, solveCovariance, type ExactCovariance } from "../analysis/exact-covariance.js";
import { requireBytes } from "../io/bytes.js";
import { quote, requireKeys } from "../runtime/checks.js";
import { InputError } from "../runtime/errors.js";
import { OPTION_KEYS, Workspace, type RuntimeOptions } from "../runtime/workspace.js";
import { Checkpoint, type RunState } from "./checkpoint.js";
import type { GridSystem } from "./grid-system.js";
import { copyInputFiles } from "./input-files.js";
import type { SimulationOptions } from "./interface.js";
import type { ModelRegistry } from "./model.js";
import { findModel, mergeScenario, planScenario } from "./plan.js";
import type { CommonScenario } from "./schema/tables.js";
import { ModelSimulation } from "./simulation.js";
import { buildSystem, type System } from "./system.js";

async function open(
  models: ModelRegistry,
  scenario: unknown,
  options: SimulationOptions,
  state: RunState,
  prepare: (system: System) => void,
): Promise<ModelSimulation> {
  requireKeys("options", options, [...OPTION_KEYS, "files"]);
  const { files, ...runtimeOptions } = options;
  const plan = planScenario(await findModel(models, scenario), scenario);
  const ownFiles = copyInputFiles(plan.scenario, files ?? {});
  return Workspace.build(runtimeOptions, async (workspace) => {
    const toolkit = { workspace, builder: await plan.definition.load(workspace) };
    return new ModelSimulation(toolkit, buildSystem(toolkit, plan, ownFiles, prepare), state);
  });
}

export function startSimulation(
  models: ModelRegistry,
  scenario: unknown,
  options: SimulationOptions = {},
): Promise<ModelSimulation> {
  const state: RunState = { steps: 0, clock: { steps: 0, time: 0 }, samplingStart: 0, warnings: [] };
  return open(models, scenario, options, state, (system) => {
    state.warnings = system.initialise();
    const { units, grid } = system.plan.scenario as Partial<CommonScenario>;
    if (units !== "reduced" && grid?.depth !== undefined && (scenario as CommonScenario).grid.depth === undefined) {
      state.warnings.push(
        `grid.depth is absent, and so 1 in ${units} units; it sets the cell volume, and thereby the noise.`,
      );
    }
    system.requireStable(0);
  });
}

export async function resumeSimulation(
  models: ModelRegistry,
  bytes: Uint8Array,
  options: RuntimeOptions = {},
): Promise<ModelSimulation> {
  requireKeys("options", options, OPTION_KEYS);
  const checkpoint = new Checkpoint(requireBytes("The checkpoint", bytes));
  const { scenario, files, state } = checkpoint;
  return open(models, scenario, { ...options, files }, state, (system) => checkpoint.restore(system));
}

export interface CovarianceOptions extends SimulationOptions {
  /** The modes to solve, each with one whole number for each axis; by default all. */
  modes?: readonly (readonly number[])[];
}

export async function covarianceOf(
  models: ModelRegistry,
  scenario: unknown,
  options: CovarianceOptions = {},
): Promise<ExactCovariance> {
  requireKeys("options", options, [...OPTION_KEYS, "files", "modes"]);
  const { modes, ...others } = options;
  if (modes !== undefined && !Array.isArray(options.modes)) {
    throw new InputError(`options.modes is ${quote(modes)}; it must be a list of modes, such as [[1, 0]].`);
  }
  const { scenario: complete, particles } = planScenario(await findModel(models, scenario), scenario);
  if (particles)
    throw new InputError(`The exact covariance needs a model on a grid, and ${complete.model} has particles.`);
  const simulation = await startSimulation(
    models,
    mergeScenario(complete, { noise: { initial: 0, initialMass: null }, analysis: null }),
    others,
  );
  try {
    const { model, subject, plan } = simulation.system as GridSystem;
    const wanted = modes?.map((mode, index) => requireIndices(`options.modes[${index}]`, mode, plan.grid));
    return solveCovariance(
      {
        ...subject,
        state: model.state,
        noise: model.noise,
        step() {
          model.constrain?.();
          model.step(0);
        },
        refresh: model.derived && (() => model.derived?.refresh()),
      },
      wanted,
    );
  } finally {
    simulation.dispose();
  }
}

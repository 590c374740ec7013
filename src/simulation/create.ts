// The ways in which a simulation comes to be.
import { requireIndices, type ExactCovariance } from "../analysis/solved-covariance.js";
import { requireBytes } from "../io/bytes.js";
import { quote, requireBetween, requireKeys, requirePositive } from "../runtime/checks.js";
import { InputError } from "../runtime/errors.js";
import { OPTION_KEYS, Workspace, type RuntimeOptions } from "../runtime/workspace.js";
import { Checkpoint, type RunState } from "./checkpoint.js";
import { copyInputFiles } from "./input-files.js";
import type { SimulationOptions } from "./interface.js";
import type { ModelRegistry } from "./model.js";
import { findModel, planScenario } from "./plan.js";
import type { Prediction, PredictionOptions } from "./prediction/interface.js";
import { linearise, withQuietSystem, type Setting } from "./prediction/linearise.js";
import { predictFor } from "./prediction/predict.js";
import type { CommonScenario } from "./schema/tables.js";
import { ModelSimulation } from "./simulation.js";
import { buildSystem, type System } from "./system.js";

/** If `use` fails, the memory is released. */
async function openSetting<T>(
  models: ModelRegistry,
  scenario: unknown,
  options: SimulationOptions,
  use: (setting: Setting) => T,
): Promise<T> {
  requireKeys("options", options, [...OPTION_KEYS, "files"]);
  const { files: given, ...runtimeOptions } = options;
  const plan = planScenario(await findModel(models, scenario), scenario);
  const files = copyInputFiles(plan.scenario, given ?? {});
  return Workspace.build(runtimeOptions, async (workspace) =>
    use({ toolkit: { workspace, builder: await plan.definition.load(workspace) }, plan, files }),
  );
}

/** The memory is released in any case. */
function withSetting<T>(
  models: ModelRegistry,
  scenario: unknown,
  options: SimulationOptions,
  use: (setting: Setting) => T,
): Promise<T> {
  return openSetting(models, scenario, options, (setting) => {
    const result = use(setting);
    setting.toolkit.workspace.dispose();
    return result;
  });
}

function open(
  models: ModelRegistry,
  scenario: unknown,
  options: SimulationOptions,
  state: RunState,
  prepare: (system: System) => void,
): Promise<ModelSimulation> {
  return openSetting(
    models,
    scenario,
    options,
    ({ toolkit, plan, files }) => new ModelSimulation(toolkit, buildSystem(toolkit, plan, files, prepare), state),
  );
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
  return withSetting(models, scenario, others, (setting) =>
    withQuietSystem(setting, {}, (system) =>
      linearise(
        system,
        modes?.map((mode, index) => requireIndices(`options.modes[${index}]`, mode, system.plan.grid)),
      ),
    ),
  );
}

export async function predictionOf(
  models: ModelRegistry,
  scenario: unknown,
  options: PredictionOptions = {},
): Promise<Prediction> {
  requireKeys("options", options, [...OPTION_KEYS, "files", "bound", "highestWavenumber"]);
  const { bound = 0.01, highestWavenumber, ...others } = options;
  requireBetween("bound", bound, 1e-6, 1);
  requirePositive("highestWavenumber", highestWavenumber ?? 1);
  return withSetting(models, scenario, others, (setting) => predictFor(setting, bound, highestWavenumber ?? Infinity));
}

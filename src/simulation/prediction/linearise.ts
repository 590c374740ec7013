// A scenario's real step, linearised about its initial state.
import { requireFewVariables, solveCovariance } from "../../analysis/exact-covariance.js";
import { periodicCounts, requireUniform, variablesOf } from "../../analysis/impulse-responses.js";
import type { Theory } from "../../analysis/measurement.js";
import type { SolvedCovariance } from "../../analysis/solved-covariance.js";
import { ModeSet, velocityNames } from "../../analysis/wavevectors.js";
import type { Triple } from "../../numerics/block.js";
import { InputError, RunError } from "../../runtime/errors.js";
import { GridSystem, type GridPlan } from "../grid-system.js";
import type { InputFiles } from "../input-files.js";
import { mergeScenario, type Plan } from "../plan.js";
import { buildSystem, type System, type Toolkit } from "../system.js";

/** Steps without noise before a second attempt; each further one waits twice as long. */
const FIRST_STRETCH = 256;
/** In cells a step. */
const AT_REST = 1e-9;

/** A checked scenario, with all that building it takes. */
export interface Setting {
  toolkit: Toolkit;
  plan: Plan;
  files: InputFiles;
}

export function requireGrid(plan: Plan): GridPlan {
  if (!plan.particles) return plan as GridPlan;
  throw new InputError(`Only a step on a grid can be linearised, and model ${plan.scenario.model} has particles.`);
}

/** Builds the scenario, with some changes and without its initial noise, for as long as `use` takes. */
export function withQuietSystem<T>(
  { toolkit, plan, files }: Setting,
  changes: object,
  use: (system: GridSystem) => T,
): T {
  const quiet = mergeScenario(requireGrid(plan).scenario, { noise: { initial: 0, initialMass: null }, analysis: null });
  const changed = plan.definition.plan(mergeScenario(quiet, changes));
  const system = buildSystem(toolkit, changed, files, (built) => {
    built.initialise();
    built.requireStable(0);
  });
  try {
    return use(system as GridSystem);
  } finally {
    system.dispose();
  }
}

/** As on a lattice, where the step sets the speed of sound. A shorter one is then another fluid. */
export const stepSetsFluid = ({ model }: GridSystem): boolean => model.fixedKeys?.includes("time.step") ?? false;

export type State = Float64Array[];

export const stateOf = ({ model }: GridSystem): State => Object.values(model.state).map((field) => field.read());

export function restore({ model }: GridSystem, state: State): void {
  Object.values(model.state).forEach((field, index) => field.write(state[index]));
}

/** A limiter acts on the weakest ripple that a flow carries, so the responses to impulses do not add up. */
function requireSmooth({ model, subject, plan: { scenario, grid } }: GridSystem): void {
  const { scheme } = scenario as { scheme?: { advection?: string; flow?: boolean } };
  if (scheme?.advection !== "bds" || scheme.flow === false) return;
  model.derived?.refresh();
  const flows = velocityNames(grid).some((name, axis) =>
    subject.fields[name].read().some((speed) => Math.abs(speed) * scenario.time.step > AT_REST * grid.spacing[axis]),
  );
  if (flows)
    throw new InputError(
      'In a flow, the limiter of scheme.advection = "bds" cannot be linearised. Use "centred" or "bds-unlimited".',
    );
}

/** Solves for the given modes, or for all, and leaves the state as it was. */
export function linearise(system: GridSystem, modes?: readonly Triple[]): SolvedCovariance {
  const { model, subject, plan } = system;
  requireSmooth(system);
  const saved = stateOf(system);
  const solved = solveCovariance(
    {
      ...subject,
      state: model.state,
      noise: model.noise,
      timeStep: plan.scenario.time.step,
      step() {
        model.constrain?.();
        model.step(0);
      },
      refresh: model.derived && (() => model.derived?.refresh()),
    },
    modes,
  );
  restore(system, saved);
  return solved;
}

/** The same, but a state that is not steady first gets up to `mostSteps` to settle, and stays where it has. */
export function lineariseAtRest(system: GridSystem, mostSteps: number, modes?: readonly Triple[]): SolvedCovariance {
  const { model, plan } = system;
  requireFewVariables(plan.grid, model.state);
  requireUniform(model.state);
  for (let stretch = FIRST_STRETCH; 2 * stretch <= mostSteps; stretch *= 2) {
    requireSmooth(system);
    const start = stateOf(system);
    const solved = unlessRefused(() => linearise(system, modes));
    if (solved) return solved;
    restore(system, start);
    model.noise.supply({});
    for (let step = 0; step < stretch; step++) model.step(0);
  }
  return linearise(system, modes);
}

/** Undefined if the attempt is refused, or breaks off. */
export function unlessRefused<T>(attempt: () => T): T | undefined {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof InputError || error instanceof RunError) return undefined;
    throw error;
  }
}

/** In updates of a cell: so much work is always allowed, and besides it this share of the run's own. */
const [FREE_WORK, SHARE_OF_RUN] = [4e6, 0.1];
/** What a step costs on any grid. */
const LEAST_STEP_WORK = 1000;
const MOST_MATRIX_ENTRIES = 2e6;

/** The scheme's own spectra at every mode, if the run has spectra, a steady start, and took far longer than this will. */
export function cheapPrediction(toolkit: Toolkit, system: System, steps: number): Theory | undefined {
  if (!(system instanceof GridSystem) || !system.analysis?.hasSpectra) return undefined;
  const { plan, model, files } = system;
  const { grid } = plan;
  const [size, sources] = [model.state, model.noise.fields].map((fields) => variablesOf(grid, fields).length);
  const modes = new ModeSet(periodicCounts(grid)).length;
  const stepWork = Math.max(grid.cellCount, LEAST_STEP_WORK);
  const work = 8 * (size + sources) * stepWork + modes * size ** 3;
  if (modes * size ** 2 > MOST_MATRIX_ENTRIES || work > FREE_WORK + SHARE_OF_RUN * steps * stepWork) return undefined;
  const solved = unlessRefused(() =>
    withQuietSystem({ toolkit, plan, files }, {}, (quiet) => lineariseAtRest(quiet, SHARE_OF_RUN * steps)),
  );
  return solved?.solution.covariances.every(Number.isFinite) ? solved.asTheory() : undefined;
}

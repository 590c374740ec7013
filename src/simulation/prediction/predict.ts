// How wrong a scheme's fluctuations will be at its step size, and the step at which they would not be.
import type { Pair } from "../../analysis/quantities.js";
import type { ErrorKind } from "../../analysis/scheme-error.js";
import { polarisedNames, velocityNames } from "../../analysis/wavevectors.js";
import { quote } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import type { GridPlan, GridSystem } from "../grid-system.js";
import { roundedDown } from "../system.js";
import { Examination, type Worst } from "./examination.js";
import type { PredictedCurve, Prediction, SchemeError } from "./interface.js";
import {
  requireGrid,
  restore,
  stateOf,
  stepSetsFluid,
  unlessRefused,
  withQuietSystem,
  type Setting,
  type State,
} from "./linearise.js";
import { along, Probes, type Probe } from "./probes.js";
import { largestStep, SEARCH_RANGE } from "./step-search.js";

/** The fields that pictures show, or of those, the ones with a theory. A periodic velocity goes by its polarisations. */
function usualPairs(system: GridSystem, { modes }: Probe): Pair[] {
  const { grid } = system.plan;
  const [shown, velocities, theory] = [Object.keys(system.shownFields()), velocityNames(grid), system.theory()];
  const polarised =
    grid.walledAxes.length === 0 && grid.dimension > 1 && velocities.every((name) => shown.includes(name));
  const names = polarised ? [...shown.filter((name) => !velocities.includes(name)), ...polarisedNames(grid)] : shown;
  const moves = (name: string): boolean => [...velocities, ...polarisedNames(grid)].includes(name);
  const known = names.filter((name) => !moves(name) && theory.structureFactor?.(name, name, modes[0]) !== undefined);
  return names.filter((name) => moves(name) || known.includes(name) || known.length === 0).map((name) => [name, name]);
}

class Predictor {
  readonly step: number;
  private readonly plan: GridPlan;
  private readonly probes: Probes;
  /** The coarse one, and a line along each axis. */
  private readonly sample: Probe[];
  private readonly pairs: Pair[];
  /** Where each probe's grid has settled. */
  private readonly steady = new Map<string, State>();

  constructor(
    private readonly setting: Setting,
    private readonly highestWavenumber: number,
  ) {
    const plan = (this.plan = requireGrid(setting.plan));
    const probes = (this.probes = new Probes(plan.scenario, plan.grid));
    if (probes.axes.length === 0)
      throw new InputError(`grid.cells is ${quote(plan.scenario.grid.cells)}, which has no waves to predict.`);
    const lowest = Math.min(...probes.axes.map((axis) => (2 * Math.PI) / plan.grid.size[axis]));
    if (highestWavenumber < lowest)
      throw new InputError(`highestWavenumber is ${highestWavenumber}, below the box's lowest, which is ${lowest}.`);
    this.step = plan.scenario.time.step;
    this.sample = [probes.coarse(), ...probes.axes.map((axis) => probes.line(axis))];
    const [coarse] = this.sample;
    const asked = [...(plan.analysis?.structureFactors ?? []), ...(plan.analysis?.heightAveraged?.pairs ?? [])];
    const pairs = this.examine({ ...coarse, modes: coarse.modes.slice(0, 1) }, this.step, (_, system) => {
      const theory = system.theory();
      const hasLimit = (name: string): boolean =>
        !system.model.isWhiteInTime?.(name) || theory.structureFactor?.(name, name, coarse.modes[0]) !== undefined;
      return [...usualPairs(system, coarse), ...asked].filter((pair) => pair.every(hasLimit));
    });
    this.pairs = [...new Map(pairs.map((pair) => [pair.join(), pair])).values()];
  }

  worst(kind: ErrorKind, step: number): Worst | undefined {
    // Probes of one grid share a linearisation.
    const merged = new Map<string, Probe>();
    for (const { changes, modes } of this.sample) {
      const key = JSON.stringify(changes);
      merged.set(key, { changes, modes: [...(merged.get(key)?.modes ?? []), ...modes] });
    }
    return [...merged.values()]
      .flatMap((probe) =>
        this.examine(probe, step, (examination) => examination.worst(kind, this.pairs, this.highestWavenumber) ?? []),
      )
      .sort((a, b) => b.error - a.error)[0];
  }

  /** The longest step to try, and whether stability sets it. */
  ceiling(): { step: number; stability: boolean } {
    const farthest = roundedDown(this.step * SEARCH_RANGE);
    const time = { step: farthest, allowUnstable: true };
    const limits = this.sample.map(({ changes }) =>
      unlessRefused(() =>
        withQuietSystem(this.setting, { ...changes, time }, ({ model }) => model.assess(0).instability),
      ),
    );
    const limit = Math.min(...limits.map((instability) => instability?.largestStableStep ?? Infinity));
    return limit < farthest
      ? { step: roundedDown(0.999 * limit), stability: true }
      : { step: farthest, stability: false };
  }

  curves(): Record<string, PredictedCurve> {
    const { probes, pairs, step } = this;
    const { analysis, grid } = this.plan;
    const lines = probes.axes.flatMap((axis, index) =>
      this.examine(this.sample[index + 1], step, (examination) => [...examination.staticCurves(pairs, axis)]),
    );
    const [first] = probes.axes;
    const modes = analysis?.dynamic?.modes ?? [along(first, Math.ceil(grid.cells[first] / 4))];
    const spectra = this.examine(probes.holding(modes), step, (examination) => [
      ...examination.dynamicCurves(analysis?.dynamic?.pairs ?? pairs.filter(([a, b]) => a === b)),
    ]);
    return Object.fromEntries([...lines, ...spectra]);
  }

  private examine<T>(probe: Probe, step: number, use: (examination: Examination, system: GridSystem) => T): T {
    const { setting } = this;
    return withQuietSystem(setting, { ...probe.changes, time: { step } }, (system) => {
      const key = JSON.stringify([probe.changes, stepSetsFluid(system) && step]);
      restore(system, this.steady.get(key) ?? stateOf(system));
      const examination = new Examination(setting, probe, system);
      this.steady.set(key, stateOf(system));
      return use(examination, system);
    });
  }
}

export function predictFor(setting: Setting, bound: number, highestWavenumber: number): Prediction {
  const predictor = new Predictor(setting, highestWavenumber);
  const { step } = predictor;
  const ceiling = predictor.ceiling();
  const assess = (kind: ErrorKind): SchemeError | null => {
    const worst = predictor.worst(kind, step);
    if (!worst) return null;
    const errorAt = (trial: number): number => unlessRefused(() => predictor.worst(kind, trial))?.error ?? Infinity;
    const largest = largestStep({ step, error: worst.error }, errorAt, bound, ceiling.step) ?? null;
    const limit = ceiling.stability ? "stability" : "search";
    return { ...worst, largestStep: largest, limitedBy: largest !== null && largest >= ceiling.step ? limit : "bound" };
  };
  const still = assess("static");
  if (!still) throw new InputError("Nothing fluctuates in this scenario; give it a temperature, and noise.");
  const { model } = setting.plan.scenario;
  return { model, step, bound, static: still, dynamic: assess("dynamic"), curves: predictor.curves() };
}

// One probe at one step size: the scheme's fluctuations beside a reference.
import type { Theory } from "../../analysis/measurement.js";
import { LARGEST_SQUARED } from "../../analysis/mode-step.js";
import { pairName, pairTitle, type Pair } from "../../analysis/quantities.js";
import { differenceOf, sampledSpectrum, sizesOf, type ErrorKind, type Rivals } from "../../analysis/scheme-error.js";
import type { SolvedCovariance } from "../../analysis/solved-covariance.js";
import { wavevector } from "../../analysis/wavevectors.js";
import { dynamicLabels } from "../../analysis/dynamic-spectrum.js";
import { AXIS_NAMES, type Grid } from "../../grid/grid.js";
import type { Triple } from "../../numerics/block.js";
import { InputError, RunError } from "../../runtime/errors.js";
import type { GridSystem } from "../grid-system.js";
import type { PredictedCurve, Reference, SchemeError } from "./interface.js";
import {
  linearise,
  lineariseAtRest,
  restore,
  stateOf,
  stepSetsFluid,
  withQuietSystem,
  type Setting,
} from "./linearise.js";
import type { Probe } from "./probes.js";

/** The reference's step is shorter by this, which leaves under 2% of even a first-order error in it. */
const REFINEMENT = 64;
const FREQUENCIES = 129;
/** The updates of a cell that a state may take to settle. */
const SETTLING_WORK = 2e7;

export type Worst = Omit<SchemeError, "largestStep" | "limitedBy">;

export class Examination implements Rivals {
  readonly step: number;
  readonly scheme: Theory;
  readonly reference: Rivals["reference"];
  private readonly grid: Grid;
  private readonly exact: SolvedCovariance;
  private readonly theory: Theory;
  private readonly hasLimit: boolean;
  private refined: Theory | undefined;

  /** It lasts as long as the system. */
  constructor(
    private readonly setting: Setting,
    private readonly probe: Probe,
    private readonly system: GridSystem,
  ) {
    this.grid = system.plan.grid;
    this.step = system.plan.scenario.time.step;
    this.exact = lineariseAtRest(system, SETTLING_WORK / Math.max(500, this.grid.cellCount), probe.modes);
    this.scheme = this.exact.asTheory();
    this.hasLimit = !stepSetsFluid(system);
    const theory = (this.theory = this.hasLimit ? system.theory() : this.theoryAtRest());
    this.reference = {
      structureFactor: (...at) => theory.structureFactor?.(...at) ?? this.shorterStep().structureFactor?.(...at),
      correlation: (...at) => theory.correlation?.(...at) ?? this.shorterStep().correlation?.(...at),
    };
  }

  /** Undefined if nothing fluctuates, or if the correlations have no reference or would take too long to follow. */
  worst(kind: ErrorKind, pairs: Pair[], highestWavenumber: number): Worst | undefined {
    if (kind === "dynamic" && (!this.hasLimit || this.exact.solution.size > LARGEST_SQUARED)) return undefined;
    let worst: Worst | undefined;
    for (const mode of this.probe.modes) {
      if (Math.hypot(...wavevector(this.grid, mode)) > highestWavenumber) continue;
      sizesOf(this, pairs, mode).forEach((size, index) => {
        const pair = pairs[index];
        const error = size > 0 ? differenceOf(kind, this, pair, mode, size) / size : -1;
        if (Number.isNaN(error)) throw new RunError(`The spectrum of ${pairTitle(pair)} could not be found.`);
        if (error <= (worst?.error ?? -1)) return;
        worst = {
          error,
          quantities: [...new Set(pair)],
          wavevector: wavevector(this.grid, mode).slice(0, this.grid.dimension),
          reference: this.referenceOf(kind, pair, mode),
        };
      });
    }
    return worst;
  }

  /** For a probe whose modes lie along an axis. */
  *staticCurves(pairs: Pair[], axis: number): Iterable<[string, PredictedCurve]> {
    const { modes } = this.probe;
    const sizes = modes.map((mode) => sizesOf(this, pairs, mode));
    for (const pair of pairs.filter((_, index) => sizes.some((size) => size[index] > 0))) {
      const values = (source: Theory): number[] => modes.map((mode) => source.structureFactor?.(...pair, mode) ?? NaN);
      yield [
        `structure_factor_${pairName(pair)}_along_${AXIS_NAMES[axis]}`,
        {
          title: `Structure factor of ${pairTitle(pair)} along ${AXIS_NAMES[axis]}`,
          axis: "wavenumber",
          points: modes.map((mode) => wavevector(this.grid, mode)[axis]),
          prediction: values(this.scheme),
          theory: values(this.reference),
          reference: this.referenceOf("static", pair, modes[0]),
        },
      ];
    }
  }

  *dynamicCurves(pairs: Pair[]): Iterable<[string, PredictedCurve]> {
    for (const mode of this.probe.modes) {
      const [sizes, numbers] = [sizesOf(this, pairs, mode), mode.slice(0, this.grid.dimension)];
      for (const pair of pairs.filter((_, index) => sizes[index] > 0)) {
        const spectrum = (frequency: number): number =>
          this.exact.dynamicStructureFactor(...pair, numbers, frequency).real;
        const points = this.frequenciesFor(spectrum);
        const affordable = this.exact.solution.size <= LARGEST_SQUARED && pair[0] === pair[1];
        const ideal = affordable ? this.reference.correlation(...pair, mode) : undefined;
        const theory = ideal && sampledSpectrum(ideal, this.step, points);
        const { name, title } = dynamicLabels(pair, numbers);
        yield [
          `dynamic_${name}`,
          {
            title: `Dynamic structure factor of ${title}`,
            axis: "frequency",
            points,
            prediction: points.map(spectrum),
            ...(theory && { theory, reference: this.referenceOf("dynamic", pair, mode) }),
          },
        ];
      }
    }
  }

  /** Evenly spaced over where the spectrum is above a fiftieth of its height, as far as the step resolves. */
  private frequenciesFor(spectrum: (frequency: number) => number): number[] {
    const scanned = Array.from({ length: 160 }, (_, index) => Math.PI / (this.step * 1.1 ** index));
    const sizes = scanned.map((frequency) => Math.max(Math.abs(spectrum(frequency)), Math.abs(spectrum(-frequency))));
    const lowest = Math.max(...sizes) / 50;
    const reach = scanned[Math.max(0, sizes.findIndex((size) => size > lowest) - 1)];
    return Array.from({ length: FREQUENCIES }, (_, index) => reach * ((2 * index) / (FREQUENCIES - 1) - 1));
  }

  private referenceOf(kind: ErrorKind, pair: Pair, mode: Triple): Reference {
    const known =
      kind === "static" ? this.theory.structureFactor?.(...pair, mode) : this.theory.correlation?.(...pair, mode);
    return known === undefined ? "shorter-step" : "theory";
  }

  /** A uniform flow leaves the static spectra of a real fluid as they are. */
  private theoryAtRest(): Theory {
    const changes = { ...this.probe.changes, time: { step: this.step }, initial: { velocity: null } };
    const theory = withQuietSystem(this.setting, changes, (system) => system.theory());
    if (theory.structureFactor) return theory;
    throw new InputError(
      `Model ${this.system.plan.scenario.model} has no theory for this state, and a shorter step would change its speed of ` +
        "sound, so there is nothing to compare with. Remove forces, moving walls and obstacles, or use exactCovariance.",
    );
  }

  private shorterStep(): Theory {
    if (!this.hasLimit) return {};
    const changes = { ...this.probe.changes, time: { step: this.step / REFINEMENT } };
    return (this.refined ??= withQuietSystem(this.setting, changes, (system) => {
      restore(system, stateOf(this.system));
      return linearise(system, this.probe.modes).asTheory();
    }));
  }
}

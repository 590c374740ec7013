import type { ExactCovariance } from "./analysis/solved-covariance.js";
import type { PhaseDiagram } from "./models/ddft/phases.js";
import { models, type Scenario } from "./models/registry.js";
import type { RuntimeOptions } from "./runtime/workspace.js";
import {
  covarianceOf,
  predictionOf,
  resumeSimulation,
  startSimulation,
  type CovarianceOptions,
} from "./simulation/create.js";
import type { Simulation, SimulationOptions } from "./simulation/interface.js";
import type { Prediction, PredictionOptions } from "./simulation/prediction/interface.js";

export type { ExactCovariance, CovarianceOptions, Scenario };
export type { CurveObservable, Observable, ScalarObservable } from "./analysis/observable.js";
export type { Coexistence, PhaseDiagram } from "./models/ddft/phases.js";
export { fitArma, fitLorentzian } from "./analysis/series-fit.js";
export type { ArmaFit, Fitted, LorentzianFit, TimeSeries } from "./analysis/series-fit.js";
export { InputError, RunError } from "./runtime/errors.js";
export type * from "./simulation/interface.js";
export type * from "./simulation/prediction/interface.js";
export type { Summary } from "./simulation/summary.js";

/** A simulation at step 0. The scenario is the object that a scenario file parses to; write `satisfies Scenario` to have one checked. */
export function createSimulation(scenario: Scenario | object, options?: SimulationOptions): Promise<Simulation> {
  return startSimulation(models, scenario, options);
}

/** The simulation that a checkpoint holds. It goes on exactly as the original would have. */
export function restoreSimulation(checkpoint: Uint8Array, options?: RuntimeOptions): Promise<Simulation> {
  return resumeSimulation(models, checkpoint, options);
}

/** The stationary covariance of a scenario's step, linearised about its initial state, with no sampling. */
export function exactCovariance(scenario: Scenario | object, options?: CovarianceOptions): Promise<ExactCovariance> {
  return covarianceOf(models, scenario, options);
}

/** The critical point of a `ddft` scenario's fluid, and its binodal and spinodal at some temperatures; by default its own. */
export async function phaseDiagram(
  scenario: Scenario | object,
  temperatures?: readonly number[],
  options?: SimulationOptions,
): Promise<PhaseDiagram> {
  return (await import("./models/ddft/phase-diagram.js")).phaseDiagramOf(models, scenario, temperatures, options);
}

/** How far a scenario's fluctuations will be from theory at its step size, and the largest step within a bound. */
export function predict(scenario: Scenario | object, options?: PredictionOptions): Promise<Prediction> {
  return predictionOf(models, scenario, options);
}

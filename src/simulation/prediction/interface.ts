// A prediction as its users see it. Everything is plain JSON.
import type { SimulationOptions } from "../interface.js";

export interface PredictionOptions extends SimulationOptions {
  /** The error for which to find the largest step; 0.01 if absent. */
  bound?: number;
  /** Leaves shorter waves out of the errors. */
  highestWavenumber?: number;
}

/** The model's theory, or where it has none, the same scheme at a far shorter step. */
export type Reference = "theory" | "shorter-step";

export interface SchemeError {
  /** The largest over the modes and quantities, as a share of the static structure factor. */
  error: number;
  /** Where it is. Two names are a cross spectrum. */
  quantities: string[];
  wavevector: number[];
  reference: Reference;
  /** The largest step whose error is within the bound; null if no step down to 1/1024 of the scenario's has one. */
  largestStep: number | null;
  /** What keeps that step from being longer. The search ends at 1024 times the scenario's. */
  limitedBy: "bound" | "stability" | "search";
}

export interface PredictedCurve {
  title: string;
  axis: "wavenumber" | "frequency";
  points: number[];
  prediction: number[];
  /** Absent, like `reference`, where a correlation lasts too many steps to sum. */
  theory?: number[];
  reference?: Reference;
}

export interface Prediction {
  model: string;
  step: number;
  bound: number;
  /** Of the structure factor. */
  static: SchemeError;
  /** Of the correlation in time; null if more than 64 values are coupled between the walls, or it has no reference. */
  dynamic: SchemeError | null;
  curves: Record<string, PredictedCurve>;
}

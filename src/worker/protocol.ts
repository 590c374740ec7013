// The messages between a simulation's worker and its owner.
import type { Progress, Simulation } from "../simulation/interface.js";

export const PROPERTIES = [
  "scenario",
  "fieldNames",
  "noiseShapes",
  "steps",
  "time",
  "threads",
  "singleThreadReason",
] as const;

/** What the owner can read without asking. */
export type Properties = Pick<Simulation, (typeof PROPERTIES)[number]>;

export type Method = "step" | "field" | "setField" | "update" | "summary" | "spectra" | "checkpoint" | "dispose";

export interface Request {
  id: number;
  /** `abort` stops the run with the same id, and has no answer of its own. */
  method: Method | "create" | "restore" | "run" | "abort";
  args: unknown[];
}

/** A request gets any number of reports of progress, then a value or an error. */
export interface Answer {
  id: number;
  properties: Partial<Properties>;
  progress?: Progress;
  value?: unknown;
  /** Structured cloning would drop the class. */
  error?: { name: string; message: string };
}

import type { Observable } from "../analysis/observable.js";

/** What summary.json holds. */
export interface Summary {
  model: string;
  /** The version of the package. */
  version: string;
  /** Steps taken since the start, over all restarts. */
  steps: number;
  time: number;
  threads: number;
  /** Of the steps that this simulation object took, sampling and output excluded; 0 if it took none. */
  secondsPerStep: number;
  stateHash: string;
  samples: number;
  observables: Record<string, Observable>;
  /** Dimensionless numbers and other figures that say how well the problem is resolved. */
  diagnostics: Record<string, number>;
  warnings: string[];
}

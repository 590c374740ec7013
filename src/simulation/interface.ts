// A simulation as its users see it.
import type { NdArray } from "../io/array.js";
import type { RuntimeOptions } from "../runtime/workspace.js";
import type { Summary } from "./summary.js";

export interface SimulationOptions extends RuntimeOptions {
  /** The bytes of each file that the scenario reads, under the name it has there. */
  files?: Record<string, Uint8Array>;
}

export interface FieldData extends NdArray {
  /** Entry i of a face field is the low face of cell i; a walled axis has one more. Particles have a row each. */
  location: "cell" | "face-x" | "face-y" | "face-z" | "particle";
}

export interface StepOptions {
  /**
   * Standard normals to use in place of the generator's, by the names in `noiseShapes`, x fastest. They are rounded
   * to single precision, as the generator's are, and serve every step of the call. A name left out gets zeros.
   */
  noise?: Record<string, ArrayLike<number>>;
}

export interface SummaryOptions {
  /** Adds to each spectrum what the scheme gives about the scenario's initial state, where that is cheap to find. */
  prediction?: boolean;
}

export interface Progress {
  steps: number;
  totalSteps: number;
  time: number;
  stepsPerSecond: number;
  secondsLeft: number;
}

export interface RunOptions {
  /** Stops the run between two steps; the promise then rejects with the signal's reason, and `run` can go on later. */
  signal?: AbortSignal;
  /** Called after the first step, about 20 times a second, and after the last. */
  onProgress?: (progress: Progress) => void;
  /** Called after every step. On a sampling step it gets the row of series.csv. */
  onStep?: (moments: Record<string, number> | undefined) => void;
}

export interface Simulation {
  /** A copy of the scenario, with every default filled in. */
  readonly scenario: Record<string, unknown>;
  readonly fieldNames: string[];
  /** The shape of each array of normals that a step consumes. */
  readonly noiseShapes: Record<string, number[]>;
  /** Steps taken since the start. */
  readonly steps: number;
  readonly time: number;
  readonly threads: number;
  /** Why there is one thread although more were wanted. */
  readonly singleThreadReason: string | undefined;
  /** Equal for equal fields, at any thread count. */
  readonly stateHash: string;
  step(count?: number, options?: StepOptions): void;
  /** Steps until `time.steps`, leaving the event loop free now and then. */
  run(options?: RunOptions): Promise<Summary>;
  /** A copy: x fastest on a grid, and [x0, y0, z0, x1, …] for particles. */
  field(name: string): FieldData;
  /** Takes numbers in the order that `field` gives, or an array of the field's shape with any stride. The averages start anew. */
  setField(name: string, data: ArrayLike<number> | NdArray): void;
  /** Merges changes into the scenario. Unless they only touch `time.steps` or `output`, the averages start anew. */
  update(changes: Record<string, unknown>): void;
  summary(options?: SummaryOptions): Summary;
  /** The structure factors at every mode, as spectra.npz holds them. */
  spectra(): Record<string, NdArray>;
  checkpoint(): Uint8Array;
  dispose(): void;
}

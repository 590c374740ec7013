import {
  noiseTerms,
  sampleCount,
  stagesOf,
  type IntegratorChoice,
  type Stage,
} from "../numerics/integrators/stages.js";
import { takeStep } from "../numerics/integrators/step.js";
import { Field, starts } from "./field.js";
import { AXIS_NAMES, staggeredOn, type Grid, type Staggering } from "./grid.js";
import type { NoiseField, NoiseSet } from "./noise.js";

/** The streams that each sample of a step's noise has to itself. Initial fluctuations take those after the third. */
export const STREAMS_PER_SAMPLE = 256;
export const FIRST_INITIAL_STREAM = 3 * STREAMS_PER_SAMPLE;

/** For the names of a sample's normals, where the first has none. */
export const sampleSuffix = (sample: number): string => ["", "_b", "_c"][sample];

/** The normals of one source of noise, by name; none are drawn for a source without amplitude. */
export interface NoiseSource {
  staggerings: Record<string, Staggering>;
  amplitude: number;
}

/** A term of a stage's noise: the normals of all sources in order, and the weight on them. */
export interface NoiseTerm {
  normals: NoiseField[];
  weight: number;
}

/** output = start + kept (input − start) + rate Δt R(input), with the noise in R. */
export interface StageWork {
  input: readonly Field[];
  /** In the last stage this is the state itself, which a kernel may read only at the entry it writes. */
  output: readonly Field[];
  kept: number;
  rate: number;
  time: number;
  noise: NoiseTerm[];
}

/** A stage's noise as kernels take it. */
export function noiseRecords({ noise }: StageWork): { normals: number[]; weight: number }[] {
  return noise.map(({ normals, weight }) => ({ normals: starts(normals), weight }));
}

/** A symmetric stress on a staggered grid: its diagonal on cells, then its other entries on the edges xy, xz and yz. */
export function stressStaggerings({ axes }: Grid): Record<string, Staggering> {
  const entries = [...axes.map((a) => [a, a]), ...axes.flatMap((b) => axes.slice(0, b).map((a) => [a, b]))];
  return Object.fromEntries(
    entries.map(([a, b]) => [`stress_${AXIS_NAMES[a]}${AXIS_NAMES[b]}`, a === b ? staggeredOn() : staggeredOn(a, b)]),
  );
}

/** The bytes of a state of so many fields, with its buffers and its noise. */
export function rungeKuttaMemory(
  grid: Grid,
  fields: number,
  choice: IntegratorChoice,
  sources: readonly NoiseSource[],
): number {
  const normals = sources.flatMap(({ staggerings }) => Object.keys(staggerings)).length;
  return grid.paddedLength * (3 * 8 * fields + 4 * sampleCount(stagesOf(choice)) * normals);
}

/** The buffers and the noise of an explicit integrator on some fields. */
export class RungeKutta {
  private readonly stages: Stage[];
  private readonly buffers: Field[][];
  private readonly samples: NoiseField[][];
  private lent = 0;

  /** The normals of sample a, b or c are named NAME_a and so on. */
  constructor(
    private readonly state: readonly Field[],
    private readonly timeStep: number,
    choice: IntegratorChoice,
    noise: NoiseSet,
    sources: readonly NoiseSource[],
    private readonly evaluate: (work: StageWork) => void,
  ) {
    this.stages = stagesOf(choice);
    this.buffers = [0, 1].map(() => state.map(({ domain, staggering }) => new Field(domain, staggering)));
    this.samples = Array.from({ length: sampleCount(this.stages) }, (_, sample) => {
      const normals: NoiseField[] = [];
      for (const { staggerings, amplitude } of sources) {
        const named = Object.entries(staggerings).map(
          ([name, staggering]) => [`${name}_${"abc"[sample]}`, staggering] as const,
        );
        if (named.length === 0) continue;
        normals.push(
          ...Object.values(
            noise.add(sample * STREAMS_PER_SAMPLE + normals.length, Object.fromEntries(named), amplitude),
          ),
        );
      }
      return normals;
    });
  }

  /** A field in the buffers, which are idle between steps. There are twice as many as the state has fields. */
  lend(staggering?: Staggering): Field {
    const { domain, data } = this.buffers.flat()[this.lent++];
    return new Field(domain, staggering, data);
  }

  step(time: number): void {
    const { stages, state, buffers } = this;
    const result = takeStep<readonly Field[]>(
      stages,
      this,
      state,
      buffers,
      time,
      stages.length > 1 ? state : undefined,
    );
    if (result !== state) state.forEach((field, index) => field.combine(1, result[index], 0, result[index]));
  }

  /** The first stage alone. In three-stage Runge-Kutta it is an Euler step, which shows the bare operators. */
  firstStage(time: number): readonly Field[] {
    this.takeStage(this.stages[0], this.state, this.state, this.buffers[0], time);
    return this.buffers[0];
  }

  takeStage(stage: Stage, _: readonly Field[], input: readonly Field[], output: readonly Field[], time: number): void {
    const rate = stage.input.explicit;
    const noise = noiseTerms(stage, rate).map(({ sample, weight }) => ({ normals: this.samples[sample], weight }));
    this.evaluate({ input, output, kept: stage.kept, rate, time: time + stage.delay * this.timeStep, noise });
  }
}

import { rungeKuttaStages, sampleCount, type NoiseWeights, type Stage } from "../numerics/runge-kutta.js";
import { Field, starts } from "./field.js";
import { AXIS_NAMES, staggeredOn, type Grid, type Staggering } from "./grid.js";
import type { NoiseField, NoiseSet } from "./noise.js";

/** The streams that each sample of a step's noise has to itself. Initial fluctuations take those after the third. */
const STREAMS_PER_SAMPLE = 256;
export const FIRST_INITIAL_STREAM = 3 * STREAMS_PER_SAMPLE;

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

export interface StageWork {
  input: readonly Field[];
  /** In the last stage this is the state itself, which a kernel may read only at the entry it writes. */
  output: readonly Field[];
  share: number;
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
  weights: NoiseWeights,
  sources: readonly NoiseSource[],
): number {
  const normals = sources.flatMap(({ staggerings }) => Object.keys(staggerings)).length;
  return grid.paddedLength * (3 * 8 * fields + 4 * sampleCount(weights) * normals);
}

/** The buffers and the noise of three-stage Runge-Kutta on some fields. */
export class RungeKutta {
  private readonly stages: Stage[];
  private readonly buffers: Field[][];
  private readonly samples: NoiseField[][];
  private lent = 0;

  /** The normals of sample a, b or c are named NAME_a and so on. */
  constructor(
    private readonly state: readonly Field[],
    private readonly timeStep: number,
    weights: NoiseWeights,
    noise: NoiseSet,
    sources: readonly NoiseSource[],
    private readonly takeStage: (work: StageWork) => void,
  ) {
    this.stages = rungeKuttaStages(weights);
    this.buffers = [0, 1].map(() => state.map(({ domain, staggering }) => new Field(domain, staggering)));
    this.samples = Array.from({ length: sampleCount(weights) }, (_, sample) => {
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
    for (const index of this.stages.keys()) this.stage(index, time);
  }

  /** Takes one stage and gives its result. That of the first is an Euler step, which shows the bare operators. */
  stage(index: number, time: number): readonly Field[] {
    const { share, delay, noise } = this.stages[index];
    const [input, output] = [this.buffers[index - 1] ?? this.state, this.buffers[index] ?? this.state];
    const terms = noise.map(({ sample, weight }) => ({ normals: this.samples[sample], weight }));
    this.takeStage({ input, output, share, time: time + delay * this.timeStep, noise: terms });
    return output;
  }
}

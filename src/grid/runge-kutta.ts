import { rungeKuttaStages, sampleCount, type NoiseWeights, type Stage } from "../numerics/runge-kutta.js";
import { Field } from "./field.js";
import type { Staggering } from "./grid.js";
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

/** The buffers and the noise of three-stage Runge-Kutta on some fields. */
export class RungeKutta {
  private readonly stages: Stage[];
  private readonly buffers: Field[][];
  private readonly samples: NoiseField[][];
  private lent = 0;

  /** The normals of sample a, b or c are named NAME_a and so on. */
  constructor(
    private readonly state: readonly Field[],
    weights: NoiseWeights,
    noise: NoiseSet,
    sources: readonly NoiseSource[],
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

  step(time: number, timeStep: number, takeStage: (work: StageWork) => void): void {
    const levels = [this.state, ...this.buffers, this.state];
    for (const [index, { share, delay, noise }] of this.stages.entries()) {
      takeStage({
        input: levels[index],
        output: levels[index + 1],
        share,
        time: time + delay * timeStep,
        noise: noise.map(({ sample, weight }) => ({ normals: this.samples[sample], weight })),
      });
    }
  }
}

// One field under any integrator: the buffers, the samples of its noise, and the step.
import { noiseTerms, sampleCount, type Filter, type Stage } from "../numerics/integrators/stages.js";
import { takeStep, type StagedSystem } from "../numerics/integrators/step.js";
import { Field, starts } from "./field.js";
import type { Grid, Staggering } from "./grid.js";
import { functionKinds, type ModeFunctions } from "./mode-functions.js";
import { transformBytes } from "./modes.js";
import type { NoiseSet } from "./noise.js";
import { sampleSuffix, STREAMS_PER_SAMPLE, type NoiseSource } from "./runge-kutta.js";

export abstract class StagedField implements StagedSystem<Field> {
  protected abstract readonly functions: ModeFunctions;
  private readonly buffers: Field[];
  /** By sample, the addresses of the normals. */
  private readonly samples: number[][];

  protected constructor(
    readonly field: Field,
    readonly stages: readonly Stage[],
    noise: NoiseSet,
    { staggerings, amplitude }: NoiseSource,
  ) {
    this.buffers = [0, 1].map(() => new Field(field.domain, field.staggering));
    this.samples = Array.from({ length: sampleCount(stages) }, (_, sample) => {
      const named = Object.entries(staggerings).map(([name, staggering]): [string, Staggering] => [
        name + sampleSuffix(sample),
        staggering,
      ]);
      return starts(Object.values(noise.add(sample * STREAMS_PER_SAMPLE, Object.fromEntries(named), amplitude)));
    });
  }

  /** With so many fields of normals in a sample. */
  static bytes(grid: Grid, stages: readonly Stage[], normals: number): number {
    const fields = grid.paddedLength * (8 * (3 + functionKinds(stages).length) + 4 * normals * sampleCount(stages));
    return fields + transformBytes(grid);
  }

  step(time: number): void {
    this.field.swap(takeStep(this.stages, this, this.field, this.buffers, time));
  }

  abstract takeStage(stage: Stage, start: Field, input: Field, result: Field, time: number): void;

  filter(filter: Filter, start: Field, input: Field, result: Field): void {
    this.functions.filter(filter, start, input, result);
  }

  /** A stage's noise as kernels take it, times a factor. */
  protected noiseOf(stage: Stage, factor: number): { normals: number[]; weight: number }[] {
    return noiseTerms(stage).map(({ sample, weight }) => ({ normals: this.samples[sample], weight: weight * factor }));
  }
}

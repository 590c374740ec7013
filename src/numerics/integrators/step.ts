import type { Filter, Stage } from "./stages.js";

/** An equation on vectors of some kind. */
export interface StagedSystem<Vector> {
  /** Solves a stage's equation, leaving out its filter. The input is the start in the first stage. */
  takeStage(stage: Stage, start: Vector, input: Vector, result: Vector, time: number): void;
  /** For the exponential integrator: result = input + filter(result − start). */
  filter?(filter: Filter, start: Vector, input: Vector, result: Vector): void;
}

/** One step from `time`. The stages take turns in the buffers, the last in `last` if it is given. Gives the result. */
export function takeStep<Vector>(
  stages: readonly Stage[],
  system: StagedSystem<Vector>,
  start: Vector,
  buffers: readonly Vector[],
  time: number,
  last?: Vector,
): Vector {
  let input = start;
  for (let index = 0; index < stages.length; index++) {
    const stage = stages[index];
    const result = (index === stages.length - 1 ? last : undefined) ?? buffers[index % 2];
    system.takeStage(stage, start, input, result, time);
    if (stage.filter) system.filter?.(stage.filter, start, input, result);
    input = result;
  }
  return input;
}

/** A scenario, file or argument is wrong. The message names the place, the value and the mend. */
export class InputError extends Error {
  override name = "InputError";
}

/** The input was accepted but the work failed: a state turned non-finite, a solver stalled, memory ran out. */
export class RunError extends Error {
  override name = "RunError";
}

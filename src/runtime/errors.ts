/** A scenario, file or argument is wrong. The message names the place, the value and the mend. */
export class InputError extends Error {
  override name = "InputError";
}

/** The input was accepted but the work failed: a state turned non-finite, a solver stalled, memory ran out. */
export class RunError extends Error {
  override name = "RunError";
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Runs an action, and starts the message of any InputError from it with the key at fault. */
export function naming<T>(key: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${key}: ${error.message}`) : error;
  }
}

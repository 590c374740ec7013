import { formatBytes } from "../runtime/checks.js";
import { InputError } from "../runtime/errors.js";
import type { Plan } from "./plan.js";

/** A wasm memory ends at 4 GiB; a little is kept for tables and scratch. */
const MEMORY_LIMIT = 4.1e9;

/** The message starts with `cause`, and asks for `fewer` of something. */
export function requireMemory({ memoryBytes, grid }: Plan, cause: string, fewer: string): void {
  // Output borrows up to a vector's worth of fields.
  const needed = memoryBytes + 24 * (grid?.cellCount ?? 0);
  if (needed <= MEMORY_LIMIT) return;
  throw new InputError(
    `${cause}, which needs ${formatBytes(needed)} of memory; the limit is ${formatBytes(MEMORY_LIMIT)}. Use ${fewer}.`,
  );
}

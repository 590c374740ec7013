import type { Runtime } from "../runtime/runtime.js";

/** One number beside its reference. The tolerance is absolute. */
export interface Comparison {
  name: string;
  measured: number;
  expected: number;
  tolerance: number;
}

export interface ValidationCase {
  name: string;
  /** Where the expected values come from. */
  source: string;
  /** Takes too long for the quick set. */
  slow?: boolean;
  run(runtime: Runtime): Promise<Comparison[]>;
}

export interface Topic {
  description: string;
  load(): Promise<ValidationCase[]>;
}

export function largestOf<T>(items: Iterable<T>, value: (item: T) => number): number {
  let largest = -Infinity;
  for (const item of items) largest = Math.max(largest, value(item));
  return largest;
}

/** Uses an object, and disposes of it whatever happens. */
export async function using<Resource extends { dispose(): void }, T>(
  pending: Promise<Resource>,
  use: (resource: Resource) => T | Promise<T>,
): Promise<T> {
  const resource = await pending;
  try {
    return await use(resource);
  } finally {
    resource.dispose();
  }
}

import { fieldArrays } from "../grid/arrays.js";
import { Field } from "../grid/field.js";
import type { NdArray } from "../io/array.js";
import type { ParticleArray } from "../particles/layout.js";

/** For output. Each array holds only until the next is taken. */
export function* denseArrays(arrays: Readonly<Record<string, Field | ParticleArray>>): Iterable<[string, NdArray]> {
  for (const [name, array] of Object.entries(arrays)) {
    if (array instanceof Field) yield* fieldArrays({ [name]: array });
    else yield [name, { data: array.data, shape: array.shape, stride: array.stride }];
  }
}

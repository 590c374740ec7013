import { loadSingles, splat } from "./lanes";

/** The noise of a Runge-Kutta stage is the weighted sum of two such terms. */
@unmanaged
export class NoiseTerm {
  /** Fields of singles, each as the address of its entry (0, 0, 0). */
  normals: StaticArray<usize>;
  weight: f64;
}

/** The address in a term's field number `index` that matches a byte offset, of either sign, in a field of doubles. @inline */
export function normalsAt(term: NoiseTerm, index: i32, offset: usize): usize {
  return term.normals[index] + (((offset as isize) >> 1) as usize);
}

/** @inline */
export function stageNormals(noise: StaticArray<NoiseTerm>, index: i32, offset: usize): v128 {
  const first = splat(noise[0].weight) * loadSingles(normalsAt(noise[0], index, offset));
  return first + splat(noise[1].weight) * loadSingles(normalsAt(noise[1], index, offset));
}

/** start + kept (input − start) + change, summed so that totals do not drift. @inline */
export function stageAverage(kept: f64, start: v128, input: v128, change: v128): v128 {
  return start + (splat(kept) * (input - start) + change);
}

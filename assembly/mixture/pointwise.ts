// Kernels over the pairs of a padded array.
import { entry, loadPair, splat, storePair } from "../simd/lanes";
import { faceMean } from "./faces";

/** result = Σ weights[k] fields[k]. The result may be the first field. */
export function weightedSum(
  begin: i32,
  end: i32,
  result: usize,
  weights: StaticArray<f64>,
  fields: StaticArray<usize>,
): void {
  for (let k = 0; k < fields.length; k++) {
    const weight = splat(weights[k]);
    const field = fields[k];
    for (let i = 2 * begin; i < 2 * end; i += 2) {
      const term = weight * loadPair(entry(field, i));
      storePair(entry(result, i), k ? loadPair(entry(result, i)) + term : term);
    }
  }
}

/**
 * force = base + (ρ − ρ₀) g on faces; `base` may be absent. The face mean of `cells` is ρ − ρ₀, or, given the `reference`
 * ρ₀, the specific volume.
 */
export function buoyancy(
  begin: i32,
  end: i32,
  force: usize,
  base: usize,
  cells: usize,
  stride: usize,
  reference: f64,
  gravity: f64,
): void {
  for (let i = 2 * begin; i < 2 * end; i += 2) {
    const mean = faceMean(entry(cells, i), stride, splat(0.5));
    const weight = splat(gravity) * (reference > 0 ? splat(1) / mean - splat(reference) : mean);
    storePair(entry(force, i), base ? loadPair(entry(base, i)) + weight : weight);
  }
}

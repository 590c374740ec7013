// Pointwise kernels over pairs of a padded array. `stride` leads to the cell below a face, and is 0 on cells.
import { entry, loadPair, splat, storePair } from "../simd/lanes";

/** result = values / avg(density) */
export function divideByMean(begin: i32, end: i32, result: usize, values: usize, density: usize, stride: usize): void {
  for (let i = 2 * begin; i < 2 * end; i += 2) {
    const mean = splat(0.5) * (loadPair(entry(density, i)) + loadPair(entry(density, i) - stride));
    storePair(entry(result, i), loadPair(entry(values, i)) / mean);
  }
}

/** result = values · avg(density) */
export function multiplyByMean(
  begin: i32,
  end: i32,
  result: usize,
  values: usize,
  density: usize,
  stride: usize,
): void {
  for (let i = 2 * begin; i < 2 * end; i += 2) {
    const mean = splat(0.5) * (loadPair(entry(density, i)) + loadPair(entry(density, i) - stride));
    storePair(entry(result, i), loadPair(entry(values, i)) * mean);
  }
}

/** result = avg(values), or its reciprocal. */
export function faceMean(begin: i32, end: i32, result: usize, values: usize, stride: usize, reciprocal: bool): void {
  for (let i = 2 * begin; i < 2 * end; i += 2) {
    const mean = splat(0.5) * (loadPair(entry(values, i)) + loadPair(entry(values, i) - stride));
    storePair(entry(result, i), reciprocal ? splat(1) / mean : mean);
  }
}

// Spectra are arrays of complex numbers, one for each mode.
import { timesFactor, turnOf } from "../simd/complex";
import { entry, laneSum, loadPair, splat, storePair } from "../simd/lanes";

/** amplitudes = weights · spectrum, or += if `add`. */
export function weighModes(begin: i32, end: i32, amplitudes: usize, add: bool, weights: usize, spectrum: usize): void {
  for (let i = 2 * begin; i < 2 * end; i += 2) {
    const term = timesFactor(loadPair(entry(spectrum, i)), entry(weights, i), turnOf(1));
    storePair(entry(amplitudes, i), term + (add ? loadPair(entry(amplitudes, i)) : splat(0)));
  }
}

/** real += Re a b*, and imaginary += Im a b* unless it is absent. */
export function accumulateProducts(begin: i32, end: i32, real: usize, imaginary: usize, a: usize, b: usize): void {
  for (let mode = begin; mode < end; mode++) {
    const product = timesFactor(loadPair(entry(a, 2 * mode)), entry(b, 2 * mode), turnOf(-1));
    store<f64>(entry(real, mode), load<f64>(entry(real, mode)) + f64x2.extract_lane(product, 0));
    if (imaginary)
      store<f64>(entry(imaginary, mode), load<f64>(entry(imaginary, mode)) + f64x2.extract_lane(product, 1));
  }
}

/** sums[shell] += Σ weights · Re a b* over the shell, whose modes are members[starts[shell] … starts[shell + 1]). */
export function averageShells(
  begin: i32,
  end: i32,
  sums: usize,
  starts: usize,
  members: usize,
  weights: usize,
  a: usize,
  b: usize,
): void {
  for (let shell = begin; shell < end; shell++) {
    let sum = splat(0);
    for (let i = load<i32>(starts + 4 * shell), stop = load<i32>(starts + 4 * shell, 4); i < stop; i++) {
      const mode = load<i32>(members + 4 * i);
      sum += splat(load<f64>(entry(weights, i))) * loadPair(entry(a, 2 * mode)) * loadPair(entry(b, 2 * mode));
    }
    store<f64>(entry(sums, shell), load<f64>(entry(sums, shell)) + laneSum(sum));
  }
}

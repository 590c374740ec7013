import { timesFactor, turnOf } from "../simd/complex";
import { loadPair, PAIR, storePair } from "../simd/lanes";

/** spectrum = factors · spectrum, both complex. */
export function multiplyModes(begin: i32, end: i32, spectrum: usize, factors: usize): void {
  for (let at = begin * PAIR; at < end * PAIR; at += PAIR) {
    storePair(spectrum + at, timesFactor(loadPair(spectrum + at), factors + at, turnOf(1)));
  }
}

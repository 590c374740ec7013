import { entry, laneSum, loadPair, splat } from "../simd/lanes";

/** Sets the 32-bit `flag` if any of values[begin, end) is infinite or NaN. */
export function flagNonFinite(begin: i32, end: i32, flag: usize, values: usize): void {
  let marks = splat(0);
  let i = begin;
  for (; i + 1 < end; i += 2) {
    const pair = loadPair(entry(values, i));
    marks |= pair - pair;
  }
  if (laneSum(marks) != 0 || !isFinite(load<f64>(entry(values, end - 1)))) atomic.store<i32>(flag, 1);
}

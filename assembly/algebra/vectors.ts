import { entry, laneSum, loadPair, splat, storePair } from "../simd/lanes";

/** result = a x + b y over pairs [begin, end). The result may be x or y. */
export function combine(begin: i32, end: i32, result: usize, a: f64, x: usize, b: f64, y: usize): void {
  for (let i = 2 * begin; i < 2 * end; i += 2) {
    storePair(entry(result, i), splat(a) * loadPair(entry(x, i)) + splat(b) * loadPair(entry(y, i)));
  }
}

/** sums[block] = x·y over that block. Blocks have a fixed even length, so the order of the sum is fixed too. */
export function dotBlocks(begin: i32, end: i32, sums: usize, blockLength: i32, length: i32, x: usize, y: usize): void {
  for (let block = begin; block < end; block++) {
    const stop = min(length, (block + 1) * blockLength);
    let sum = splat(0);
    let i = block * blockLength;
    for (; i + 1 < stop; i += 2) sum += loadPair(entry(x, i)) * loadPair(entry(y, i));
    const last = i < stop ? load<f64>(entry(x, i)) * load<f64>(entry(y, i)) : 0;
    store<f64>(entry(sums, block), laneSum(sum) + last);
  }
}

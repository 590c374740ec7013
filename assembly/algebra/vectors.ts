import { addPair, entry, laneSum, loadPair, splat, storePair } from "../simd/lanes";

/** result = a x + b y over pairs [begin, end). The result may be x or y. */
export function combine(begin: i32, end: i32, result: usize, a: f64, x: usize, b: f64, y: usize): void {
  for (let i = 2 * begin; i < 2 * end; i += 2) {
    storePair(entry(result, i), splat(a) * loadPair(entry(x, i)) + splat(b) * loadPair(entry(y, i)));
  }
}

/** x·y over entries [first, stop). @inline */
function dot(x: usize, y: usize, first: i32, stop: i32): f64 {
  let even = splat(0);
  let odd = splat(0);
  let i = first;
  for (; i + 3 < stop; i += 4) {
    even += loadPair(entry(x, i)) * loadPair(entry(y, i));
    odd += loadPair(entry(x, i + 2)) * loadPair(entry(y, i + 2));
  }
  let sum = laneSum(even + odd);
  for (; i < stop; i++) sum += load<f64>(entry(x, i)) * load<f64>(entry(y, i));
  return sum;
}

/** sums[block, j] = x·others[j] over that block. Blocks have a fixed even length, so the order of the sum is fixed too. */
export function dotBlocks(
  begin: i32,
  end: i32,
  sums: usize,
  blockLength: i32,
  length: i32,
  x: usize,
  others: StaticArray<usize>,
): void {
  for (let block = begin; block < end; block++) {
    const first = block * blockLength;
    const stop = min(length, first + blockLength);
    for (let j = 0; j < others.length; j++) {
      store<f64>(entry(sums, block * others.length + j), dot(x, others[j], first, stop));
    }
  }
}

/** result = Σ weights[j] vectors[j], and sums[block] = result·result there. Only the first vector may be the result. */
export function accumulate(
  begin: i32,
  end: i32,
  sums: usize,
  blockLength: i32,
  length: i32,
  result: usize,
  weights: StaticArray<f64>,
  vectors: StaticArray<usize>,
): void {
  for (let block = begin; block < end; block++) {
    const first = block * blockLength;
    const stop = min(length, first + blockLength);
    for (let j = 0; j < vectors.length; j += 2) {
      const next = min(j + 1, vectors.length - 1);
      const a = splat(weights[j]);
      const b = splat(next > j ? weights[next] : 0);
      const x = vectors[j];
      const y = vectors[next];
      for (let i = first; i < stop; i += 2) {
        const terms = a * loadPair(entry(x, i)) + b * loadPair(entry(y, i));
        if (j == 0) storePair(entry(result, i), terms);
        else addPair(entry(result, i), terms);
      }
    }
    store<f64>(entry(sums, block), dot(result, result, first, stop));
  }
}

/** values = factors · values, over pairs [begin, end). */
export function multiply(begin: i32, end: i32, values: usize, factors: usize): void {
  for (let i = 2 * begin; i < 2 * end; i += 2)
    storePair(entry(values, i), loadPair(entry(factors, i)) * loadPair(entry(values, i)));
}

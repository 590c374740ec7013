// How lengths are factored. The choices are functions of the length alone.

/** Rough nanoseconds that a pass takes for an entry, for each radix that has a butterfly of its own. */
const BUTTERFLY_COSTS = new Map([
  [2, 0.7],
  [3, 0.8],
  [4, 0.85],
  [5, 1.1],
  [6, 1.05],
  [7, 1.4],
  [8, 1.15],
  [10, 1.5],
  [12, 1.55],
]);

/** Primes that take direct sums. Beyond them, a convolution is faster. */
const LARGE_RADICES = [11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61];

export function hasButterfly(radix: number): boolean {
  return BUTTERFLY_COSTS.has(radix);
}

export function passCost(radix: number): number {
  return BUTTERFLY_COSTS.get(radix) ?? 0.3 * radix;
}

const costOf = (radices: number[]): number => radices.reduce((sum, radix) => sum + passCost(radix), 0);

function cheapestRadices(length: number, choices: number[]): number[] | undefined {
  if (length === 1) return [];
  let best: number[] | undefined;
  for (const [index, radix] of choices.entries()) {
    const rest = length % radix === 0 ? cheapestRadices(length / radix, choices.slice(index)) : undefined;
    if (rest && (!best || costOf([radix, ...rest]) < costOf(best))) best = [radix, ...rest];
  }
  return best;
}

/**
 * The radices of the passes for a length, or undefined if it has a prime factor that no pass handles. They ascend,
 * since the first pass reads memory best with few legs and the last needs no twiddles.
 */
export function radicesOf(length: number): number[] | undefined {
  return cheapestRadices(length, [...BUTTERFLY_COSTS.keys(), ...LARGE_RADICES]);
}

/** The cheapest length from `least` up that passes alone can transform. */
export function fastLength(least: number): number {
  const candidates = [1, 3, 5, 7, 9, 15, 21, 25, 35].map((odd) => {
    let length = odd;
    while (length < least) length *= 2;
    return { length, cost: length * (1 + costOf(radicesOf(length) ?? [])) };
  });
  return candidates.reduce((best, next) => (next.cost < best.cost ? next : best)).length;
}

/** The largest divisor that is not above the square root. */
export function middleDivisor(length: number): number {
  let divisor = Math.floor(Math.sqrt(length));
  while (length % divisor !== 0) divisor--;
  return divisor;
}

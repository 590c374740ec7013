// How lengths are factored. The choices are functions of the length alone.

/** Rough nanoseconds that a pass of each radix takes for an entry. */
const PASS_COSTS = new Map([
  [16, 1.5],
  [8, 1.0],
  [4, 0.75],
  [2, 0.6],
  [3, 0.75],
  [5, 1.0],
  [7, 1.3],
]);

export function passCost(radix: number): number {
  return PASS_COSTS.get(radix) ?? Infinity;
}

const costOf = (radices: number[]): number => radices.reduce((sum, radix) => sum + passCost(radix), 0);

/** The radices of the passes for a length, or undefined if it has a prime factor that no pass handles. */
export function radicesOf(length: number): number[] | undefined {
  const radices: number[] = [];
  let rest = length;
  for (const radix of [7, 5, 3, 8]) for (; rest % radix === 0; rest /= radix) radices.push(radix);
  if (rest === 2 && radices.at(-1) === 8) radices[radices.length - 1] = 16;
  else if (rest === 2 || rest === 4) radices.push(rest);
  else if (rest > 1) return undefined;
  return radices;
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

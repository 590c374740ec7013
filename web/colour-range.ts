// The ends of the colour bar of a moving picture.
import { isConstant, rangeOf, type Range } from "../src/report/scale.js";

/** Values further than so many standard deviations from the mean do not widen the bar. */
const REACH = 3;
/** The share of the way that the ends move in a frame: quickly outwards, slowly inwards. */
const [WIDENING, NARROWING] = [0.25, 0.03];

export interface Spread {
  mean: number;
  deviation: number;
  /** Undefined for a constant. */
  range: Range | undefined;
}

/** Of the finite values. */
export function spreadOf(values: Float64Array): Spread {
  let [count, sum, squares] = [0, 0, 0];
  for (const value of values) if (Number.isFinite(value)) [count, sum] = [count + 1, sum + value];
  const mean = sum / count;
  for (const value of values) if (Number.isFinite(value)) squares += (value - mean) ** 2;
  const range = rangeOf(values);
  return { mean, deviation: Math.sqrt(squares / count), range: range && !isConstant(range) ? range : undefined };
}

/** Symmetric about zero if the values lie well to both sides of it. With `previous`, it moves smoothly from there. */
export function colourRange({ mean, deviation, range }: Spread, previous?: Range): Range | undefined {
  if (!range) return undefined;
  // In what is not noise, such as a jet or a blob, the outliers are the picture.
  const reach = Math.max(range.high - mean, mean - range.low) < 2 * REACH * deviation ? REACH * deviation : Infinity;
  let [low, high] = [Math.max(range.low, mean - reach), Math.min(range.high, mean + reach)];
  const straddles = Math.min(-low, high) > 0.1 * (high - low);
  if (straddles) low = -(high = Math.max(-low, high));
  if (!previous || straddles !== (previous.low === -previous.high)) return { low, high };
  const share = low < previous.low || high > previous.high ? WIDENING : NARROWING;
  return { low: previous.low + share * (low - previous.low), high: previous.high + share * (high - previous.high) };
}

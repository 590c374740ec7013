// Axes: where a value falls, and which values to mark.
import { decade, formatNumber, isPlain, timesPowerOfTen, withExponent } from "./numbers.js";

export interface Range {
  low: number;
  high: number;
}

export interface Tick {
  value: number;
  label: string;
}

export interface Scale {
  /** 0 at the low end and 1 at the high end; beyond them, the nearer end. */
  fraction(value: number): number;
  /** About so many round values. */
  ticks(count: number): Tick[];
}

/** Beyond this, and its inverse, differences of values overflow or lose their digits. */
const LARGEST = 1e300;

/** Of the finite values; undefined if there are none. */
export function rangeOf(values: Iterable<number>): Range | undefined {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    if (!Number.isFinite(value)) continue;
    low = Math.min(low, value);
    high = Math.max(high, value);
  }
  return low <= high ? { low, high } : undefined;
}

/** Whether the values differ by no more than rounding. */
export function isConstant({ low, high }: Range): boolean {
  return high - low <= 1e-13 * Math.max(-low, high) + 1 / LARGEST;
}

export function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(most, value));
}

/** Multiples of 1, 2 or 5 times a power of ten; two at least. */
function linearTicks(low: number, high: number, count: number): Tick[] {
  const roughStep = (high - low) / count;
  const place = decade(1.4 * roughStep);
  const multiple = [5, 2].find((candidate) => candidate <= timesPowerOfTen(1.4 * roughStep, -place)) ?? 1;
  const step = timesPowerOfTen(multiple, place);
  const first = Math.ceil(low / step - 1e-9);
  const length = Math.floor(high / step + 1e-9) - first + 1;
  if (length < 2) return linearTicks(low, high, count + 1);
  const units = Array.from({ length }, (_, index) => (first + index) * multiple);
  const plain = isPlain(place + decade(Math.max(-units[0], units[length - 1])));
  return units.map((unit) => {
    const value = timesPowerOfTen(unit, place);
    return { value, label: unit === 0 ? "0" : plain ? value.toFixed(Math.max(0, -place)) : withExponent(value) };
  });
}

/** Powers of ten, every few where there are many, and with 3, or 2 and 5, between them where there are few. */
function logarithmicTicks(low: number, high: number, count: number): Tick[] {
  const decades = Math.log10(high) - Math.log10(low);
  if (decades < 1) return linearTicks(low, high, count);
  const every = Math.max(1, Math.min(Math.round(decades / count), Math.floor(decades / 2)));
  const units = decades < 1.5 ? [1, 2, 5] : decades < 3 ? [1, 3] : [1];
  const values: number[] = [];
  for (let power = decade(low); power <= decade(high); power++) {
    if (power % every === 0) values.push(...units.map((unit) => timesPowerOfTen(unit, power)));
  }
  const shown = values.filter((value) => value >= low && value <= high);
  const allPlain = shown.every((value) => isPlain(decade(value)));
  return shown.map((value) => ({ value, label: allPlain ? formatNumber(value) : withExponent(value) }));
}

/** `margin` is the room left at each end, as a part of the range. A constant is put in the middle. */
export function linearScale(range: Range = { low: 0, high: 1 }, margin = 0): Scale {
  const [least, most] = [range.low, range.high].map((end) => clamp(end, -LARGEST, LARGEST));
  const aroundConstant = Math.abs(most) > 100 / LARGEST ? 0.1 * Math.abs(most) : 1;
  const room = isConstant({ low: least, high: most }) ? aroundConstant : margin * (most - least);
  const [low, high] = [least - room, most + room];
  return {
    fraction: (value) => clamp((value - low) / (high - low), 0, 1),
    ticks: (count) => linearTicks(low, high, count),
  };
}

/** The range is positive. Zero and negative values fall at the low end. */
export function logarithmicScale(range: Range, margin = 0): Scale {
  const [least, most] = [range.low, range.high].map((end) => clamp(Math.log10(end), -280, 280));
  const room = most - least < 1e-9 ? 0.5 : margin * (most - least);
  const [low, high] = [least - room, most + room];
  return {
    fraction: (value) => (value > 0 ? clamp((Math.log10(value) - low) / (high - low), 0, 1) : 0),
    ticks: (count) => logarithmicTicks(10 ** low, 10 ** high, count),
  };
}

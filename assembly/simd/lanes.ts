// A v128 is a pair of doubles: + - * / act on both lanes, & | ^ on the bits. A formula that is generic in T and takes
// its numbers through constant<T> serves v128 and f64 alike.

/** Bytes in a double and in a pair. */
export const DOUBLE: usize = 8;
export const PAIR: usize = 16;
/** Far below any physical k², yet its products stay clear of the slow subnormal numbers. */
export const NEGLIGIBLE: f64 = 1e-150;

/** @inline */
export function splat(value: f64): v128 {
  return f64x2.splat(value);
}

/** @inline */
export function constant<T>(value: f64): T {
  if (isVector<T>()) return f64x2.splat(value) as T;
  else return value as T;
}

/** @inline */
export function squareRoot<T>(value: T): T {
  if (isVector<T>()) return f64x2.sqrt(value as v128) as T;
  else return sqrt<f64>(value as f64) as T;
}

/** max(value, 0); NaN stays NaN. @inline */
export function positivePart(value: v128): v128 {
  return f64x2.pmax(value, splat(0));
}

/** @inline */
export function laneSum(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

/** The address of entry `index` of an array of doubles. @inline */
export function entry(array: usize, index: i32): usize {
  return array + ((index as usize) << 3);
}

/** @inline */
export function loadPair(address: usize): v128 {
  return v128.load(address);
}

/** @inline */
export function storePair(address: usize, pair: v128): void {
  v128.store(address, pair);
}

/** Two single-precision numbers, widened. @inline */
export function loadSingles(address: usize): v128 {
  return f64x2.promote_low_f32x4(v128.load64_zero(address));
}

/** Two doubles that lie `stride` bytes apart. @inline */
export function gatherPair(address: usize, stride: usize): v128 {
  return v128.load64_lane(address + stride, v128.load64_zero(address), 1);
}

/** @inline */
export function scatterPair(address: usize, stride: usize, pair: v128): void {
  v128.store64_lane(address + stride, pair, 1);
  v128.store64_lane(address, pair, 0);
}

/** The value where the weight is not 0, and exactly 0 elsewhere, even if the value is NaN. @inline */
export function keptWhere(weight: v128, value: v128): v128 {
  return value & f64x2.ne(weight, splat(0));
}

/** @inline */
export function loadAs<T>(address: usize): T {
  if (isVector<T>()) return v128.load(address) as T;
  else return load<f64>(address) as T;
}

/** @inline */
export function addPair(address: usize, pair: v128): void {
  v128.store(address, v128.load(address) + pair);
}

/** (a₀, b₀). @inline */
export function firstLanes(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 0, 2);
}

/** (a₁, b₁). @inline */
export function secondLanes(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 1, 3);
}

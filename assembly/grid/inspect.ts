import { DOUBLE, entry, firstLanes, laneSum, loadPair, PAIR, secondLanes, splat, storePair } from "../simd/lanes";
import { Mesh, rowBytes, rowOffset } from "../simd/mesh";

/** results[row] = the largest magnitude among the row's cells, or NaN if one of them is not finite. */
export function largestMagnitudes(begin: i32, end: i32, mesh: Mesh, field: usize, results: usize): void {
  const bytes = rowBytes(mesh);
  for (let row = begin; row < end; row++) {
    const start = field + rowOffset(mesh, row);
    let largest = f64x2.abs(v128.load64_splat(start + bytes - DOUBLE));
    let zeroOrNaN = largest - largest;
    for (let x: usize = 0; x + DOUBLE < bytes; x += PAIR) {
      const pair = loadPair(start + x);
      largest = f64x2.pmax(largest, f64x2.abs(pair));
      zeroOrNaN |= pair * splat(0);
    }
    largest += zeroOrNaN;
    store<f64>(entry(results, row), max(f64x2.extract_lane(largest, 0), f64x2.extract_lane(largest, 1)));
  }
}

/** results[row] = 0 if the row's cells are finite in every field, and else NaN. */
export function checkFinite(begin: i32, end: i32, mesh: Mesh, fields: StaticArray<usize>, results: usize): void {
  const bytes = rowBytes(mesh);
  for (let row = begin; row < end; row++) {
    const offset = rowOffset(mesh, row);
    let zeroOrNaN = splat(0);
    for (let field = 0; field < fields.length; field++) {
      const start = fields[field] + offset;
      zeroOrNaN |= v128.load64_splat(start + bytes - DOUBLE) * splat(0);
      for (let x: usize = 0; x + DOUBLE < bytes; x += PAIR) zeroOrNaN |= loadPair(start + x) * splat(0);
    }
    store<f64>(entry(results, row), laneSum(zeroOrNaN));
  }
}

/** results[row] = the least, and minus the greatest, of a row's cells in some fields. NaN is passed over. */
export function rowExtremes(begin: i32, end: i32, mesh: Mesh, fields: StaticArray<usize>, results: usize): void {
  const bytes = rowBytes(mesh);
  for (let row = begin; row < end; row++) {
    let least = splat(Infinity);
    let greatest = splat(-Infinity);
    for (let field = 0; field < fields.length; field++) {
      const start = fields[field] + rowOffset(mesh, row);
      const last = v128.load64_splat(start + bytes - DOUBLE);
      least = f64x2.pmin(least, last);
      greatest = f64x2.pmax(greatest, last);
      for (let x: usize = 0; x + DOUBLE < bytes; x += PAIR) {
        least = f64x2.pmin(least, loadPair(start + x));
        greatest = f64x2.pmax(greatest, loadPair(start + x));
      }
    }
    const negated = f64x2.neg(greatest);
    storePair(entry(results, 2 * row), f64x2.pmin(firstLanes(least, negated), secondLanes(least, negated)));
  }
}

/** A bijection of 64-bit words in which every bit reaches every other (Steele, Lea and Flood 2014). @inline */
function mix(word: u64): u64 {
  word = (word ^ (word >> 30)) * 0xbf58476d1ce4e5b9;
  word = (word ^ (word >> 27)) * 0x94d049bb133111eb;
  return word ^ (word >> 31);
}

/** A 64-bit hash of each plane, which is `rows` rows of `count` entries. Zeros of either sign hash alike. */
export function hashPlanes(
  begin: i32,
  end: i32,
  field: usize,
  count: i32,
  rows: i32,
  rowStride: usize,
  planeStride: usize,
  hashes: usize,
): void {
  for (let plane = begin; plane < end; plane++) {
    let hash: u64 = 0;
    for (let row = 0; row < rows; row++) {
      const start = field + plane * planeStride + row * rowStride;
      for (let i = 0; i < count; i++) {
        const value = load<f64>(entry(start, i));
        hash = mix(hash + 0x9e3779b97f4a7c15 + (value == 0 ? 0 : reinterpret<u64>(value)));
      }
    }
    store<u64>(entry(hashes, plane), hash);
  }
}

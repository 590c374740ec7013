// Newton's matrix on a line, for the central flux and the local part of the free energy.
import { entry } from "../simd/lanes";
import { Direction } from "./strips";

/** Each has an entry for every cell. */
@unmanaged
export class Tridiagonal {
  lower: usize;
  /** One over the pivots. */
  pivots: usize;
  upper: usize;
  /** How the other cells respond to the last, which is eliminated last so that the line may be periodic. */
  border: usize;
}

/** @inline */
function at(array: usize, i: i32): f64 {
  return load<f64>(entry(array, i));
}

/** f″ @inline */
function stiffness(density: f64, thermalEnergy: f64, particleVolume: f64): f64 {
  const e = particleVolume * density;
  const free = (1 - e) * (1 - e);
  return (thermalEnergy * (free * free + e * (8 - 2 * e))) / (density * free * free);
}

/** Solves in place among the first `count` cells. @inline */
function substitute(matrix: Tridiagonal, count: i32, values: usize): void {
  let last = 0.0;
  for (let i = 0; i < count; i++) {
    last = (at(values, i) - at(matrix.lower, i) * last) * at(matrix.pivots, i);
    store<f64>(entry(values, i), last);
  }
  for (let i = count - 2; i >= 0; i--) {
    last = at(values, i) - at(matrix.upper, i) * at(matrix.pivots, i) * last;
    store<f64>(entry(values, i), last);
  }
}

/** Factors the derivative of ρ + the divergence of −drift · ρ_face Δμ, on at least 2 cells. ρ and μ need their ghosts. */
export function factorLine(
  matrix: Tridiagonal,
  line: Direction,
  drift: f64,
  thermalEnergy: f64,
  particleVolume: f64,
  density: usize,
  potentials: usize,
): void {
  const last = line.cells - 1;
  let stiffLow = stiffness(at(density, -1), thermalEnergy, particleVolume);
  let inflowByOwn = 0.0;
  for (let face = 0; face <= line.cells; face++) {
    const closed = (face == 0 && line.closedLow) || (face > last && line.closedHigh);
    const half = closed ? 0 : 0.5 * drift;
    const stiffHigh = stiffness(at(density, face), thermalEnergy, particleVolume);
    const sum = at(density, face - 1) + at(density, face);
    const fall = at(potentials, face - 1) - at(potentials, face);
    const byLow = half * (fall + sum * stiffLow);
    const byHigh = half * (fall - sum * stiffHigh);
    if (face <= last) store<f64>(entry(matrix.lower, face), face > 0 || line.periodic ? -byLow : 0);
    if (face > 0) {
      const i = face - 1;
      let pivot = 1 + byLow - inflowByOwn;
      if (i > 0 && i < last) pivot -= at(matrix.lower, i) * at(matrix.upper, i - 1) * at(matrix.pivots, i - 1);
      store<f64>(entry(matrix.pivots, i), i < last ? 1 / pivot : pivot);
      store<f64>(entry(matrix.upper, i), i < last || line.periodic ? byHigh : 0);
      store<f64>(entry(matrix.border, i), i == 0 ? at(matrix.lower, 0) : 0);
    }
    stiffLow = stiffHigh;
    inflowByOwn = byHigh;
  }
  store<f64>(entry(matrix.border, last - 1), at(matrix.border, last - 1) + at(matrix.upper, last - 1));
  substitute(matrix, last, matrix.border);
  store<f64>(entry(matrix.pivots, last), 1 / (at(matrix.pivots, last) - lastRow(matrix, last, matrix.border)));
}

/** The last row without its diagonal, times a vector. @inline */
function lastRow(matrix: Tridiagonal, last: i32, values: usize): f64 {
  return at(matrix.lower, last) * at(values, last - 1) + at(matrix.upper, last) * at(values, 0);
}

export function solveLine(matrix: Tridiagonal, cells: i32, result: usize, rightSide: usize): void {
  const last = cells - 1;
  memory.copy(result, rightSide, entry(0, cells));
  substitute(matrix, last, result);
  const inLast = (at(result, last) - lastRow(matrix, last, result)) * at(matrix.pivots, last);
  for (let i = 0; i < last; i++) store<f64>(entry(result, i), at(result, i) - at(matrix.border, i) * inLast);
  store<f64>(entry(result, last), inLast);
}

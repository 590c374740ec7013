// The Maxwell-Stefan equations Λ v = d of a piece of cells or faces, with Λ_ij = −x_i x_j/Đ_ij and rows that sum to zero.
// M = Λ + α w wᵀ is positive definite, and the diffusion matrix is χ = M⁻¹ − 11ᵀ/α (Kim et al. 2018). Writing
//
//   M_ij = x_i x_j c_ij          M_ii = x_i δ_i          y = X v
//
// takes every division by a mole fraction out of the elimination, so a species that is absent needs no special case.
import { entry, loadPair, NEGLIGIBLE, PAIR, splat, storePair } from "../simd/lanes";
import {
  storeCombination,
  storeProduct,
  storeQuotient,
  subtractPairs,
  subtractProduct,
  symmetricRow,
} from "../simd/rows";
import { ROW } from "./pieces";
import { SCRATCH_LISTS } from "./sizes";

@unmanaged
export class Species {
  count: i32;
  /** m_s, as doubles. */
  masses: usize;
  /** 1/Đ_ij as n × n doubles with a zero diagonal. */
  friction: usize;
  /** The Hessian H of the excess free energy as n × n doubles; 0 for an ideal mixture. */
  hessian: usize;
  /** α, of the size of the friction. */
  shift: f64;
}

/** Lists in the scratch. */
export enum List {
  moleFractions,
  /** x_k/δ_k */
  ratios,
  solution,
  spare,
  otherSpare,
}

/** Single rows in the scratch. */
export enum Single {
  numberDensity,
  overMeanMass,
  sum,
  share,
  weight,
  scale,
  spare,
  otherSpare,
}

/** @inline */
export function list(scratch: usize, n: i32, which: List): usize {
  return scratch + which * n * ROW;
}

/** @inline */
export function single(scratch: usize, n: i32, which: Single): usize {
  return scratch + (SCRATCH_LISTS * n + which) * ROW;
}

/** c_ij, and on the diagonal δ_i or, once it is eliminated, 1/δ_i. @inline */
function coupling(scratch: usize, n: i32, i: i32, j: i32): usize {
  return symmetricRow(single(scratch, n, Single.otherSpare) + ROW, ROW, i, j);
}

/** Turns number densities, none negative, into mole fractions in place, and gives their sum and 1/m̄. */
export function normalise(species: Species, scratch: usize, bytes: usize): void {
  const n = species.count;
  const moles = list(scratch, n, List.moleFractions);
  const total = single(scratch, n, Single.numberDensity);
  const overTotal = single(scratch, n, Single.sum);
  // A place with no molecules counts as a trace of the first species.
  for (let x: usize = 0; x < bytes; x += PAIR) {
    const first = loadPair(moles + x) + splat(NEGLIGIBLE);
    storePair(moles + x, first);
    storePair(total + x, first);
  }
  for (let s = 1; s < n; s++) {
    const own = moles + s * ROW;
    for (let x: usize = 0; x < bytes; x += PAIR) storePair(total + x, loadPair(total + x) + loadPair(own + x));
  }
  storeQuotient(overTotal, bytes, 1, total);
  for (let s = 0; s < n; s++) storeProduct(moles + s * ROW, bytes, 1, moles + s * ROW, overTotal);
  const overMeanMass = single(scratch, n, Single.overMeanMass);
  storeCombination(overMeanMass, bytes, n, species.masses, moles, ROW);
  storeQuotient(overMeanMass, bytes, 1, overMeanMass);
}

/** c_ij = α m_i m_j/m̄² − 1/Đ_ij, and δ_i = Σ_j x_j/Đ_ij + α x_i m_i²/m̄². */
function assemble(species: Species, scratch: usize, bytes: usize): void {
  const n = species.count;
  const moles = list(scratch, n, List.moleFractions);
  const squared = single(scratch, n, Single.sum);
  const overMeanMass = single(scratch, n, Single.overMeanMass);
  storeProduct(squared, bytes, species.shift, overMeanMass, overMeanMass);
  for (let i = 0; i < n; i++) {
    const mass = load<f64>(entry(species.masses, i));
    const diagonal = coupling(scratch, n, i, i);
    const own = moles + i * ROW;
    storeCombination(diagonal, bytes, n, entry(species.friction, i * n), moles, ROW);
    for (let x: usize = 0; x < bytes; x += PAIR) {
      storePair(diagonal + x, loadPair(diagonal + x) + splat(mass * mass) * loadPair(squared + x) * loadPair(own + x));
    }
    for (let j = 0; j < i; j++) {
      const target = coupling(scratch, n, i, j);
      const masses = splat(mass * load<f64>(entry(species.masses, j)));
      const friction = splat(load<f64>(entry(species.friction, i * n + j)));
      for (let x: usize = 0; x < bytes; x += PAIR) storePair(target + x, masses * loadPair(squared + x) - friction);
    }
  }
}

/** M = L D Lᵀ, with D_k = x_k δ_k and L_ik = x_i c_ik/δ_k. */
export function factor(species: Species, scratch: usize, bytes: usize): void {
  const n = species.count;
  const moles = list(scratch, n, List.moleFractions);
  const weighted = single(scratch, n, Single.sum);
  assemble(species, scratch, bytes);
  for (let k = 0; k < n; k++) {
    const pivot = coupling(scratch, n, k, k);
    const ratio = list(scratch, n, List.ratios) + k * ROW;
    const own = moles + k * ROW;
    for (let x: usize = 0; x < bytes; x += PAIR) {
      const reciprocal = splat(1) / loadPair(pivot + x);
      storePair(pivot + x, reciprocal);
      storePair(ratio + x, reciprocal * loadPair(own + x));
    }
    for (let i = k + 1; i < n; i++) {
      const column = coupling(scratch, n, i, k);
      storeProduct(weighted, bytes, 1, column, ratio);
      for (let j = k + 1; j < i; j++)
        subtractPairs(coupling(scratch, n, i, j), bytes, weighted, coupling(scratch, n, j, k));
      subtractProduct(coupling(scratch, n, i, i), bytes, weighted, column, moles + i * ROW);
    }
  }
}

/** The solution list holds d, which is zero before `first`, and becomes X D⁻¹ L⁻¹ d. */
export function substituteForward(n: i32, scratch: usize, bytes: usize, first: i32): void {
  const moles = list(scratch, n, List.moleFractions);
  const solution = list(scratch, n, List.solution);
  for (let k = first; k < n; k++) {
    const known = solution + k * ROW;
    storeProduct(known, bytes, 1, known, coupling(scratch, n, k, k));
    for (let i = k + 1; i < n; i++) {
      subtractProduct(solution + i * ROW, bytes, moles + i * ROW, coupling(scratch, n, i, k), known);
    }
  }
}

/** The solution list holds X u, and becomes y = X L⁻ᵀ u. The sum becomes w·v, the velocity of the centre of mass. */
export function substituteBack(species: Species, scratch: usize, bytes: usize): void {
  const n = species.count;
  const solution = list(scratch, n, List.solution);
  for (let k = n - 2; k >= 0; k--) {
    const ratio = list(scratch, n, List.ratios) + k * ROW;
    for (let i = k + 1; i < n; i++) {
      subtractProduct(solution + k * ROW, bytes, ratio, coupling(scratch, n, i, k), solution + i * ROW);
    }
  }
  const sum = single(scratch, n, Single.sum);
  storeCombination(sum, bytes, n, species.masses, solution, ROW);
  storeProduct(sum, bytes, 1, sum, single(scratch, n, Single.overMeanMass));
}

/** flux = scale · m_s x_s (v_s − w·v), after `substituteBack`. @inline */
export function storeRelativeFlux(
  flux: usize,
  species: Species,
  s: i32,
  scale: usize,
  scratch: usize,
  bytes: usize,
): void {
  const n = species.count;
  const mass = splat(load<f64>(entry(species.masses, s)));
  const y = list(scratch, n, List.solution) + s * ROW;
  const moles = list(scratch, n, List.moleFractions) + s * ROW;
  const centre = single(scratch, n, Single.sum);
  for (let x: usize = 0; x < bytes; x += PAIR) {
    storePair(flux + x, mass * loadPair(scale + x) * (loadPair(y + x) - loadPair(moles + x) * loadPair(centre + x)));
  }
}

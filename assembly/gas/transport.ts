// Hard-sphere transport in the first Chapman-Enskog approximation, for a row of cells. The temperature factors out, and
// each coefficient then needs one symmetric system whose entries off the diagonal are constants:
//
//   A_kk = Σ_l U_kl X_l / X_k          A_kl = W_kl
import { entry, loadPair, PAIR, splat, storePair } from "../simd/lanes";
import { fill, storeCombination, storeProduct, storeQuotient, subtractProduct, symmetricRow } from "../simd/rows";

/** U and W as n × n doubles. */
@unmanaged
export class PairSystem {
  diagonal: usize;
  offDiagonal: usize;
}

@unmanaged
export class HardSpheres {
  species: i32;
  viscosity: PairSystem;
  conductivity: PairSystem;
  diffusion: PairSystem;
  /** m_k and m_l times 2.5/(2 Đ_kl (m_k + m_l)) at unit T and p, as n × n doubles with a zero diagonal. */
  soretOwn: usize;
  soretOther: usize;
}

/** Byte offsets from a base. A list has a row for each species, and the matrix (n + 1)(n + 2)/2 rows. */
@unmanaged
export class TransportRows {
  /** Bytes from a row to the next. */
  pitch: usize;
  /** The input; all must be positive. */
  moleFractions: usize;
  /** η/√T and λ/√T. */
  viscosity: usize;
  conductivity: usize;
  /** χ̃, a list. */
  soretRatios: usize;
  /** Ends as −X_k X_l (D_kl + 1/α) at unit T and p. */
  matrix: usize;
  /** 1/X, and room for a solution; lists. */
  overMoles: usize;
  solution: usize;
}

function assemble(n: i32, system: PairSystem, rows: TransportRows, base: usize, bytes: usize): void {
  const pitch = rows.pitch;
  for (let k = 0; k < n; k++) {
    const diagonal = symmetricRow(base + rows.matrix, pitch, k, k);
    storeCombination(diagonal, bytes, n, entry(system.diagonal, k * n), base + rows.moleFractions, pitch);
    storeProduct(diagonal, bytes, 1, diagonal, base + rows.overMoles + k * pitch);
    for (let l = 0; l < k; l++) {
      fill(symmetricRow(base + rows.matrix, pitch, k, l), bytes, load<f64>(entry(system.offDiagonal, k * n + l)));
    }
  }
}

/** Eliminates A, bordered by ones as row n. Pivots end as their reciprocals, and the corner as −1ᵀA⁻¹1. */
function eliminate(n: i32, matrix: usize, pitch: usize, bytes: usize): void {
  for (let k = 0; k <= n; k++) fill(symmetricRow(matrix, pitch, n, k), bytes, k < n ? 1 : 0);
  for (let k = 0; k < n; k++) {
    const pivot = symmetricRow(matrix, pitch, k, k);
    storeQuotient(pivot, bytes, 1, pivot);
    for (let i = k + 1; i <= n; i++) {
      for (let j = k + 1; j <= i; j++) {
        const target = symmetricRow(matrix, pitch, i, j);
        subtractProduct(target, bytes, symmetricRow(matrix, pitch, i, k), symmetricRow(matrix, pitch, j, k), pivot);
      }
    }
  }
}

/** After `eliminate`: solution = A⁻¹1. */
function substituteBack(n: i32, matrix: usize, pitch: usize, bytes: usize, solution: usize): void {
  for (let k = n - 1; k >= 0; k--) {
    const pivot = symmetricRow(matrix, pitch, k, k);
    storeProduct(solution + k * pitch, bytes, 1, symmetricRow(matrix, pitch, n, k), pivot);
    for (let i = k + 1; i < n; i++) {
      subtractProduct(solution + k * pitch, bytes, symmetricRow(matrix, pitch, i, k), solution + i * pitch, pivot);
    }
  }
}

/** A ← −A⁻¹, by sweeping every pivot. */
function invert(n: i32, matrix: usize, pitch: usize, bytes: usize, overPivot: usize): void {
  for (let k = 0; k < n; k++) {
    const pivot = symmetricRow(matrix, pitch, k, k);
    for (let x: usize = 0; x < bytes; x += PAIR) {
      const reciprocal = splat(1) / loadPair(pivot + x);
      storePair(overPivot + x, reciprocal);
      storePair(pivot + x, -reciprocal);
    }
    for (let i = n - 1; i >= 0; i--) {
      const column = symmetricRow(matrix, pitch, i, k);
      for (let j = 0; j <= i && i != k; j++) {
        if (j != k)
          subtractProduct(
            symmetricRow(matrix, pitch, i, j),
            bytes,
            column,
            symmetricRow(matrix, pitch, j, k),
            overPivot,
          );
      }
      if (i != k) storeProduct(column, bytes, 1, column, overPivot);
    }
  }
}

/** With y = A⁻¹1 of the conductivity: χ̃_k = 2.5 Σ_l (m_k y_l − m_l X_l y_k/X_k) / (2 Đ_kl (m_k + m_l)). */
function storeSoretRatios(gas: HardSpheres, rows: TransportRows, base: usize, bytes: usize): void {
  const n = gas.species;
  const pitch = rows.pitch;
  const solution = base + rows.solution;
  for (let k = 0; k < n; k++) {
    const ratio = base + rows.soretRatios + k * pitch;
    const drag = base + rows.matrix;
    storeCombination(ratio, bytes, n, entry(gas.soretOwn, k * n), solution, pitch);
    storeCombination(drag, bytes, n, entry(gas.soretOther, k * n), base + rows.moleFractions, pitch);
    subtractProduct(ratio, bytes, drag, solution + k * pitch, base + rows.overMoles + k * pitch);
  }
}

/** All the coefficients, from the mole fractions in the first `bytes` of their rows. */
export function mixtureTransport(gas: HardSpheres, rows: TransportRows, base: usize, bytes: usize): void {
  const n = gas.species;
  const pitch = rows.pitch;
  const matrix = base + rows.matrix;
  const corner = symmetricRow(matrix, pitch, n, n);
  for (let k = 0; k < n; k++)
    storeQuotient(base + rows.overMoles + k * pitch, bytes, 1, base + rows.moleFractions + k * pitch);

  assemble(n, gas.viscosity, rows, base, bytes);
  eliminate(n, matrix, pitch, bytes);
  const viscosity = base + rows.viscosity;
  for (let x: usize = 0; x < bytes; x += PAIR) storePair(viscosity + x, -loadPair(corner + x));

  assemble(n, gas.conductivity, rows, base, bytes);
  eliminate(n, matrix, pitch, bytes);
  const conductivity = base + rows.conductivity;
  for (let x: usize = 0; x < bytes; x += PAIR) storePair(conductivity + x, splat(-6.25) * loadPair(corner + x));
  if (n == 1) return;
  substituteBack(n, matrix, pitch, bytes, base + rows.solution);
  storeSoretRatios(gas, rows, base, bytes);

  assemble(n, gas.diffusion, rows, base, bytes);
  invert(n, matrix, pitch, bytes, base + rows.solution);
}

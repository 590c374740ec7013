// Back to the equation of state. With b_s = 1/ρ̄_s and e = Σ b_s ρ_s − 1, a cell loses δ_s = e ω_s b_s/Σ ω_k b_k².
import { addPair, entry, laneSum, loadPair, PAIR, positivePart, splat, storePair } from "../simd/lanes";
import { clearSpill, Mesh, rowBytes, rowOffset } from "../simd/mesh";

/** @inline */
function shareOf(partialDensity: v128, weighted: bool): v128 {
  return weighted ? positivePart(partialDensity) : splat(1);
}

/** ω_s is ρ_s if `weighted`, and else 1. losses[row, s] = Σ δ_s. Scratch is a row and a pair. */
export function removeDrift(
  begin: i32,
  end: i32,
  scratch: usize,
  mesh: Mesh,
  partialDensities: StaticArray<usize>,
  specificVolumes: StaticArray<f64>,
  weighted: bool,
  losses: usize,
): void {
  const n = partialDensities.length;
  const bytes = rowBytes(mesh);
  for (let row = begin; row < end; row++) {
    const offset = rowOffset(mesh, row);
    for (let x: usize = 0; x < bytes; x += PAIR) {
      let volume = splat(0);
      let response = splat(0);
      for (let s = 0; s < n; s++) {
        const rho = loadPair(partialDensities[s] + offset + x);
        const b = splat(specificVolumes[s]);
        volume += b * rho;
        response += shareOf(rho, weighted) * b * b;
      }
      storePair(scratch + x, (volume - splat(1)) / response);
    }
    clearSpill(scratch, bytes);
    for (let s = 0; s < n; s++) {
      const field = partialDensities[s] + offset;
      const b = splat(specificVolumes[s]);
      let lost = splat(0);
      for (let x: usize = 0; x < bytes; x += PAIR) {
        const rho = loadPair(field + x);
        const corrected = rho - loadPair(scratch + x) * shareOf(rho, weighted) * b;
        storePair(field + x, corrected);
        lost += rho - corrected;
      }
      store<f64>(entry(losses, row * n + s), laneSum(lost));
    }
  }
}

/** fields[s] += values[s] */
export function addUniform(
  begin: i32,
  end: i32,
  mesh: Mesh,
  fields: StaticArray<usize>,
  values: StaticArray<f64>,
): void {
  const bytes = rowBytes(mesh);
  for (let row = begin; row < end; row++) {
    for (let s = 0; s < fields.length; s++) {
      const field = fields[s] + rowOffset(mesh, row);
      const value = splat(values[s]);
      for (let x: usize = 0; x < bytes; x += PAIR) addPair(field + x, value);
    }
  }
}

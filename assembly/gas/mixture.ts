/** An ideal mixture. Lists run over the species. */
@unmanaged
export class Mixture {
  species: i32;
  boltzmann: f64;
  masses: StaticArray<f64>;
  /** c_v, per mass. */
  specificHeats: StaticArray<f64>;
}

/** The conserved fields of a gas. The last species has the density that the others leave. */
@unmanaged
export class GasState {
  density: usize;
  energy: usize;
  momentum: StaticArray<usize>;
  partialDensities: StaticArray<usize>;
}

/** Σ ρ_k c_v,k and Σ ρ_k/m_k are each ρ times the last species' value, plus ρ_k times these for the others. @inline */
export function excessSpecificHeat(mixture: Mixture, k: i32): f64 {
  return mixture.specificHeats[k] - mixture.specificHeats[mixture.species - 1];
}

/** @inline */
export function excessInverseMass(mixture: Mixture, k: i32): f64 {
  return 1 / mixture.masses[k] - 1 / mixture.masses[mixture.species - 1];
}

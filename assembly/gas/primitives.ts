// ρE = T Σ ρ_k c_v,k + K and p = k_BT Σ ρ_k/m_k, where K = Σ_a avg(j_a)²/(2ρ) (Srivastava et al. 2023, eqs. 5 and 25).
import { constant, entry, loadAs, storePair } from "../simd/lanes";
import { excessInverseMass, excessSpecificHeat, GasState, Mixture } from "./mixture";

/** `strides` lead from a cell's low face to its high one, and are 0 where momentum lives on cells. @inline */
export function kineticEnergy<T>(state: GasState, strides: StaticArray<usize>, at: usize): T {
  let squares = constant<T>(0);
  for (let a = 0; a < state.momentum.length; a++) {
    const sum = loadAs<T>(state.momentum[a] + at) + loadAs<T>(state.momentum[a] + at + strides[a]);
    squares += sum * sum;
  }
  return squares / (constant<T>(8) * loadAs<T>(state.density + at));
}

/** Σ ρ_k c_v,k @inline */
export function heatCapacity<T>(mixture: Mixture, state: GasState, at: usize): T {
  let sum = loadAs<T>(state.density + at) * constant<T>(mixture.specificHeats[mixture.species - 1]);
  for (let k = 0; k < mixture.species - 1; k++) {
    sum += loadAs<T>(state.partialDensities[k] + at) * constant<T>(excessSpecificHeat(mixture, k));
  }
  return sum;
}

/** Σ ρ_k/m_k @inline */
export function numberDensity<T>(mixture: Mixture, state: GasState, at: usize): T {
  let sum = loadAs<T>(state.density + at) * constant<T>(1 / mixture.masses[mixture.species - 1]);
  for (let k = 0; k < mixture.species - 1; k++) {
    sum += loadAs<T>(state.partialDensities[k] + at) * constant<T>(excessInverseMass(mixture, k));
  }
  return sum;
}

/** The temperature and pressure over pairs of the padded arrays. */
export function thermodynamics(
  begin: i32,
  end: i32,
  mixture: Mixture,
  state: GasState,
  strides: StaticArray<usize>,
  temperature: usize,
  pressure: usize,
): void {
  for (let i = 2 * begin; i < 2 * end; i += 2) {
    const at = entry(0, i);
    const internal = loadAs<v128>(state.energy + at) - kineticEnergy<v128>(state, strides, at);
    const t = internal / heatCapacity<v128>(mixture, state, at);
    storePair(temperature + at, t);
    storePair(pressure + at, constant<v128>(mixture.boltzmann) * t * numberDensity<v128>(mixture, state, at));
  }
}

// The modes that a collision does not conserve (De Rosis and Zhou 2026). Each is orthogonal to the others at rest, has
// the norm b = Σ w M², and relaxes at a rate Λ:
//
//   k* = (1 − Λ) k + √(3ρ k_BT) √(Λ(2 − Λ)) √b η
//
// Variates are numbered from the first such mode. The results are the moments that expand.ts takes.
import { loadSingles, splat } from "../simd/lanes";
import { Lattice } from "./codes";
import { isPlanar, moment, setMoment, THIRD, X, Y, Z } from "./site";
import { VARIATE_ROW } from "./variates";

@unmanaged
export class Relaxation {
  /** 1 − Λ */
  kept: f64;
  /** √(Λ(2 − Λ)) */
  gain: f64;
}

@unmanaged
export class Rates {
  /** The trace of the stress, the differences of its diagonal, and the entries off it. */
  bulk: Relaxation;
  normal: Relaxation;
  shear: Relaxation;
  /** The gain of all higher modes, of which nothing is kept. */
  higherGain: f64;
}

/** strength √b η. @inline */
function kick(noisy: bool, variates: usize, mode: i32, strength: v128, norm: f64): v128 {
  return noisy ? strength * (splat(Math.sqrt(norm)) * loadSingles(variates + mode * VARIATE_ROW)) : splat(0);
}

/** @inline */
function relaxed(k: v128, rate: Relaxation, noisy: bool, variates: usize, mode: i32, amplitude: v128, norm: f64): v128 {
  const kept = splat(rate.kept) * k;
  return noisy ? kept + kick(noisy, variates, mode, amplitude * splat(rate.gain), norm) : kept;
}

/** Takes k_200, k_110 and their kin, and gives them back relaxed. @inline */
function relaxStress(lattice: i32, k: usize, rates: Rates, noisy: bool, variates: usize, amplitude: v128): void {
  const xx = moment(k, 2 * X);
  const yy = moment(k, 2 * Y);
  if (isPlanar(lattice)) {
    const trace = relaxed(xx + yy, rates.bulk, noisy, variates, 0, amplitude, 4.0 / 9);
    const difference = relaxed(xx - yy, rates.normal, noisy, variates, 1, amplitude, 4.0 / 9);
    setMoment(k, 2 * X, splat(0.5) * (trace + difference));
    setMoment(k, 2 * Y, splat(0.5) * (trace - difference));
    setMoment(k, X + Y, relaxed(moment(k, X + Y), rates.shear, noisy, variates, 2, amplitude, 1.0 / 9));
    return;
  }
  const zz = moment(k, 2 * Z);
  const mean = splat(THIRD) * relaxed(xx + (yy + zz), rates.bulk, noisy, variates, 0, amplitude, 2.0 / 3);
  const alongX = splat(1.0 / 6) * relaxed(xx + xx - (yy + zz), rates.normal, noisy, variates, 1, amplitude, 4.0 / 3);
  const acrossX = splat(0.5) * relaxed(yy - zz, rates.normal, noisy, variates, 2, amplitude, 4.0 / 9);
  setMoment(k, 2 * X, mean + alongX + alongX);
  setMoment(k, 2 * Y, mean - alongX + acrossX);
  setMoment(k, 2 * Z, mean - alongX - acrossX);
  setMoment(k, X + Y, relaxed(moment(k, X + Y), rates.shear, noisy, variates, 3, amplitude, 1.0 / 9));
  setMoment(k, Y + Z, relaxed(moment(k, Y + Z), rates.shear, noisy, variates, 4, amplitude, 1.0 / 9));
  setMoment(k, X + Z, relaxed(moment(k, X + Z), rates.shear, noisy, variates, 5, amplitude, 1.0 / 9));
}

/** On D3Q19, the modes c_a (3c² − 5) and c_a (c_b² − c_c²). @inline */
function kickThirdOrder(
  k: usize,
  a: i32,
  b: i32,
  c: i32,
  noisy: bool,
  variates: usize,
  mode: i32,
  strength: v128,
): void {
  const sum = kick(noisy, variates, mode, strength, 2.0 / 3 / 36);
  const difference = kick(noisy, variates, mode + 3, strength, 2.0 / 9 / 4);
  setMoment(k, a + 2 * b, sum + difference);
  setMoment(k, a + 2 * c, sum - difference);
}

/** On D3Q19, 3c⁴ − 6c² + 1, and 2c² − 3 times the two normal stresses. These moments hold some stress too. @inline */
function kickFourthOrder(k: usize, noisy: bool, variates: usize, strength: v128): void {
  const mean = kick(noisy, variates, 12, strength, 2.0 / 324);
  const alongX = kick(noisy, variates, 13, strength, 4.0 / 3 / 144);
  const acrossX = kick(noisy, variates, 14, strength, 4.0 / 9 / 16);
  const sixth = splat(1.0 / 6);
  setMoment(k, 2 * X + 2 * Y, mean + alongX + acrossX - sixth * moment(k, 2 * Z));
  setMoment(k, 2 * X + 2 * Z, mean + alongX - acrossX - sixth * moment(k, 2 * Y));
  setMoment(k, 2 * Y + 2 * Z, mean - (alongX + alongX) - sixth * moment(k, 2 * X));
}

/** On D3Q27, the three modes whose orders along (x, y, z) are (p, q, r), (r, p, q) and (q, r, p). @inline */
function kickCycle(
  k: usize,
  p: i32,
  q: i32,
  r: i32,
  noisy: bool,
  variates: usize,
  mode: i32,
  strength: v128,
  norm: f64,
): void {
  setMoment(k, p * X + q * Y + r * Z, kick(noisy, variates, mode, strength, norm));
  setMoment(k, r * X + p * Y + q * Z, kick(noisy, variates, mode + 1, strength, norm));
  setMoment(k, q * X + r * Y + p * Z, kick(noisy, variates, mode + 2, strength, norm));
}

/** Sets every moment from the second order up. `amplitude` is √(3ρ k_BT), and `noisy` should be a constant. @inline */
export function relaxModes(lattice: i32, noisy: bool, k: usize, rates: Rates, variates: usize, amplitude: v128): void {
  relaxStress(lattice, k, rates, noisy, variates, amplitude);
  const strength = amplitude * splat(rates.higherGain);
  if (lattice == Lattice.D2Q9) {
    setMoment(k, 2 * X + Y, kick(noisy, variates, 3, strength, 2.0 / 27));
    setMoment(k, X + 2 * Y, kick(noisy, variates, 4, strength, 2.0 / 27));
    setMoment(k, 2 * X + 2 * Y, kick(noisy, variates, 5, strength, 4.0 / 81));
  } else if (lattice == Lattice.D3Q19) {
    kickThirdOrder(k, X, Y, Z, noisy, variates, 6, strength);
    kickThirdOrder(k, Y, Z, X, noisy, variates, 7, strength);
    kickThirdOrder(k, Z, X, Y, noisy, variates, 8, strength);
    kickFourthOrder(k, noisy, variates, strength);
  } else {
    kickCycle(k, 2, 1, 0, noisy, variates, 6, strength, 2.0 / 27);
    kickCycle(k, 1, 2, 0, noisy, variates, 9, strength, 2.0 / 27);
    setMoment(k, X + Y + Z, kick(noisy, variates, 12, strength, 1.0 / 27));
    kickCycle(k, 2, 2, 0, noisy, variates, 13, strength, 4.0 / 81);
    kickCycle(k, 2, 1, 1, noisy, variates, 16, strength, 2.0 / 81);
    kickCycle(k, 2, 2, 1, noisy, variates, 19, strength, 4.0 / 243);
    setMoment(k, 2 * (X + Y + Z), kick(noisy, variates, 22, strength, 8.0 / 729));
  }
}

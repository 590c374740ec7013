// A soft core: U = 4ξ[(σ/r)^2p − (σ/r)^p] + ξ up to its minimum at r = 2^(1/p) σ, and 0 beyond.

@unmanaged
export class Steric {
  /** ξ */
  energy: f64;
  /** p */
  exponent: i32;
  /** 2^(1/p) */
  reach: f64;
  /** Closer in, the force keeps its value at this separation. */
  innerCutoff: f64;
  /** σ of each particle; a pair takes the mean. */
  diameters: usize;
  /** The reach of the largest. */
  range: f64;
}

/** −U′(r). @inline */
export function stericForce(steric: Steric, diameter: f64, separation: f64): f64 {
  const r = max(separation, steric.innerCutoff);
  if (r >= steric.reach * diameter) return 0;
  let power = 1.0;
  for (let n = steric.exponent, factor = diameter / r; n > 0; n >>= 1, factor *= factor) if (n & 1) power *= factor;
  return (4 * steric.energy * steric.exponent * power * (2 * power - 1)) / r;
}

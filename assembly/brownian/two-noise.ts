// Brownian dynamics without hydrodynamics, in which each normal serves two steps (Leimkuhler and Matthews 2013):
//   xⁿ⁺¹ = xⁿ + μΔt F + √(k_BT μΔt/2) (Wⁿ + Wⁿ⁺¹).
import { integerAt, numberAt, setInteger, setVector, squaredLength, vectorAt } from "../particles/box";

@unmanaged
export class TwoNoise {
  /** μΔt of each particle, and k_BT/2. */
  drifts: usize;
  halfEnergy: f64;
  /** A longer move is shortened to the cap; and one that is then longer than `leap` is counted. */
  cap: f64;
  leap: f64;
  /** Of the walls across z; 0 for none. */
  height: f64;
  positions: usize;
  forces: usize;
  previous: usize;
  /** In single precision. */
  normals: usize;
  /** What the step leaves as positions and as previous normals. */
  moved: usize;
  used: usize;
  /** 1 for each particle whose move left the slab. */
  refused: usize;
  counts: MoveCounts;
}

/** Addresses of counters. */
@unmanaged
export class MoveCounts {
  refused: usize;
  capped: usize;
  leaps: usize;
}

/** The previous normals can push so hard at a wall that few fresh ones undo it; from this attempt on they are dropped. */
const FORGETFUL = 16;

/** Proposes a move for every particle or, in a later attempt, for those refused. One of a million leaps gives NaN. */
export function proposeMoves(begin: i32, end: i32, step: TwoNoise, attempt: i32): void {
  const recall = attempt < FORGETFUL ? 1.0 : 0.0;
  for (let i = begin; i < end; i++) {
    if (attempt > 0 && integerAt(step.refused, i) == 0) continue;
    const r = vectorAt(step.positions, i);
    const force = vectorAt(step.forces, i);
    const old = vectorAt(step.previous, i);
    const fresh = vectorAt(step.used, i);
    const normals = step.normals + 12 * (i as usize);
    setVector(fresh, load<f32>(normals), load<f32>(normals, 4), load<f32>(normals, 8));
    const drift = numberAt(step.drifts, i);
    const spread = sqrt(step.halfEnergy * drift);
    const dx = drift * force.x + spread * (recall * old.x + fresh.x);
    const dy = drift * force.y + spread * (recall * old.y + fresh.y);
    const dz = drift * force.z + spread * (recall * old.z + fresh.z);
    const length = sqrt(squaredLength(dx, dy, dz));
    const kept = min(length, step.cap);
    const share = kept > 1e6 * step.leap ? NaN : length > step.cap ? step.cap / length : 1;
    const z = r.z + share * dz;
    setVector(vectorAt(step.moved, i), r.x + share * dx, r.y + share * dy, z);
    const leaves = step.height > 0 && (z <= 0 || z >= step.height);
    setInteger(step.refused, i, i32(leaves));
    if (leaves) atomic.add<i32>(step.counts.refused, 1);
    else if (kept > step.leap) atomic.add<i32>(step.counts.leaps, 1);
    else if (length > step.cap) atomic.add<i32>(step.counts.capped, 1);
  }
}

// Two immiscible fluids on a lattice (De Rosis and Enan 2021), in lattice units. Populations g carry the phase φ, which
// is 1 in the heavy fluid and 0 in the light one; populations f carry the velocity and p̃ = p/(ρ cs²).
import { MOMENTS_BYTES, PopulationSet } from "../lattice/site";
import { Mesh } from "../simd/mesh";

@unmanaged
export class Liquid {
  density: f64;
  /** Dynamic. */
  viscosity: f64;
}

/** Vectors of fields have three entries, with 0 for one that is absent, and keep their physical units. */
@unmanaged
export class Phases {
  mesh: Mesh;
  g: PopulationSet;
  f: PopulationSet;
  /** If not, there is no f, and `velocity` is given. */
  coupled: bool;
  collision: i32;
  /** Whether the normal comes from the flux of g, and not from differences of φ. */
  localNormal: bool;
  /** φ, with its ghosts. */
  phase: usize;
  velocity: StaticArray<usize>;
  width: f64;
  phaseRate: f64;
  heavy: Liquid;
  light: Liquid;
  surfaceTension: f64;
  gravity: StaticArray<f64>;
  referenceDensity: f64;
  force: StaticArray<usize>;
  forceScale: f64;
  /** Δx/Δt */
  latticeSpeed: f64;
  /** The depth inside an immersed body, or 0 if there is none. */
  bodyDepth: usize;
  bodyVelocity: StaticArray<usize>;
}

/** What is known of a pair of sites. It lies in scratch, after their moments. */
@unmanaged
export class Site {
  phase: v128;
  /** ∇φ and ∇²φ */
  gx: v128;
  gy: v128;
  gz: v128;
  laplacian: v128;
  ux: v128;
  uy: v128;
  uz: v128;
  /** The force over the density. */
  ax: v128;
  ay: v128;
  az: v128;
  /** p̃ */
  pressure: v128;
  density: v128;
  /** ω of the shear stresses. */
  rate: v128;
  /** The share of the cell that is in the body, and the force per volume on that. */
  solid: v128;
  loadX: v128;
  loadY: v128;
  loadZ: v128;
}

/** @inline */
export function siteIn(scratch: usize): Site {
  return changetype<Site>(scratch + MOMENTS_BYTES);
}

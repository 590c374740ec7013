// A lattice fluid's parameters, and the way between its populations and its fields.
import { loadPair, PAIR, splat, storePair } from "../simd/lanes";
import { Mesh, rowBytes, rowOffset } from "../simd/mesh";
import { addEquilibrium } from "./expand";
import { Rates } from "./modes";
import { takeConserved } from "./moments";
import { loadOrZero, moment, PopulationSet, X, Y, Z } from "./site";

@unmanaged
export class LatticeFluid {
  mesh: Mesh;
  populations: PopulationSet;
  collision: i32;
  completeEquilibrium: bool;
  rates: Rates;
  /** The ω of BGK; 1 otherwise. */
  singleRate: f64;
  /** k_BT, in units of density. */
  thermalEnergy: f64;
  /** Three fields, any of which may be absent, and the factor that takes them to lattice units. */
  force: StaticArray<usize>;
  forceScale: f64;
  /** Δx/Δt */
  latticeSpeed: f64;
}

/** @inline */
export function halfForce(fluid: LatticeFluid, axis: i32, at: usize): v128 {
  return splat(0.5 * fluid.forceScale) * loadOrZero(fluid.force[axis], at);
}

/** In physical units. The velocity has three fields, of which the last may be absent; it is 0 where `solid` is not. */
export function measureFluid(
  begin: i32,
  end: i32,
  scratch: usize,
  fluid: LatticeFluid,
  density: usize,
  velocity: StaticArray<usize>,
  solid: usize,
): void {
  const set = fluid.populations;
  for (let row = begin; row < end; row++) {
    const start = rowOffset(fluid.mesh, row);
    for (let at = start; at < start + rowBytes(fluid.mesh); at += PAIR) {
      takeConserved(set.lattice, set.starts, at, scratch);
      const scale = (splat(fluid.latticeSpeed) / moment(scratch, 0)) & f64x2.eq(loadOrZero(solid, at), splat(0));
      storePair(density + at, moment(scratch, 0));
      storePair(velocity[0] + at, scale * (moment(scratch, X) + halfForce(fluid, 0, at)));
      storePair(velocity[1] + at, scale * (moment(scratch, Y) + halfForce(fluid, 1, at)));
      if (velocity[2]) storePair(velocity[2] + at, scale * (moment(scratch, Z) + halfForce(fluid, 2, at)));
    }
  }
}

/** f = f_eq − S/2, which has the given density and velocity. */
export function equilibrateFluid(
  begin: i32,
  end: i32,
  scratch: usize,
  fluid: LatticeFluid,
  density: usize,
  velocity: StaticArray<usize>,
): void {
  const speed = splat(fluid.latticeSpeed);
  for (let row = begin; row < end; row++) {
    const start = rowOffset(fluid.mesh, row);
    for (let at = start; at < start + rowBytes(fluid.mesh); at += PAIR) {
      addEquilibrium(
        fluid.populations,
        at,
        splat(0),
        fluid.completeEquilibrium,
        scratch,
        loadPair(density + at),
        loadPair(velocity[0] + at) / speed,
        loadPair(velocity[1] + at) / speed,
        loadOrZero(velocity[2], at) / speed,
        -halfForce(fluid, 0, at),
        -halfForce(fluid, 1, at),
        -halfForce(fluid, 2, at),
      );
    }
  }
}

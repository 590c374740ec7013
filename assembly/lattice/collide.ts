// The collision of a fluctuating fluid, in place and in lattice units. With ρu = Σ f c + F/2, and N the relaxed and
// random modes of modes.ts,
//
//   central moments   f* = f_eq + S/2 + N about u
//   raw moments       f* = f_eq + S/2 + N about rest
//   one rate (BGK)    f* = (1 − ω) f + ω f_eq + (1 − ω/2) S + the random part of N about rest
//
// where S is the force's source. The first, with the complete equilibrium, is a single expansion.
import { entry, splat } from "../simd/lanes";
import { rowOffset } from "../simd/mesh";
import { Collision, Draw, Lattice } from "./codes";
import { addEquilibrium, addExpansion, expand } from "./expand";
import { halfForce, LatticeFluid } from "./fluid";
import { relaxModes } from "./modes";
import { takeMoments } from "./moments";
import { isPlanar, moment, MOMENTS_BYTES, noteFaults, setMoment, THIRD, X, Y, Z } from "./site";
import { fillVariates, PIECE_SITES, prepareVariates, Variates } from "./variates";

/** Turns the raw moment of c_a c_b into the central one, less `isotropic`. @inline */
function centre(k: usize, a: i32, b: i32, ua: v128, ub: v128, halfForceB: v128, isotropic: v128): void {
  const central = moment(k, a + b) - ub * moment(k, a) + ua * halfForceB;
  setMoment(k, a + b, a == b ? central - isotropic : central);
}

/** Gives the lanes whose density is positive and whose speed is below a cell a step. @inline */
function collidePair(
  lattice: i32,
  direct: bool,
  noisy: bool,
  fluid: LatticeFluid,
  at: usize,
  k: usize,
  variates: usize,
): v128 {
  const f = fluid.populations.starts;
  const zero = splat(0);
  takeMoments(lattice, 2, f, at, k);
  const density = moment(k, 0);
  const volume = splat(1) / density;
  const hx = halfForce(fluid, 0, at);
  const hy = halfForce(fluid, 1, at);
  const hz = isPlanar(lattice) ? zero : halfForce(fluid, 2, at);
  const ux = (moment(k, X) + hx) * volume;
  const uy = (moment(k, Y) + hy) * volume;
  const uz = isPlanar(lattice) ? zero : (moment(k, Z) + hz) * volume;
  const sound = f64x2.gt(density, zero) & f64x2.lt(ux * ux + uy * uy + uz * uz, splat(1));
  const pressure = splat(THIRD) * density;
  centre(k, X, X, ux, ux, hx, pressure);
  centre(k, Y, Y, uy, uy, hy, pressure);
  centre(k, X, Y, ux, uy, hy, pressure);
  if (!isPlanar(lattice)) {
    centre(k, Z, Z, uz, uz, hz, pressure);
    centre(k, Y, Z, uy, uz, hz, pressure);
    centre(k, X, Z, ux, uz, hz, pressure);
  }
  relaxModes(lattice, noisy, k, fluid.rates, variates, f64x2.sqrt(splat(3 * fluid.thermalEnergy) * density));
  if (!direct) setMoment(k, 0, zero);
  setMoment(k, X, direct ? hx : zero);
  setMoment(k, Y, direct ? hy : zero);
  setMoment(k, Z, direct ? hz : zero);
  if (direct) expand(lattice, k, ux, uy, uz, f, at, false, zero);
  else {
    const set = fluid.populations;
    const rate = splat(fluid.singleRate);
    const frame = splat(fluid.collision == Collision.CentralMoments ? 1 : 0);
    const share = splat(2) - rate;
    const complete = fluid.completeEquilibrium;
    addExpansion(set, at, splat(1) - rate, k, frame * ux, frame * uy, frame * uz);
    addEquilibrium(set, at, splat(1), complete, k, rate * density, ux, uy, uz, share * hx, share * hy, share * hz);
  }
  return sound;
}

/** The lattice, `direct` and `noisy` should be constants. @inline */
function collideRows(
  lattice: i32,
  direct: bool,
  noisy: bool,
  begin: i32,
  end: i32,
  scratch: usize,
  fluid: LatticeFluid,
  variates: Variates,
  faults: usize,
): void {
  const mesh = fluid.mesh;
  const sites = mesh.axes[0].cells;
  const rows = mesh.axes[1].cells * mesh.axes[2].cells;
  const drawn = scratch + MOMENTS_BYTES;
  if (noisy) prepareVariates(drawn, variates);
  for (let row = begin; row < end; row++) {
    const start = rowOffset(mesh, row);
    for (let first = 0; first < sites; first += PIECE_SITES) {
      const count = min(PIECE_SITES, sites - first);
      if (noisy) fillVariates(drawn, variates, row, first, count, entry(start, first));
      for (let site = 0; site < count; site += 2) {
        const sound = collidePair(lattice, direct, noisy, fluid, entry(start, first + site), scratch, drawn + 4 * site);
        noteFaults(sound, faults, row, rows, first + site, sites);
      }
    }
  }
}

/** @inline */
function collide(
  lattice: i32,
  begin: i32,
  end: i32,
  scratch: usize,
  fluid: LatticeFluid,
  variates: Variates,
  faults: usize,
): void {
  if (fluid.collision != Collision.CentralMoments || !fluid.completeEquilibrium)
    collideRows(lattice, false, true, begin, end, scratch, fluid, variates, faults);
  else if (variates.draw == Draw.None) collideRows(lattice, true, false, begin, end, scratch, fluid, variates, faults);
  else collideRows(lattice, true, true, begin, end, scratch, fluid, variates, faults);
}

export function collideD2Q9(
  begin: i32,
  end: i32,
  scratch: usize,
  fluid: LatticeFluid,
  variates: Variates,
  faults: usize,
): void {
  collide(Lattice.D2Q9, begin, end, scratch, fluid, variates, faults);
}

export function collideD3Q19(
  begin: i32,
  end: i32,
  scratch: usize,
  fluid: LatticeFluid,
  variates: Variates,
  faults: usize,
): void {
  collide(Lattice.D3Q19, begin, end, scratch, fluid, variates, faults);
}

export function collideD3Q27(
  begin: i32,
  end: i32,
  scratch: usize,
  fluid: LatticeFluid,
  variates: Variates,
  faults: usize,
): void {
  collide(Lattice.D3Q27, begin, end, scratch, fluid, variates, faults);
}

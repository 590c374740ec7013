// The collision of f. With Γ(u) the equilibrium of unit density and P = p̃ − 1, its own equilibrium is Γ + P w. The
// traceless stress D relaxes at the rate ω; its trace and all higher moments relax at once.
import { Collision } from "../lattice/codes";
import { addEquilibrium, addExpansion, expand } from "../lattice/expand";
import { isPlanar, moment, setMoment, THIRD, X, Y, Z } from "../lattice/site";
import { splat } from "../simd/lanes";
import { Phases, Site } from "./phases";

/** f = kept f + share (Γ + P w) + the source of a force. */
export function addFlowEquilibrium(
  phases: Phases,
  at: usize,
  k: usize,
  site: Site,
  kept: v128,
  share: v128,
  impulse: v128,
): void {
  const zero = splat(0);
  const complete = phases.collision != Collision.SingleRate;
  // BGK's source is 3w c·a, which is the source about rest.
  const moving = complete ? impulse : zero;
  const resting = impulse - moving;
  const excess = share * (site.pressure - splat(1));
  addEquilibrium(
    phases.f,
    at,
    kept,
    complete,
    k,
    share,
    site.ux,
    site.uy,
    site.uz,
    moving * site.ax,
    moving * site.ay,
    moving * site.az,
  );
  addEquilibrium(
    phases.f,
    at,
    splat(1),
    false,
    k,
    excess,
    zero,
    zero,
    zero,
    resting * site.ax,
    resting * site.ay,
    resting * site.az,
  );
}

/** The stress about u, from that about j = u − a/2. @inline */
function stress(k: usize, slot: i32, aa: v128, ab: v128): v128 {
  return moment(k, slot) + splat(0.25) * aa * ab;
}

/** The moments that mix axes a and b: those of P w seen from the flow, and the relaxed stresses. @inline */
function setPlane(k: usize, a: i32, b: i32, excess: v128, ua: v128, ub: v128, shear: v128, normals: v128): void {
  const both = excess * ua * ub;
  setMoment(k, a + b, both + shear);
  setMoment(k, a + 2 * b, -(both * ub));
  setMoment(k, 2 * a + b, -(both * ua));
  setMoment(k, 2 * a + 2 * b, both * ua * ub - splat(THIRD) * normals);
}

/** @inline */
function setAxis(k: usize, a: i32, excess: v128, u: v128, halfForce: v128, normal: v128): void {
  setMoment(k, a, halfForce - excess * u);
  setMoment(k, 2 * a, excess * u * u + normal);
}

/** After `accelerate`. `direct` stands for central moments. @inline */
export function collideFlow(lattice: i32, direct: bool, phases: Phases, at: usize, k: usize, site: Site): void {
  const zero = splat(0);
  const one = splat(1);
  const half = splat(0.5);
  const planar = isPlanar(lattice);
  const kept = one - site.rate;
  if (!direct && phases.collision == Collision.SingleRate) {
    addFlowEquilibrium(phases, at, k, site, kept, site.rate, one - half * site.rate);
    return;
  }
  const ux = site.ux;
  const uy = site.uy;
  const uz = site.uz;
  const ax = site.ax;
  const ay = site.ay;
  const az = site.az;
  const xx = stress(k, 2 * X, ax, ax);
  const yy = stress(k, 2 * Y, ay, ay);
  const zz = planar ? zero : stress(k, 2 * Z, az, az);
  const mean = planar ? half * (xx + yy) : splat(THIRD) * (xx + yy + zz);
  const dxx = kept * (xx - mean);
  const dyy = kept * (yy - mean);
  const dzz = kept * (zz - mean);
  const excess = direct ? site.pressure - one : zero;
  const impulse = direct ? half : zero;
  if (!direct) setMoment(k, 0, zero);
  setAxis(k, X, excess, ux, impulse * ax, dxx);
  setAxis(k, Y, excess, uy, impulse * ay, dyy);
  setPlane(k, X, Y, excess, ux, uy, kept * stress(k, X + Y, ax, ay), dxx + dyy);
  if (!planar) {
    setAxis(k, Z, excess, uz, impulse * az, dzz);
    setPlane(k, X, Z, excess, ux, uz, kept * stress(k, X + Z, ax, az), dxx + dzz);
    setPlane(k, Y, Z, excess, uy, uz, kept * stress(k, Y + Z, ay, az), dyy + dzz);
  }
  if (direct) expand(lattice, k, ux, uy, uz, phases.f.starts, at, false, zero);
  else {
    addExpansion(phases.f, at, zero, k, zero, zero, zero);
    addFlowEquilibrium(phases, at, k, site, one, one, half);
  }
}

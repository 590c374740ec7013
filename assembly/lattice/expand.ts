// From central moments back to populations, axis by axis. With c̄ = c − u, the moment k_pqr belongs to the product
// h_p(c̄x) h_q(c̄y) h_r(c̄z) of h0 = 1, h1 = c̄ and h2 = c̄² − 1/3, so an equilibrium has k_000 alone. Along one axis
//
//   shift     m0 = k0      m1 = k1 + u k0      m2 = k2 + 2u k1 + (u² + 1/3) k0
//   invert    f(0) = m0 − m2                   f(±1) = (m2 ± m1)/2
//
// D3Q19 has the moments with an index of 0. Its three planes give the edges, and the axes take what is left.
import { keptWhere, loadPair, splat, storePair } from "../simd/lanes";
import { Lattice, REST, SLOTS } from "./codes";
import { clearMoments, component, moment, PopulationSet, setMoment, THIRD, X, Y, Z } from "./site";

/** @inline */
function first(k0: v128, k1: v128, u: v128): v128 {
  return k1 + u * k0;
}

/** @inline */
function second(k0: v128, k1: v128, k2: v128, u: v128): v128 {
  return k2 + (u + u) * k1 + (u * u + splat(THIRD)) * k0;
}

/** f = value, or with `onto`, f = kept f + value. @inline */
function put(address: usize, value: v128, onto: bool, kept: v128): void {
  storePair(address, onto ? keptWhere(kept, kept * loadPair(address)) + value : value);
}

/** The two populations a step either side of a slot, from halves of m1 and m2. @inline */
function putSides(
  f: StaticArray<usize>,
  at: usize,
  slot: i32,
  step: i32,
  half1: v128,
  half2: v128,
  onto: bool,
  kept: v128,
): void {
  put(f[slot + step] + at, half2 + half1, onto, kept);
  put(f[slot - step] + at, half2 - half1, onto, kept);
}

/**
 * The nine populations about a slot in the plane of axes a and b. Unless `whole`, only the four edges, and the raw
 * moments m12, m21 and m22 replace the central ones. @inline
 */
function expandPlane(
  whole: bool,
  k: usize,
  a: i32,
  b: i32,
  ua: v128,
  ub: v128,
  f: StaticArray<usize>,
  at: usize,
  centre: i32,
  onto: bool,
  kept: v128,
): void {
  const half = splat(0.5);
  const quarter = splat(0.25);
  const k00 = moment(k, 0);
  const k01 = moment(k, b);
  const k02 = moment(k, 2 * b);
  const m10 = first(k00, moment(k, a), ua);
  const n11 = first(k01, moment(k, a + b), ua);
  const m11 = first(m10, n11, ub);
  const m12 = second(m10, n11, first(k02, moment(k, a + 2 * b), ua), ub);
  const m20 = second(k00, moment(k, a), moment(k, 2 * a), ua);
  const n21 = second(k01, moment(k, a + b), moment(k, 2 * a + b), ua);
  const m21 = first(m20, n21, ub);
  const m22 = second(m20, n21, second(k02, moment(k, a + 2 * b), moment(k, 2 * a + 2 * b), ua), ub);
  putSides(f, at, centre + a, b, quarter * (m21 + m11), quarter * (m22 + m12), onto, kept);
  putSides(f, at, centre - a, b, quarter * (m21 - m11), quarter * (m22 - m12), onto, kept);
  if (whole) {
    const alongB = second(k00, k01, k02, ub) - m22;
    putSides(f, at, centre, a, half * (m10 - m12), half * (m20 - m22), onto, kept);
    putSides(f, at, centre, b, half * (first(k00, k01, ub) - m21), half * alongB, onto, kept);
    put(f[centre] + at, k00 - m20 - alongB, onto, kept);
  } else {
    setMoment(k, a + 2 * b, m12);
    setMoment(k, 2 * a + b, m21);
    setMoment(k, 2 * a + 2 * b, m22);
  }
}

/** The two populations of D3Q19 along axis a, after its planes. Gives their sum. @inline */
function expandAxis(
  k: usize,
  a: i32,
  b: i32,
  c: i32,
  u: v128,
  f: StaticArray<usize>,
  at: usize,
  onto: bool,
  kept: v128,
): v128 {
  const m1 = first(moment(k, 0), moment(k, a), u) - (moment(k, a + 2 * b) + moment(k, a + 2 * c));
  const edges = moment(k, 2 * a + 2 * b) + moment(k, 2 * a + 2 * c);
  const m2 = second(moment(k, 0), moment(k, a), moment(k, 2 * a), u) - edges;
  putSides(f, at, REST, a, splat(0.5) * m1, splat(0.5) * m2, onto, kept);
  return m2;
}

/** Turns the moments of one line along z into its shares of the planes cz = 0, 1 and −1. @inline */
function expandAlongZ(k: usize, slot: i32, u: v128): void {
  const k0 = moment(k, slot);
  const m1 = first(k0, moment(k, slot + Z), u);
  const m2 = second(k0, moment(k, slot + Z), moment(k, slot + 2 * Z), u);
  setMoment(k, slot, k0 - m2);
  setMoment(k, slot + Z, splat(0.5) * (m2 + m1));
  setMoment(k, slot + 2 * Z, splat(0.5) * (m2 - m1));
}

/** The lattice and `onto` should be constants. The moments are overwritten. @inline */
export function expand(
  lattice: i32,
  k: usize,
  ux: v128,
  uy: v128,
  uz: v128,
  f: StaticArray<usize>,
  at: usize,
  onto: bool,
  kept: v128,
): void {
  if (lattice == Lattice.D2Q9) {
    expandPlane(true, k, X, Y, ux, uy, f, at, REST, onto, kept);
  } else if (lattice == Lattice.D3Q19) {
    expandPlane(false, k, X, Y, ux, uy, f, at, REST, onto, kept);
    expandPlane(false, k, X, Z, ux, uz, f, at, REST, onto, kept);
    expandPlane(false, k, Y, Z, uy, uz, f, at, REST, onto, kept);
    const alongX = expandAxis(k, X, Y, Z, ux, f, at, onto, kept);
    const alongY = expandAxis(k, Y, X, Z, uy, f, at, onto, kept);
    const alongZ = expandAxis(k, Z, X, Y, uz, f, at, onto, kept);
    const edges = moment(k, 2 * X + 2 * Y) + moment(k, 2 * X + 2 * Z) + moment(k, 2 * Y + 2 * Z);
    put(f[REST] + at, moment(k, 0) - (alongX + alongY + alongZ + edges), onto, kept);
  } else {
    for (let slot = 0; slot < Z; slot += Y) {
      expandAlongZ(k, slot, uz);
      expandAlongZ(k, slot + X, uz);
      expandAlongZ(k, slot + 2 * X, uz);
    }
    expandPlane(true, k, X, Y, ux, uy, f, at, REST, onto, kept);
    expandPlane(true, k + 16 * Z, X, Y, ux, uy, f, at, REST + Z, onto, kept);
    expandPlane(true, k + 32 * Z, X, Y, ux, uy, f, at, REST - Z, onto, kept);
  }
}

/** f = kept f + the populations of the moments, for a lattice known only at run time. */
export function addExpansion(set: PopulationSet, at: usize, kept: v128, k: usize, ux: v128, uy: v128, uz: v128): void {
  if (set.lattice == Lattice.D2Q9) expand(Lattice.D2Q9, k, ux, uy, uz, set.starts, at, true, kept);
  else if (set.lattice == Lattice.D3Q19) expand(Lattice.D3Q19, k, ux, uy, uz, set.starts, at, true, kept);
  else expand(Lattice.D3Q27, k, ux, uy, uz, set.starts, at, true, kept);
}

/**
 * f = kept f + the equilibrium of an amount that moves at u + the source of a force F. The complete ones have the
 * central moments k_000 = amount and k_100 = Fx. Cut at second order, they are
 * w amount (1 + 3c·u + 9(c·u)²/2 − 3u²/2) and w [3(c − u) + 9(c·u)c]·F.
 */
export function addEquilibrium(
  set: PopulationSet,
  at: usize,
  kept: v128,
  complete: bool,
  k: usize,
  amount: v128,
  ux: v128,
  uy: v128,
  uz: v128,
  fx: v128,
  fy: v128,
  fz: v128,
): void {
  if (complete) {
    clearMoments(k);
    setMoment(k, 0, amount);
    setMoment(k, X, fx);
    setMoment(k, Y, fy);
    setMoment(k, Z, fz);
    addExpansion(set, at, kept, k, ux, uy, uz);
    return;
  }
  const isotropic =
    amount * (splat(1) - splat(1.5) * (ux * ux + uy * uy + uz * uz)) - splat(3) * (ux * fx + uy * fy + uz * fz);
  for (let slot = 0; slot < SLOTS; slot++) {
    if (!set.starts[slot]) continue;
    const cu = splat(3) * (component(slot, X) * ux + component(slot, Y) * uy + component(slot, Z) * uz);
    const cf = splat(3) * (component(slot, X) * fx + component(slot, Y) * fy + component(slot, Z) * fz);
    const value = isotropic + amount * cu * (splat(1) + splat(0.5) * cu) + cf * (splat(1) + cu);
    put(set.starts[slot] + at, splat(set.weights[slot]) * value, true, kept);
  }
}

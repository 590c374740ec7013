// The conservative Allen-Cahn equation, ∂φ/∂t + ∇·(φu) = ∇·M [∇φ − n 4φ(1 − φ)/ξ].
import { Collision, Lattice } from "../lattice/codes";
import { addEquilibrium, addExpansion, expand } from "../lattice/expand";
import { takeMoments } from "../lattice/moments";
import { isPlanar, moment, setMoment, THIRD, X, Y, Z } from "../lattice/site";
import { DOUBLE, loadPair, PAIR, splat, storePair } from "../simd/lanes";
import { Mesh, rowBytes, rowOffset } from "../simd/mesh";
import { Phases, Site } from "./phases";

/** Keeps the normal finite where φ is flat. */
const FLAT: f64 = 1e-12;

/** Far from the interface φ dies away; this stops it short of the slow subnormal numbers. @inline */
function flushed(value: v128): v128 {
  return v128.andnot(value, f64x2.lt(f64x2.abs(value), splat(1e-100)));
}

/** φ = Σ g */
export function sumPhase(begin: i32, end: i32, mesh: Mesh, g: StaticArray<usize>, phase: usize): void {
  const count = g.length;
  for (let row = begin; row < end; row++) {
    const start = rowOffset(mesh, row);
    const stop = start + rowBytes(mesh);
    for (let at = start; at < stop; at += PAIR) {
      let sum = loadPair(g[0] + at);
      for (let i = 1; i < count; i += 2) sum += loadPair(g[i] + at) + loadPair(g[i + 1] + at);
      storePair(phase + at, flushed(sum));
    }
  }
}

/** @inline */
function across(at: usize, step: usize): v128 {
  return loadPair(at + step) - loadPair(at - step);
}

/** @inline */
function around(at: usize, step: usize): v128 {
  return loadPair(at + step) + loadPair(at - step);
}

/** ∇φ = 3 Σ w c φ(x + c) and ∇²φ = 6 Σ w [φ(x + c) − φ(x)], with the weights of D2Q9 or D3Q19. @inline */
export function differentiate(lattice: i32, withLaplacian: bool, phases: Phases, at: usize, site: Site): void {
  const here = phases.phase + at;
  const x = DOUBLE;
  const y = phases.mesh.axes[1].stride;
  const z = phases.mesh.axes[2].stride;
  const twelfth = splat(1.0 / 12);
  const axial = splat(isPlanar(lattice) ? 4 : 2);
  let gx = axial * across(here, x) + (across(here, x + y) + across(here, x - y));
  let gy = axial * across(here, y) + (across(here, x + y) - across(here, x - y));
  let gz = splat(0);
  let sum = axial * (around(here, x) + around(here, y)) + (around(here, x + y) + around(here, x - y));
  if (!isPlanar(lattice)) {
    gx += across(here, x + z) + across(here, x - z);
    gy += across(here, y + z) + across(here, y - z);
    gz = axial * across(here, z) + (across(here, x + z) - across(here, x - z));
    gz += across(here, y + z) - across(here, y - z);
    sum += axial * around(here, z) + (around(here, x + z) + around(here, x - z));
    sum += around(here, y + z) + around(here, y - z);
  }
  const phase = loadPair(here);
  site.gx = twelfth * gx;
  site.gy = twelfth * gy;
  site.gz = twelfth * gz;
  if (withLaplacian) site.laplacian = splat(1.0 / 6) * (sum - splat(isPlanar(lattice) ? 20 : 24) * phase);
}

/** The moments of odd order along axis a. The third-order ones keep half of the source alone. @inline */
function relaxFlux(lattice: i32, k: usize, a: i32, b: i32, c: i32, flux: v128, source: v128, rate: v128): void {
  const first = (splat(1) - rate) * flux + (splat(1) - splat(0.5) * rate) * source;
  const third = splat(THIRD) * (splat(0.5) * source - first);
  setMoment(k, a, first);
  setMoment(k, a + 2 * b, third);
  if (!isPlanar(lattice)) setMoment(k, a + 2 * c, third);
}

/** @inline */
function clearEven(k: usize, a: i32, b: i32): void {
  setMoment(k, 2 * a, splat(0));
  setMoment(k, 2 * b, splat(0));
  setMoment(k, a + b, splat(0));
  setMoment(k, 2 * a + 2 * b, splat(0));
}

/** The site has φ, u and, unless the normal is local, ∇φ. `direct` stands for central moments. @inline */
export function collidePhase(lattice: i32, direct: bool, phases: Phases, at: usize, k: usize, site: Site): void {
  const g = phases.g;
  const zero = splat(0);
  const one = splat(1);
  const phase = site.phase;
  const ux = site.ux;
  const uy = site.uy;
  const uz = isPlanar(lattice) ? zero : site.uz;
  takeMoments(lattice, 1, g.starts, at, k);
  const kx = flushed(moment(k, X) - phase * ux);
  const ky = flushed(moment(k, Y) - phase * uy);
  const kz = isPlanar(lattice) ? zero : flushed(moment(k, Z) - phase * uz);
  const local = phases.localNormal;
  const nx = local ? -kx : site.gx;
  const ny = local ? -ky : site.gy;
  const nz = local ? -kz : site.gz;
  const square = nx * nx + ny * ny + nz * nz;
  const length = local ? f64x2.sqrt(square + splat(FLAT)) : f64x2.sqrt(square) + splat(FLAT);
  // The source is cs² n 4φ(1 − φ)/ξ.
  const strength = (splat(4 * THIRD) * phase * (one - phase)) / (splat(phases.width) * length);
  const sx = strength * nx;
  const sy = strength * ny;
  const sz = strength * nz;
  const rate = splat(phases.phaseRate);
  const share = one - splat(0.5) * rate;
  if (lattice == Lattice.D3Q7) {
    // Its equilibrium is linear in u, with cs² = 1/4.
    const carried = splat(4 * THIRD) * rate * phase;
    const fx = carried * ux + share * sx;
    const fy = carried * uy + share * sy;
    const fz = carried * uz + share * sz;
    addEquilibrium(g, at, one - rate, false, k, rate * phase, zero, zero, zero, fx, fy, fz);
    return;
  }
  if (!direct && phases.collision == Collision.SingleRate) {
    addEquilibrium(g, at, one - rate, false, k, rate * phase, ux, uy, uz, zero, zero, zero);
    addEquilibrium(g, at, one, false, k, zero, zero, zero, zero, share * sx, share * sy, share * sz);
    return;
  }
  setMoment(k, 0, direct ? phase : zero);
  relaxFlux(lattice, k, X, Y, Z, kx, sx, rate);
  relaxFlux(lattice, k, Y, X, Z, ky, sy, rate);
  clearEven(k, X, Y);
  if (!isPlanar(lattice)) {
    relaxFlux(lattice, k, Z, X, Y, kz, sz, rate);
    clearEven(k, X, Z);
    clearEven(k, Y, Z);
  }
  if (direct) expand(lattice, k, ux, uy, uz, g.starts, at, false, zero);
  else {
    addExpansion(g, at, zero, k, zero, zero, zero);
    addEquilibrium(g, at, one, true, k, phase, ux, uy, uz, zero, zero, zero);
  }
}

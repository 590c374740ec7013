// From populations to raw moments, Σ f cx^p cy^q cz^r. A collision needs those up to the second order only.
import { loadPair, splat } from "../simd/lanes";
import { Lattice, REST } from "./codes";
import { isPlanar, setMoment, X, Y, Z } from "./site";

/** f(c) + f(−c) @inline */
function even(f: StaticArray<usize>, at: usize, c: i32): v128 {
  return loadPair(f[REST + c] + at) + loadPair(f[REST - c] + at);
}

/** f(c) − f(−c) @inline */
function odd(f: StaticArray<usize>, at: usize, c: i32): v128 {
  return loadPair(f[REST + c] + at) - loadPair(f[REST - c] + at);
}

/** Stores the moments up to an order, 1 or 2. That and the lattice should be constants. @inline */
export function takeMoments(lattice: i32, order: i32, f: StaticArray<usize>, at: usize, moments: usize): void {
  let xx = even(f, at, X);
  let x = odd(f, at, X);
  let yy = even(f, at, Y);
  let y = odd(f, at, Y);
  let zz = isPlanar(lattice) ? splat(0) : even(f, at, Z);
  let z = isPlanar(lattice) ? splat(0) : odd(f, at, Z);
  let total = loadPair(f[REST] + at) + (isPlanar(lattice) ? xx + yy : xx + yy + zz);
  let xy = splat(0);
  let yz = splat(0);
  let xz = splat(0);
  if (lattice != Lattice.D3Q7) {
    const edges = even(f, at, X + Y) + even(f, at, X - Y);
    xy = even(f, at, X + Y) - even(f, at, X - Y);
    x += odd(f, at, X + Y) + odd(f, at, X - Y);
    y += odd(f, at, X + Y) - odd(f, at, X - Y);
    total += edges;
    xx += edges;
    yy += edges;
  }
  if (lattice == Lattice.D3Q19 || lattice == Lattice.D3Q27) {
    const acrossX = even(f, at, Y + Z) + even(f, at, Y - Z);
    yz = even(f, at, Y + Z) - even(f, at, Y - Z);
    y += odd(f, at, Y + Z) + odd(f, at, Y - Z);
    z += odd(f, at, Y + Z) - odd(f, at, Y - Z);
    const acrossY = even(f, at, X + Z) + even(f, at, X - Z);
    xz = even(f, at, X + Z) - even(f, at, X - Z);
    x += odd(f, at, X + Z) + odd(f, at, X - Z);
    z += odd(f, at, X + Z) - odd(f, at, X - Z);
    total += acrossX + acrossY;
    xx += acrossY;
    yy += acrossX;
    zz += acrossX + acrossY;
  }
  if (lattice == Lattice.D3Q27) {
    const evenUp = even(f, at, X + Y + Z) + even(f, at, X + Y - Z);
    const evenDown = even(f, at, X - Y + Z) + even(f, at, X - Y - Z);
    const tiltUp = even(f, at, X + Y + Z) - even(f, at, X + Y - Z);
    const tiltDown = even(f, at, X - Y + Z) - even(f, at, X - Y - Z);
    const oddUp = odd(f, at, X + Y + Z) + odd(f, at, X + Y - Z);
    const oddDown = odd(f, at, X - Y + Z) + odd(f, at, X - Y - Z);
    const corners = evenUp + evenDown;
    x += oddUp + oddDown;
    y += oddUp - oddDown;
    z += odd(f, at, X + Y + Z) - odd(f, at, X + Y - Z) + (odd(f, at, X - Y + Z) - odd(f, at, X - Y - Z));
    xy += evenUp - evenDown;
    yz += tiltUp - tiltDown;
    xz += tiltUp + tiltDown;
    total += corners;
    xx += corners;
    yy += corners;
    zz += corners;
  }
  setMoment(moments, 0, total);
  setMoment(moments, X, x);
  setMoment(moments, Y, y);
  setMoment(moments, Z, z);
  if (order < 2) return;
  setMoment(moments, 2 * X, xx);
  setMoment(moments, 2 * Y, yy);
  setMoment(moments, X + Y, xy);
  if (isPlanar(lattice)) return;
  setMoment(moments, 2 * Z, zz);
  setMoment(moments, Y + Z, yz);
  setMoment(moments, X + Z, xz);
}

/** The sum and the flux, for a lattice known only at run time. */
export function takeConserved(lattice: i32, f: StaticArray<usize>, at: usize, moments: usize): void {
  if (lattice == Lattice.D2Q9) takeMoments(Lattice.D2Q9, 1, f, at, moments);
  else if (lattice == Lattice.D3Q19) takeMoments(Lattice.D3Q19, 1, f, at, moments);
  else if (lattice == Lattice.D3Q27) takeMoments(Lattice.D3Q27, 1, f, at, moments);
  else takeMoments(Lattice.D3Q7, 1, f, at, moments);
}

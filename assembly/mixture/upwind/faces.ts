// The mean over a step of what crosses a face: the profile over the slab that the flow sweeps through it, corrected by
// the triangles and tetrahedra that enter and leave sideways. The geometry is shared, and the species fill the lanes.
// Lengths are in cells and velocities are Courant numbers. Axis a is the face's normal.
import { DOUBLE, entry, loadPair, PAIR, splat, storePair } from "../../simd/lanes";
import { Mesh, rowIndex, rowOffset } from "../../simd/mesh";
import { FaceConstraint } from "../sizes";

@unmanaged
export class UpwindAxis {
  periodic: bool;
  velocity: usize;
  /** By species: the face value times the velocity. */
  fluxes: StaticArray<usize>;
}

@unmanaged
export class Upwind {
  axes: StaticArray<UpwindAxis>;
  /** The fields, with their ghosts, and the same after all the other terms have acted for the interval. */
  fields: StaticArray<usize>;
  driven: StaticArray<usize>;
  profiles: usize;
  maskBytes: usize;
  interval: f64;
  constraint: FaceConstraint;
  /** As doubles: z_s for neutral faces, or 1/ρ̄_s. */
  constraintWeights: usize;
}

/** What the geometry needs of an axis, at one cell. */
@unmanaged
class Direction {
  /** The velocity field, and τ/Δ. */
  velocity: usize;
  stride: usize;
  scale: f64;
  /** Bytes to the cells below and above. Past a boundary a cell stands for itself. */
  below: usize;
  above: usize;
  /** Bytes to this axis's coefficient in a profile. */
  mask: usize;
}
const DIRECTION: usize = 32;

/** On the low or the high face of a cell. @inline */
function courant(axis: Direction, cell: usize, high: bool): f64 {
  return axis.scale * load<f64>(axis.velocity + cell + (high ? axis.stride : 0));
}

/** τ ∂u/∂x @inline */
function stretch(axis: Direction, cell: usize): f64 {
  return courant(axis, cell, true) - courant(axis, cell, false);
}

/** The Courant number on a cell's downwind face, or 0 if the flow there runs the other way. @inline */
function following(axis: Direction, cell: usize, forward: bool): f64 {
  const number = courant(axis, cell, forward);
  return number > 0 == forward ? number : 0;
}

/** The cell upwind of a face of `cell`. @inline */
function upwindOf(axis: Direction, cell: usize, high: bool, forward: bool): usize {
  return high == forward ? cell : cell + (high ? axis.above : axis.below);
}

/** @inline */
function term(profile: usize, moment: f64): v128 {
  return splat(moment) * loadPair(profile);
}

/**
 * The tetrahedron (0, 0, 0), (u, 0, 0), (u, v, 0), (u′, v′, w), drawn back from the corner (p, q, r) of a cell. The means
 * of products over a simplex follow from sums over its vertices.
 * @inline
 */
function addTetrahedron(
  sums: usize,
  bytes: usize,
  profile: usize,
  weight: f64,
  a: Direction,
  b: Direction,
  c: Direction,
  p: f64,
  q: f64,
  r: f64,
  u: f64,
  v: f64,
  w: f64,
  farU: f64,
  farV: f64,
): void {
  const sumA = 2 * u + farU;
  const sumB = v + farV;
  const sumAB = u * v + farU * farV;
  const meanAB = (sumA * sumB + sumAB) * (1.0 / 20);
  const meanAC = (sumA + farU) * w * (1.0 / 20);
  const meanBC = (sumB + farV) * w * (1.0 / 20);
  const meanABC = (sumA * sumB + sumAB + farU * sumB + farV * sumA + 2 * farU * farV) * w * (1.0 / 120);
  const x = p - 0.25 * sumA;
  const y = q - 0.25 * sumB;
  const z = r - 0.25 * w;
  const xy = p * y - 0.25 * q * sumA + meanAB;
  const xz = p * z - 0.25 * r * sumA + meanAC;
  const yz = q * z - 0.25 * r * sumB + meanBC;
  const xyz = p * yz - (0.25 * q * r * sumA - q * meanAC - r * meanAB + meanABC);
  for (let s: usize = 0; s < bytes; s += PAIR) {
    const at = profile + s;
    const flat = loadPair(at) + term(at + a.mask, x) + (term(at + b.mask, y) + term(at + a.mask + b.mask, xy));
    const deep = at + c.mask;
    const rest =
      term(deep, z) + term(deep + a.mask, xz) + (term(deep + b.mask, yz) + term(deep + a.mask + b.mask, xyz));
    storePair(sums + s, loadPair(sums + s) + splat(weight) * (flat + rest));
  }
}

/** Adds what passes through one b-face of the upwind cell, on its way to the face. */
function addSideways(
  sums: usize,
  upwind: Upwind,
  dimension: i32,
  a: Direction,
  b: Direction,
  c: Direction,
  first: usize,
  high: bool,
  u: f64,
): void {
  const v = courant(b, first, high);
  if (v == 0) return;
  const bytes = upwind.maskBytes;
  const cell = upwindOf(b, first, high, v > 0);
  const weight = high ? -0.5 * v : 0.5 * v;
  const p = u > 0 ? 0.5 : -0.5;
  const q = v > 0 ? 0.5 : -0.5;
  // The triangle (0, 0), (u, 0), (u′, v).
  const farU = following(a, cell, u > 0);
  const x = p - (u + farU) * (1.0 / 3);
  const y = q - v * (1.0 / 3);
  const xy = p * y - q * (u + farU) * (1.0 / 3) + (u + 2 * farU) * v * (1.0 / 12);
  const share = splat(weight * (1 - (stretch(a, cell) + stretch(b, cell)) * (1.0 / 3)));
  const profile = upwind.profiles + (((cell >> 3) * bytes) << dimension);
  for (let s: usize = 0; s < bytes; s += PAIR) {
    const at = profile + s;
    const mean = loadPair(at) + term(at + a.mask, x) + (term(at + b.mask, y) + term(at + a.mask + b.mask, xy));
    storePair(sums + s, loadPair(sums + s) + share * mean);
  }
  if (dimension < 3) return;
  for (let side = 0; side < 2; side++) {
    const w = courant(c, cell, side == 1);
    const last = upwindOf(c, cell, side == 1, w > 0);
    const kept = 1 - 0.25 * (stretch(a, last) + stretch(b, last) + stretch(c, last));
    const own = weight * (side ? -w : w) * (1.0 / 3) * kept;
    const r = w > 0 ? 0.5 : -0.5;
    const lastU = following(a, last, u > 0);
    const lastV = following(b, last, v > 0);
    addTetrahedron(sums, bytes, upwind.profiles + last * bytes, own, a, b, c, p, q, r, u, v, w, lastU, lastV);
  }
}

function constrain(upwind: Upwind, values: usize): void {
  const n = upwind.fields.length;
  const weights = upwind.constraintWeights;
  if (upwind.constraint != FaceConstraint.unitSum) {
    // Neutral: w −= z (z·w)/(z·z). Equation of state: ρ_s −= e (ρ_s/ρ̄_s)/Σ(ρ_k/ρ̄_k²).
    const neutral = upwind.constraint == FaceConstraint.neutral;
    let excess = neutral ? 0.0 : -1.0;
    let norm = 0.0;
    for (let s = 0; s < n; s++) {
      const weight = load<f64>(entry(weights, s));
      excess += weight * load<f64>(entry(values, s));
      norm += weight * weight * (neutral ? 1 : load<f64>(entry(values, s)));
    }
    for (let s = 0; s < n; s++) {
      const value = load<f64>(entry(values, s));
      store<f64>(entry(values, s), value - (excess / norm) * load<f64>(entry(weights, s)) * (neutral ? 1 : value));
    }
    if (!neutral) return;
  }
  let sum = 0.0;
  for (let s = 0; s < n; s++) sum += load<f64>(entry(values, s));
  const scale = 1 / sum;
  for (let s = 0; s < n; s++) store<f64>(entry(values, s), scale * load<f64>(entry(values, s)));
}

/** @inline */
function direction(scratch: usize, axis: i32): Direction {
  return changetype<Direction>(scratch + DIRECTION * (axis % 3));
}

/** The values on the low a-face of a cell. */
function traceFace(sums: usize, scratch: usize, upwind: Upwind, dimension: i32, axis: i32, offset: usize): void {
  const a = direction(scratch, axis);
  const u = courant(a, offset, false);
  const cell = upwindOf(a, offset, false, u > 0);
  const profile = upwind.profiles + (((cell >> 3) * upwind.maskBytes) << dimension);
  const kept = splat(1 - 0.5 * stretch(a, cell));
  for (let s: usize = 0; s < upwind.maskBytes; s += PAIR) {
    storePair(sums + s, kept * (loadPair(profile + s) + term(profile + s + a.mask, (u > 0 ? 0.5 : -0.5) - 0.5 * u)));
  }
  for (let other = 1; other < dimension; other++) {
    const b = direction(scratch, (axis + other) % dimension);
    const c = direction(scratch, axis + 3 - other);
    addSideways(sums, upwind, dimension, a, b, c, cell, false, u);
    addSideways(sums, upwind, dimension, a, b, c, cell, true, u);
  }
  for (let s = 0; s < upwind.fields.length; s++) {
    const source = load<f64>(upwind.driven[s] + cell) - load<f64>(upwind.fields[s] + cell);
    store<f64>(entry(sums, s), load<f64>(entry(sums, s)) + 0.5 * source);
  }
  constrain(upwind, sums);
}

/** @inline */
function locate(axis: Direction, periodic: bool, index: i32, cells: i32): void {
  const around: usize = periodic ? (cells - 1) * axis.stride : 0;
  axis.below = index > 0 ? -axis.stride : around;
  axis.above = index < cells - 1 ? axis.stride : -around;
}

/** On a boundary, the flow carries the ghost's composition. @inline */
function storeBoundaryFluxes(upwind: Upwind, axis: UpwindAxis, face: usize, ghost: usize): void {
  for (let s = 0; s < upwind.fields.length; s++) {
    store<f64>(axis.fluxes[s] + face, load<f64>(axis.velocity + face) * load<f64>(upwind.fields[s] + ghost));
  }
}

/** The high faces of periodic axes are left out. Scratch: 96 bytes and one mask. */
export function upwindFluxes(begin: i32, end: i32, scratch: usize, mesh: Mesh, upwind: Upwind): void {
  const dimension = mesh.dimension;
  const sums = scratch + 3 * DIRECTION;
  for (let a = 0; a < dimension; a++) {
    const axis = direction(scratch, a);
    axis.velocity = upwind.axes[a].velocity;
    axis.stride = mesh.axes[a].stride;
    axis.scale = upwind.interval / mesh.axes[a].spacing;
    axis.mask = upwind.maskBytes << a;
  }
  for (let row = begin; row < end; row++) {
    for (let a = 1; a < dimension; a++)
      locate(direction(scratch, a), upwind.axes[a].periodic, rowIndex(mesh, row, a), mesh.axes[a].cells);
    for (let i = 0, offset = rowOffset(mesh, row); i < mesh.axes[0].cells; i++, offset += DOUBLE) {
      locate(direction(scratch, 0), upwind.axes[0].periodic, i, mesh.axes[0].cells);
      for (let a = 0; a < dimension; a++) {
        const axis = upwind.axes[a];
        const stride = mesh.axes[a].stride;
        const index = a ? rowIndex(mesh, row, a) : i;
        if (!axis.periodic && index == mesh.axes[a].cells - 1)
          storeBoundaryFluxes(upwind, axis, offset + stride, offset + stride);
        if (!axis.periodic && index == 0) {
          storeBoundaryFluxes(upwind, axis, offset, offset - stride);
          continue;
        }
        traceFace(sums, scratch, upwind, dimension, a, offset);
        const velocity = load<f64>(axis.velocity + offset);
        for (let s = 0; s < upwind.fields.length; s++)
          store<f64>(axis.fluxes[s] + offset, velocity * load<f64>(entry(sums, s)));
      }
    }
  }
}

// The conservative update. A transfer is a flux times Δt/Δx: the density that crosses a face. None is stored for the grid.
import { addPair, DOUBLE, loadPair, loadSingles, PAIR, splat, storePair } from "../simd/lanes";
import { clearSpill } from "../simd/mesh";
import { fill } from "../simd/rows";
import { CELLS, clearClosedFaces, Direction, directionOf, Lattice, positionAlong, ROW, stripAt } from "./strips";
import { upwindDensity } from "./upwind";

/** Across the faces of one axis: −drift · ρ_face Δμ + noise · √ρ_face ξ. */
@unmanaged
export class Transfer {
  drift: f64;
  noise: f64;
  /** ξ as singles, for the mean of two cells beside a central flux; or √ρ_face ξ itself; or neither. */
  normals: usize;
  randomFluxes: usize;
  /** The hybrid flux's mask, or 0. */
  steep: usize;
}

/** target = baseWeight · base + otherWeight · other − the divergence of the transfers. */
@unmanaged
export class Update {
  density: usize;
  potentials: usize;
  /** 0 for the central flux. */
  upwindOrder: i32;
  transfers: StaticArray<Transfer>;
  /** The density of close packing. */
  ceiling: f64;
  /** If positive, no transfer takes more than this share of what a cell holds, or of the room it has left. */
  limit: f64;
  baseWeight: f64;
  base: usize;
  otherWeight: f64;
  other: usize;
  target: usize;
  /** An i32, set to 1 if a cell of the target is not between 0 and the ceiling. */
  fault: usize;
}

/** @inline */
function centralTransfers(
  out: usize,
  bytes: usize,
  at: usize,
  stride: usize,
  update: Update,
  transfer: Transfer,
  noisy: bool,
): void {
  const rho = update.density + at;
  const mu = update.potentials + at;
  const normals = transfer.normals + (at >> 1);
  const drift = splat(0.5 * transfer.drift);
  const noise = splat(Math.SQRT1_2 * transfer.noise);
  for (let x: usize = 0; x < bytes; x += PAIR) {
    const sum = loadPair(rho + x - stride) + loadPair(rho + x);
    const mean = drift * sum * (loadPair(mu + x - stride) - loadPair(mu + x));
    storePair(out + x, noisy ? mean + noise * f64x2.sqrt(sum) * loadSingles(normals + (x >> 1)) : mean);
  }
}

/** @inline */
function upwindTransfers(out: usize, bytes: usize, at: usize, stride: usize, update: Update, transfer: Transfer): void {
  const rho = update.density + at;
  const mu = update.potentials + at;
  const steep = transfer.steep;
  const sloped = update.upwindOrder == 2;
  const drift = splat(transfer.drift);
  for (let x: usize = 0; x < bytes; x += PAIR) {
    const velocity = loadPair(mu + x - stride) - loadPair(mu + x);
    let onFace = upwindDensity(rho + x, stride, velocity, sloped);
    if (steep)
      onFace = v128.bitselect(
        onFace,
        splat(0.5) * (loadPair(rho + x - stride) + loadPair(rho + x)),
        loadPair(steep + at + x),
      );
    storePair(out + x, drift * velocity * onFace);
  }
}

/** @inline */
function limitTransfers(out: usize, bytes: usize, rho: usize, stride: usize, update: Update): void {
  const ceiling = splat(update.ceiling);
  const share = splat(update.limit);
  for (let x: usize = 0; x < bytes; x += PAIR) {
    const low = loadPair(rho + x - stride);
    const high = loadPair(rho + x);
    const forward = share * f64x2.pmin(low, ceiling - high);
    const backward = share * f64x2.pmin(high, ceiling - low);
    storePair(out + x, f64x2.pmax(f64x2.pmin(loadPair(out + x), forward), -backward));
  }
}

/** Of a row of faces that starts `at` bytes from entry (0, 0, 0), and at position `first` along their axis. */
function transferRow(
  out: usize,
  bytes: usize,
  at: usize,
  first: i32,
  direction: Direction,
  update: Update,
  transfer: Transfer,
): void {
  const stride = direction.stride;
  if (transfer.normals) centralTransfers(out, bytes, at, stride, update, transfer, true);
  else if (transfer.drift == 0) fill(out, bytes, 0);
  else if (update.upwindOrder) upwindTransfers(out, bytes, at, stride, update, transfer);
  else centralTransfers(out, bytes, at, stride, update, transfer, false);
  if (transfer.randomFluxes) {
    const random = transfer.randomFluxes + at;
    const noise = splat(transfer.noise);
    for (let x: usize = 0; x < bytes; x += PAIR) addPair(out + x, noise * loadPair(random + x));
  }
  if (update.limit > 0) limitTransfers(out, bytes, update.density + at, stride, update);
  clearClosedFaces(out, (bytes >> 3) as i32, direction, first);
}

/** @inline */
function admissible(row: usize, bytes: usize, ceiling: f64): bool {
  const last = v128.load64_splat(row + bytes - DOUBLE);
  let within = f64x2.gt(last, splat(0)) & f64x2.lt(last, splat(ceiling));
  for (let x: usize = 0; x + DOUBLE < bytes; x += PAIR)
    within &= f64x2.gt(loadPair(row + x), splat(0)) & f64x2.lt(loadPair(row + x), splat(ceiling));
  return i64x2.all_true(within);
}

/** The scratch has 3 rows, and then rows `pitch` bytes apart for the high faces along z of a plane. */
export function advance(begin: i32, end: i32, scratch: usize, lattice: Lattice, pitch: usize, update: Update): void {
  const fresh = scratch + ROW;
  const baseWeight = splat(update.baseWeight);
  const otherWeight = splat(update.otherWeight);
  for (let index = begin; index < end; index++) {
    const strip = stripAt(scratch, lattice, CELLS, index);
    const bytes = strip.bytes;
    const at = strip.offset;
    const target = update.target + at;
    const base = update.base + at;
    const other = update.other + at;
    transferRow(fresh, bytes + DOUBLE, at, strip.i, lattice.x, update, update.transfers[0]);
    for (let x: usize = 0; x < bytes; x += PAIR) {
      const start = baseWeight * loadPair(base + x) + otherWeight * loadPair(other + x);
      storePair(target + x, start + (loadPair(fresh + x) - loadPair(fresh + x + DOUBLE)));
    }
    for (let axis = 1; axis < lattice.dimension; axis++) {
      const direction = directionOf(lattice, axis);
      const transfer = update.transfers[axis];
      const position = positionAlong(strip, axis);
      const kept = axis == 1 ? scratch + 2 * ROW : scratch + 3 * ROW + strip.j * pitch;
      const below = index - (axis == 1 ? 1 : lattice.y.cells);
      if (position == 0 || below < begin) transferRow(kept, bytes, at, position, direction, update, transfer);
      transferRow(fresh, bytes, at + direction.stride, position + 1, direction, update, transfer);
      for (let x: usize = 0; x < bytes; x += PAIR) {
        const high = loadPair(fresh + x);
        addPair(target + x, loadPair(kept + x) - high);
        storePair(kept + x, high);
      }
    }
    clearSpill(target, bytes);
    if (!admissible(target, bytes, update.ceiling)) store<i32>(update.fault, 1);
  }
}

// The short part of the Ewald sum: G(r) = [erf(βr) − erf(αr)]/r within the cutoff, where β = ∞ for point charges.
import { integerAt, nearestImage, numberAt, setVector, squaredLength, Vector, vectorAt } from "../particles/box";
import { Cells, PARTICLE, particleAt, rowStart } from "../particles/cells";
import {
  batchOf,
  collectNeighbours,
  dropNeighbour,
  findRuns,
  Neighbours,
  NEIGHBOURS,
  Search,
} from "../particles/neighbours";
import { addPair, entry, firstLanes, PAIR, secondLanes, splat, squareRoot } from "../simd/lanes";
import { addImages, addOwnImages } from "./near-images";
import { cloud, screening, TABLE_END, TWO_OVER_ROOT_PI } from "./screening";

@unmanaged
export class NearField {
  alpha: f64;
  /** 0 stands for point charges. */
  beta: f64;
  table: usize;
  /** Each copy holds (∂φ/∂x, ∂φ/∂y, ∂φ/∂z, φ) for each slot. */
  copies: i32;
  sums: usize;
  /** Particle i does not see partners[partnerStarts[i]] up to partners[partnerStarts[i + 1]]. 0 if there are none. */
  partnerStarts: usize;
  partners: usize;
  /** The strengths of the images in the faces of a slab. */
  below: f64;
  above: f64;
}

/** Up to this αr at the cutoff, the truncation outweighs the error of a cubic table. */
const CUBIC_REACH: f64 = 3.6;

/** @inline */
function sumsAt(cells: Cells, near: NearField, copy: i32, slot: i32): usize {
  return near.sums + PARTICLE * ((copy * cells.count + slot) as usize);
}

/** Leaves G in `first` and −G′/r in `second`. Short loops overlap their iterations better than one long one. @inline */
function evaluate(near: NearField, cutoff: f64, batch: usize, end: usize, points: bool, precise: bool): void {
  const limit = splat(cutoff * cutoff);
  const table = near.table;
  const alpha = near.alpha;
  // Beyond this r², Gaussians act as points.
  const apart = splat(points ? 0 : TABLE_END / (near.beta * near.beta));
  for (let at = batch; at < end; at += NEIGHBOURS) {
    const pair = changetype<Neighbours>(at);
    const slope = at + offsetof<Neighbours>("second");
    pair.first = screening(table, alpha, f64x2.pmin(pair.squared, limit), precise, slope);
  }
  for (let at = batch; at < end; at += NEIGHBOURS) {
    const pair = changetype<Neighbours>(at);
    const squared = pair.squared;
    const inside = f64x2.lt(squared, limit);
    const cloudSlope = pair.second;
    if (points || i64x2.all_true(f64x2.gt(squared, apart))) {
      const inverseSquare = splat(1) / squared;
      const inverse = squareRoot(squared) * inverseSquare;
      pair.first = (inverse - pair.first) & inside;
      pair.second = (cloudSlope + inverse * inverseSquare) & inside;
    } else {
      pair.first = (cloud(table, near.beta, squared, at + offsetof<Neighbours>("second")) - pair.first) & inside;
      pair.second = (cloudSlope - pair.second) & inside;
    }
  }
}

/** @inline */
export function evaluateBatch(near: NearField, cutoff: f64, batch: usize, end: usize): void {
  if (near.beta > 0) evaluate(near, cutoff, batch, end, false, true);
  else if (near.alpha * cutoff > CUBIC_REACH) evaluate(near, cutoff, batch, end, true, true);
  else evaluate(near, cutoff, batch, end, true, false);
}

/**
 * Adds each pair of a batch to the sums of both its particles. The neighbours see `charge` through the lanes of
 * `chargeZ` for the slope along z and for the potential, so that a mirror can turn the first over. @inline
 */
export function accumulate(sums: usize, slot: i32, charge: v128, chargeZ: v128, batch: usize, end: usize): void {
  let potential = splat(0);
  let x = splat(0);
  let y = splat(0);
  let z = splat(0);
  for (let at = batch; at < end; at += NEIGHBOURS) {
    const pair = changetype<Neighbours>(at);
    const value = pair.value;
    const green = pair.first;
    const fieldX = pair.second * pair.dx;
    const fieldY = pair.second * pair.dy;
    const fieldZ = pair.second * pair.dz;
    potential += value * green;
    x -= value * fieldX;
    y -= value * fieldY;
    z -= value * fieldZ;
    const a = sums + PARTICLE * pair.targetA;
    const b = sums + PARTICLE * pair.targetB;
    addPair(a, charge * firstLanes(fieldX, fieldY));
    addPair(a + PAIR, chargeZ * firstLanes(fieldZ, green));
    addPair(b, charge * secondLanes(fieldX, fieldY));
    addPair(b + PAIR, chargeZ * secondLanes(fieldZ, green));
  }
  addPair(sums + PARTICLE * slot, firstLanes(x, y) + secondLanes(x, y));
  addPair(sums + PARTICLE * slot + PAIR, firstLanes(z, potential) + secondLanes(z, potential));
}

/** Sets d to the shortest separation of a slot from an excluded partner, whose slot it returns. Ties fall alike for both. */
function separation(cells: Cells, near: NearField, slot: i32, exclusion: i32, d: Vector): i32 {
  const partner = integerAt(cells.slots, integerAt(near.partners, exclusion));
  const low = particleAt(cells, min(slot, partner));
  const high = particleAt(cells, max(slot, partner));
  setVector(d, low.x - high.x, low.y - high.y, low.z - high.z);
  nearestImage(cells.box, d);
  if (slot > partner) setVector(d, -d.x, -d.y, -d.z);
  return partner;
}

/** Where a slot's exclusions start, or with `after` = 1 where they end. @inline */
function exclusionsOf(cells: Cells, near: NearField, slot: i32, after: i32): i32 {
  return near.partners == 0 ? 0 : integerAt(near.partnerStarts, integerAt(cells.order, slot) + after);
}

function sumParticle(cells: Cells, near: NearField, slot: i32, row: i32, layer: i32, scratch: usize): void {
  const d = changetype<Vector>(scratch);
  const search = changetype<Search>(scratch + 2 * PAIR);
  const mirrored = near.below != 0 || near.above != 0;
  findRuns(cells, slot, row, layer, search);
  for (let at = exclusionsOf(cells, near, slot, 0); at < exclusionsOf(cells, near, slot, 1); at++) {
    const partner = separation(cells, near, slot, at, d);
    dropNeighbour(cells, search, partner, d.x, d.y, d.z);
  }
  while (search.next < search.top) {
    const end = collectNeighbours(cells, search);
    const batch = batchOf(search);
    const charge = splat(particleAt(cells, slot).value);
    evaluateBatch(near, cells.cutoff, batch, end);
    accumulate(near.sums, slot, charge, charge, batch, end);
    if (mirrored) addImages(cells, near, slot, batch, end, false);
  }
  if (mirrored) addOwnImages(cells, near, slot, batchOf(search));
}

/** Overwrites the sums with the pairs that start in layers [begin, end) of cells. */
export function sumPairs(begin: i32, end: i32, scratch: usize, cells: Cells, near: NearField): void {
  const ny = cells.ny;
  for (let layer = begin; layer < end; layer++) {
    for (let copy = 0; copy < near.copies; copy++) {
      const target = (layer + copy) % cells.nz;
      const first = rowStart(cells, ny * target);
      memory.fill(sumsAt(cells, near, copy, first), 0, PARTICLE * (rowStart(cells, ny * (target + 1)) - first));
    }
    for (let row = 0; row < ny; row++) {
      const stop = rowStart(cells, row + 1 + ny * layer);
      for (let slot = rowStart(cells, row + ny * layer); slot < stop; slot++)
        sumParticle(cells, near, slot, row, layer, scratch);
    }
  }
}

/** Adds the sums to the far field, and takes out of it each charge's own cloud and those of its excluded partners. */
export function addNearField(
  begin: i32,
  end: i32,
  scratch: usize,
  cells: Cells,
  near: NearField,
  potentials: usize,
  gradients: usize,
): void {
  const d = changetype<Vector>(scratch + PAIR);
  for (let slot = begin; slot < end; slot++) {
    const g = vectorAt(gradients, slot);
    let potential = numberAt(potentials, slot) - TWO_OVER_ROOT_PI * near.alpha * particleAt(cells, slot).value;
    for (let copy = 0; copy < near.copies; copy++) {
      const sum = sumsAt(cells, near, copy, slot);
      setVector(g, g.x + numberAt(sum, 0), g.y + numberAt(sum, 1), g.z + numberAt(sum, 2));
      potential += numberAt(sum, 3);
    }
    for (let at = exclusionsOf(cells, near, slot, 0); at < exclusionsOf(cells, near, slot, 1); at++) {
      const charge = particleAt(cells, separation(cells, near, slot, at, d)).value;
      const far = cloud(near.table, near.alpha, splat(squaredLength(d.x, d.y, d.z)), scratch);
      const pull = charge * load<f64>(scratch);
      setVector(g, g.x - pull * d.x, g.y - pull * d.y, g.z - pull * d.z);
      potential -= charge * f64x2.extract_lane(far, 0);
    }
    store<f64>(entry(potentials, slot), potential);
  }
}

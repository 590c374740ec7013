// Central forces of short range: the soft core, and the part of Coulomb's law that a mesh leaves out. A wall acts as a
// mirror: it repels a particle as its image would, and shows it the images of the charges.
import { integerAt, numberAt, setVector, vectorAt } from "../particles/box";
import { Cells, PARTICLE, particleAt, rowStart } from "../particles/cells";
import { batchOf, collectNeighbours, findRuns, Neighbours, NEIGHBOURS, Search } from "../particles/neighbours";
import { addPair, entry, firstLanes, loadPair, PAIR, secondLanes, splat, squareRoot } from "../simd/lanes";
import { Steric, stericForce } from "./steric";

/** Unit charges closer than the cutoff repel with coupling/r² − table(r/interval), interpolated linearly. */
@unmanaged
export class MeshCorrection {
  /** 0 for none. */
  cutoff: f64;
  coupling: f64;
  interval: f64;
  /** It runs two entries past the cutoff. */
  table: usize;
}

/** Planes across one axis, at 0 and at the width. */
@unmanaged
export class Mirrors {
  /** −1 for none. */
  axis: i32;
  width: f64;
  /** The charge of an image over that of its source. */
  lowSign: f64;
  highSign: f64;
  /** Whether the soft core acts between a particle and its image. */
  repel: bool;
}

@unmanaged
export class PairLaw {
  steric: Steric;
  correction: MeshCorrection;
  mirrors: Mirrors;
  /** Each copy holds (Fx, Fy, Fz, 0) for each slot. */
  copies: i32;
  sums: usize;
}

/** @inline */
function sumsAt(cells: Cells, law: PairLaw, copy: i32, slot: i32): usize {
  return law.sums + PARTICLE * ((copy * cells.count + slot) as usize);
}

/** The correction over r. @inline */
function correctionOverDistance(correction: MeshCorrection, squared: v128): v128 {
  const limit = splat(correction.cutoff * correction.cutoff);
  const r = squareRoot(f64x2.pmin(squared, limit));
  const place = r * splat(1 / correction.interval);
  const below = f64x2.floor(place);
  const index = i32x4.trunc_sat_f64x2_s_zero(below);
  const a = loadPair(entry(correction.table, i32x4.extract_lane(index, 0)));
  const b = loadPair(entry(correction.table, i32x4.extract_lane(index, 1)));
  const mesh = firstLanes(a, b) + (place - below) * (secondLanes(a, b) - firstLanes(a, b));
  return ((splat(correction.coupling) - mesh * squared) / (r * squared)) & f64x2.lt(squared, limit);
}

function stericOverDistance(cells: Cells, steric: Steric, slot: i32, target: i32, squared: f64): f64 {
  const own = numberAt(steric.diameters, integerAt(cells.order, slot));
  const other = numberAt(steric.diameters, integerAt(cells.order, target % cells.count));
  const r = sqrt(squared);
  return stericForce(steric, 0.5 * (own + other), r) / r;
}

/** Leaves each pair's force over its distance in `first`. @inline */
function evaluate(cells: Cells, law: PairLaw, slot: i32, batch: usize, end: usize): void {
  const correction = law.correction;
  const charge = splat(particleAt(cells, slot).value);
  const corrects = correction.cutoff > 0;
  const touching = splat(law.steric.range * law.steric.range);
  for (let at = batch; at < end; at += NEIGHBOURS) {
    const pair = changetype<Neighbours>(at);
    const squared = pair.squared;
    pair.first = corrects ? charge * pair.value * correctionOverDistance(correction, squared) : splat(0);
    if (!v128.any_true(f64x2.lt(squared, touching))) continue;
    const a = stericOverDistance(cells, law.steric, slot, pair.targetA, f64x2.extract_lane(squared, 0));
    const b = stericOverDistance(cells, law.steric, slot, pair.targetB, f64x2.extract_lane(squared, 1));
    pair.first += f64x2(a, b);
  }
}

/** Adds first · d to the particle, and takes it from each neighbour. @inline */
function accumulate(sums: usize, slot: i32, batch: usize, end: usize): void {
  const zero = splat(0);
  let x = zero;
  let y = zero;
  let z = zero;
  for (let at = batch; at < end; at += NEIGHBOURS) {
    const pair = changetype<Neighbours>(at);
    const fx = -(pair.first * pair.dx);
    const fy = -(pair.first * pair.dy);
    const fz = -(pair.first * pair.dz);
    x -= fx;
    y -= fy;
    z -= fz;
    const a = sums + PARTICLE * pair.targetA;
    const b = sums + PARTICLE * pair.targetB;
    addPair(a, firstLanes(fx, fy));
    addPair(a + PAIR, firstLanes(fz, zero));
    addPair(b, secondLanes(fx, fy));
    addPair(b + PAIR, secondLanes(fz, zero));
  }
  addPair(sums + PARTICLE * slot, firstLanes(x, y) + secondLanes(x, y));
  addPair(sums + PARTICLE * slot + PAIR, firstLanes(z, zero) + secondLanes(z, zero));
}

/** @inline */
function addTo(sums: usize, target: i32, axis: i32, value: f64): void {
  const at = entry(sums + PARTICLE * target, axis);
  store<f64>(at, load<f64>(at) + value);
}

/**
 * The images in one wall, from which the particle lies at the signed `height`. An image is further away than its source,
 * so the neighbours hold them all. Along the wall a pair's forces are opposite; across it they are alike.
 */
function addImages(law: PairLaw, slot: i32, charge: f64, height: f64, batch: usize, end: usize): void {
  const axis = law.mirrors.axis;
  for (let at = batch; at < end; at += NEIGHBOURS) {
    const pair = changetype<Neighbours>(at);
    const direct = loadPair(at + PAIR * axis);
    const mirrored = splat(2 * height) - direct;
    // The bound keeps out the neighbour that only pads a batch.
    const squared = f64x2.pmax(pair.squared - direct * direct + mirrored * mirrored, pair.squared);
    const strength = splat(charge) * pair.value * correctionOverDistance(law.correction, squared);
    pair.first += strength;
    const own = strength * (mirrored - direct);
    const theirs = strength * (mirrored + direct);
    addTo(law.sums, slot, axis, f64x2.extract_lane(own, 0) + f64x2.extract_lane(own, 1));
    addTo(law.sums, pair.targetA, axis, f64x2.extract_lane(theirs, 0));
    addTo(law.sums, pair.targetB, axis, f64x2.extract_lane(theirs, 1));
  }
}

function sumParticle(cells: Cells, law: PairLaw, slot: i32, row: i32, layer: i32, search: Search): void {
  const mirrors = law.mirrors;
  const own = particleAt(cells, slot);
  findRuns(cells, slot, row, layer, search);
  while (search.next < search.top) {
    const end = collectNeighbours(cells, search);
    const batch = batchOf(search);
    evaluate(cells, law, slot, batch, end);
    if (mirrors.axis >= 0) {
      const low = numberAt(changetype<usize>(own), mirrors.axis);
      const high = low - mirrors.width;
      if (low < law.correction.cutoff) addImages(law, slot, mirrors.lowSign * own.value, low, batch, end);
      if (-high < law.correction.cutoff) addImages(law, slot, mirrors.highSign * own.value, high, batch, end);
    }
    accumulate(law.sums, slot, batch, end);
  }
}

/** Overwrites the sums with the pairs that start in layers [begin, end) of cells. */
export function sumPairForces(begin: i32, end: i32, scratch: usize, cells: Cells, law: PairLaw): void {
  const ny = cells.ny;
  for (let layer = begin; layer < end; layer++) {
    for (let copy = 0; copy < law.copies; copy++) {
      const target = (layer + copy) % cells.nz;
      const first = rowStart(cells, ny * target);
      memory.fill(sumsAt(cells, law, copy, first), 0, PARTICLE * (rowStart(cells, ny * (target + 1)) - first));
    }
    for (let row = 0; row < ny; row++) {
      const stop = rowStart(cells, row + 1 + ny * layer);
      for (let slot = rowStart(cells, row + ny * layer); slot < stop; slot++)
        sumParticle(cells, law, slot, row, layer, changetype<Search>(scratch));
    }
  }
}

/** The push of a particle's own image, away from a wall at a distance. @inline */
function ownImageForce(law: PairLaw, diameter: f64, chargeProduct: f64, distance: f64): f64 {
  const r = 2 * distance;
  const push = law.mirrors.repel ? stericForce(law.steric, diameter, r) : 0;
  if (r >= law.correction.cutoff || r <= 0) return push;
  return push + chargeProduct * r * f64x2.extract_lane(correctionOverDistance(law.correction, splat(r * r)), 0);
}

/** Adds the sums, and the force of each particle's own images, to the forces. */
export function addPairForces(begin: i32, end: i32, cells: Cells, law: PairLaw, forces: usize): void {
  const mirrors = law.mirrors;
  for (let i = begin; i < end; i++) {
    const slot = integerAt(cells.slots, i);
    const force = vectorAt(forces, i);
    for (let copy = 0; copy < law.copies; copy++) {
      const sum = sumsAt(cells, law, copy, slot);
      setVector(force, force.x + numberAt(sum, 0), force.y + numberAt(sum, 1), force.z + numberAt(sum, 2));
    }
    if (mirrors.axis < 0) continue;
    const own = particleAt(cells, slot);
    const height = numberAt(changetype<usize>(own), mirrors.axis);
    const diameter = numberAt(law.steric.diameters, i);
    const low = ownImageForce(law, diameter, mirrors.lowSign * own.value * own.value, height);
    const high = ownImageForce(law, diameter, mirrors.highSign * own.value * own.value, mirrors.width - height);
    const at = entry(changetype<usize>(force), mirrors.axis);
    store<f64>(at, load<f64>(at) + low - high);
  }
}

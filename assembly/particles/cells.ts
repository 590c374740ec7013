// The cell list: particles sorted by cell, x fastest. A particle's place in that order is its slot.
import { entry } from "../simd/lanes";
import { Box, integerAt, numberAt, setInteger, setVector, Vector, vectorAt, wrap } from "./box";

@unmanaged
export class Cells {
  box: Box;
  count: i32;
  nx: i32;
  ny: i32;
  nz: i32;
  /** The first slot of each cell, and then the count. */
  starts: usize;
  /** The particle in each slot, and the slot of each particle. */
  order: usize;
  slots: usize;
  /** By slot. */
  particles: usize;
  cutoff: f64;
  /** How many layers of cells beyond its own a particle's cutoff can reach. */
  layersAhead: i32;
  /** The coordinates over the cutoff in single precision, and a bound on r² there that allows for their rounding. */
  singleX: usize;
  singleY: usize;
  singleZ: usize;
  sieve: f32;
}

/** A position in the brick, and a number that goes with it, such as a charge. */
@unmanaged
export class Particle {
  x: f64;
  y: f64;
  z: f64;
  value: f64;
}

export const PARTICLE: usize = 32;

/** @inline */
export function particleAt(cells: Cells, slot: i32): Particle {
  return changetype<Particle>(cells.particles + PARTICLE * (slot as usize));
}

/** The first slot of a row of cells, rows being counted through all layers. @inline */
export function rowStart(cells: Cells, row: i32): i32 {
  return integerAt(cells.starts, cells.nx * row);
}

/** @inline */
function cellAlong(coordinate: f64, length: f64, count: i32): i32 {
  return max(0, min(count - 1, (coordinate * (count / length)) as i32));
}

/** Turns positions into the box's frame, whose axes are the rows of `frame`, wraps them, and finds their cells. */
export function placeParticles(
  begin: i32,
  end: i32,
  cells: Cells,
  frame: StaticArray<f64>,
  positions: usize,
  placed: usize,
  keys: usize,
): void {
  const box = cells.box;
  for (let i = begin; i < end; i++) {
    const r = vectorAt(positions, i);
    const point = vectorAt(placed, i);
    setVector(
      point,
      frame[0] * r.x + frame[1] * r.y + frame[2] * r.z,
      frame[3] * r.x + frame[4] * r.y + frame[5] * r.z,
      frame[6] * r.x + frame[7] * r.y + frame[8] * r.z,
    );
    wrap(box, point);
    const row = cellAlong(point.y, box.by, cells.ny) + cells.ny * cellAlong(point.z, box.cz, cells.nz);
    setInteger(keys, i, cellAlong(point.x, box.ax, cells.nx) + cells.nx * row);
  }
}

/** A stable counting sort. Items with key k are order[starts[k]] up to order[starts[k + 1]]. */
export function sortByKey(count: i32, keys: usize, keyCount: i32, starts: usize, order: usize): void {
  memory.fill(starts, 0, 4 * (keyCount + 1));
  for (let i = 0; i < count; i++) {
    const key = integerAt(keys, i);
    setInteger(starts, key, integerAt(starts, key) + 1);
  }
  for (let key = 0, total = 0; key <= keyCount; key++) {
    total += integerAt(starts, key);
    setInteger(starts, key, total);
  }
  for (let i = count - 1; i >= 0; i--) {
    const key = integerAt(keys, i);
    const slot = integerAt(starts, key) - 1;
    setInteger(starts, key, slot);
    setInteger(order, slot, i);
  }
}

/** Fills the slots. `values` is in the caller's order, and `sortedValues` by slot. */
export function arrangeParticles(
  begin: i32,
  end: i32,
  cells: Cells,
  placed: usize,
  values: usize,
  sortedValues: usize,
): void {
  const scale = 1 / cells.cutoff;
  for (let slot = begin; slot < end; slot++) {
    const index = integerAt(cells.order, slot);
    const point = vectorAt(placed, index);
    const particle = particleAt(cells, slot);
    setInteger(cells.slots, index, slot);
    setVector(changetype<Vector>(particle), point.x, point.y, point.z);
    particle.value = numberAt(values, index);
    store<f64>(entry(sortedValues, slot), particle.value);
    store<f32>(cells.singleX + 4 * slot, (scale * point.x) as f32);
    store<f32>(cells.singleY + 4 * slot, (scale * point.y) as f32);
    store<f32>(cells.singleZ + 4 * slot, (scale * point.z) as f32);
  }
}

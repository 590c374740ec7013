// What is left of streaming once each population's array has been moved by its velocity: see
// src/physics/lattice/populations.ts. `arrays` has the address of each padded array, by slot.
import { entry, loadPair, PAIR, splat, storePair } from "../simd/lanes";
import { Mesh, rowBytes, rowOffset } from "../simd/mesh";
import { SLOT_BITS, SLOTS } from "./codes";
import { PopulationSet } from "./site";

/** @inline */
function addressOf(arrays: StaticArray<usize>, place: u32): usize {
  return entry(arrays[place & ((1 << SLOT_BITS) - 1)], place >> SLOT_BITS);
}

/** Moves whole arrays, each of which may overlap its old place. */
export function moveArrays(begin: i32, end: i32, to: StaticArray<usize>, from: StaticArray<usize>, bytes: usize): void {
  for (let array = begin; array < end; array++) memory.copy(to[array], from[array], bytes);
}

/** A link is two words, a target and a source. No source is a target. */
export function followLinks(begin: i32, end: i32, arrays: StaticArray<usize>, links: usize): void {
  for (let link = links + 8 * begin; link < links + 8 * end; link += 8)
    store<f64>(addressOf(arrays, load<u32>(link)), load<f64>(addressOf(arrays, load<u32>(link, 4))));
}

/** A driven link is three words: a target, and two entries of a wall's velocity. It gains its slot's share of their sum. */
export function driveLinks(
  begin: i32,
  end: i32,
  arrays: StaticArray<usize>,
  links: usize,
  velocity: usize,
  shares: StaticArray<f64>,
): void {
  for (let link = links + 12 * begin; link < links + 12 * end; link += 12) {
    const target = addressOf(arrays, load<u32>(link));
    const sum = load<f64>(entry(velocity, load<i32>(link, 4))) + load<f64>(entry(velocity, load<i32>(link, 8)));
    store<f64>(target, load<f64>(target) + shares[load<u32>(link) & ((1 << SLOT_BITS) - 1)] * sum);
  }
}

/** Gives the sites where `solid` is not 0 the populations of a fluid at rest. */
export function restSolids(begin: i32, end: i32, mesh: Mesh, set: PopulationSet, solid: usize, density: f64): void {
  for (let row = begin; row < end; row++) {
    const start = rowOffset(mesh, row);
    for (let at = start; at < start + rowBytes(mesh); at += PAIR) {
      const inside = f64x2.ne(loadPair(solid + at), splat(0));
      if (!v128.any_true(inside)) continue;
      for (let slot = 0; slot < SLOTS; slot++) {
        const f = set.starts[slot];
        if (f) storePair(f + at, v128.bitselect(splat(density * set.weights[slot]), loadPair(f + at), inside));
      }
    }
  }
}

// What the fluxes need of each cell, ghosts included: its mole fractions and its matrix ρWχ.
import { entry, loadPair, NEGLIGIBLE, PAIR, positivePart, splat, storePair } from "../simd/lanes";
import { fill, storeProduct, storeQuotient } from "../simd/rows";
import {
  factor,
  list,
  List,
  normalise,
  single,
  Single,
  Species,
  storeRelativeFlux,
  substituteBack,
  substituteForward,
} from "./maxwell-stefan";
import { pieceBytes, ROW } from "./pieces";

/** Each field is the address of its entry (0, 0, 0). */
@unmanaged
export class Composition {
  species: Species;
  /** ρ_s = densityScale · fields[s] */
  fields: StaticArray<usize>;
  densityScale: f64;
  /** Lists of fields `pitch` bytes apart: x_s, which is negative where ρ_s is, and ρWχ row by row. */
  moleFractions: usize;
  mobility: usize;
  pitch: usize;
}

/** n_s over its field's value. @inline */
export function numberScale(composition: Composition, s: i32): f64 {
  return composition.densityScale / load<f64>(entry(composition.species.masses, s));
}

/** Stores the mole fractions, and leaves the number densities, cut off at zero, in the scratch. */
function storeMoleFractions(composition: Composition, scratch: usize, offset: usize, bytes: usize): void {
  const n = composition.species.count;
  const total = single(scratch, n, Single.sum);
  fill(total, bytes, NEGLIGIBLE);
  for (let s = 0; s < n; s++) {
    const field = composition.fields[s] + offset;
    const present = list(scratch, n, List.moleFractions) + s * ROW;
    const scale = splat(numberScale(composition, s));
    for (let x: usize = 0; x < bytes; x += PAIR) {
      const density = scale * loadPair(field + x);
      storePair(total + x, loadPair(total + x) + density);
      storePair(present + x, positivePart(density));
    }
  }
  storeQuotient(total, bytes, 1, total);
  for (let s = 0; s < n; s++) {
    const target = composition.moleFractions + s * composition.pitch + offset;
    storeProduct(target, bytes, numberScale(composition, s), composition.fields[s] + offset, total);
  }
}

/** The pieces cover `entries` entries, from `before` bytes before entry (0, 0, 0). */
export function cellCoefficients(
  begin: i32,
  end: i32,
  scratch: usize,
  composition: Composition,
  before: usize,
  entries: i32,
): void {
  const species = composition.species;
  const n = species.count;
  const solution = list(scratch, n, List.solution);
  for (let piece = begin; piece < end; piece++) {
    const offset = piece * ROW - before;
    const bytes = pieceBytes(piece, entries);
    storeMoleFractions(composition, scratch, offset, bytes);
    normalise(species, scratch, bytes);
    factor(species, scratch, bytes);
    for (let j = 0; j < n; j++) {
      for (let i = 0; i < n; i++) fill(solution + i * ROW, bytes, i == j ? 1 : 0);
      substituteForward(n, scratch, bytes, j);
      substituteBack(species, scratch, bytes);
      for (let i = 0; i < n; i++) {
        const target = composition.mobility + (i * n + j) * composition.pitch + offset;
        storeRelativeFlux(target, species, i, single(scratch, n, Single.numberDensity), scratch, bytes);
      }
    }
  }
}

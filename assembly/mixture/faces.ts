// F = −ρWχ Γ ∇x + √(2m̄ρ/(ΔV τ)) W χ^½ ξ  on the faces of each axis (Kim et al. 2018, equations 11, 12, 37 and 38).
// A ghost cell holds its reservoir's composition, so on that face the ghost's share of a mean is 1.
import { entry, loadPair, loadSingles, PAIR, positivePart, splat, squareRoot, storePair } from "../simd/lanes";
import { Mesh } from "../simd/mesh";
import { fill, storeCombination } from "../simd/rows";
import { Composition, numberScale } from "./cells";
import { factor, list, List, normalise, single, Single, storeRelativeFlux, substituteBack } from "./maxwell-stefan";
import { FaceTable, pieceBytes, ROW, storeFaceTable } from "./pieces";

@unmanaged
export class FluxAxis {
  /** The share of the cell above a face in its means. */
  share: FaceTable;
  /** 1/Δ; twice that at a reservoir and 0 at a wall. The variance of the noise follows it. */
  conductance: FaceTable;
  /** By species. */
  fluxes: StaticArray<usize>;
}

/** ξ = firstWeight · first + secondWeight · second, each list by axis and then by species. */
@unmanaged
export class FluxNoise {
  first: StaticArray<usize>;
  firstWeight: f64;
  second: StaticArray<usize>;
  secondWeight: f64;
  /** ΔV over the factor on the variance; 0 for no noise. */
  volume: f64;
  interval: f64;
}

/** @inline */
export function faceMean(cell: usize, stride: usize, share: v128): v128 {
  const below = loadPair(cell - stride);
  return below + share * (loadPair(cell) - below);
}

/** Hs(y) = min(y, 1), for y ≥ 0. @inline */
function ramp(molecules: v128): v128 {
  return f64x2.pmin(molecules, splat(1));
}

/** Sets the fluxes to their random part. */
function storeNoise(
  composition: Composition,
  noise: FluxNoise,
  fluxes: StaticArray<usize>,
  a: i32,
  spacing: f64,
  stride: usize,
  scratch: usize,
  offset: usize,
  bytes: usize,
): void {
  const species = composition.species;
  const n = species.count;
  const share = single(scratch, n, Single.share);
  for (let s = 0; s < n; s++) {
    const field = composition.fields[s] + offset;
    const target = list(scratch, n, List.moleFractions) + s * ROW;
    const scale = splat(numberScale(composition, s) * noise.volume);
    for (let x: usize = 0; x < bytes; x += PAIR) {
      const below = positivePart(scale * loadPair(field + x - stride));
      const above = positivePart(scale * loadPair(field + x));
      storePair(target + x, (below + loadPair(share + x) * (above - below)) * ramp(below) * ramp(above));
    }
  }
  normalise(species, scratch, bytes);
  factor(species, scratch, bytes);
  const firstWeight = splat(noise.firstWeight);
  const secondWeight = splat(noise.secondWeight);
  for (let s = 0; s < n; s++) {
    const first = noise.first[a * n + s] + (offset >> 1);
    const second = noise.second[a * n + s] + (offset >> 1);
    const ratio = list(scratch, n, List.ratios) + s * ROW;
    const target = list(scratch, n, List.solution) + s * ROW;
    for (let x: usize = 0; x < bytes; x += PAIR) {
      const normal = firstWeight * loadSingles(first + (x >> 1)) + secondWeight * loadSingles(second + (x >> 1));
      storePair(target + x, squareRoot(loadPair(ratio + x)) * normal);
    }
  }
  substituteBack(species, scratch, bytes);
  const molecules = single(scratch, n, Single.numberDensity);
  const conductance = single(scratch, n, Single.weight);
  const amplitude = single(scratch, n, Single.scale);
  const variance = splat((2 * spacing) / (noise.volume * noise.volume * noise.interval));
  for (let x: usize = 0; x < bytes; x += PAIR) {
    storePair(amplitude + x, squareRoot(variance * loadPair(molecules + x) * loadPair(conductance + x)));
  }
  for (let s = 0; s < n; s++) storeRelativeFlux(fluxes[s] + offset, species, s, amplitude, scratch, bytes);
}

/** Adds the face mean of (X − x xᵀ) H ∇x to ∇x, which makes it Γ∇x. */
function addExcess(composition: Composition, stride: usize, scratch: usize, offset: usize, bytes: usize): void {
  const n = composition.species.count;
  const share = single(scratch, n, Single.share);
  const forces = list(scratch, n, List.spare);
  const excess = list(scratch, n, List.otherSpare);
  const meanBelow = single(scratch, n, Single.spare);
  const meanAbove = single(scratch, n, Single.otherSpare);
  fill(meanBelow, bytes, 0);
  fill(meanAbove, bytes, 0);
  for (let s = 0; s < n; s++) {
    const own = excess + s * ROW;
    const moles = composition.moleFractions + s * composition.pitch + offset;
    storeCombination(own, bytes, n, entry(composition.species.hessian, s * n), forces, ROW);
    for (let x: usize = 0; x < bytes; x += PAIR) {
      storePair(meanBelow + x, loadPair(meanBelow + x) + loadPair(moles + x - stride) * loadPair(own + x));
      storePair(meanAbove + x, loadPair(meanAbove + x) + loadPair(moles + x) * loadPair(own + x));
    }
  }
  for (let s = 0; s < n; s++) {
    const own = excess + s * ROW;
    const force = forces + s * ROW;
    const moles = composition.moleFractions + s * composition.pitch + offset;
    for (let x: usize = 0; x < bytes; x += PAIR) {
      const below = loadPair(moles + x - stride) * (loadPair(own + x) - loadPair(meanBelow + x));
      const above = loadPair(moles + x) * (loadPair(own + x) - loadPair(meanAbove + x));
      storePair(force + x, loadPair(force + x) + below + loadPair(share + x) * (above - below));
    }
  }
}

/** target −= row i of the face mean of ρWχ, times the forces in the spare list. */
export function subtractResponse(
  target: usize,
  composition: Composition,
  i: i32,
  stride: usize,
  scratch: usize,
  offset: usize,
  bytes: usize,
): void {
  const n = composition.species.count;
  const share = single(scratch, n, Single.share);
  for (let j = 0; j < n; j++) {
    const mobility = composition.mobility + (i * n + j) * composition.pitch + offset;
    const force = list(scratch, n, List.spare) + j * ROW;
    for (let x: usize = 0; x < bytes; x += PAIR) {
      const response = faceMean(mobility + x, stride, loadPair(share + x)) * loadPair(force + x);
      storePair(target + x, loadPair(target + x) - response);
    }
  }
}

/** Puts an axis's tables for a piece in the rows `share` and `weight`. @inline */
export function storeAxisTables(
  mesh: Mesh,
  axis: FluxAxis,
  a: i32,
  n: i32,
  scratch: usize,
  offset: usize,
  bytes: usize,
): void {
  storeFaceTable(single(scratch, n, Single.share), offset, bytes, mesh, a, axis.share);
  storeFaceTable(single(scratch, n, Single.weight), offset, bytes, mesh, a, axis.conductance);
}

/** The pieces cover `entries` entries from entry (0, 0, 0). */
export function diffusiveFluxes(
  begin: i32,
  end: i32,
  scratch: usize,
  mesh: Mesh,
  composition: Composition,
  axes: StaticArray<FluxAxis>,
  noise: FluxNoise,
  entries: i32,
): void {
  const n = composition.species.count;
  const conductance = single(scratch, n, Single.weight);
  for (let piece = begin; piece < end; piece++) {
    const offset = piece * ROW;
    const bytes = pieceBytes(piece, entries);
    for (let a = 0; a < mesh.dimension; a++) {
      const stride = mesh.axes[a].stride;
      const fluxes = axes[a].fluxes;
      storeAxisTables(mesh, axes[a], a, n, scratch, offset, bytes);
      if (noise.volume > 0)
        storeNoise(composition, noise, fluxes, a, mesh.axes[a].spacing, stride, scratch, offset, bytes);
      else for (let s = 0; s < n; s++) fill(fluxes[s] + offset, bytes, 0);
      for (let s = 0; s < n; s++) {
        const moles = composition.moleFractions + s * composition.pitch + offset;
        const force = list(scratch, n, List.spare) + s * ROW;
        for (let x: usize = 0; x < bytes; x += PAIR) {
          storePair(force + x, loadPair(conductance + x) * (loadPair(moles + x) - loadPair(moles + x - stride)));
        }
      }
      if (composition.species.hessian) addExcess(composition, stride, scratch, offset, bytes);
      for (let s = 0; s < n; s++) subtractResponse(fluxes[s] + offset, composition, s, stride, scratch, offset, bytes);
    }
  }
}

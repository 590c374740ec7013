// What one Runge-Kutta stage of the staggered scheme is given (Srivastava et al. 2023, section III).
//
// The grid is cut into tiles. Within one, a *site* is a block of scratch rows for the cells of one grid row and for
// their low faces and edges. A row starts two cells before the tile, so loops over cells start at 0, and those over
// faces, edges and results at FIRST.
import { DOUBLE, entry, loadPair, loadSingles, PAIR, splat, storePair } from "../../simd/lanes";
import { Mesh } from "../../simd/mesh";
import { NoiseTerm, normalsAt } from "../../simd/runge-kutta";
import { GasState, Mixture } from "../mixture";
import { HardSpheres, TransportRows } from "../transport";

export const FIRST: usize = PAIR;

/** Byte offsets in a site. Lists leave out the last species. */
@unmanaged
export class SiteRows {
  density: usize;
  temperature: usize;
  pressure: usize;
  /** η, ηT, λ and λT². */
  viscosity: usize;
  stressVariance: usize;
  conductivity: usize;
  heatVariance: usize;
  /** ρE + p; or with enthalpy advection K/ρ, beside the mixture's c_p. */
  carriedEnergy: usize;
  specificHeat: usize;
  /** 1/m̄ */
  inverseMass: usize;
  /** Lists: ρ_k or Y_k, as advection takes it; X; X − Y; X χ̃; χ̃_k/m_k less the last species'. */
  carriedSpecies: usize;
  moleFractions: usize;
  barodiffusion: usize;
  thermodiffusion: usize;
  dufour: usize;
  /** ρ Y_k (D_kl − D_k,last), by k and then l; and ρ Y_k D_kl Y_l, as a lower triangle. */
  mobility: usize;
  onsager: usize;
  /** By axis: the velocity on the low face. The rows up to these are mirrored at walls. */
  velocity: usize;
  /** By axis: Π_aa with its noise, and all the flux of j_a along a. */
  normalStress: usize;
  normalFlux: usize;
  /** By axis, the fluxes through the low face: of each species, and in the last species' place, of energy. */
  faceFluxes: usize;
  /** By edge (xy, xz, yz), four rows: see stress.ts. */
  edgeFluxes: usize;
  bytes: usize;
}

/** Byte offsets of rows that no other site needs. */
@unmanaged
export class WorkRows {
  transport: TransportRows;
  /** 1, and 0 in the ghosts beyond a wall or an open side. */
  inside: usize;
  /** Each with a row for every species; at least three. */
  fractions: usize;
  normals: usize;
  /** Five rows. */
  spare: usize;
  bytes: usize;
}

/** Tables along an axis, from index −2. Those along y and z hold each value twice, as a pair. */
@unmanaged
export class AxisTables {
  /** Whether each side is a wall, rather than periodic or open. */
  lowWall: bool;
  highWall: bool;
  /** On cells. */
  inside: usize;
  /** On faces: 0 where no gas passes. */
  open: usize;
  /** On faces: the weight of the random flux, which is 0 exactly where there is no such flux at all. */
  shear: usize;
  conduction: usize;
  diffusion: usize;
}

export const enum Advection {
  conserved,
  primitive,
  enthalpy,
}

/** What stays the same from stage to stage. */
@unmanaged
export class Scheme {
  mesh: Mesh;
  mixture: Mixture;
  hardSpheres: HardSpheres;
  site: SiteRows;
  work: WorkRows;
  tables: StaticArray<AxisTables>;
  /** Cells of a tile along each axis; the first is even. */
  tile: StaticArray<i32>;
  gravity: StaticArray<f64>;
  advection: i32;
  /** A negative η or λ stands for that of hard spheres. */
  viscosity: f64;
  conductivity: f64;
  bulkViscosity: f64;
  /** m̄²/α of the diffusion matrix, at unit T and p. */
  diffusionScale: f64;
  timeStep: f64;
  /** ε/(ΔV Δt) for each source. */
  stressNoise: f64;
  heatNoise: f64;
  massNoise: f64;
}

@unmanaged
export class Stage {
  /** output = start + kept (input − start) + rate Δt R(input) */
  start: GasState;
  input: GasState;
  output: GasState;
  kept: f64;
  rate: f64;
  /** Normal stresses, shear stresses by edge, heat fluxes, then mass fluxes by axis and species. */
  noise: StaticArray<NoiseTerm>;
}

/** A thread's place, at the head of its scratch. */
@unmanaged
export class Tile {
  scheme: Scheme;
  stage: Stage;
  work: usize;
  sites: usize;
  pitch: usize;
  x0: i32;
  y0: i32;
  /** Loops over the tile's own cells end here. */
  end: usize;
}

/** Two planes of sites are kept, each with a row more on both sides. @inline */
export function siteAt(tile: Tile, j: i32, k: i32): usize {
  return tile.sites + ((k & 1) * (tile.scheme.tile[1] + 2) + j - tile.y0 + 1) * tile.scheme.site.bytes;
}

/** The site `steps` cells along an axis from (j, k). @inline */
export function siteBeside(tile: Tile, j: i32, k: i32, axis: i32, steps: i32): usize {
  return siteAt(tile, axis == 1 ? j + steps : j, axis == 2 ? k + steps : k) + (axis == 0 ? steps * DOUBLE : 0);
}

/** From entry (0, 0, 0) of a field to the start of a site's rows. @inline */
export function offsetAt(tile: Tile, j: i32, k: i32): usize {
  const axes = tile.scheme.mesh.axes;
  return (tile.x0 - 2) * DOUBLE + j * axes[1].stride + k * axes[2].stride;
}

/** Where a site's rows start in a table along an axis. @inline */
export function tableAt(tile: Tile, table: usize, axis: i32, j: i32, k: i32): usize {
  return entry(table, axis == 0 ? tile.x0 : 2 * ((axis == 1 ? j : k) + 2));
}

/** A table varies along the row only on axis 0. @inline */
export function weightPair(table: usize, axis: i32, x: usize): v128 {
  const along: usize = -i32(axis == 0);
  return loadPair(table + (x & along));
}

/** Writes the stage's normals number `index` for a site into a row. */
export function storeNormals(tile: Tile, row: usize, index: i32, j: i32, k: i32): void {
  const offset = offsetAt(tile, j, k);
  const noise = tile.stage.noise;
  const first = normalsAt(noise[0], index, offset);
  const second = normalsAt(noise[1], index, offset);
  const firstWeight = splat(noise[0].weight);
  const secondWeight = splat(noise[1].weight);
  for (let x: usize = 0, end = tile.end + DOUBLE; x < end; x += PAIR) {
    storePair(row + x, firstWeight * loadSingles(first + (x >> 1)) + secondWeight * loadSingles(second + (x >> 1)));
  }
}

/** The edges ab with a < b are numbered a + b − 1. @inline */
export function edgeCount(dimension: i32): i32 {
  return (dimension * (dimension - 1)) >> 1;
}

// The fluxes of species and energy through the low faces of a row, each with its noise:
//
//   F_k = −Σ_l ρY_kD_kl [∇X_l + (X_l − Y_l) ∇p/p + X_l χ̃_l ∇T/T] + B N,      B Bᵀ = 2 m̄ ρY_kD_klY_l/(ΔV Δt)
//   Q = −λ∇T + √(2k_B λT²/(ΔV Δt)) N + Σ_k (k_BT χ̃_k/m_k + h_k) F_k
import { DOUBLE, keptWhere, loadPair, PAIR, positivePart, splat, squareRoot, storePair } from "../../simd/lanes";
import { excessInverseMass, excessSpecificHeat } from "../mixture";
import { symmetricRow } from "../../simd/rows";
import {
  Advection,
  edgeCount,
  FIRST,
  offsetAt,
  siteAt,
  siteBeside,
  storeNormals,
  tableAt,
  Tile,
  weightPair,
} from "./stage";

/** A pivot below this share of its diagonal entry is round-off, left by species that have vanished. */
const LEAST_PIVOT: f64 = 1e-14;

/** Along x, the tile's cells have one face more. @inline */
function faceEnd(tile: Tile, a: i32): usize {
  return tile.end + (a == 0 ? DOUBLE : 0);
}

/** Twice the face mean. `down` leads from a row to the same row one cell lower. @inline */
function sumAt(cell: usize, down: usize): v128 {
  return loadPair(cell) + loadPair(cell + down);
}

/** @inline */
function differenceAt(cell: usize, down: usize): v128 {
  return loadPair(cell) - loadPair(cell + down);
}

/** The energy that is advected, conducted, and moved by the normal stress. */
function storeEnergyFlux(tile: Tile, j: i32, k: i32, a: i32, flux: usize): void {
  const scheme = tile.scheme;
  const rows = scheme.site;
  const site = siteAt(tile, j, k);
  const down = siteBeside(tile, j, k, a, -1) - site;
  const end = faceEnd(tile, a);
  const dimension = scheme.mesh.dimension;
  storeNormals(tile, flux, dimension + edgeCount(dimension) + a, j, k);

  const temperature = site + rows.temperature;
  const conductivity = site + rows.conductivity;
  const heated = site + rows.heatVariance;
  const conduction = tableAt(tile, scheme.tables[a].conduction, a, j, k);
  const variance = splat(scheme.mixture.boltzmann * scheme.heatNoise);
  const halfOverSpacing = splat(0.5 / scheme.mesh.axes[a].spacing);
  for (let x = FIRST; x < end; x += PAIR) {
    const weight = weightPair(conduction, a, x);
    const random = weight * squareRoot(variance * positivePart(sumAt(heated + x, down))) * loadPair(flux + x);
    const conducted = halfOverSpacing * sumAt(conductivity + x, down) * differenceAt(temperature + x, down);
    storePair(flux + x, keptWhere(weight, random - conducted));
  }

  const velocity = site + rows.velocity + a * tile.pitch;
  const stress = site + rows.normalStress + a * tile.pitch;
  const carried = site + rows.carriedEnergy;
  const momentum = tile.stage.input.momentum[a] + offsetAt(tile, j, k);
  const specificHeat = site + rows.specificHeat;
  const carriesEnthalpy = scheme.advection == Advection.enthalpy;
  for (let x = FIRST; x < end; x += PAIR) {
    const v = loadPair(velocity + x);
    let advected = sumAt(carried + x, down);
    if (carriesEnthalpy) advected += splat(0.5) * sumAt(specificHeat + x, down) * sumAt(temperature + x, down);
    const moved = advected * (carriesEnthalpy ? loadPair(momentum + x) : v) + v * sumAt(stress + x, down);
    storePair(flux + x, loadPair(flux + x) + splat(0.5) * moved);
  }
}

/** Σ a_l b_l over the first `count` rows of two lists. Straight code for a few terms is twice as fast as the loop. @inline */
function sumOfProducts(count: i32, pitch: usize, a: usize, b: usize): v128 {
  let sum = loadPair(a) * loadPair(b);
  if (count > 1) {
    sum += loadPair(a + pitch) * loadPair(b + pitch);
    for (let l = 2; l < count; l++) sum += loadPair(a + l * pitch) * loadPair(b + l * pitch);
  }
  return sum;
}

/** fluxes = B N, by Cholesky's method on all species but the last. */
function storeRandomFluxes(tile: Tile, j: i32, k: i32, a: i32, fluxes: usize): void {
  const scheme = tile.scheme;
  const site = siteAt(tile, j, k);
  const down = siteBeside(tile, j, k, a, -1) - site;
  const pitch = tile.pitch;
  const end = faceEnd(tile, a);
  const dimension = scheme.mesh.dimension;
  const count = scheme.mixture.species - 1;
  const factor = tile.work + scheme.work.transport.matrix;
  const normals = tile.work + scheme.work.normals;
  const overPivot = tile.work + scheme.work.spare;

  for (let column = 0; column < count; column++) {
    const own = normals + column * pitch;
    storeNormals(tile, own, 2 * dimension + edgeCount(dimension) + a * count + column, j, k);
    const pivotRow = symmetricRow(factor, pitch, column, 0);
    const diagonal = symmetricRow(site + scheme.site.onsager, pitch, column, column);
    const flux = fluxes + column * pitch;
    for (let x = FIRST; x < end; x += PAIR) {
      const whole = sumAt(diagonal + x, down);
      const rest = column ? whole - sumOfProducts(column, pitch, pivotRow + x, pivotRow + x) : whole;
      const regular = f64x2.gt(rest, splat(LEAST_PIVOT) * f64x2.abs(whole));
      const root = squareRoot(rest);
      if (column < count - 1) storePair(overPivot + x, (splat(1) / root) & regular);
      const last = (root & regular) * loadPair(own + x);
      storePair(flux + x, column ? last + sumOfProducts(column, pitch, pivotRow + x, normals + x) : last);
    }
    for (let s = column + 1; s < count; s++) {
      const onsager = symmetricRow(site + scheme.site.onsager, pitch, s, column);
      const row = symmetricRow(factor, pitch, s, 0);
      for (let x = FIRST, result = row + column * pitch; x < end; x += PAIR) {
        const whole = sumAt(onsager + x, down);
        const rest = column ? whole - sumOfProducts(column, pitch, row + x, pivotRow + x) : whole;
        storePair(result + x, rest * loadPair(overPivot + x));
      }
    }
  }
}

function storeSpeciesFluxes(tile: Tile, j: i32, k: i32, a: i32, fluxes: usize): void {
  const scheme = tile.scheme;
  const mixture = scheme.mixture;
  const rows = scheme.site;
  const site = siteAt(tile, j, k);
  const down = siteBeside(tile, j, k, a, -1) - site;
  const pitch = tile.pitch;
  const end = faceEnd(tile, a);
  const count = mixture.species - 1;
  const noisy = scheme.massNoise > 0;
  if (noisy) storeRandomFluxes(tile, j, k, a, fluxes);

  // Half of δp/p and δT/T across the face, the factor on B N, T, and k_BT/2 where a wall lets the Dufour flux pass.
  const pressureStep = tile.work + scheme.work.spare;
  const temperatureStep = pressureStep + pitch;
  const amplitude = pressureStep + 2 * pitch;
  const meanTemperature = pressureStep + 3 * pitch;
  const dufourHeat = pressureStep + 4 * pitch;
  const diffusion = tableAt(tile, scheme.tables[a].diffusion, a, j, k);
  const conduction = tableAt(tile, scheme.tables[a].conduction, a, j, k);
  const pressure = site + rows.pressure;
  const temperature = site + rows.temperature;
  const inverseMass = site + rows.inverseMass;
  const variance = splat(2 * scheme.massNoise);
  const quarterBoltzmann = splat(0.25 * mixture.boltzmann);
  for (let x = FIRST; x < end; x += PAIR) {
    const twiceT = sumAt(temperature + x, down);
    const twiceP = sumAt(pressure + x, down);
    const overBoth = splat(1) / (twiceP * twiceT);
    storePair(pressureStep + x, differenceAt(pressure + x, down) * twiceT * overBoth);
    storePair(temperatureStep + x, differenceAt(temperature + x, down) * twiceP * overBoth);
    storePair(amplitude + x, weightPair(diffusion, a, x) * squareRoot(variance / sumAt(inverseMass + x, down)));
    storePair(meanTemperature + x, splat(0.5) * twiceT);
    storePair(dufourHeat + x, keptWhere(weightPair(conduction, a, x), quarterBoltzmann * twiceT));
  }

  const forces = tile.work + scheme.work.normals;
  const scale = splat(-0.5 / scheme.mesh.axes[a].spacing);
  for (let l = 0; l < count; l++) {
    const moles = site + rows.moleFractions + l * pitch;
    const excess = site + rows.barodiffusion + l * pitch;
    const soret = site + rows.thermodiffusion + l * pitch;
    for (let x = FIRST, force = forces + l * pitch; x < end; x += PAIR) {
      const driven =
        sumAt(excess + x, down) * loadPair(pressureStep + x) + sumAt(soret + x, down) * loadPair(temperatureStep + x);
      storePair(force + x, keptWhere(weightPair(diffusion, a, x), scale * (differenceAt(moles + x, down) + driven)));
    }
  }

  const energy = fluxes + count * pitch;
  const carrier =
    scheme.advection == Advection.conserved
      ? site + rows.velocity + a * pitch
      : tile.stage.input.momentum[a] + offsetAt(tile, j, k);
  const allForces: usize = count * pitch;
  for (let s = 0; s < count; s++) {
    const flux = fluxes + s * pitch;
    const mobility = site + rows.mobility + s * count * pitch;
    const dufour = site + rows.dufour + s * pitch;
    const carried = site + rows.carriedSpecies + s * pitch;
    const specificHeat = splat(excessSpecificHeat(mixture, s) + mixture.boltzmann * excessInverseMass(mixture, s));
    for (let x = FIRST; x < end; x += PAIR) {
      let diffusive = noisy ? loadPair(amplitude + x) * loadPair(flux + x) : splat(0);
      diffusive += sumAt(mobility + x, down) * loadPair(forces + x);
      if (count > 1) diffusive += sumAt(mobility + pitch + x, down) * loadPair(forces + pitch + x);
      if (count > 2) diffusive += sumAt(mobility + 2 * pitch + x, down) * loadPair(forces + 2 * pitch + x);
      for (let at = x + 3 * pitch; at < allForces; at += pitch)
        diffusive += sumAt(mobility + at, down) * loadPair(forces + at);
      const heat = specificHeat * loadPair(meanTemperature + x) + loadPair(dufourHeat + x) * sumAt(dufour + x, down);
      storePair(energy + x, loadPair(energy + x) + heat * diffusive);
      storePair(flux + x, diffusive + splat(0.5) * sumAt(carried + x, down) * loadPair(carrier + x));
    }
  }
}

export function storeFaceFluxes(tile: Tile, j: i32, k: i32, a: i32): void {
  const species = tile.scheme.mixture.species;
  const fluxes = siteAt(tile, j, k) + tile.scheme.site.faceFluxes + a * species * tile.pitch;
  storeEnergyFlux(tile, j, k, a, fluxes + (species - 1) * tile.pitch);
  if (species > 1) storeSpeciesFluxes(tile, j, k, a, fluxes);
}

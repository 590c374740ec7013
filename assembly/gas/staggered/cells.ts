// The thermodynamic state and the transport coefficients of a row of cells.
import { DOUBLE, keptWhere, loadPair, PAIR, positivePart, splat, squareRoot, storePair } from "../../simd/lanes";
import { excessInverseMass, excessSpecificHeat } from "../mixture";
import { symmetricRow } from "../../simd/rows";
import { mixtureTransport } from "../transport";
import { Advection, offsetAt, siteAt, tableAt, Tile } from "./stage";

/** Keeps the transport systems regular where a species vanishes. */
const LEAST_MOLE_FRACTION: f64 = 1e-16;

function storeState(tile: Tile, j: i32, k: i32): void {
  const scheme = tile.scheme;
  const mixture = scheme.mixture;
  const rows = scheme.site;
  const input = tile.stage.input;
  const site = siteAt(tile, j, k);
  const offset = offsetAt(tile, j, k);
  const end = tile.end + DOUBLE;
  const last = mixture.species - 1;

  const density = input.density + offset;
  const overDensity = tile.work + scheme.work.spare;
  const squares = overDensity + tile.pitch;
  const inverseMass = site + rows.inverseMass;
  const specificHeat = site + rows.specificHeat;
  const lastFraction = tile.work + scheme.work.fractions + last * tile.pitch;
  const lastInverseMass = splat(1 / mixture.masses[last]);
  const lastSpecificHeat = splat(mixture.specificHeats[last]);
  for (let x: usize = 0, kept = site + rows.density; x < end; x += PAIR) {
    storePair(kept + x, loadPair(density + x));
    storePair(overDensity + x, splat(1) / loadPair(density + x));
    storePair(squares + x, splat(0));
    storePair(lastFraction + x, splat(1));
    storePair(inverseMass + x, lastInverseMass);
    storePair(specificHeat + x, lastSpecificHeat);
  }
  for (let s = 0; s < last; s++) {
    const partial = input.partialDensities[s] + offset;
    const fraction = tile.work + scheme.work.fractions + s * tile.pitch;
    const carried = site + rows.carriedSpecies + s * tile.pitch;
    const source = scheme.advection == Advection.conserved ? partial : fraction;
    const mass = splat(excessInverseMass(mixture, s));
    const heat = splat(excessSpecificHeat(mixture, s));
    for (let x: usize = 0; x < end; x += PAIR) {
      const y = loadPair(partial + x) * loadPair(overDensity + x);
      storePair(fraction + x, y);
      storePair(carried + x, loadPair(source + x));
      storePair(lastFraction + x, loadPair(lastFraction + x) - y);
      storePair(inverseMass + x, loadPair(inverseMass + x) + y * mass);
      storePair(specificHeat + x, loadPair(specificHeat + x) + y * heat);
    }
  }
  for (let a = 0; a < scheme.mesh.dimension; a++) {
    const momentum = input.momentum[a] + offset;
    for (let x: usize = 0, stride = scheme.mesh.axes[a].stride; x < end; x += PAIR) {
      const sum = loadPair(momentum + x) + loadPair(momentum + x + stride);
      storePair(squares + x, loadPair(squares + x) + sum * sum);
    }
  }

  const inside = tile.work + scheme.work.inside;
  const insideX = tableAt(tile, scheme.tables[0].inside, 0, j, k);
  const insideRow = splat(
    load<f64>(tableAt(tile, scheme.tables[1].inside, 1, j, k)) *
      load<f64>(tableAt(tile, scheme.tables[2].inside, 2, j, k)),
  );
  for (let x: usize = 0; x < end; x += PAIR) storePair(inside + x, insideRow * loadPair(insideX + x));

  const energy = input.energy + offset;
  const temperature = site + rows.temperature;
  const pressure = site + rows.pressure;
  const carried = site + rows.carriedEnergy;
  const boltzmann = splat(mixture.boltzmann);
  const carriesEnthalpy = scheme.advection == Advection.enthalpy;
  for (let x: usize = 0; x < end; x += PAIR) {
    const volume = loadPair(overDensity + x);
    const kinetic = keptWhere(loadPair(inside + x), splat(0.125) * loadPair(squares + x) * volume * volume);
    // A density or temperature that is not positive becomes NaN, which stops the run.
    const t = ((loadPair(energy + x) * volume - kinetic) / loadPair(specificHeat + x)) | f64x2.le(volume, splat(0));
    const gasConstant = boltzmann * loadPair(inverseMass + x);
    const p = loadPair(density + x) * gasConstant * t;
    storePair(temperature + x, t | f64x2.le(t, splat(0)));
    storePair(pressure + x, p);
    storePair(carried + x, carriesEnthalpy ? kinetic : loadPair(energy + x) + p);
    storePair(specificHeat + x, loadPair(specificHeat + x) + gasConstant);
  }
}

/** X_k = m̄ Y_k/m_k */
function storeMoleFractions(tile: Tile, site: usize, meanMass: usize): void {
  const scheme = tile.scheme;
  const end = tile.end + DOUBLE;
  for (let x: usize = 0, inverse = site + scheme.site.inverseMass; x < end; x += PAIR) {
    storePair(meanMass + x, splat(1) / loadPair(inverse + x));
  }
  for (let s = 0; s < scheme.mixture.species; s++) {
    const fraction = tile.work + scheme.work.fractions + s * tile.pitch;
    const regular = tile.work + scheme.work.transport.moleFractions + s * tile.pitch;
    const moles = site + scheme.site.moleFractions + s * tile.pitch;
    const excess = site + scheme.site.barodiffusion + s * tile.pitch;
    const overMass = splat(1 / scheme.mixture.masses[s]);
    const kept = s < scheme.mixture.species - 1;
    for (let x: usize = 0; x < end; x += PAIR) {
      const mole = loadPair(fraction + x) * loadPair(meanMass + x) * overMass;
      storePair(regular + x, positivePart(mole) + splat(LEAST_MOLE_FRACTION));
      if (kept) {
        storePair(moles + x, mole);
        storePair(excess + x, mole - loadPair(fraction + x));
      }
    }
  }
}

/** With N = −X_k X_l (D_kl + 1/α) from the transport rows, at unit T and p; and ρD = (√T m̄/k_B) D. */
function storeDiffusion(tile: Tile, site: usize, rootT: usize): void {
  const scheme = tile.scheme;
  const rows = scheme.site;
  const transport = scheme.work.transport;
  const masses = scheme.mixture.masses;
  const pitch = tile.pitch;
  const end = tile.end + DOUBLE;
  const last = scheme.mixture.species - 1;
  const matrix = tile.work + transport.matrix;
  const moles = tile.work + transport.moleFractions;
  const overMoles = tile.work + transport.overMoles;
  const lastRatio = tile.work + transport.soretRatios + last * pitch;
  const overLastMole = overMoles + last * pitch;
  const diffusionScale = splat(scheme.diffusionScale);
  for (let s = 0; s < last; s++) {
    const ratio = tile.work + transport.soretRatios + s * pitch;
    const mole = moles + s * pitch;
    const thermodiffusion = site + rows.thermodiffusion + s * pitch;
    const dufour = site + rows.dufour + s * pitch;
    const overMass = splat(1 / masses[s]);
    const overLastMass = splat(1 / masses[last]);
    for (let x: usize = 0; x < end; x += PAIR) {
      storePair(thermodiffusion + x, loadPair(mole + x) * loadPair(ratio + x));
      storePair(dufour + x, overMass * loadPair(ratio + x) - overLastMass * loadPair(lastRatio + x));
    }
    const withLast = symmetricRow(matrix, pitch, s, last);
    const scale = splat(masses[s] / scheme.mixture.boltzmann);
    for (let l = 0; l < last; l++) {
      const inverse = symmetricRow(matrix, pitch, s, l);
      const mobility = site + rows.mobility + (s * last + l) * pitch;
      for (let x: usize = 0, overMole = overMoles + l * pitch; x < end; x += PAIR) {
        const difference =
          loadPair(withLast + x) * loadPair(overLastMole + x) - loadPair(inverse + x) * loadPair(overMole + x);
        storePair(mobility + x, scale * loadPair(rootT + x) * difference);
      }
      const onsager = symmetricRow(site + rows.onsager, pitch, s, l);
      const otherMole = moles + l * pitch;
      const bothMasses = scale * splat(-masses[l]);
      for (let x: usize = 0, inverseMass = site + rows.inverseMass; x < (l <= s ? end : 0); x += PAIR) {
        const overMass = loadPair(inverseMass + x);
        const shift = diffusionScale * overMass * overMass * loadPair(mole + x) * loadPair(otherMole + x);
        storePair(onsager + x, bothMasses * loadPair(rootT + x) * overMass * (loadPair(inverse + x) + shift));
      }
    }
  }
}

export function storeCells(tile: Tile, j: i32, k: i32): void {
  storeState(tile, j, k);
  const scheme = tile.scheme;
  const rows = scheme.site;
  const transport = scheme.work.transport;
  const site = siteAt(tile, j, k);
  const end = tile.end + DOUBLE;
  const meanMass = tile.work + scheme.work.spare;
  const rootT = meanMass + tile.pitch;
  const mixed = scheme.mixture.species > 1;
  if (mixed || scheme.viscosity < 0 || scheme.conductivity < 0) {
    storeMoleFractions(tile, site, meanMass);
    mixtureTransport(scheme.hardSpheres, transport, tile.work, end);
  }

  const temperature = site + rows.temperature;
  for (let x: usize = 0; x < end; x += PAIR) storePair(rootT + x, squareRoot(loadPair(temperature + x)));
  for (let heat = 0; heat < 2; heat++) {
    const fixed = heat ? scheme.conductivity : scheme.viscosity;
    const reduced = tile.work + (heat ? transport.conductivity : transport.viscosity);
    const coefficient = site + (heat ? rows.conductivity : rows.viscosity);
    const variance = site + (heat ? rows.heatVariance : rows.stressVariance);
    for (let x: usize = 0; x < end; x += PAIR) {
      const t = loadPair(temperature + x);
      const value = fixed < 0 ? loadPair(rootT + x) * loadPair(reduced + x) : splat(fixed);
      storePair(coefficient + x, value);
      storePair(variance + x, value * (heat ? t * t : t));
    }
  }
  if (mixed) storeDiffusion(tile, site, rootT);
}

// The flux of momentum, j vᵀ + p I + Π + Π̃, with Π = −η(∇v + ∇vᵀ) − (κ − 2η/3)(∇·v) I.
import { DOUBLE, keptWhere, loadPair, PAIR, positivePart, splat, squareRoot, storePair } from "../../simd/lanes";
import { FIRST, offsetAt, siteAt, siteBeside, storeNormals, tableAt, Tile, weightPair } from "./stage";

/**
 * The face velocities, and the diagonal of the flux on cells. Beyond an open side only the pressure is left of it.
 * Π̃_aa = s (a Z_a + c Σ Z), with Z = √2 N, a = √(2k_BTη) and c = (√(a² + d k_BT (κ − 2η/3)) − a)/d.
 */
export function storeNormalFluxes(tile: Tile, j: i32, k: i32): void {
  const scheme = tile.scheme;
  const rows = scheme.site;
  const dimension = scheme.mesh.dimension;
  const site = siteAt(tile, j, k);
  const offset = offsetAt(tile, j, k);
  const pitch = tile.pitch;
  const end = tile.end + DOUBLE;
  const density = tile.stage.input.density + offset;
  const divergence = tile.work + scheme.work.spare;
  const trace = divergence + pitch;
  for (let x: usize = 0; x < end; x += PAIR) {
    storePair(divergence + x, splat(0));
    storePair(trace + x, splat(0));
  }

  for (let a = 0; a < dimension; a++) {
    const momentum = tile.stage.input.momentum[a] + offset;
    const stride = scheme.mesh.axes[a].stride;
    const overSpacing = splat(1 / scheme.mesh.axes[a].spacing);
    const open = tableAt(tile, scheme.tables[a].open, a, j, k);
    const velocity = site + rows.velocity + a * pitch;
    const strain = site + rows.normalStress + a * pitch;
    const advective = site + rows.normalFlux + a * pitch;
    const normals = tile.work + scheme.work.normals + a * pitch;
    storeNormals(tile, normals, a, j, k);
    for (let x: usize = 0; x < end; x += PAIR) {
      const here = loadPair(density + x);
      const low = loadPair(momentum + x);
      const high = loadPair(momentum + x + stride);
      const lowVelocity = keptWhere(weightPair(open, a, x), (low + low) / (loadPair(density + x - stride) + here));
      const highVelocity = (high + high) / (here + loadPair(density + x + stride));
      const rate = overSpacing * (highVelocity - lowVelocity);
      storePair(velocity + x, lowVelocity);
      storePair(strain + x, rate);
      storePair(advective + x, splat(0.25) * (lowVelocity + highVelocity) * (low + high));
      storePair(divergence + x, loadPair(divergence + x) + rate);
      storePair(trace + x, loadPair(trace + x) + loadPair(normals + x));
    }
  }

  const viscosity = site + rows.viscosity;
  const isotropic = divergence;
  const amplitude = trace;
  const variance = splat(2 * scheme.mixture.boltzmann * scheme.stressNoise);
  const bulk = splat(scheme.bulkViscosity);
  for (let x: usize = 0, temperature = site + rows.temperature; x < end; x += PAIR) {
    const eta = loadPair(viscosity + x);
    const second = bulk - splat(2.0 / 3.0) * eta;
    const heat = variance * loadPair(temperature + x);
    const shear = squareRoot(heat * (eta + eta));
    const whole = squareRoot(heat * positivePart(eta + eta + splat(dimension) * second));
    storePair(
      isotropic + x,
      splat(1.0 / dimension) * (whole - shear) * loadPair(trace + x) - second * loadPair(divergence + x),
    );
    storePair(amplitude + x, shear);
  }

  const inside = tile.work + scheme.work.inside;
  const pressure = site + rows.pressure;
  for (let a = 0; a < dimension; a++) {
    const stress = site + rows.normalStress + a * pitch;
    const flux = site + rows.normalFlux + a * pitch;
    const normals = tile.work + scheme.work.normals + a * pitch;
    for (let x: usize = 0; x < end; x += PAIR) {
      const own =
        loadPair(amplitude + x) * loadPair(normals + x) - splat(2) * loadPair(viscosity + x) * loadPair(stress + x);
      const total = own + loadPair(isotropic + x);
      storePair(stress + x, keptWhere(loadPair(inside + x), total));
      storePair(flux + x, keptWhere(loadPair(inside + x), total + loadPair(flux + x)) + loadPair(pressure + x));
    }
  }
}

/**
 * The four rows of edge ab, for a < b: the flux of j_a along b; that of j_b along a; and the sum and the difference of
 * Π avg_a(v_b)/(2Δ_a) and Π avg_b(v_a)/(2Δ_b), the edge's share in the divergence of the stress's work.
 */
export function storeEdgeFluxes(tile: Tile, j: i32, k: i32, a: i32, b: i32): void {
  const scheme = tile.scheme;
  const rows = scheme.site;
  const axes = scheme.mesh.axes;
  const pitch = tile.pitch;
  const end = tile.end + DOUBLE;
  const site = siteAt(tile, j, k);
  // From a row to the same row one cell lower.
  const downA = siteBeside(tile, j, k, a, -1) - site;
  const downB = siteBeside(tile, j, k, b, -1) - site;
  const va = site + rows.velocity + a * pitch;
  const vb = site + rows.velocity + b * pitch;
  const overA = splat(1 / axes[a].spacing);
  const overB = splat(1 / axes[b].spacing);

  const stress = tile.work + scheme.work.normals;
  storeNormals(tile, stress, scheme.mesh.dimension + a + b - 1, j, k);
  const shearA = tableAt(tile, scheme.tables[a].shear, a, j, k);
  const shearB = v128.load64_splat(tableAt(tile, scheme.tables[b].shear, b, j, k));
  const variance = splat(0.5 * scheme.mixture.boltzmann * scheme.stressNoise);
  const viscosity = site + rows.viscosity;
  const heated = site + rows.stressVariance;
  for (let x = FIRST; x < end; x += PAIR) {
    const weight = weightPair(shearA, a, x) * shearB;
    const strain =
      overB * (loadPair(va + x) - loadPair(va + x + downB)) + overA * (loadPair(vb + x) - loadPair(vb + x + downA));
    const random =
      weight * squareRoot(variance * positivePart(sumOfFour(heated + x, downA, downB))) * loadPair(stress + x);
    storePair(stress + x, keptWhere(weight, random - splat(0.25) * sumOfFour(viscosity + x, downA, downB) * strain));
  }

  const offset = offsetAt(tile, j, k);
  const ja = tile.stage.input.momentum[a] + offset;
  const jb = tile.stage.input.momentum[b] + offset;
  const strideA = axes[a].stride;
  const strideB = axes[b].stride;
  const fluxes = site + rows.edgeFluxes + 4 * (a + b - 1) * pitch;
  for (let x = FIRST; x < end; x += PAIR) {
    const shear = loadPair(stress + x);
    const halfVa = splat(0.25) * (loadPair(va + x) + loadPair(va + x + downB));
    const halfVb = splat(0.25) * (loadPair(vb + x) + loadPair(vb + x + downA));
    const workA = shear * halfVb * overA;
    const workB = shear * halfVa * overB;
    storePair(fluxes + x, halfVb * (loadPair(ja + x) + loadPair(ja + x - strideB)) + shear);
    storePair(fluxes + pitch + x, halfVa * (loadPair(jb + x) + loadPair(jb + x - strideA)) + shear);
    storePair(fluxes + 2 * pitch + x, workA + workB);
    storePair(fluxes + 3 * pitch + x, workA - workB);
  }
}

/** @inline */
function sumOfFour(cell: usize, downA: usize, downB: usize): v128 {
  return loadPair(cell) + loadPair(cell + downA) + (loadPair(cell + downB) + loadPair(cell + downA + downB));
}

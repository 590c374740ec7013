// The explicit part of  ∂v/∂t + Gπ = A(v) + ν L v + D Σ/ρ + f/ρ,  with A the centred, skew-adjoint advection
// (Balboa Usabiaga et al. 2012). Component a lives on faces; each axis b adds the difference of two fluxes.
import { DOUBLE, entry, loadPair, loadSingles, PAIR, splat, storePair } from "../simd/lanes";
import { advectiveDifference, Mesh, rowBytes, rowIndex, rowOffset, tablePair } from "../simd/mesh";
import { NoiseFlux } from "../simd/noise-flux";

@unmanaged
export class MomentumTerms {
  velocity: StaticArray<usize>;
  /** A component may be absent. */
  force: StaticArray<usize>;
  /** Indexed [dimension · a + b]. */
  stress: StaticArray<NoiseFlux>;
  base: StaticArray<usize>;
  /** Empty to leave advection out. */
  predicted: StaticArray<usize>;
  timeStep: f64;
  density: f64;
  kinematicViscosity: f64;
  stressAmplitude: f64;
}

/** Adds axis b's terms to a row of component a; axis 0 starts the sum. The flags are constants. @inline */
function addAxis(mesh: Mesh, terms: MomentumTerms, row: i32, a: i32, b: i32, alongRow: bool, advects: bool): void {
  const offset = rowOffset(mesh, row);
  const va = terms.velocity[a] + offset;
  const vb = terms.velocity[b] + offset;
  const base = terms.base[a] + offset;
  const predicted = advects ? terms.predicted[a] + offset : 0;
  const strideA = mesh.axes[a].stride;
  const strideB = alongRow ? DOUBLE : mesh.axes[b].stride;
  const flux = terms.stress[mesh.dimension * a + b];
  const normals = flux.normals + (offset >> 1);
  const weights = entry(flux.weights, rowIndex(mesh, row, b));
  const overSpacing = terms.timeStep / mesh.axes[b].spacing;
  const viscous = splat((0.5 * overSpacing * terms.kinematicViscosity) / mesh.axes[b].spacing);
  const stochastic = splat((overSpacing * terms.stressAmplitude) / terms.density);
  const advective = splat(-0.125 * overSpacing);
  for (let x: usize = 0, bytes = rowBytes(mesh); x < bytes; x += PAIR) {
    const here = loadPair(va + x);
    const curvature = loadPair(va + x + strideB) - here - (here - loadPair(va + x - strideB));
    const lowNoise = tablePair(weights, alongRow, x) * loadSingles(normals + (x >> 1));
    const highNoise = tablePair(weights + DOUBLE, alongRow, x) * loadSingles(normals + (x >> 1) + (strideB >> 1));
    let change = viscous * curvature + stochastic * (highNoise - lowNoise);
    if (advects) {
      const halfAdvection = advective * advectiveDifference(va + x, strideA, vb + x, strideB);
      change += halfAdvection;
      storePair(predicted + x, (alongRow ? here : loadPair(predicted + x)) + (change + halfAdvection));
    }
    storePair(base + x, (alongRow ? here : loadPair(base + x)) + change);
  }
}

/** @inline */
function addForce(mesh: Mesh, target: usize, scale: f64, force: usize): void {
  for (let x: usize = 0, bytes = rowBytes(mesh); x < bytes; x += PAIR) {
    storePair(target + x, loadPair(target + x) + splat(scale) * loadPair(force + x));
  }
}

/** @inline */
function predictRow(mesh: Mesh, terms: MomentumTerms, row: i32, advects: bool): void {
  for (let a = 0; a < mesh.dimension; a++) {
    addAxis(mesh, terms, row, a, 0, true, advects);
    for (let b = 1; b < mesh.dimension; b++) addAxis(mesh, terms, row, a, b, false, advects);
    if (terms.force[a]) {
      const offset = rowOffset(mesh, row);
      const scale = terms.timeStep / terms.density;
      addForce(mesh, terms.base[a] + offset, scale, terms.force[a] + offset);
      if (advects) addForce(mesh, terms.predicted[a] + offset, scale, terms.force[a] + offset);
    }
  }
}

/** base = v + ½νΔt L v + Δt (D Σ + f)/ρ + ½Δt A(v),  predicted = base + ½Δt A(v) */
export function predictMomentum(begin: i32, end: i32, mesh: Mesh, terms: MomentumTerms): void {
  for (let row = begin; row < end; row++) {
    if (terms.predicted.length > 0) predictRow(mesh, terms, row, true);
    else predictRow(mesh, terms, row, false);
  }
}

/** base += ½Δt A(predicted) */
export function correctMomentum(
  begin: i32,
  end: i32,
  mesh: Mesh,
  predicted: StaticArray<usize>,
  base: StaticArray<usize>,
  timeStep: f64,
): void {
  const bytes = rowBytes(mesh);
  for (let row = begin; row < end; row++) {
    const offset = rowOffset(mesh, row);
    for (let a = 0; a < mesh.dimension; a++) {
      const va = predicted[a] + offset;
      const strideA = mesh.axes[a].stride;
      const toBase = base[a] + offset;
      for (let b = 0; b < mesh.dimension; b++) {
        const vb = predicted[b] + offset;
        const strideB = mesh.axes[b].stride;
        const advective = splat(-timeStep / (8 * mesh.axes[b].spacing));
        for (let x: usize = 0; x < bytes; x += PAIR) {
          storePair(
            toBase + x,
            loadPair(toBase + x) + advective * advectiveDifference(va + x, strideA, vb + x, strideB),
          );
        }
      }
    }
  }
}

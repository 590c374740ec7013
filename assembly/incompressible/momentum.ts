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
  /** The result starts from the base, which may be the result. */
  base: StaticArray<usize>;
  result: StaticArray<usize>;
  /** If not empty, it gets the result with twice the advection. */
  twin: StaticArray<usize>;
  /** The time for which each term acts. */
  viscous: f64;
  advective: f64;
  forced: f64;
  stochastic: f64;
  density: f64;
  kinematicViscosity: f64;
  stressAmplitude: f64;
}

/** Adds axis b's terms to a row of component a; axis 0 starts the sum. The flags are constants. @inline */
function addAxis(
  mesh: Mesh,
  terms: MomentumTerms,
  row: i32,
  a: i32,
  b: i32,
  alongRow: bool,
  advects: bool,
  twins: bool,
): void {
  const offset = rowOffset(mesh, row);
  const va = terms.velocity[a] + offset;
  const vb = terms.velocity[b] + offset;
  const base = terms.base[a] + offset;
  const result = terms.result[a] + offset;
  const twin = twins ? terms.twin[a] + offset : 0;
  const strideA = mesh.axes[a].stride;
  const strideB = alongRow ? DOUBLE : mesh.axes[b].stride;
  const flux = terms.stress[mesh.dimension * a + b];
  const normals = flux.normals + (offset >> 1);
  const weights = entry(flux.weights, rowIndex(mesh, row, b));
  const overSpacing = 1 / mesh.axes[b].spacing;
  const viscous = splat((terms.viscous * overSpacing * terms.kinematicViscosity) / mesh.axes[b].spacing);
  const stochastic = splat((terms.stochastic * overSpacing * terms.stressAmplitude) / terms.density);
  const advective = splat(-0.25 * terms.advective * overSpacing);
  for (let x: usize = 0, bytes = rowBytes(mesh); x < bytes; x += PAIR) {
    const here = loadPair(va + x);
    const curvature = loadPair(va + x + strideB) - here - (here - loadPair(va + x - strideB));
    const lowNoise = tablePair(weights, alongRow, x) * loadSingles(normals + (x >> 1));
    const highNoise = tablePair(weights + DOUBLE, alongRow, x) * loadSingles(normals + (x >> 1) + (strideB >> 1));
    let change = viscous * curvature + stochastic * (highNoise - lowNoise);
    if (advects) {
      const advection = advective * advectiveDifference(va + x, strideA, vb + x, strideB);
      change += advection;
      if (twins) storePair(twin + x, loadPair((alongRow ? base : twin) + x) + (change + advection));
    }
    storePair(result + x, loadPair((alongRow ? base : result) + x) + change);
  }
}

/** @inline */
function addForce(mesh: Mesh, target: usize, scale: f64, force: usize): void {
  for (let x: usize = 0, bytes = rowBytes(mesh); x < bytes; x += PAIR) {
    storePair(target + x, loadPair(target + x) + splat(scale) * loadPair(force + x));
  }
}

/** @inline */
function sumRow(mesh: Mesh, terms: MomentumTerms, row: i32, advects: bool, twins: bool): void {
  for (let a = 0; a < mesh.dimension; a++) {
    addAxis(mesh, terms, row, a, 0, true, advects, twins);
    for (let b = 1; b < mesh.dimension; b++) addAxis(mesh, terms, row, a, b, false, advects, twins);
    if (terms.force[a] && terms.forced != 0) {
      const offset = rowOffset(mesh, row);
      const scale = terms.forced / terms.density;
      addForce(mesh, terms.result[a] + offset, scale, terms.force[a] + offset);
      if (twins) addForce(mesh, terms.twin[a] + offset, scale, terms.force[a] + offset);
    }
  }
}

/** result = base + viscous · ν L v + advective · A(v) + (stochastic · D Σ + forced · f)/ρ */
export function sumMomentum(begin: i32, end: i32, mesh: Mesh, terms: MomentumTerms): void {
  for (let row = begin; row < end; row++) {
    if (terms.twin.length > 0) sumRow(mesh, terms, row, true, true);
    else if (terms.advective != 0) sumRow(mesh, terms, row, true, false);
    else sumRow(mesh, terms, row, false, false);
  }
}

/** result += interval · A(velocity) */
export function addAdvection(
  begin: i32,
  end: i32,
  mesh: Mesh,
  velocity: StaticArray<usize>,
  result: StaticArray<usize>,
  interval: f64,
): void {
  const bytes = rowBytes(mesh);
  for (let row = begin; row < end; row++) {
    const offset = rowOffset(mesh, row);
    for (let a = 0; a < mesh.dimension; a++) {
      const va = velocity[a] + offset;
      const strideA = mesh.axes[a].stride;
      const target = result[a] + offset;
      for (let b = 0; b < mesh.dimension; b++) {
        const vb = velocity[b] + offset;
        const strideB = mesh.axes[b].stride;
        const advective = splat(-interval / (4 * mesh.axes[b].spacing));
        for (let x: usize = 0; x < bytes; x += PAIR) {
          storePair(
            target + x,
            loadPair(target + x) + advective * advectiveDifference(va + x, strideA, vb + x, strideB),
          );
        }
      }
    }
  }
}

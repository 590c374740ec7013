// The explicit part of  ∂v/∂t + Gπ = A(v) + ν L v + D Σ/ρ + f/ρ,  with A the centred, skew-adjoint advection
// (Balboa Usabiaga et al. 2012). Component a lives on faces; each axis b adds the difference of two fluxes.
import { entry, loadPair, loadSingles, PAIR, splat, storePair } from "../simd/lanes";
import { Mesh, rowBytes, rowIndex, rowOffset, tablePair } from "../simd/mesh";
import { NoiseFlux } from "../simd/noise-flux";

/** −4 Δx_b times axis b's share of A: the flux is avg_b(v_a) · avg_a(v_b). @inline */
function advectiveDifference(va: usize, strideA: usize, vb: usize, strideB: usize): v128 {
  const here = loadPair(va);
  const low = (loadPair(va - strideB) + here) * (loadPair(vb - strideA) + loadPair(vb));
  const high = (here + loadPair(va + strideB)) * (loadPair(vb + strideB - strideA) + loadPair(vb + strideB));
  return high - low;
}

/**
 * base = v + ½νΔt L v + Δt (D Σ + f)/ρ + ½Δt A(v),  predicted = base + ½Δt A(v).
 * Without `predicted`, A is left out. `stress` is indexed [dimension · a + b]; a force may be absent.
 */
export function predictMomentum(
  begin: i32,
  end: i32,
  mesh: Mesh,
  velocity: StaticArray<usize>,
  force: StaticArray<usize>,
  stress: StaticArray<NoiseFlux>,
  base: StaticArray<usize>,
  predicted: StaticArray<usize>,
  timeStep: f64,
  density: f64,
  kinematicViscosity: f64,
  stressAmplitude: f64,
): void {
  const bytes = rowBytes(mesh);
  for (let row = begin; row < end; row++) {
    const offset = rowOffset(mesh, row);
    for (let a = 0; a < mesh.dimension; a++) {
      const va = velocity[a] + offset;
      const strideA = mesh.axes[a].stride;
      const toBase = base[a] + offset;
      const toPredicted = predicted.length ? predicted[a] + offset : 0;
      const forceRow = force[a] ? force[a] + offset : 0;
      for (let x: usize = 0; x < bytes; x += PAIR) {
        const start = loadPair(va + x) + (forceRow ? splat(timeStep / density) * loadPair(forceRow + x) : splat(0));
        storePair(toBase + x, start);
        if (toPredicted) storePair(toPredicted + x, start);
      }
      for (let b = 0; b < mesh.dimension; b++) {
        const vb = velocity[b] + offset;
        const strideB = mesh.axes[b].stride;
        const h = mesh.axes[b].spacing;
        const flux = stress[mesh.dimension * a + b];
        const normals = flux.normals + (offset >> 1);
        const weights = entry(flux.weights, rowIndex(mesh, row, b));
        const viscous = splat((0.5 * timeStep * kinematicViscosity) / (h * h));
        const stochastic = splat((timeStep * stressAmplitude) / (density * h));
        const advective = splat(-timeStep / (8 * h));
        for (let x: usize = 0; x < bytes; x += PAIR) {
          const here = loadPair(va + x);
          const curvature = loadPair(va + x + strideB) - here - (here - loadPair(va + x - strideB));
          const lowNoise = tablePair(weights, b, x) * loadSingles(normals + (x >> 1));
          const highNoise = tablePair(entry(weights, 1), b, x) * loadSingles(normals + ((x + strideB) >> 1));
          let change = viscous * curvature + stochastic * (highNoise - lowNoise);
          if (toPredicted) {
            const halfAdvection = advective * advectiveDifference(va + x, strideA, vb + x, strideB);
            change += halfAdvection;
            storePair(toPredicted + x, loadPair(toPredicted + x) + (change + halfAdvection));
          }
          storePair(toBase + x, loadPair(toBase + x) + change);
        }
      }
    }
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

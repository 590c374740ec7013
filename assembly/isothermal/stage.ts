// One Runge-Kutta stage of isothermal compressible flow (Balboa Usabiaga et al. 2012, equations 51 to 53):
//
//   dρ/dt = −D j
//   dρ₁/dt = −D[avg(ρ₁)(v − v_s)] + ρ₀χ L c + D Ψ − j·∇c̄
//   dj/dt = −D[avg(j) avg(v)] − G[c_T² ρ − (ζ + η/3) D v] + η L v + D Σ + f
import { entry, loadPair, PAIR, positivePart, splat, squareRoot, storePair } from "../simd/lanes";
import { advectiveDifference, Mesh, rowBytes, rowIndex, rowOffset, tablePair } from "../simd/mesh";
import { NoiseTerm, stageAverage, stageNormals } from "../simd/runge-kutta";

@unmanaged
export class FluidState {
  density: usize;
  momentum: StaticArray<usize>;
  /** ρ₁; absent without a solute. */
  solute: usize;
}

@unmanaged
export class FluidAxis {
  velocity: usize;
  /** May be absent. */
  force: usize;
  /** Tables over the faces: the weights of the random shear stress and mass flux, and v_s. */
  shearWeights: usize;
  fluxWeights: usize;
  drift: usize;
  imposedGradient: f64;
}

@unmanaged
export class Fluid {
  mesh: Mesh;
  axes: StaticArray<FluidAxis>;
  massFraction: usize;
  /** Room for the part of the stress that is a multiple of I. */
  isotropicStress: usize;
  timeStep: f64;
  soundSpeed: f64;
  viscosity: f64;
  bulkViscosity: f64;
  /** ρ₀χ */
  conductance: f64;
  /** Σ_ab = shearAmplitude N, Σ_aa = √2 shearAmplitude N_a + traceAmplitude Σ N, Ψ = fluxAmplitude √(c(1 − c)) N. */
  shearAmplitude: f64;
  traceAmplitude: f64;
  fluxAmplitude: f64;
}

@unmanaged
export class FluidStage {
  start: FluidState;
  input: FluidState;
  output: FluidState;
  kept: f64;
  rate: f64;
  /** Normal stresses, shear stresses by edge (xy, xz, yz), then mass fluxes. */
  noise: StaticArray<NoiseTerm>;
}

/** (ζ + η/3) D v − c_T² ρ, and the trace's share of the noise. */
export function storeIsotropicStress(begin: i32, end: i32, fluid: Fluid, stage: FluidStage): void {
  const mesh = fluid.mesh;
  const stiffness = splat(-fluid.soundSpeed * fluid.soundSpeed);
  const trace = splat(fluid.traceAmplitude);
  for (let row = begin; row < end; row++) {
    const first = rowOffset(mesh, row);
    const last = first + rowBytes(mesh);
    const stress = fluid.isotropicStress;
    for (let at = first, density = stage.input.density; at < last; at += PAIR)
      storePair(stress + at, stiffness * loadPair(density + at));
    for (let a = 0; a < mesh.dimension; a++) {
      const v = fluid.axes[a].velocity;
      const stride = mesh.axes[a].stride;
      const dilating = splat((fluid.bulkViscosity + fluid.viscosity / 3) / mesh.axes[a].spacing);
      for (let at = first; at < last; at += PAIR) {
        const term =
          dilating * (loadPair(v + at + stride) - loadPair(v + at)) + trace * stageNormals(stage.noise, a, at);
        storePair(stress + at, loadPair(stress + at) + term);
      }
    }
  }
}

/** @inline */
function storeResult(fluid: Fluid, stage: FluidStage, rate: usize, start: usize, input: usize, output: usize): void {
  const kept = stage.kept;
  const step = splat(stage.rate * fluid.timeStep);
  for (let x: usize = 0, bytes = rowBytes(fluid.mesh); x < bytes; x += PAIR) {
    storePair(output + x, stageAverage(kept, loadPair(start + x), loadPair(input + x), step * loadPair(rate + x)));
  }
}

/** Scratch: one row. */
export function advanceMomentum(begin: i32, end: i32, scratch: usize, fluid: Fluid, stage: FluidStage): void {
  const mesh = fluid.mesh;
  const bytes = rowBytes(mesh);
  const noise = stage.noise;
  const rate = scratch;
  for (let row = begin; row < end; row++) {
    const offset = rowOffset(mesh, row);
    for (let a = 0; a < mesh.dimension; a++) {
      const ja = stage.input.momentum[a] + offset;
      const va = fluid.axes[a].velocity + offset;
      const strideA = mesh.axes[a].stride;
      const stress = fluid.isotropicStress + offset;
      const force = fluid.axes[a].force;
      const overA = splat(1 / mesh.axes[a].spacing);
      const normal = splat(Math.SQRT2 * fluid.shearAmplitude);
      for (let x: usize = 0; x < bytes; x += PAIR) {
        const random = normal * (stageNormals(noise, a, offset + x) - stageNormals(noise, a, offset + x - strideA));
        const pushed = overA * (loadPair(stress + x) - loadPair(stress + x - strideA) + random);
        storePair(rate + x, pushed + (force ? loadPair(force + offset + x) : splat(0)));
      }
      for (let b = 0; b < mesh.dimension; b++) {
        const vb = fluid.axes[b].velocity + offset;
        const strideB = mesh.axes[b].stride;
        const h = mesh.axes[b].spacing;
        const viscous = splat(fluid.viscosity / (h * h));
        const advective = splat(-0.25 / h);
        for (let x: usize = 0; x < bytes; x += PAIR) {
          const here = loadPair(va + x);
          const curvature = loadPair(va + x + strideB) - here - (here - loadPair(va + x - strideB));
          storePair(
            rate + x,
            loadPair(rate + x) +
              viscous * curvature +
              advective * advectiveDifference(ja + x, strideA, vb + x, strideB),
          );
        }
        const edge = mesh.dimension + a + b - 1;
        const weights = entry(fluid.axes[b].shearWeights, rowIndex(mesh, row, b));
        const shear = splat(fluid.shearAmplitude / h);
        for (let x: usize = 0; x < (a == b ? 0 : bytes); x += PAIR) {
          const low = tablePair(weights, b == 0, x) * stageNormals(noise, edge, offset + x);
          const high = tablePair(entry(weights, 1), b == 0, x) * stageNormals(noise, edge, offset + x + strideB);
          storePair(rate + x, loadPair(rate + x) + shear * (high - low));
        }
      }
      storeResult(fluid, stage, rate, stage.start.momentum[a] + offset, ja, stage.output.momentum[a] + offset);
    }
  }
}

/** The solute's flux through face number `face` of axis b, below the cells at `at`, which is `x` bytes into a row. @inline */
function soluteFlux(fluid: Fluid, stage: FluidStage, b: i32, face: i32, at: usize, x: usize): v128 {
  const mesh = fluid.mesh;
  const axis = fluid.axes[b];
  const stride = mesh.axes[b].stride;
  const density = stage.input.density + at;
  const below = loadPair(fluid.massFraction + at - stride);
  const above = loadPair(fluid.massFraction + at);
  const mean = splat(0.5) * (below + above);
  const carried = splat(0.5) * (below * loadPair(density - stride) + above * loadPair(density));
  const normals = stageNormals(stage.noise, ((mesh.dimension * (mesh.dimension + 1)) >> 1) + b, at);
  const amplitude = splat(fluid.fluxAmplitude) * tablePair(entry(axis.fluxWeights, face), b == 0, x);
  return (
    carried * (loadPair(axis.velocity + at) - tablePair(entry(axis.drift, face), b == 0, x)) -
    splat(fluid.conductance / mesh.axes[b].spacing) * (above - below) -
    amplitude * squareRoot(positivePart(mean * (splat(1) - mean))) * normals
  );
}

/** Scratch: one row. */
export function advanceDensities(begin: i32, end: i32, scratch: usize, fluid: Fluid, stage: FluidStage): void {
  const mesh = fluid.mesh;
  const bytes = rowBytes(mesh);
  const rate = scratch;
  for (let row = begin; row < end; row++) {
    const offset = rowOffset(mesh, row);
    for (let b = 0; b < mesh.dimension; b++) {
      const j = stage.input.momentum[b] + offset;
      const overSpacing = splat(1 / mesh.axes[b].spacing);
      for (let x: usize = 0, stride = mesh.axes[b].stride; x < bytes; x += PAIR) {
        storePair(
          rate + x,
          (b ? loadPair(rate + x) : splat(0)) - overSpacing * (loadPair(j + x + stride) - loadPair(j + x)),
        );
      }
    }
    storeResult(
      fluid,
      stage,
      rate,
      stage.start.density + offset,
      stage.input.density + offset,
      stage.output.density + offset,
    );

    for (let b = 0; b < (stage.input.solute ? mesh.dimension : 0); b++) {
      const j = stage.input.momentum[b] + offset;
      const stride = mesh.axes[b].stride;
      const face = rowIndex(mesh, row, b);
      const overSpacing = splat(1 / mesh.axes[b].spacing);
      const gradient = splat(0.5 * fluid.axes[b].imposedGradient);
      for (let x: usize = 0; x < bytes; x += PAIR) {
        const outflow =
          soluteFlux(fluid, stage, b, face + 1, offset + x + stride, x) -
          soluteFlux(fluid, stage, b, face, offset + x, x);
        const loss = overSpacing * outflow + gradient * (loadPair(j + x) + loadPair(j + x + stride));
        storePair(rate + x, (b ? loadPair(rate + x) : splat(0)) - loss);
      }
    }
    if (stage.input.solute)
      storeResult(
        fluid,
        stage,
        rate,
        stage.start.solute + offset,
        stage.input.solute + offset,
        stage.output.solute + offset,
      );
  }
}

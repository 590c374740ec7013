// σ = viscous · η (∇v + ∇vᵀ) + stochastic · √(η/2) (W + Wᵀ), with η on an edge the mean of the four cells around it.
// σ_aa is stored one entry up along a, so that entry i of every σ_ab is the low flux of the control volume of face i.
import { DOUBLE, entry, loadPair, PAIR, positivePart, splat, squareRoot, storePair } from "../simd/lanes";
import { Mesh, rowBytes } from "../simd/mesh";
import { NoiseTerm, stageNormals } from "../simd/runge-kutta";

/** Tables over the faces of an axis: 1 inside, and on a wall the factor on each part of the shear stress. */
@unmanaged
export class ShearWeights {
  viscous: usize;
  uniform: usize;
  noise: usize;
}

@unmanaged
export class StressTerms {
  /** The diagonal, then xy, xz and yz; the normals have the same order. */
  stress: StaticArray<usize>;
  velocity: StaticArray<usize>;
  /** η is this field, if present, times `viscosityScale`. */
  viscosity: usize;
  viscosityScale: f64;
  viscous: f64;
  /** The weight of a further term ∇v + ∇vᵀ, with its own factors on walls. */
  uniform: f64;
  stochastic: f64;
  /** Two terms, or none. */
  noise: StaticArray<NoiseTerm>;
  /** By axis, and then one that is 1 all along x. */
  weights: StaticArray<ShearWeights>;
}

/** The flags are constants. @inline */
function normalStress(mesh: Mesh, terms: StressTerms, offset: usize, a: i32, varies: bool, noisy: bool): void {
  const stride = mesh.axes[a].stride;
  const stress = terms.stress[a];
  const v = terms.velocity[a];
  const viscosity = terms.viscosity - stride;
  const noise = terms.noise;
  const viscous = splat((2 * terms.viscous * terms.viscosityScale) / mesh.axes[a].spacing);
  const uniform = splat((2 * terms.uniform) / mesh.axes[a].spacing);
  const stochastic = splat(terms.stochastic * sqrt<f64>(2 * terms.viscosityScale));
  for (let at = offset, stop = offset + rowBytes(mesh) + DOUBLE; at < stop; at += PAIR) {
    const eta = varies ? loadPair(viscosity + at) : splat(1);
    let sigma = (viscous * eta + uniform) * (loadPair(v + at) - loadPair(v + at - stride));
    if (noisy)
      sigma += stochastic * (varies ? squareRoot(positivePart(eta)) : eta) * stageNormals(noise, a, at - stride);
    storePair(stress + at, sigma);
  }
}

/** For a < b, on the row whose indices along a and b are `i` and `j`. @inline */
function shearStress(
  mesh: Mesh,
  terms: StressTerms,
  offset: usize,
  a: i32,
  b: i32,
  i: i32,
  j: i32,
  varies: bool,
  noisy: bool,
): void {
  const index = mesh.dimension + a + b - 1;
  const strideA = mesh.axes[a].stride;
  const strideB = mesh.axes[b].stride;
  const stress = terms.stress[index];
  const va = terms.velocity[a];
  const vb = terms.velocity[b];
  const viscosity = terms.viscosity;
  const noise = terms.noise;
  const overA = splat(1 / mesh.axes[a].spacing);
  const overB = splat(1 / mesh.axes[b].spacing);
  const along = terms.weights[a == 0 ? 0 : mesh.dimension];
  const first = terms.weights[a == 0 ? mesh.dimension : a];
  const second = terms.weights[b];
  const scale = terms.viscosityScale * (varies ? 0.25 : 1);
  const viscous = splat(terms.viscous * scale * rowWeight(first.viscous, i, second.viscous, j));
  const uniform = splat(terms.uniform * rowWeight(first.uniform, i, second.uniform, j));
  const stochastic = splat(terms.stochastic * sqrt<f64>(scale) * rowWeight(first.noise, i, second.noise, j));
  const viscousAlong = along.viscous - offset;
  const uniformAlong = along.uniform - offset;
  const noiseAlong = along.noise - offset;
  for (let at = offset, stop = offset + rowBytes(mesh) + DOUBLE; at < stop; at += PAIR) {
    const eta = varies ? pairSum(viscosity + at, strideA) + pairSum(viscosity + at - strideB, strideA) : splat(1);
    const strain =
      overB * (loadPair(va + at) - loadPair(va + at - strideB)) +
      overA * (loadPair(vb + at) - loadPair(vb + at - strideA));
    let sigma = (viscous * loadPair(viscousAlong + at) * eta + uniform * loadPair(uniformAlong + at)) * strain;
    if (noisy) {
      const amplitude = stochastic * loadPair(noiseAlong + at) * (varies ? squareRoot(positivePart(eta)) : eta);
      sigma += amplitude * stageNormals(noise, index, at);
    }
    storePair(stress + at, sigma);
  }
}

/** @inline */
function rowWeight(first: usize, i: i32, second: usize, j: i32): f64 {
  return load<f64>(entry(first, i)) * load<f64>(entry(second, j));
}

/** @inline */
function pairSum(address: usize, stride: usize): v128 {
  return loadPair(address) + loadPair(address - stride);
}

/** @inline */
function stressRow(mesh: Mesh, terms: StressTerms, j: i32, k: i32, varies: bool, noisy: bool): void {
  const offset = j * mesh.axes[1].stride + k * mesh.axes[2].stride;
  for (let b = 0; b < mesh.dimension; b++) {
    normalStress(mesh, terms, offset, b, varies, noisy);
    for (let a = 0; a < b; a++) shearStress(mesh, terms, offset, a, b, a == 0 ? 0 : j, b == 1 ? j : k, varies, noisy);
  }
}

/** The range runs over rows, with one more along y and along z than there are of cells. */
export function formStress(begin: i32, end: i32, mesh: Mesh, terms: StressTerms): void {
  const rowsAlongY = mesh.axes[1].cells + (mesh.dimension > 1 ? 1 : 0);
  const noisy = terms.noise.length > 0;
  for (let row = begin; row < end; row++) {
    const j = row % rowsAlongY;
    const k = row / rowsAlongY;
    if (terms.viscosity && noisy) stressRow(mesh, terms, j, k, true, true);
    else if (terms.viscosity) stressRow(mesh, terms, j, k, true, false);
    else if (noisy) stressRow(mesh, terms, j, k, false, true);
    else stressRow(mesh, terms, j, k, false, false);
  }
}

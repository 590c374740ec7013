// F₀ = −F₁ = −ρχ∇c + √(2χ ρ k_BT/μ_c/(ΔV τ)) W, with k_BT/μ_c = c(1 − c)[c m₁ + (1 − c) m₀] and each factor a mean of two
// cells (Donev et al. 2014, equation 38). A ghost of c holds its reservoir's value; ghosts of χ and ρ are mirrored in it.
import { DOUBLE, entry, loadPair, PAIR, positivePart, splat, squareRoot, storePair } from "../simd/lanes";
import { Mesh, rowBytes, tablePair } from "../simd/mesh";
import { NoiseTerm, stageNormals } from "../simd/runge-kutta";

@unmanaged
export class FickTerms {
  fluxes: StaticArray<usize>;
  massFraction: usize;
  partialDensity: usize;
  faceDensity: usize;
  /** χ is this field, if present, times `diffusivityScale`. */
  diffusivity: usize;
  diffusivityScale: f64;
  masses: StaticArray<f64>;
  /** Over the faces of the axis: the share of the cell above in a mean, and 1/Δ, which is doubled at a reservoir. */
  shares: usize;
  conductances: usize;
  /** Two terms, or none. */
  noise: StaticArray<NoiseTerm>;
  /** 2/(ΔV τ) */
  variance: f64;
}

/** ρ k_BT/μ_c in a cell, or 0 where c has left [0, 1]. @inline */
function susceptibility(terms: FickTerms, at: usize, m0: v128, m1: v128): v128 {
  const c = loadPair(terms.massFraction + at);
  return positivePart(loadPair(terms.partialDensity + at) * (splat(1) - c)) * (m0 + c * (m1 - m0));
}

/** `alongRow` is a constant. @inline */
function fluxRow(mesh: Mesh, terms: FickTerms, axis: i32, offset: usize, face: i32, alongRow: bool): void {
  const stride = mesh.axes[axis].stride;
  const c = terms.massFraction;
  const rho = terms.faceDensity;
  const diffusivity = terms.diffusivity;
  const noise = terms.noise;
  const first = terms.fluxes[0];
  const second = terms.fluxes[1];
  const shares = entry(terms.shares, face);
  const conductances = entry(terms.conductances, face);
  const scale = splat(terms.diffusivityScale * (diffusivity ? 0.5 : 1));
  const variance = splat(terms.variance * mesh.axes[axis].spacing);
  const m0 = splat(terms.masses[0]);
  const m1 = splat(terms.masses[1]);
  for (let x: usize = 0, bytes = rowBytes(mesh) + (alongRow ? DOUBLE : 0); x < bytes; x += PAIR) {
    const at = offset + x;
    const chi = diffusivity ? scale * (loadPair(diffusivity + at) + loadPair(diffusivity + at - stride)) : scale;
    const conductance = chi * tablePair(conductances, alongRow, x);
    let flux = conductance * loadPair(rho + at) * (loadPair(c + at - stride) - loadPair(c + at));
    if (noise.length) {
      const below = susceptibility(terms, at - stride, m0, m1);
      const mean = below + tablePair(shares, alongRow, x) * (susceptibility(terms, at, m0, m1) - below);
      flux += squareRoot(positivePart(variance * conductance * mean)) * stageNormals(noise, axis, at);
    }
    storePair(first + at, flux);
    storePair(second + at, f64x2.neg(flux));
  }
}

/** The range runs over the rows of an axis's faces, the high side included. */
export function fickianFlux(begin: i32, end: i32, mesh: Mesh, axis: i32, terms: FickTerms): void {
  const rowsAlongY = mesh.axes[1].cells + (axis == 1 ? 1 : 0);
  for (let row = begin; row < end; row++) {
    const j = row % rowsAlongY;
    const k = row / rowsAlongY;
    const offset = j * mesh.axes[1].stride + k * mesh.axes[2].stride;
    if (axis == 0) fluxRow(mesh, terms, axis, offset, 0, true);
    else fluxRow(mesh, terms, axis, offset, axis == 1 ? j : k, false);
  }
}

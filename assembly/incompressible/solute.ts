// The explicit part of  ∂c/∂t = −D[(v − v_s) avg(c)] − v·∇c̄ + χ L c + D Ψ/ρ  (Balboa Usabiaga et al. 2012).
import { DOUBLE, entry, loadPair, loadSingles, PAIR, positivePart, splat, squareRoot, storePair } from "../simd/lanes";
import { Mesh, rowBytes, rowIndex, rowOffset, tablePair } from "../simd/mesh";
import { NoiseFlux } from "../simd/noise-flux";

@unmanaged
export class SoluteAxis {
  /** The velocity that carries the solute at the start of the step, and with the stage's input. */
  velocity: usize;
  inputVelocity: usize;
  /** v_s over the faces of the axis; 0 on a wall that passes no flux. */
  drift: usize;
  imposedGradient: f64;
  noise: NoiseFlux;
  otherNormals: usize;
}

@unmanaged
export class SoluteTerms {
  axes: StaticArray<SoluteAxis>;
  massFraction: usize;
  input: usize;
  /** It may be the result. */
  base: usize;
  result: usize;
  /** The weights on diffusion and on advection at the start and at the input, and on the two sets of normals. */
  startLinear: f64;
  startExplicit: f64;
  inputLinear: f64;
  inputExplicit: f64;
  noiseWeight: f64;
  otherNoiseWeight: f64;
  /** The input's share in m. */
  inputShare: f64;
  timeStep: f64;
  diffusivity: f64;
  /** Ψ/ρ = fluxAmplitude √(m(1 − m)) N, at a face mean m of the two states. */
  fluxAmplitude: f64;
}

/** The flux through the low faces of a row. `alongRow` is a constant. @inline */
function storeFluxes(
  mesh: Mesh,
  terms: SoluteTerms,
  fluxes: usize,
  offset: usize,
  b: i32,
  face: i32,
  alongRow: bool,
): void {
  const axis = terms.axes[b];
  const stride = alongRow ? DOUBLE : mesh.axes[b].stride;
  const c = terms.massFraction + offset;
  const input = terms.input + offset;
  const v = axis.velocity + offset;
  const inputV = axis.inputVelocity + offset;
  const normals = axis.noise.normals + (offset >> 1);
  const otherNormals = axis.otherNormals + (offset >> 1);
  const weights = entry(axis.noise.weights, face);
  const drifts = entry(axis.drift, face);
  const conductance = terms.diffusivity / mesh.axes[b].spacing;
  const startConductance = splat(terms.startLinear * conductance);
  const inputConductance = splat(terms.inputLinear * conductance);
  const startExplicit = splat(terms.startExplicit);
  const inputExplicit = splat(terms.inputExplicit);
  const inputShare = splat(terms.inputShare);
  const amplitude = splat(terms.noiseWeight * terms.fluxAmplitude);
  const otherAmplitude = splat(terms.otherNoiseWeight * terms.fluxAmplitude);
  for (let x: usize = 0, bytes = rowBytes(mesh) + (alongRow ? DOUBLE : 0); x < bytes; x += PAIR) {
    const below = loadPair(c + x - stride);
    const above = loadPair(c + x);
    const inputBelow = loadPair(input + x - stride);
    const inputAbove = loadPair(input + x);
    const startMean = splat(0.5) * (below + above);
    const inputMean = splat(0.5) * (inputBelow + inputAbove);
    const mean = startMean + inputShare * (inputMean - startMean);
    const drift = tablePair(drifts, alongRow, x);
    const advective =
      startExplicit * (loadPair(v + x) - drift) * startMean +
      inputExplicit * (loadPair(inputV + x) - drift) * inputMean;
    const diffusive = startConductance * (above - below) + inputConductance * (inputAbove - inputBelow);
    const normal = amplitude * loadSingles(normals + (x >> 1)) + otherAmplitude * loadSingles(otherNormals + (x >> 1));
    const stochastic = tablePair(weights, alongRow, x) * normal * squareRoot(positivePart(mean * (splat(1) - mean)));
    storePair(fluxes + x, advective - diffusive - stochastic);
  }
}

/** result = from − Δt (high − low)/Δ − Δt v·∇c̄, for axis b. @inline */
function subtractLoss(
  mesh: Mesh,
  terms: SoluteTerms,
  from: usize,
  offset: usize,
  b: i32,
  low: usize,
  high: usize,
): void {
  const axis = terms.axes[b];
  const stride = mesh.axes[b].stride;
  const result = terms.result + offset;
  const v = axis.velocity + offset;
  const inputV = axis.inputVelocity + offset;
  const overSpacing = splat(terms.timeStep / mesh.axes[b].spacing);
  const gradient = 0.5 * terms.timeStep * axis.imposedGradient;
  for (let x: usize = 0, bytes = rowBytes(mesh); x < bytes; x += PAIR) {
    let loss = overSpacing * (loadPair(high + x) - loadPair(low + x));
    if (gradient != 0) {
      const early = splat(terms.startExplicit) * (loadPair(v + x) + loadPair(v + x + stride));
      const late = splat(terms.inputExplicit) * (loadPair(inputV + x) + loadPair(inputV + x + stride));
      loss += splat(gradient) * (early + late);
    }
    storePair(result + x, loadPair(from + offset + x) - loss);
  }
}

/**
 * result = base + Δt (the weighted diffusive and advective terms at c and at the input + D Ψ/ρ).
 * Scratch: four rows of fluxes, each two pairs longer than a row of cells.
 */
export function advanceSolute(begin: i32, end: i32, scratch: usize, mesh: Mesh, terms: SoluteTerms): void {
  const pitch = (rowBytes(mesh) & ~DOUBLE) + 2 * PAIR;
  const low = scratch;
  const high = scratch + pitch;
  for (let row = begin; row < end; row++) {
    const offset = rowOffset(mesh, row);
    storeFluxes(mesh, terms, low, offset, 0, 0, true);
    subtractLoss(mesh, terms, terms.base, offset, 0, low, low + DOUBLE);
    for (let b = 1; b < mesh.dimension; b++) {
      const face = rowIndex(mesh, row, b);
      // Along y, a row's high fluxes are kept as the next row's low ones.
      const below = b == 1 ? scratch + (2 + (row & 1)) * pitch : low;
      const above = b == 1 ? scratch + (3 - (row & 1)) * pitch : high;
      if (b > 1 || face == 0 || row == begin) storeFluxes(mesh, terms, below, offset, b, face, false);
      storeFluxes(mesh, terms, above, offset + mesh.axes[b].stride, b, face + 1, false);
      subtractLoss(mesh, terms, terms.result, offset, b, below, above);
    }
  }
}

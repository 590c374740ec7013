// The explicit part of  ∂c/∂t = −D[(v − v_s) avg(c)] − v·∇c̄ + χ L c + D Ψ/ρ  (Balboa Usabiaga et al. 2012).
import { entry, loadPair, loadSingles, PAIR, positivePart, splat, squareRoot, storePair } from "../simd/lanes";
import { Mesh, rowBytes, rowIndex, rowOffset, tablePair } from "../simd/mesh";
import { NoiseFlux } from "../simd/noise-flux";

@unmanaged
export class SoluteAxis {
  /** The velocity that carries the solute at the start of the step, and at its predicted end. */
  velocity: usize;
  predictedVelocity: usize;
  /** v_s over the faces of the axis; 0 on a wall that passes no flux. */
  drift: usize;
  imposedGradient: f64;
  noise: NoiseFlux;
}

/** The flux through the face below the cells at `c` and `predicted`, with half of the diffusive flux. @inline */
function flux(
  c: usize,
  predicted: usize,
  stride: usize,
  speed: v128,
  predictedSpeed: v128,
  halfConductance: v128,
  noise: v128,
): v128 {
  const below = loadPair(c - stride);
  const above = loadPair(c);
  const sum = below + above;
  const predictedSum = loadPair(predicted - stride) + loadPair(predicted);
  const mean = splat(0.25) * (sum + predictedSum);
  return (
    splat(0.25) * (speed * sum + predictedSpeed * predictedSum) -
    halfConductance * (above - below) -
    noise * squareRoot(positivePart(mean * (splat(1) - mean)))
  );
}

/**
 * result = c + ½χΔt L c + Δt (mean of the advective terms at c and at `predicted`) + Δt D Ψ/ρ, where
 * Ψ/ρ = fluxAmplitude √(m(1 − m)) N at the mean m of both states. The predictor passes c as `predicted`.
 */
export function advanceSolute(
  begin: i32,
  end: i32,
  mesh: Mesh,
  axes: StaticArray<SoluteAxis>,
  massFraction: usize,
  predicted: usize,
  result: usize,
  timeStep: f64,
  diffusivity: f64,
  fluxAmplitude: f64,
): void {
  const bytes = rowBytes(mesh);
  for (let row = begin; row < end; row++) {
    const offset = rowOffset(mesh, row);
    const c = massFraction + offset;
    const p = predicted + offset;
    const to = result + offset;
    for (let b = 0; b < mesh.dimension; b++) {
      const axis = axes[b];
      const stride = mesh.axes[b].stride;
      const h = mesh.axes[b].spacing;
      const v = axis.velocity + offset;
      const vp = axis.predictedVelocity + offset;
      const normals = axis.noise.normals + (offset >> 1);
      const weights = entry(axis.noise.weights, rowIndex(mesh, row, b));
      const drift = entry(axis.drift, rowIndex(mesh, row, b));
      const from = b == 0 ? c : to;
      const halfConductance = splat((0.5 * diffusivity) / h);
      const amplitude = splat(fluxAmplitude);
      const overSpacing = splat(timeStep / h);
      const gradient = splat(0.25 * timeStep * axis.imposedGradient);
      for (let x: usize = 0; x < bytes; x += PAIR) {
        const up = x + stride;
        const lowDrift = tablePair(drift, b, x);
        const highDrift = tablePair(entry(drift, 1), b, x);
        const lowNoise = amplitude * tablePair(weights, b, x) * loadSingles(normals + (x >> 1));
        const highNoise = amplitude * tablePair(entry(weights, 1), b, x) * loadSingles(normals + (up >> 1));
        const vLow = loadPair(v + x);
        const vHigh = loadPair(v + up);
        const vpLow = loadPair(vp + x);
        const vpHigh = loadPair(vp + up);
        const low = flux(c + x, p + x, stride, vLow - lowDrift, vpLow - lowDrift, halfConductance, lowNoise);
        const high = flux(c + up, p + up, stride, vHigh - highDrift, vpHigh - highDrift, halfConductance, highNoise);
        const loss = overSpacing * (high - low) + gradient * (vLow + vHigh + (vpLow + vpHigh));
        storePair(to + x, loadPair(from + x) - loss);
      }
    }
  }
}

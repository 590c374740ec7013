// The fluctuations of a binary layer between two reservoirs, linearised about its steady profile with the local ρ, η and
// χ. For a lateral wavenumber κ, with q = δρ₀ on the cells and w the divergence-free velocity across the inner faces:
//
//   dq/dt = (∂²/∂y² − κ²)(χ q) − mean(w ∂q̄/∂y) + noise
//   M dw/dt = −K w + buoyancy · mean(q) + noise,       wᵀMw twice the kinetic energy, and wᵀKw the dissipation
//
// The momentum of the flow that diffusion drives is left out. It is smaller by (Δρ/ρ) χ/ν.
import type { Sides, WallKind } from "../../grid/boundary.js";
import { dot, matrixOf, matrixProduct, solveDense, transposed, type Matrix } from "../../numerics/dense.js";

/** Profiles run from the low reservoir over the cells to the high one. */
export interface Layer {
  spacing: number;
  partialDensity: number[];
  density: number[];
  viscosity: number[];
  diffusivity: number[];
  /** The structure factor of ρ₀ at equilibrium, and k_BT, each times its noise factor. */
  susceptibility: number[];
  thermalEnergy: number;
  /** g dρ/dρ₀ */
  buoyancy: number;
  walls: Sides<WallKind>;
}

/** Σ weight · (row·x)², as a matrix. A row is a list of [index, coefficient], of which those out of range are 0. */
function quadraticForm(n: number, terms: { weight: number; row: [number, number][] }[]): Matrix {
  const form = matrixOf(n, n, () => 0);
  for (const { weight, row } of terms) {
    const inside = row.filter(([index]) => index >= 0 && index < n);
    for (const [i, a] of inside) for (const [j, b] of inside) form[i][j] += weight * a * b;
  }
  return form;
}

/** The C of A C + C Aᵀ + Q = 0, by a Cayley transform and doubling (Smith 1968); undefined unless A is stable. */
function solveLyapunov(a: Matrix, q: Matrix, shift: number): Matrix | undefined {
  const n = a.length;
  const identity = matrixOf(n, n, (i, j) => Number(i === j));
  const resolvent = solveDense(
    matrixOf(n, n, (i, j) => shift * identity[i][j] - a[i][j]),
    identity,
  );
  const sandwich = (outer: Matrix, inner: Matrix): Matrix =>
    matrixProduct(matrixProduct(outer, inner), transposed(outer));
  let step = matrixOf(n, n, (i, j) => 2 * shift * resolvent[i][j] - identity[i][j]);
  let covariance = sandwich(
    resolvent,
    matrixOf(n, n, (i, j) => 2 * shift * q[i][j]),
  );
  for (let doubling = 0; doubling < 40; doubling++) {
    const [known, later] = [covariance, sandwich(step, covariance)];
    covariance = matrixOf(n, n, (i, j) => known[i][j] + later[i][j]);
    if (!Number.isFinite(covariance[0][0])) break;
    if (later.every((row, i) => row[i] <= 1e-6 * known[i][i])) return covariance;
    step = matrixProduct(step, step);
  }
  return undefined;
}

/** ⟨q qᵀ⟩ at one wavenumber, in the normalisation of a structure factor over the lateral axes. */
function covarianceAt(layer: Layer, kappa: number): Matrix | undefined {
  const { spacing: h, partialDensity, density, viscosity, diffusivity, susceptibility, walls } = layer;
  const n = density.length - 2;
  const [cells, faces] = [n, n + 1].map((length) => Array.from({ length }, (_, index) => index));
  const onFace = (profile: number[], f: number): number =>
    f === 0 ? profile[0] : f === n ? profile[n + 1] : (profile[f] + profile[f + 1]) / 2;
  const onWall = (f: number): boolean => f === 0 || f === n;
  // Entry f − 1 of w is face f, and the lateral velocity in cell j is i (Dw)_j/κ.
  const slope = (j: number, scale: number): [number, number][] =>
    j < 0 || j >= n
      ? []
      : [
          [j, scale / h],
          [j - 1, -scale / h],
        ];
  const mass = quadraticForm(n - 1, [
    ...faces.map((f) => ({ weight: onFace(density, f), row: [[f - 1, 1]] as [number, number][] })),
    ...cells.map((j) => ({ weight: density[j + 1], row: slope(j, 1 / kappa) })),
  ]);
  const dissipation = quadraticForm(n - 1, [
    ...cells.map((j) => ({ weight: 4 * viscosity[j + 1], row: slope(j, 1) })),
    ...faces.map((f) => ({
      weight: onFace(viscosity, f) * (!onWall(f) ? 1 : walls[f / n] === "value" ? 2 : 0),
      row: [...slope(f, 1 / (kappa * h)), ...slope(f - 1, -1 / (kappa * h)), [f - 1, kappa] as [number, number]],
    })),
  ]);
  const laplacian = (profile: number[]): Matrix =>
    quadraticForm(n, [
      ...cells.map((j) => ({ weight: profile[j + 1], row: [[j, kappa]] as [number, number][] })),
      ...faces.map((f) => ({
        weight: onFace(profile, f) * (onWall(f) ? 2 : 1),
        row: [
          [f, 1 / h],
          [f - 1, -1 / h],
        ] as [number, number][],
      })),
    ]);
  const spreading = laplacian(density.map(() => 1));
  const massNoise = laplacian(diffusivity.map((chi, j) => (2 * chi * susceptibility[j]) / h));
  const beside = (cell: number, inner: number): number => Number(cell === inner || cell === inner + 1) / 2;
  const damping = solveDense(mass, dissipation);
  const lift = solveDense(
    mass,
    matrixOf(n - 1, n, (inner, cell) => layer.buoyancy * beside(cell, inner)),
  );
  const stressNoise = solveDense(mass, transposed(damping));
  const drift = matrixOf(2 * n - 1, 2 * n - 1, (i, j) => {
    if (i >= n) return j < n ? lift[i - n][j] : -damping[i - n][j - n];
    if (j < n) return -spreading[i][j] * diffusivity[j + 1];
    return (-beside(i, j - n) * (partialDensity[j - n + 2] - partialDensity[j - n + 1])) / h;
  });
  const forcing = matrixOf(2 * n - 1, 2 * n - 1, (i, j) => {
    if (i < n !== j < n) return 0;
    return i < n ? massNoise[i][j] : (2 * layer.thermalEnergy * stressNoise[i - n][j - n]) / h;
  });
  const slowest = Math.min(...diffusivity) * (kappa ** 2 + (Math.PI / (n * h)) ** 2);
  const fastest = Math.max(...drift.map((row, i) => -row[i]));
  return solveLyapunov(drift, forcing, Math.sqrt(slowest * fastest))
    ?.slice(0, n)
    .map((row) => row.subarray(0, n));
}

/** Spectra are solved at this many wavenumbers for each factor of e, and are cubic in their logarithms between. */
const NODES = 5;

export class LayerSpectrum {
  private readonly known = new Map<number, Matrix | undefined>();

  constructor(private readonly layer: Layer) {}

  /** The structure factor of the mean over the cells of weights · q; undefined if the layer convects. */
  structureFactor(weights: number[], kappa: number): number | undefined {
    const place = NODES * Math.log(kappa * this.layer.spacing);
    const nodes = [-1, 0, 1, 2].map((step) => Math.floor(place) + step);
    let logarithm = 0;
    for (const node of nodes) {
      if (!this.known.has(node))
        this.known.set(node, covarianceAt(this.layer, Math.exp(node / NODES) / this.layer.spacing));
      const covariance = this.known.get(node);
      if (!covariance) return undefined;
      const value =
        (dot(
          weights,
          covariance.map((row) => dot(row, weights)),
        ) *
          this.layer.spacing) /
        weights.length;
      if (value === 0) return 0;
      const share = nodes.reduce(
        (product, other) => (other === node ? product : (product * (place - other)) / (node - other)),
        1,
      );
      logarithm += share * Math.log(value);
    }
    return Math.exp(logarithm);
  }
}

// What the measurements of particles are given.
import type { AlgebraKernels } from "../../../build/kernels/algebra.js";
import type { BrownianKernels } from "../../../build/kernels/brownian.js";
import type { ParticlesKernels } from "../../../build/kernels/particles.js";
import type { ParticleLayout } from "../../particles/layout.js";
import type { Workspace } from "../../runtime/workspace.js";
import type { Theory } from "../measurement.js";

export interface ParticleSubject {
  workspace: Workspace;
  kernels: { algebra: AlgebraKernels; brownian: BrownianKernels; particles: ParticlesKernels };
  layout: ParticleLayout;
  /** Never wrapped into the box. */
  positions: Float64Array;
  /** `layout.starts`, in the shared memory. */
  starts: Int32Array;
  /** Present if a conductivity can be measured: k_BT, and the applied field, which is uniform and steady. */
  conduction?: { thermalEnergy: number; field: readonly number[] };
}

export const PARTICLE_DENSITIES = ["charge", "number"] as const;
export type ParticleDensity = (typeof PARTICLE_DENSITIES)[number];

/** A particle model's predictions. Species are given by their indices. */
export interface ParticleTheory extends Theory {
  pairCorrelation?(a: number, b: number, separation: number): number | undefined;
  /** ⟨|Σ w exp(ik·x)|²⟩/V */
  densitySpectrum?(density: ParticleDensity, wavenumber: number): number | undefined;
  numberDensity?(species: number, axis: number, coordinate: number): number | undefined;
  diffusivity?(species: number): number | undefined;
  /** Along the applied field. */
  conductivity?: number;
  /** Of the Einstein-Helfand relation, over a window of that length. */
  windowedConductivity?(window: number): number | undefined;
}

const BIN_POINTS = 8;

/** A function's weighted mean over a bin, by the midpoint rule; undefined unless it is known throughout. */
export function binMean(
  low: number,
  width: number,
  value: (at: number) => number | undefined,
  weight: (at: number) => number = () => 1,
): number | undefined {
  const points = Array.from({ length: BIN_POINTS }, (_, point) => low + (width * (point + 0.5)) / BIN_POINTS);
  const sum = points.reduce((total, at) => total + weight(at) * (value(at) ?? NaN), 0);
  return Number.isFinite(sum) ? sum / points.reduce((total, at) => total + weight(at), 0) : undefined;
}

// Transport in a mixture of hard spheres, in the first Chapman-Enskog approximation. With G_kl = X_k X_l/Đ_kl,
// g_kl = 2k_BT G_kl/(p (m_k + m_l)), q_kl = m_k m_l/(m_k + m_l)², and sums over l ≠ k:
//
//   η = Xᵀ H⁻¹ X                 H_kk = X_k²/η_k + Σ g_kl (1 + 0.6 m_l/m_k)                        H_kl = −0.4 g_kl
//   λ = 6.25 (p/T) Xᵀ L⁻¹ X      L_kk = 2X_k²/Đ_kk + Σ G_kl q_kl (7.5 m_k/m_l + 3.25 m_l/m_k + 4)  L_kl = −6.75 G_kl q_kl
//   D = (Λ + α Y Yᵀ)⁻¹ − 1/α     Λ_kk = Σ G_kl                                                     Λ_kl = −G_kl
import type { GasKernels, HardSpheres, PairSystem, TransportRows } from "../../build/kernels/gas.js";
import { matrixOf, type Matrix } from "../numerics/dense.js";
import type { Workspace } from "../runtime/workspace.js";

export interface Sphere {
  mass: number;
  diameter: number;
}

export interface Transport {
  viscosity: number;
  conductivity: number;
  /** χ̃ */
  soretRatios: number[];
  /** D, which gives F_k = −ρY_k Σ D_kl d_l. */
  diffusion: Matrix;
}

type Offsets = Record<keyof TransportRows, number>;

/** Hands out byte offsets for rows of one pitch. */
export class RowAllocator {
  bytes = 0;

  constructor(readonly pitch: number) {}

  take(rows = 1): number {
    this.bytes += rows * this.pitch;
    return this.bytes - rows * this.pitch;
  }
}

export function transportRows(rows: RowAllocator, species: number): Offsets {
  return {
    pitch: rows.pitch,
    moleFractions: rows.take(species),
    viscosity: rows.take(),
    conductivity: rows.take(),
    soretRatios: rows.take(species),
    matrix: rows.take(((species + 1) * (species + 2)) / 2),
    overMoles: rows.take(species),
    solution: rows.take(species),
  };
}

/** Đ of two spheres at unit temperature and pressure; it goes as T^(3/2)/p. */
export function binaryDiffusivity(a: Sphere, b: Sphere, boltzmann: number): number {
  const diameter = (a.diameter + b.diameter) / 2;
  const speed = Math.sqrt(2 * Math.PI * (boltzmann / a.mass + boltzmann / b.mass));
  return (3 * boltzmann * speed) / (16 * Math.PI * diameter * diameter);
}

export class HardSphereTransport {
  readonly record: HardSpheres;
  /** m̄²/α. Taking α ∝ m̄² makes the entries of α Y Yᵀ constants times X_k X_l. */
  readonly diffusionScale: number;
  private readonly rows: Offsets;
  private readonly probe: Float64Array;

  /** Without `soret`, χ̃ = 0, which switches off the Dufour effect too. */
  constructor(
    workspace: Workspace,
    private readonly kernels: GasKernels,
    private readonly spheres: readonly Sphere[],
    boltzmann: number,
    soret: boolean,
  ) {
    const m = spheres.map(({ mass }) => mass);
    const soretWeight = (k: number, l: number): number =>
      k === l || !soret ? 0 : 2.5 / (2 * binary(k, l) * (m[k] + m[l]));
    const binary = (k: number, l: number): number => binaryDiffusivity(spheres[k], spheres[l], boltzmann);
    const table = (entry: (k: number, l: number) => number): Float64Array =>
      workspace.float64(m.flatMap((_, k) => m.map((_, l) => entry(k, l))));
    const system = (
      own: (k: number) => number,
      loss: (k: number, l: number) => number,
      coupling: (k: number, l: number) => number,
    ): PairSystem => ({
      diagonal: table((k, l) => (k === l ? own(k) : loss(k, l))),
      offDiagonal: table(coupling),
    });
    const g = (k: number, l: number): number => (2 * boltzmann) / (binary(k, l) * (m[k] + m[l]));
    const q = (k: number, l: number): number => ((m[k] / (m[k] + m[l])) * (m[l] / (m[k] + m[l]))) / binary(k, l);
    const pureViscosity = ({ mass, diameter }: Sphere): number =>
      (5 * Math.sqrt((mass * boltzmann) / Math.PI)) / (16 * diameter * diameter);
    const scale = (this.diffusionScale = binary(0, m.length - 1) * Math.min(...m) * Math.max(...m));
    this.record = {
      species: m.length,
      viscosity: system(
        (k) => 1 / pureViscosity(spheres[k]),
        (k, l) => g(k, l) * (1 + (0.6 * m[l]) / m[k]),
        (k, l) => -0.4 * g(k, l),
      ),
      conductivity: system(
        (k) => 2 / binary(k, k),
        (k, l) => q(k, l) * ((7.5 * m[k]) / m[l] + (3.25 * m[l]) / m[k] + 4),
        (k, l) => -6.75 * q(k, l),
      ),
      diffusion: system(
        (k) => (m[k] * m[k]) / scale,
        (k, l) => 1 / binary(k, l),
        (k, l) => (m[k] * m[l]) / scale - 1 / binary(k, l),
      ),
      soretOwn: table((k, l) => m[k] * soretWeight(k, l)),
      soretOther: table((k, l) => m[l] * soretWeight(k, l)),
    };
    const rows = new RowAllocator(16);
    this.rows = transportRows(rows, m.length);
    this.probe = workspace.float64(rows.bytes / 8);
  }

  /** The coefficients of one state, through the kernel that the steps use. */
  at(temperature: number, pressure: number, moleFractions: readonly number[]): Transport {
    const { rows, probe, record } = this;
    const place = (offset: number, row = 0): number => (offset + row * rows.pitch) / 8;
    const moles = moleFractions.map((mole) => Math.max(mole, 0) + 1e-16);
    moles.forEach((mole, k) => probe.fill(mole, place(rows.moleFractions, k), place(rows.moleFractions, k + 1)));
    this.kernels.mixtureTransport(record, rows, probe, rows.pitch);
    const meanMass = moles.reduce((sum, mole, k) => sum + mole * this.spheres[k].mass, 0);
    const root = Math.sqrt(temperature);
    const diffusion = (k: number, l: number): number => {
      const high = Math.max(k, l);
      const shifted = -probe[place(rows.matrix, (high * (high + 1)) / 2 + Math.min(k, l))] / (moles[k] * moles[l]);
      return moles.length === 1
        ? 0
        : ((shifted - this.diffusionScale / (meanMass * meanMass)) * temperature * root) / pressure;
    };
    return {
      viscosity: root * probe[place(rows.viscosity)],
      conductivity: root * probe[place(rows.conductivity)],
      soretRatios: moles.map((_, k) => probe[place(rows.soretRatios, k)]),
      diffusion: matrixOf(moles.length, moles.length, diffusion),
    };
  }
}

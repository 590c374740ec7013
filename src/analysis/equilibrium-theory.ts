// The fluctuations of a compressible fluid at equilibrium. In each cell some scalars and the velocity fluctuate
// independently, and to first order every field is a sum over them.
import type { Grid } from "../grid/grid.js";
import { triple, type Triple } from "../numerics/block.js";
import { dot, propagatorOf, type Matrix } from "../numerics/dense.js";
import type { Complex, Theory } from "./measurement.js";
import { effectiveWavevector, halfPhases, polarisation } from "./wavevectors.js";

/** δfield = scalars·s + velocity·δv, where each s has unit structure factor. */
export interface Linearisation {
  scalars: number[];
  velocity: Triple;
}

export interface Equilibrium {
  /** k_BT/ρ. This and the scalars' spectra are multiplied by `noiseFactor`. */
  equipartition: number;
  noiseFactor: number;
  flow: Triple;
  /** The share of each axis's low faces that are not walls. */
  openShare: Triple;
  /** Of a field other than the velocity. `averaging` is cos(kΔ/2), the factor of a mean between cells and faces. */
  linearise(field: string, averaging: Triple): Linearisation;
  /**
   * Present if the first scalar, the density, is frozen where every kΔ is 0 or π. Unless the initial state excites
   * those checkerboards, they stay empty.
   */
  checkerboards?: { excited: boolean };
  /** At rest, d/dt of (s…, u) for a mode k̃, with u = i k̂·δv/√(k_BT/ρ). Absent if the scheme's symbols are not k̃. */
  dynamics?: { kinematicViscosity: number; longitudinal(wavenumber: number): Matrix };
}

export class EquilibriumTheory implements Theory {
  /** The quantities of one mode share it. */
  private latest: { wavenumber: number; after: (time: number) => Matrix } | undefined;

  constructor(
    private readonly grid: Grid,
    private readonly fluid: Equilibrium,
  ) {}

  /** Known where the spectrum is flat. */
  variance(field: string): number | undefined {
    const { cells, cellCount, cellVolume } = this.grid;
    const [long, short] = [triple(() => 0), triple((axis) => cells[axis] / 2)].map((mode) => {
      const linear = this.linearise(field, mode);
      return this.covariance(linear, linear);
    });
    const frozen = this.fluid.checkerboards ? 2 ** cells.filter((count) => count % 2 === 0).length - 1 : 0;
    const inCheckerboard =
      frozen > 0
        ? this.structureFactor(
            field,
            field,
            triple((axis) => (cells[axis] % 2 ? 0 : cells[axis] / 2)),
          )
        : 0;
    if (Math.abs(long - short) > 1e-5 * long || inCheckerboard === undefined) return undefined;
    return (long * (cellCount - 1 - frozen) + inCheckerboard * frozen) / (cellCount * cellVolume);
  }

  structureFactor(a: string, b: string, mode: Triple): number | undefined {
    const { checkerboards } = this.fluid;
    const [p, q] = [this.linearise(a, mode), this.linearise(b, mode)];
    const frozen = checkerboards && mode.every((m, axis) => (2 * m) % this.grid.cells[axis] === 0);
    if (!frozen || !p.scalars[0] || !q.scalars[0]) return this.covariance(p, q);
    return checkerboards.excited ? undefined : this.covariance({ ...p, scalars: p.scalars.with(0, 0) }, q);
  }

  correlation(a: string, b: string, mode: Triple): ((time: number) => Complex) | undefined {
    const { grid } = this;
    const { dynamics, equipartition, noiseFactor, flow } = this.fluid;
    const k = effectiveWavevector(grid, mode);
    const wavenumber = Math.hypot(...k);
    if (!dynamics || wavenumber === 0 || grid.walledAxes.length > 0) return undefined;
    if (this.latest?.wavenumber !== wavenumber)
      this.latest = { wavenumber, after: propagatorOf(dynamics.longitudinal(wavenumber)) };
    const { after } = this.latest;
    const [p, q] = [this.linearise(a, mode), this.linearise(b, mode)];
    const [pAlong, qAlong] = [p, q].map(({ velocity }) => (Math.sqrt(equipartition) * dot(velocity, k)) / wavenumber);
    const transverse = equipartition * dot(p.velocity, q.velocity) - pAlong * qAlong;
    const doppler = halfPhases(grid, mode).reduce((sum, half, axis) => sum + flow[axis] * k[axis] * Math.cos(half), 0);
    return (time) => {
      const propagator = after(time);
      const last = propagator.length - 1;
      const fromScalars = (row: number): number => dot(q.scalars, propagator[row]);
      const real =
        p.scalars.reduce((sum, share, row) => sum + share * fromScalars(row), 0) +
        pAlong * qAlong * propagator[last][last] +
        transverse * Math.exp(-dynamics.kinematicViscosity * wavenumber * wavenumber * time);
      const imaginary =
        qAlong * p.scalars.reduce((sum, share, row) => sum + share * propagator[row][last], 0) -
        pAlong * fromScalars(last);
      const [cosine, sine] = [noiseFactor * Math.cos(doppler * time), noiseFactor * Math.sin(doppler * time)];
      return [real * cosine + imaginary * sine, imaginary * cosine - real * sine];
    };
  }

  private covariance(p: Linearisation, q: Linearisation): number {
    const { equipartition, noiseFactor, openShare } = this.fluid;
    const moving = p.velocity.reduce((sum, share, axis) => sum + share * q.velocity[axis] * openShare[axis], 0);
    const shared = p.scalars.reduce((sum, share, index) => sum + share * (q.scalars[index] ?? 0), 0);
    const value = shared + equipartition * moving;
    const size = (field: Linearisation): number =>
      Math.hypot(...field.scalars, Math.sqrt(equipartition) * Math.hypot(...field.velocity));
    return Math.abs(value) < 1e-14 * size(p) * size(q) ? 0 : noiseFactor * value;
  }

  private linearise(quantity: string, mode: Triple): Linearisation {
    const velocity = polarisation(quantity, effectiveWavevector(this.grid, mode));
    if (velocity) return { scalars: [], velocity };
    const phases = halfPhases(this.grid, mode);
    return this.fluid.linearise(
      quantity,
      triple((axis) => Math.cos(phases[axis])),
    );
  }
}

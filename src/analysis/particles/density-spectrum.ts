import { triple } from "../../numerics/block.js";
import { BatchMeans } from "../batch-means.js";
import type { Findings, Measurement } from "../measurement.js";
import type { ParticleDensity, ParticleSubject, ParticleTheory } from "./subject.js";

/** Where each mode's amplitude lies, and its |k|. */
type Shell = { index: number; wavenumber: number }[];

/** S(k) = ⟨|Σ w exp(ik·x)|²⟩/V by direct sums over the modes of the periodic axes, averaged over shells of |k|. */
export class DensitySpectra implements Measurement {
  readonly state: Record<string, Float64Array>;
  private readonly shells: Shell[];
  private readonly rows: Int32Array;
  private readonly weights: Float64Array[];
  private readonly phases: Float64Array;
  private readonly amplitudes: Float64Array;
  private readonly averages: BatchMeans;

  /** There are `highest` shells, as wide as the lowest wavenumber. */
  constructor(
    private readonly subject: ParticleSubject,
    private readonly densities: readonly ParticleDensity[],
    private readonly highest: number,
  ) {
    const { workspace, kernels, layout } = subject;
    const longest = Math.max(...layout.periodicAxes.map((axis) => layout.size[axis]));
    const [most, unit] = [triple((axis) => (layout.periodic[axis] ? highest : 0)), (2 * Math.PI) / longest];
    const shells = Array.from({ length: highest }, (): Shell => []);
    const rows: number[] = [];
    for (let mz = -most[2]; mz <= most[2]; mz++) {
      for (let my = -most[1]; my <= most[1]; my++) {
        let last = -1;
        // Of k and −k, one is enough.
        for (let mx = my > 0 || (my === 0 && mz > 0) ? 0 : 1; mx <= most[0]; mx++) {
          const [x, y, z] = [mx, my, mz].map((m, axis) => (m * longest) / layout.size[axis]);
          const length = Math.sqrt(x * x + y * y + z * z);
          if (Math.round(length) > highest) break;
          const index = (rows.length / 3) * (highest + 1) + mx;
          shells[Math.round(length) - 1].push({ index, wavenumber: unit * length });
          last = mx;
        }
        if (last >= 0) rows.push(last, my, mz);
      }
    }
    this.shells = shells;
    this.rows = workspace.int32(rows);
    this.weights = densities.map((density) =>
      workspace.float64(layout.perParticle(({ charge = 0 }) => (density === "charge" ? charge : 1))),
    );
    this.phases = workspace.float64(6 * (highest + 1) * layout.count);
    this.amplitudes = workspace.float64((2 * (highest + 1) * rows.length) / 3);
    this.averages = new BatchMeans(workspace, kernels.algebra, densities.length * highest);
    this.state = { density_spectra: this.averages.sums };
  }

  sample(sample: number): void {
    const { highest, phases, rows, amplitudes } = this;
    const { kernels, layout, positions } = this.subject;
    const { count, size, volume } = layout;
    kernels.brownian.tabulatePhases({ count, cost: 100 + 6 * highest }, { positions, size, highest, phases });
    const sums = this.averages.open(sample);
    for (const [density, weights] of this.weights.entries()) {
      const work = { count: rows.length / 3, cost: count * (4 + highest) };
      kernels.brownian.sumModes(work, { count, weights, phases, highest, rows, amplitudes });
      for (const [shell, modes] of this.shells.entries()) {
        let power = 0;
        for (const { index } of modes) {
          const [real, imaginary] = [amplitudes[2 * index], amplitudes[2 * index + 1]];
          power += real * real + imaginary * imaginary;
        }
        sums[density * highest + shell] += power / (modes.length * volume);
      }
    }
  }

  report(samples: number, theory: ParticleTheory, findings: Findings): void {
    const overShells = (value: (wavenumber: number) => number): number[] =>
      this.shells.map((modes) => modes.reduce((sum, { wavenumber }) => sum + value(wavenumber), 0) / modes.length);
    const points = overShells((wavenumber) => wavenumber);
    for (const [index, density] of this.densities.entries()) {
      const expected = overShells((wavenumber) => theory.densitySpectrum?.(density, wavenumber) ?? NaN);
      findings.addCurve(
        `structure_factor_${density}`,
        { title: `Structure factor of ${density}`, axis: "wavenumber", scale: "logarithmic", points },
        points.map((_, shell) => this.averages.estimate(samples, (sums) => sums[index * this.highest + shell])),
        expected.some(Number.isNaN) ? undefined : expected,
      );
    }
  }
}

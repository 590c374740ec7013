// How far particles go along the axes without walls, in consecutive windows of time.
import { BatchMeans, type Estimate } from "../batch-means.js";
import type { Findings, Measurement } from "../measurement.js";
import type { ParticleSubject, ParticleTheory } from "./subject.js";

/** For each species Σd and Σd² by component, with d the displacement from an origin. */
export class DisplacementSums {
  /** Zeros at first. */
  readonly origins: Float64Array;
  private readonly sums: Float64Array;

  constructor(private readonly subject: ParticleSubject) {
    this.origins = subject.workspace.float64(subject.positions.length);
    this.sums = subject.workspace.float64(6 * subject.layout.species.length);
  }

  measure(): void {
    const { origins, sums } = this;
    const { kernels, layout, starts, positions } = this.subject;
    const count = layout.species.length;
    kernels.brownian.sumDisplacements(
      { count, cost: (2 * layout.count) / count },
      { starts, positions, origins, sums },
    );
  }

  total(species: number, axis: number): number {
    return this.sums[6 * species + axis];
  }

  squares(species: number, axis: number): number {
    return this.sums[6 * species + 3 + axis];
  }

  /** Σ q d */
  polarisation(axis: number): number {
    return this.subject.layout.species.reduce(
      (sum, { charge = 0 }, index) => sum + charge * this.total(index, axis),
      0,
    );
  }
}

/** Mean square displacements at each lag of a window, and the diffusivities and conductivity over a whole one. */
export class Displacements implements Measurement {
  readonly state: Record<string, Float64Array>;
  private readonly sums: DisplacementSums;
  private readonly axes: number[];
  /** The window in progress: each species' squares at each lag, and last what gives the conductivity. */
  private readonly pending: Float64Array;
  private readonly averages: BatchMeans;
  /** Of the applied field along the axes. */
  private readonly strength: number;

  /** `window` counts samples, which are `interval` apart. */
  constructor(
    private readonly subject: ParticleSubject,
    private readonly window: number,
    private readonly interval: number,
  ) {
    const { workspace, kernels, layout, conduction } = subject;
    this.sums = new DisplacementSums(subject);
    this.axes = layout.axes.filter((axis) => !layout.walledAxes.includes(axis));
    this.pending = workspace.float64(layout.species.length * window + 1);
    this.averages = new BatchMeans(workspace, kernels.algebra, this.pending.length);
    this.strength = Math.sqrt(this.overAxes((axis) => (conduction?.field[axis] ?? 0) * (conduction?.field[axis] ?? 0)));
    this.state = {
      displacements: this.averages.sums,
      displacements_pending: this.pending,
      displacements_origins: this.sums.origins,
    };
  }

  sample(sample: number): void {
    const { sums, pending, window, strength } = this;
    const { layout, positions, conduction } = this.subject;
    if (sample > 0) {
      sums.measure();
      for (const species of layout.species.keys())
        pending[species * window + ((sample - 1) % window)] = this.overAxes((axis) => sums.squares(species, axis));
    }
    if (sample % window !== 0) return;
    sums.origins.set(positions);
    if (sample === 0) return;
    pending[pending.length - 1] = this.overAxes((axis) => {
      const change = sums.polarisation(axis);
      return change * (strength > 0 ? (conduction?.field[axis] ?? 0) / strength : change);
    });
    const totals = this.averages.open(sample / window - 1);
    pending.forEach((value, index) => (totals[index] += value));
  }

  report(samples: number, theory: ParticleTheory, findings: Findings): void {
    const { window, interval, strength } = this;
    const { layout, conduction } = this.subject;
    const windows = Math.floor((samples - 1) / window);
    if (windows === 0 || this.axes.length === 0) return;
    const mean = (index: number, divisor: number): Estimate =>
      this.averages.estimate(windows, (sums) => sums[index] / divisor);
    const [duration, twiceAxes, last] = [window * interval, 2 * this.axes.length, this.pending.length - 1];
    if (conduction && layout.isCharged && strength > 0) {
      const estimate = mean(last, strength * layout.volume * duration);
      findings.addScalar("conductivity", "Conductivity, from the drift", estimate, theory.conductivity);
    } else if (conduction && layout.isCharged && conduction.thermalEnergy > 0) {
      findings.addScalar(
        "windowed_conductivity",
        "Conductivity over one window, from fluctuations",
        mean(last, twiceAxes * conduction.thermalEnergy * layout.volume * duration),
        theory.windowedConductivity?.(duration),
      );
    }
    // In a field the displacement is partly drift. Charges without `conduction` are in a field that changes in time.
    const drifts = conduction ? strength > 0 : layout.isCharged;
    const points = Array.from({ length: window }, (_, lag) => (lag + 1) * interval);
    for (const [index, { name, count }] of layout.species.entries()) {
      if (count === 0) continue;
      const expected = theory.diffusivity?.(index);
      if (!drifts) {
        const estimate = mean((index + 1) * window - 1, twiceAxes * count * duration);
        findings.addScalar(`diffusivity_${index}`, `Diffusivity of ${name} over one window`, estimate, expected);
      }
      if (window === 1) continue;
      findings.addCurve(
        `mean_square_displacement_${index}`,
        { title: `Mean square displacement of ${name}`, axis: "time", scale: "linear", points },
        points.map((_, lag) => mean(index * window + lag, count)),
        expected === undefined || drifts ? undefined : points.map((time) => twiceAxes * expected * time),
      );
    }
  }

  private overAxes(term: (axis: number) => number): number {
    return this.axes.reduce((sum, axis) => sum + term(axis), 0);
  }
}

import { AXIS_NAMES } from "../../grid/grid.js";
import { BatchMeans } from "../batch-means.js";
import type { Findings, Measurement } from "../measurement.js";
import { binMean, type ParticleSubject, type ParticleTheory } from "./subject.js";

/** The number density of each species in layers across an axis. */
export class DensityProfile implements Measurement {
  readonly state: Record<string, Float64Array>;
  private readonly averages: BatchMeans;

  constructor(
    private readonly subject: ParticleSubject,
    private readonly axis: number,
    private readonly bins: number,
  ) {
    const { workspace, kernels, layout } = subject;
    this.averages = new BatchMeans(workspace, kernels.algebra, layout.species.length * bins);
    this.state = { [`number_density_${AXIS_NAMES[axis]}`]: this.averages.sums };
  }

  sample(sample: number): void {
    const { axis, bins } = this;
    const { kernels, layout, positions, starts } = this.subject;
    const [length, periodic, sums] = [layout.size[axis], layout.periodic[axis], this.averages.open(sample)];
    kernels.brownian.countLayers(
      { count: layout.species.length, cost: (5 * layout.count) / layout.species.length },
      { starts, positions, axis, length, periodic, bins, sums },
    );
  }

  report(samples: number, theory: ParticleTheory, findings: Findings): void {
    const { bins } = this;
    const { species, size, volume } = this.subject.layout;
    const [axis, width] = [AXIS_NAMES[this.axis], size[this.axis] / bins];
    const points = Array.from({ length: bins }, (_, bin) => (bin + 0.5) * width);
    for (const [index, { name }] of species.entries()) {
      findings.addCurve(
        `number_density_${index}_along_${axis}`,
        { title: `Number density of ${name} along ${axis}`, axis, scale: "linear", points },
        points.map((_, bin) => this.averages.estimate(samples, (sums) => (sums[index * bins + bin] * bins) / volume)),
        points.map((_, bin) => binMean(bin * width, width, (at) => theory.numberDensity?.(index, this.axis, at))),
      );
    }
  }
}

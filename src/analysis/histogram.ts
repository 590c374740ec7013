import { BatchMeans } from "./batch-means.js";
import type { Findings, Measurement, Subject, Theory } from "./measurement.js";

export interface HistogramPlan {
  field: string;
  from: number;
  to: number;
  bins: number;
}

const PARTS = 8;

/** The share of the cells whose value lies in each bin. Values outside the bins count in the whole. */
export class Histogram implements Measurement {
  readonly state: Record<string, Float64Array>;
  private readonly averages: BatchMeans;
  private readonly counts: Int32Array;

  constructor(
    private readonly subject: Subject,
    private readonly plan: HistogramPlan,
  ) {
    const { workspace, kernels } = subject.domain;
    this.averages = new BatchMeans(workspace, kernels.algebra, plan.bins);
    this.counts = workspace.int32(PARTS * plan.bins);
    this.state = { [`histogram_${plan.field}`]: this.averages.sums };
  }

  sample(sample: number): void {
    const { counts, subject } = this;
    const { field, from, to, bins } = this.plan;
    const { mesh, cellCount } = subject.domain.grid;
    subject.kernels.countValues(
      { count: PARTS, cost: (2 * cellCount) / PARTS },
      { mesh, field: subject.fields[field].start, from, overWidth: bins / (to - from), bins, parts: PARTS, counts },
    );
    const sums = this.averages.open(sample);
    counts.forEach((count, index) => (sums[index % bins] += count));
  }

  report(samples: number, theory: Theory, findings: Findings): void {
    const { field, from, to, bins } = this.plan;
    const edges = Array.from({ length: bins + 1 }, (_, edge) => from + ((to - from) * edge) / bins);
    const points = edges.slice(1).map((edge, bin) => (edges[bin] + edge) / 2);
    const { cellCount } = this.subject.domain.grid;
    findings.addCurve(
      `histogram_${field}`,
      { title: `Distribution of ${field}`, axis: field, scale: "linear", points },
      points.map((_, bin) => this.averages.estimate(samples, (sums) => sums[bin] / cellCount)),
      theory.distribution?.(field, edges),
    );
  }
}

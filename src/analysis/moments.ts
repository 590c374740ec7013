// Means, variances and profiles. They run over one entry a cell, so a face field's high wall is left out.
import type { Field } from "../grid/field.js";
import { AXIS_NAMES } from "../grid/grid.js";
import { BatchMeans, type Estimate } from "./batch-means.js";
import type { Findings, Measurement, Subject, Theory } from "./measurement.js";

export interface Moments {
  mean: number;
  variance: number;
}

/** The coordinate of each of a field's layers across an axis. */
export function layerPoints({ domain: { grid }, staggering }: Field, axis: number): number[] {
  const first = grid.firstPoint(staggering)[axis];
  return Array.from({ length: grid.cells[axis] }, (_, layer) => first + layer * grid.spacing[axis]);
}

/** A conserved quantity wanders by round-off alone, which says nothing about the length of the run. */
function unlessConserved(estimate: Estimate, variance: number): Estimate {
  return (estimate.error ?? 0) ** 2 < 1e-20 * variance ? { ...estimate, independentSamples: Infinity } : estimate;
}

/** The mean and the variance of each layer across an axis, at this moment. */
export class LayerMoments {
  readonly means: Float64Array;
  readonly variances: Float64Array;

  constructor(
    private readonly subject: Subject,
    private readonly axis = Math.max(1, subject.domain.grid.dimension - 1),
  ) {
    const { grid, workspace } = subject.domain;
    this.means = workspace.float64(grid.cells[axis]);
    this.variances = workspace.float64(grid.cells[axis]);
  }

  measure(field: Field): void {
    const { axis, means, variances } = this;
    const { kernels, domain } = this.subject;
    const args = { mesh: domain.grid.mesh, axis, field: field.start, means, variances };
    const cells = domain.grid.cellCount / means.length;
    if (axis === 0) kernels.columnMoments({ count: Math.ceil(means.length / 2), cost: 8 * cells }, args);
    else kernels.layerMoments({ count: means.length, cost: cells }, args);
  }

  /** Over the whole grid. */
  overall(field: Field): Moments {
    this.measure(field);
    const { means, variances } = this;
    const mean = means.reduce((sum, value) => sum + value, 0) / means.length;
    const squares = variances.reduce((sum, variance, layer) => sum + variance + (means[layer] - mean) ** 2, 0);
    return { mean, variance: squares / means.length };
  }
}

/** Time averages of each field's mean over the grid, and of its variance about that mean. */
export class VolumeAverages implements Measurement {
  readonly state: Record<string, Float64Array>;
  private readonly names: string[];
  private readonly averages: BatchMeans;

  /** `current` holds the moments of the sample in progress. */
  constructor(
    { domain, fields }: Subject,
    private readonly current: Record<string, Moments>,
  ) {
    this.names = Object.keys(fields);
    this.averages = new BatchMeans(domain.workspace, domain.kernels.algebra, 2 * this.names.length);
    this.state = { moments: this.averages.sums };
  }

  sample(sample: number): void {
    const sums = this.averages.open(sample);
    for (const [index, name] of this.names.entries()) {
      sums[2 * index] += this.current[name].mean;
      sums[2 * index + 1] += this.current[name].variance;
    }
  }

  report(samples: number, theory: Theory, findings: Findings): void {
    for (const [index, name] of this.names.entries()) {
      const mean = this.averages.estimate(samples, (sums) => sums[2 * index]);
      const variance = this.averages.estimate(samples, (sums) => sums[2 * index + 1]);
      const expected = theory.variance?.(name);
      // What cannot fluctuate shows only round-off, which has no statistics to compare.
      if (expected === 0)
        for (const each of [mean, variance]) Object.assign(each, { error: null, independentSamples: Infinity });
      findings.addScalar(`mean_${name}`, `Mean of ${name}`, unlessConserved(mean, variance.value));
      findings.addScalar(`variance_${name}`, `Variance of ${name}`, variance, expected);
    }
  }
}

/** The time mean of a field on each layer across an axis, and its variance about that mean. */
export class Profile implements Measurement {
  readonly state: Record<string, Float64Array>;
  private readonly layers: LayerMoments;
  /** The first sample's means. Sums are taken relative to them, so that weak fluctuations survive rounding. */
  private readonly reference: Float64Array;
  private readonly averages: BatchMeans;

  constructor(
    private readonly subject: Subject,
    private readonly name: string,
    private readonly axis: number,
  ) {
    const { grid, workspace, kernels } = subject.domain;
    this.layers = new LayerMoments(subject, axis);
    this.reference = workspace.float64(grid.cells[axis]);
    this.averages = new BatchMeans(workspace, kernels.algebra, 2 * grid.cells[axis]);
    const key = `profile_${AXIS_NAMES[axis]}_${name}`;
    this.state = { [key]: this.averages.sums, [`${key}_reference`]: this.reference };
  }

  sample(sample: number): void {
    const { layers, reference } = this;
    layers.measure(this.subject.fields[this.name]);
    if (sample === 0) reference.set(layers.means);
    const sums = this.averages.open(sample);
    for (let layer = 0; layer < reference.length; layer++) {
      const deviation = layers.means[layer] - reference[layer];
      sums[2 * layer] += deviation;
      sums[2 * layer + 1] += layers.variances[layer] + deviation * deviation;
    }
  }

  report(samples: number, theory: Theory, findings: Findings): void {
    const { name, averages, reference } = this;
    const points = layerPoints(this.subject.fields[name], this.axis);
    const shifts = points.map((_, layer) => averages.estimate(samples, (sums) => sums[2 * layer]));
    // ⟨d²⟩ − ⟨d⟩² = ⟨d² − 2⟨d⟩d⟩ + ⟨d⟩², which is linear in the sums.
    const variances = shifts.map(({ value: shift }, layer) => {
      const linear = averages.estimate(samples, (sums) => sums[2 * layer + 1] - 2 * shift * sums[2 * layer]);
      return { ...linear, value: linear.value + shift * shift };
    });
    const means = shifts.map((shift, layer) =>
      unlessConserved({ ...shift, value: shift.value + reference[layer] }, variances[layer].value),
    );
    const axis = AXIS_NAMES[this.axis];
    const curve = { axis, scale: "linear", points } as const;
    const expected = theory.profile?.(name, this.axis);
    findings.addCurve(
      `mean_${name}_along_${axis}`,
      { title: `Mean of ${name} along ${axis}`, ...curve },
      means,
      expected,
    );
    findings.addCurve(
      `variance_${name}_along_${axis}`,
      { title: `Variance of ${name} along ${axis}`, ...curve },
      variances,
    );
  }
}

import { AXIS_NAMES } from "../grid/grid.js";
import { BatchMeans } from "./batch-means.js";
import type { Findings, Measurement, Subject, Theory } from "./measurement.js";
import { LayerMoments, layerPoints } from "./moments.js";
import { pairName, type Pair } from "./quantities.js";

/** ⟨δa(cell) δb(i)⟩ between one entry of a line along an axis and every other, averaged over the parallel lines. */
export class Correlation implements Measurement {
  readonly state: Record<string, Float64Array>;
  private readonly name: string;
  private readonly layers: LayerMoments;
  private readonly count: number;
  /** The first sample's layer means of b, and then that of a. Sums are relative to them, to survive rounding. */
  private readonly reference: Float64Array;
  /** The products by layer, then the deviations in the order of `reference`. */
  private readonly averages: BatchMeans;

  constructor(
    private readonly subject: Subject,
    private readonly pair: Pair,
    private readonly axis: number,
    private readonly cell: number,
  ) {
    const { grid, workspace, kernels } = subject.domain;
    this.name = `correlation_${pairName(pair)}`;
    this.layers = new LayerMoments(subject, axis);
    this.count = grid.cells[axis];
    this.reference = workspace.float64(this.count + 1);
    this.averages = new BatchMeans(workspace, kernels.algebra, 2 * this.count + 1);
    this.state = { [this.name]: this.averages.sums, [`${this.name}_reference`]: this.reference };
  }

  sample(sample: number): void {
    const { layers, reference, count, axis, cell } = this;
    const { fields, kernels, domain } = this.subject;
    const [a, b] = this.pair.map((name) => fields[name]);
    const sums = this.averages.open(sample);
    const add = (index: number, mean: number): void => {
      if (sample === 0) reference[index] = mean;
      sums[count + index] += mean - reference[index];
    };
    layers.measure(b);
    layers.means.forEach((mean, layer) => add(layer, mean));
    if (a !== b) layers.measure(a);
    add(count, layers.means[cell]);
    kernels.layerProducts(
      { count, cost: (2 * domain.grid.cellCount) / count },
      {
        mesh: domain.grid.mesh,
        axis,
        sums,
        a: a.layer(axis, cell),
        aCentre: reference[count],
        b: b.start,
        bCentres: reference,
      },
    );
  }

  report(samples: number, _: Theory, findings: Findings): void {
    const { averages, count, axis, pair } = this;
    const shift = (index: number): number => averages.estimate(samples, (sums) => sums[count + index]).value;
    const ofA = shift(count);
    const points = layerPoints(this.subject.fields[pair[1]], axis);
    // ⟨ab⟩ − ⟨a⟩⟨b⟩ = ⟨ab − ⟨a⟩b − a⟨b⟩⟩ + ⟨a⟩⟨b⟩, which is linear in the sums.
    const estimates = points.map((_, layer) => {
      const ofB = shift(layer);
      const linear = averages.estimate(
        samples,
        (sums) => sums[layer] - ofA * sums[count + layer] - ofB * sums[2 * count],
      );
      return { ...linear, value: linear.value + ofA * ofB };
    });
    const title = `Correlation of ${pair[0]} in cell ${this.cell} with ${pair[1]} along ${AXIS_NAMES[axis]}`;
    findings.addCurve(
      this.name,
      { title, axis: AXIS_NAMES[axis], scale: "linear", points, spike: this.cell },
      estimates,
    );
  }
}

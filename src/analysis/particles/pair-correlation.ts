import { CellList } from "../../particles/cell-list.js";
import { BatchMeans } from "../batch-means.js";
import type { Findings, Measurement } from "../measurement.js";
import { binMean, type ParticleSubject, type ParticleTheory } from "./subject.js";

/** g(r) for each pair of species: the pairs in a shell, over those that uniform, independent particles would give. */
export class PairCorrelation implements Measurement {
  readonly state: Record<string, Float64Array>;
  private readonly list: CellList;
  private readonly kinds: Float64Array;
  private readonly counts: Int32Array;
  private readonly pairs: [number, number][];
  private readonly averages: BatchMeans;

  constructor(
    private readonly subject: ParticleSubject,
    private readonly range: number,
    private readonly bins: number,
  ) {
    const { workspace, kernels, layout } = subject;
    const { species } = layout;
    this.list = new CellList(workspace, kernels.particles, layout.searchBox(range), layout.count, range);
    this.kinds = workspace.float64(layout.perParticle((_, index) => index));
    this.counts = workspace.int32(species.length ** 2 * bins);
    this.pairs = species
      .flatMap((_, a) => species.map((_, b): [number, number] => [a, b]))
      .filter(([a, b]) => a <= b && this.pairCount(a, b) > 0);
    this.averages = new BatchMeans(workspace, kernels.algebra, this.pairs.length * bins);
    this.state = { pair_correlation: this.averages.sums };
  }

  sample(sample: number): void {
    const { list, counts, bins, range } = this;
    const { kernels, layout, positions } = this.subject;
    const kinds = layout.species.length;
    list.sort(positions, this.kinds);
    counts.fill(0);
    const cost = 100 + (25 * range ** layout.dimension * layout.count) / layout.volume;
    kernels.brownian.countPairs(list.pairWork(cost), { cells: list.cells, kinds, bins, counts });
    const sums = this.averages.open(sample);
    for (const [pair, [a, b]] of this.pairs.entries()) {
      const [forward, backward] = [(a * kinds + b) * bins, (b * kinds + a) * bins];
      for (let bin = 0; bin < bins; bin++)
        sums[pair * bins + bin] += counts[forward + bin] + (a === b ? 0 : counts[backward + bin]);
    }
  }

  report(samples: number, theory: ParticleTheory, findings: Findings): void {
    const { bins } = this;
    const { species, volume, dimension } = this.subject.layout;
    const width = this.range / bins;
    const points = Array.from({ length: bins }, (_, bin) => (bin + 0.5) * width);
    for (const [pair, [a, b]] of this.pairs.entries()) {
      const estimates = points.map((_, bin) => {
        const ideal = (this.pairCount(a, b) * (this.ball((bin + 1) * width) - this.ball(bin * width))) / volume;
        return this.averages.estimate(samples, (sums) => sums[pair * bins + bin] / ideal);
      });
      const expected = points.map((_, bin) =>
        binMean(
          bin * width,
          width,
          (r) => theory.pairCorrelation?.(a, b, r),
          (r) => r ** (dimension - 1),
        ),
      );
      const title = `Pair correlation of ${species[a].name} and ${species[b].name}`;
      const curve = { title, axis: "separation", scale: "linear", points } as const;
      findings.addCurve(`pair_correlation_${a}_${b}`, curve, estimates, expected);
    }
  }

  private pairCount(a: number, b: number): number {
    const [first, second] = [a, b].map((index) => this.subject.layout.species[index].count);
    return a === b ? (first * (first - 1)) / 2 : first * second;
  }

  /** The mean volume within a distance of a point, less what lies beyond the walls of a slit. */
  private ball(r: number): number {
    const { dimension, walledAxes, size } = this.subject.layout;
    const reach = walledAxes.length > 0 ? r / size[walledAxes[0]] : 0;
    return dimension === 3 ? Math.PI * r ** 3 * (4 / 3 - reach / 2) : r * r * (Math.PI - (4 / 3) * reach);
  }
}

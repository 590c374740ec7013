import type { Grid } from "../grid/grid.js";
import type { NdArray } from "../io/array.js";
import type { Triple } from "../numerics/block.js";
import { USUAL_BATCHES } from "./batch-means.js";
import { Correlation } from "./correlation.js";
import { DynamicSpectrum } from "./dynamic-spectrum.js";
import { Histogram, type HistogramPlan } from "./histogram.js";
import type { LineShape } from "./line-shapes.js";
import { Averages, type Measurement, type Subject, type Theory } from "./measurement.js";
import { mirroredGrid } from "./mirror.js";
import { MirroredSpectra } from "./mirrored-spectra.js";
import { batchesForModes, ModeSpectrum, wavenumberArrays } from "./mode-spectrum.js";
import { LayerMoments, Profile, VolumeAverages, type Moments } from "./moments.js";
import { Amplitudes, pairName, type Pair } from "./quantities.js";
import { Shells, ShellSpectrum } from "./shell-spectrum.js";
import { ModeSet, polarisedNames } from "./wavevectors.js";

/** What to measure besides the means and variances. */
export interface AnalysisPlan {
  /** Time between samples. */
  interval: number;
  profileAxes: number[];
  structureFactors: Pair[];
  mirrored: Pair[];
  histograms: HistogramPlan[];
  correlations?: { axis: number; cell: number; pairs: Pair[] };
  heightAveraged?: { axis: number; pairs: Pair[] };
  dynamic?: { pairs: Pair[]; modes: Triple[]; window: number; fits?: Partial<Record<string, LineShape>> };
}

function quantitiesIn({ structureFactors, heightAveraged, dynamic }: AnalysisPlan): Set<string> {
  return new Set([...structureFactors, ...(heightAveraged?.pairs ?? []), ...(dynamic?.pairs ?? [])].flat());
}

/** The bytes that a plan's large arrays take. */
export function analysisMemory(grid: Grid, fieldCount: number, plan: AnalysisPlan): number {
  const modes = new ModeSet(grid.cells).length;
  const arrays = [...quantitiesIn(plan)].map((name) => 1 + (polarisedNames(grid).includes(name) ? grid.dimension : 1));
  const amplitudes = arrays.length === 0 ? 0 : 2 * modes * arrays.reduce((sum, count) => sum + count, 2);
  const spectra = plan.structureFactors.reduce(
    (sum, [a, b]) => sum + (a === b ? 1 : 2) * modes * batchesForModes(modes),
    0,
  );
  const layers = plan.profileAxes.reduce((sum, axis) => sum + 2 * fieldCount * grid.cells[axis], 0);
  const frequencies = plan.dynamic ? plan.dynamic.pairs.length * plan.dynamic.modes.length * plan.dynamic.window : 0;
  return (
    8 * (amplitudes + spectra + (USUAL_BATCHES + 8) * (layers + frequencies)) + mirroredMemory(grid, fieldCount, plan)
  );
}

function mirroredMemory(walled: Grid, fieldCount: number, { mirrored, interval }: AnalysisPlan): number {
  if (mirrored.length === 0) return 0;
  const grid = mirroredGrid(walled);
  const plan = { interval, structureFactors: mirrored, mirrored: [], profileAxes: [], histograms: [] };
  const copies = Math.min(fieldCount, grid.dimension * quantitiesIn(plan).size);
  return 13 * copies * grid.paddedLength + analysisMemory(grid, fieldCount, plan);
}

/** All the time averages of a run on a grid. */
export class Analysis extends Averages {
  private readonly layers: LayerMoments;
  private readonly current: Record<string, Moments> = {};
  private readonly amplitudes: Amplitudes | undefined;

  constructor(
    private readonly subject: Subject,
    private readonly plan: AnalysisPlan,
  ) {
    super();
    const quantities = quantitiesIn(plan);
    this.layers = new LayerMoments(subject);
    this.amplitudes = quantities.size > 0 ? new Amplitudes(subject, quantities) : undefined;
    this.include([
      new VolumeAverages(subject, this.current),
      ...(this.amplitudes ? spectraOf(subject, this.amplitudes, plan) : []),
      ...(plan.mirrored.length > 0 ? [new MirroredSpectra(subject, plan.mirrored)] : []),
      ...correlationsOf(subject, plan),
      ...plan.histograms.map((histogram) => new Histogram(subject, histogram)),
      ...plan.profileAxes.flatMap((axis) =>
        Object.keys(subject.fields).map((name) => new Profile(subject, name, axis)),
      ),
    ]);
  }

  get hasSpectra(): boolean {
    return this.amplitudes !== undefined || this.plan.mirrored.length > 0;
  }

  /** Gives the means and variances of this moment, and if `accumulate`, adds a sample to the averages. */
  observe(accumulate: boolean): Record<string, number> {
    const row: Record<string, number> = {};
    for (const [name, field] of Object.entries(this.subject.fields)) {
      const { mean, variance } = (this.current[name] = this.layers.overall(field));
      row[`mean_${name}`] = mean;
      row[`variance_${name}`] = variance;
    }
    if (accumulate) {
      this.amplitudes?.measure();
      this.accumulate();
    }
    return row;
  }

  /** The structure factors mode by mode, after the wavenumbers of each axis. */
  *spectra(theory: Theory): Iterable<[string, NdArray]> {
    if (this.samples === 0) return;
    if (this.plan.structureFactors.length > 0) yield* wavenumberArrays(this.subject.domain.grid);
    for (const measurement of this.measurements)
      if (measurement instanceof ModeSpectrum || measurement instanceof MirroredSpectra)
        yield* measurement.arrays(this.samples, theory);
  }
}

function correlationsOf(subject: Subject, { correlations }: AnalysisPlan): Measurement[] {
  return correlations?.pairs.map((pair) => new Correlation(subject, pair, correlations.axis, correlations.cell)) ?? [];
}

function spectraOf(subject: Subject, amplitudes: Amplitudes, plan: AnalysisPlan): Measurement[] {
  const { structureFactors, heightAveraged, dynamic, interval } = plan;
  const overShells = (pairs: Pair[], heightAxis?: number): Measurement[] => {
    if (pairs.length === 0) return [];
    const shells = new Shells(subject, heightAxis);
    return pairs.map((pair) => new ShellSpectrum(subject, amplitudes, shells, pair));
  };
  return [
    ...overShells(heightAveraged?.pairs ?? [], heightAveraged?.axis),
    ...overShells(structureFactors),
    ...structureFactors.map((pair) => new ModeSpectrum(subject, amplitudes, pair)),
    ...(dynamic?.pairs ?? []).flatMap((pair) =>
      (dynamic?.modes ?? []).map(
        (mode) =>
          new DynamicSpectrum(subject, amplitudes, {
            pair,
            mode,
            window: dynamic?.window ?? 0,
            interval,
            fit: dynamic?.fits?.[pairName(pair)],
          }),
      ),
    ),
  ];
}

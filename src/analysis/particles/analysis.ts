import { AXIS_NAMES } from "../../grid/grid.js";
import { cellListMemory } from "../../particles/cell-list.js";
import type { ParticleLayout } from "../../particles/layout.js";
import { USUAL_BATCHES } from "../batch-means.js";
import { Averages, type Measurement } from "../measurement.js";
import { DensityProfile } from "./density-profile.js";
import { DensitySpectra } from "./density-spectrum.js";
import { Displacements, DisplacementSums } from "./displacements.js";
import { PairCorrelation } from "./pair-correlation.js";
import type { ParticleDensity, ParticleSubject } from "./subject.js";

export interface ParticleAnalysisPlan {
  /** Time between samples. */
  interval: number;
  /** Samples in a window of displacements. */
  window: number;
  profileAxes: number[];
  profileBins: number;
  structureFactors: ParticleDensity[];
  shells: number;
  pairCorrelation?: { range: number; bins: number };
}

/** The bytes that a plan's large arrays take. */
export function particleAnalysisMemory({ count, species }: ParticleLayout, plan: ParticleAnalysisPlan): number {
  const { window, profileAxes, profileBins, structureFactors, shells, pairCorrelation } = plan;
  const pairBins = ((pairCorrelation?.bins ?? 0) * (species.length + 1)) / 2;
  const averages = USUAL_BATCHES * species.length * (window + profileAxes.length * profileBins + pairBins);
  const spectra = structureFactors.length && count * (structureFactors.length + 6 * (shells + 1)) + 6 * shells ** 3;
  return 8 * (6 * count + averages + spectra) + (pairCorrelation ? cellListMemory(count) + 8 * count : 0);
}

/** All the time averages of a run of particles. */
export class ParticleAnalysis extends Averages {
  private readonly moments: DisplacementSums;

  /** `others` are the model's own. */
  constructor(
    private readonly subject: ParticleSubject,
    plan: ParticleAnalysisPlan,
    others: Measurement[],
  ) {
    super();
    const { pairCorrelation: pairs, structureFactors } = plan;
    this.moments = new DisplacementSums(subject);
    this.include([
      ...(pairs ? [new PairCorrelation(subject, pairs.range, pairs.bins)] : []),
      ...(structureFactors.length > 0 ? [new DensitySpectra(subject, structureFactors, plan.shells)] : []),
      ...plan.profileAxes.map((axis) => new DensityProfile(subject, axis, plan.profileBins)),
      ...others,
      new Displacements(subject, plan.window, plan.interval),
    ]);
  }

  /** Gives Σ q x of charges, or else the mean position. */
  observe(accumulate: boolean): Record<string, number> {
    const { moments } = this;
    const { axes, species, count, isCharged } = this.subject.layout;
    if (accumulate) this.accumulate();
    moments.measure();
    const centre = (axis: number): number =>
      species.reduce((sum, _, index) => sum + moments.total(index, axis), 0) / count;
    return Object.fromEntries(
      axes.map((axis) =>
        isCharged
          ? [`polarisation_${AXIS_NAMES[axis]}`, moments.polarisation(axis)]
          : [`mean_position_${AXIS_NAMES[axis]}`, centre(axis)],
      ),
    );
  }
}

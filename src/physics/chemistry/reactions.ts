// Midpoint tau-leaping (Kim et al. 2018). With λ = a ΔV Δt/2, the first half of a step has c₁ = P(λⁿ) events, and the
// whole step c₁ + P(max(2λ^½ − λⁿ, 0)).
import type { Channel } from "../../../build/kernels/mixture.js";
import { Field } from "../../grid/field.js";
import { staggeredOn } from "../../grid/grid.js";
import type { NoiseField, NoiseSet } from "../../grid/noise.js";
import { fillPoissonCounts } from "../../numerics/random/field-noise.js";
import type { MixtureCells } from "../mixture/cells.js";
import type { Kinetics } from "./kinetics.js";

export interface ReactionSpec extends Kinetics {
  sampling: "poisson" | "langevin" | "deterministic";
  /** On the variance. It acts as fewer molecules in a cell would, each event standing for this many. */
  noiseFactor: number;
  integerCorrection: boolean;
  timeStep: number;
}

type Half = 0 | 1;

export class Reactions {
  /** By channel: λⁿ, and the counts of each half. */
  private readonly expected: Field[];
  private readonly counts: Field[][];
  /** By half and channel; empty if the counts are not random. */
  private readonly normals: NoiseField[];
  private readonly eventSize: number;
  private readonly channels: Omit<Channel, "expected" | "earlier">[];

  /** Takes two streams for each channel. */
  constructor(
    private readonly cells: MixtureCells,
    private readonly spec: ReactionSpec,
    private readonly noise: NoiseSet,
    private readonly firstStream: number,
  ) {
    const { channels, sampling, noiseFactor, timeStep } = spec;
    const perChannel = (): Field[] => channels.map(() => new Field(cells.domain));
    const random = Reactions.isRandom(spec);
    const names = [0, 1].flatMap((half) => channels.map((_, r) => [`reaction_${r}_${half}`, staggeredOn()] as const));
    this.expected = perChannel();
    this.counts = [perChannel(), perChannel()];
    this.normals = random
      ? Object.values(noise.add(firstStream, Object.fromEntries(names), Number(sampling === "langevin")))
      : [];
    this.eventSize = random ? noiseFactor : 1;
    this.channels = channels.map(({ rateConstant, orders }) => ({
      scale: (rateConstant * cells.grid.cellVolume * timeStep) / (2 * this.eventSize),
      reactants: orders.flatMap((order, s) => new Array<number>(order).fill(s)),
    }));
  }

  static isRandom({ sampling, noiseFactor }: ReactionSpec): boolean {
    return sampling !== "deterministic" && noiseFactor > 0;
  }

  /** The fields that it allocates, counting singles as half. */
  static fields(spec: ReactionSpec): number {
    return spec.channels.length * (3 + Number(Reactions.isRandom(spec)));
  }

  /** Counts the events of one half of the step from the composition at its start, and adds all so far to `result`. */
  advance(half: Half, result: readonly Field[], composition: readonly Field[]): void {
    const { cells, spec, counts, expected, eventSize } = this;
    const { grid, kernels, liquid, densityScale, span: entries } = cells;
    const means = half === 0 ? expected : counts[1];
    kernels.expectedCounts(cells.pieces(cells.count + 2 * means.length), {
      composition: cells.record(composition),
      law: {
        activities: spec.rateLaw === "activity",
        oneMolecule: spec.integerCorrection ? eventSize / grid.cellVolume : 0,
      },
      channels: this.channels.map(({ scale, reactants }, r) => ({
        scale,
        reactants,
        expected: means[r].start,
        earlier: half === 0 ? 0 : expected[r].start,
      })),
      entries,
    });
    means.forEach((mean, r) => this.sample(counts[half][r], mean, half * means.length + r));
    const perMolecule = eventSize / (densityScale * grid.cellVolume);
    const changes = counts
      .slice(0, half + 1)
      .flatMap((own) =>
        spec.channels.flatMap(({ changes }, r) =>
          changes.flatMap((made, s) =>
            made === 0
              ? []
              : { field: result[s].start, counts: own[r].start, amount: made * liquid.masses[s] * perMolecule },
          ),
        ),
      );
    kernels.applyCounts(grid.rows(0.5 * changes.length), { mesh: grid.mesh, changes });
  }

  /** Normals from the caller give Langevin's counts in place of Poisson's. */
  private sample(counts: Field, means: Field, index: number): void {
    const { grid, kernels, domain, span } = this.cells;
    const { label } = this.noise;
    if (this.normals.length === 0) counts.combine(1, means, 0, means);
    else if (this.spec.sampling === "poisson" && label)
      fillPoissonCounts(
        domain.kernels.random,
        { ...label, stream: this.firstStream + index },
        counts.start,
        means.start,
        span,
      );
    else
      kernels.langevinCounts(grid.pairs(3), {
        counts: counts.start,
        expected: means.start,
        normals: this.normals[index].start,
      });
  }
}

// The two-noise step of assembly/brownian/two-noise.ts. A move that leaves the slab is drawn again.
import type { TwoNoise } from "../../../build/kernels/brownian.js";
import type { NoiseLabel } from "../../numerics/random/field-noise.js";
import { ParticleArray } from "../../particles/layout.js";
import { ParticleNoise } from "../../particles/noise.js";
import { RunError } from "../../runtime/errors.js";
import { Workspace } from "../../runtime/workspace.js";
import type { ParticleDomain } from "../../simulation/particles/model.js";

/** For each particle, with its force and that of an applied field. */
export const STEP_BYTES = 6 * 24 + 8 + 12 + 4;
const [STEP_STREAM, FIRST_STREAM] = [0, 1];

export interface StepSpec {
  /** μΔt of each species. */
  drifts: number[];
  thermalEnergy: number;
  cap: number;
  leap: number;
}

export class TwoNoiseStep {
  readonly state: Record<"positions" | "previous_noise", ParticleArray>;
  readonly noise: ParticleNoise;
  /** For the caller to fill before each step. */
  readonly forces: Float64Array;
  /** The moves so far that were drawn again, that were capped, and that were leaps. */
  readonly tallies = new Float64Array(3);
  private readonly counts: Int32Array;
  private readonly step: TwoNoise & Record<"moved" | "used", Float64Array> & { refused: Int32Array };

  constructor(
    private readonly domain: Pick<ParticleDomain, "workspace" | "layout"> & {
      kernels: Pick<ParticleDomain["kernels"], "random" | "brownian">;
    },
    { drifts, thermalEnergy, cap, leap }: StepSpec,
  ) {
    const { workspace, kernels, layout } = domain;
    const { count } = layout;
    const [positions, previous] = [0, 1].map(() => new ParticleArray(workspace, count, 3));
    const [forces, moved, used] = [0, 1, 2].map(() => workspace.float64(3 * count));
    this.state = { positions, previous_noise: previous };
    this.noise = new ParticleNoise(workspace, kernels.random);
    this.forces = forces;
    this.counts = workspace.int32(3);
    const start = this.counts.byteOffset;
    this.step = {
      drifts: workspace.float64(layout.perParticle((_, index) => drifts[index])),
      halfEnergy: thermalEnergy / 2,
      cap,
      leap,
      height: layout.periodic[2] ? 0 : layout.size[2],
      positions: positions.data,
      forces,
      previous: previous.data,
      normals: this.noise.add("displacement", STEP_STREAM, count, 3),
      moved,
      used,
      refused: workspace.int32(count),
      counts: { refused: start, capped: start + 4, leaps: start + 8 },
    };
  }

  /** Draws the normals that the first step takes as the previous ones. */
  initialise(label: Omit<NoiseLabel, "stream">): void {
    const { kernels, layout } = this.domain;
    const workspace = Workspace.open({ runtime: this.domain.workspace.runtime });
    try {
      const noise = new ParticleNoise(workspace, kernels.random);
      const normals = noise.add("displacement", FIRST_STREAM, layout.count, 3);
      noise.draw(label);
      this.state.previous_noise.data.set(normals);
    } finally {
      workspace.dispose();
    }
  }

  /** The particles' noises are independent, so drawing again for the refused ones alone is drawing again for all. */
  advance(): void {
    const { step, counts, tallies, state } = this;
    const work = { count: this.domain.layout.count, cost: 10 };
    for (let attempt = 0; attempt === 0 || counts[0] > 0; attempt++) {
      if (attempt > 0 && !this.noise.redraw(attempt)) {
        throw new RunError(
          `No draw of the noise keeps particle ${step.refused.indexOf(1)} between the walls. Shorten time.step, strengthen [steric], or set scheme.displacementCap.`,
        );
      }
      counts.fill(0);
      this.domain.kernels.brownian.proposeMoves(work, { step, attempt });
      counts.forEach((count, index) => (tallies[index] += attempt === 0 || index > 0 ? count : 0));
    }
    state.positions.write(step.moved);
    state.previous_noise.write(step.used);
  }
}

// Forces of short range between particles, and between them and walls (assembly/brownian/pair-forces.ts).
import type { BrownianKernels, PairLaw } from "../../build/kernels/brownian.js";
import type { ParticlesKernels } from "../../build/kernels/particles.js";
import type { Workspace } from "../runtime/workspace.js";
import { CellList, cellListMemory } from "./cell-list.js";
import type { ParticleLayout } from "./layout.js";

/** U = 4ξ[(σ/r)^2p − (σ/r)^p] + ξ up to r = 2^(1/p) σ, where σ is the pair's mean diameter, twice the species' radius. */
export interface SoftCore {
  /** ξ */
  energy: number;
  /** p */
  exponent: number;
  /** Closer in, the force keeps its value at this separation. */
  innerCutoff: number;
  /** False if walls do not repel. */
  walls?: boolean;
}

/** Within the cutoff, unit charges also repel with coupling/r² less a mesh's force, which is tabulated from r = 0. */
export interface CoulombCorrection {
  cutoff: number;
  coupling: number;
  interval: number;
  meshForces: readonly number[];
  /** At the low and the high wall, the charge of an image over that of its source. The cutoff is at most their distance. */
  imageSigns?: readonly number[];
}

/** U at a separation. */
export function softCoreEnergy({ energy, exponent, innerCutoff }: SoftCore, diameter: number, r: number): number {
  const outer = Math.max(r, innerCutoff);
  const power = (diameter / outer) ** exponent;
  if (power <= 0.5) return 0;
  return energy * (2 * power - 1) * (2 * power - 1 + (4 * exponent * power * (outer - r)) / outer);
}

/** U″ where U = `height`, or at the inner cutoff if U is lower there. */
export function softCoreStiffness(
  { energy, exponent: p, innerCutoff }: SoftCore,
  diameter: number,
  height: number,
): number {
  if (energy === 0 || diameter === 0) return 0;
  const r = Math.max(innerCutoff, diameter / ((1 + Math.sqrt(height / energy)) / 2) ** (1 / p));
  const power = (diameter / r) ** p;
  return power <= 0.5 ? 0 : (4 * energy * p * power * (2 * (2 * p + 1) * power - (p + 1))) / (r * r);
}

/** A bound on the bytes that `PairForces` takes. */
export function pairForcesMemory(count: number): number {
  return cellListMemory(count) + (16 + 2 * 32) * count;
}

/** With one walled axis at most. A wall repels a particle with the force of its mirror image. */
export class PairForces {
  private readonly list: CellList | undefined;
  private readonly charges: Float64Array;
  private readonly law: PairLaw;
  /** Rough nanoseconds for a particle. */
  private readonly cost: number;

  constructor(
    workspace: Workspace,
    private readonly kernels: { particles: ParticlesKernels; brownian: BrownianKernels },
    layout: ParticleLayout,
    core: SoftCore | undefined,
    correction?: CoulombCorrection,
  ) {
    const { exp, log } = kernels.particles;
    const { energy = 0, exponent = 1, innerCutoff = 0 } = core ?? {};
    const diameters = workspace.float64(layout.perParticle(({ radius = 0 }) => (energy > 0 ? 2 * radius : 0)));
    const reach = exp(log(2) / exponent);
    const range = reach * diameters.reduce((largest, diameter) => Math.max(largest, diameter), 0);
    const cutoff = Math.max(range, correction?.cutoff ?? 0);
    const box = layout.searchBox(cutoff);
    this.list = cutoff > 0 ? new CellList(workspace, kernels.particles, box, layout.count, cutoff) : undefined;
    this.charges = workspace.float64(layout.perParticle(({ charge = 0 }) => charge));
    this.cost = 100 + (20 * cutoff ** 3 * layout.count) / box.volume;
    const [axis = -1] = layout.walledAxes;
    const [lowSign, highSign] = correction?.imageSigns ?? [0, 0];
    const copies = this.list?.copies ?? 0;
    this.law = {
      steric: { energy, exponent, reach, innerCutoff, diameters, range },
      correction: correction
        ? { ...correction, table: workspace.float64(correction.meshForces) }
        : { cutoff: 0, coupling: 0, interval: 1, table: workspace.float64(2) },
      mirrors: { axis, width: layout.size[axis] ?? 0, lowSign, highSign, repel: core?.walls ?? true },
      copies,
      sums: workspace.float64(4 * copies * layout.count),
    };
  }

  /** Adds to the forces. Both arrays lie in the shared memory, and the positions are finite and between the walls. */
  add(positions: Float64Array, forces: Float64Array): void {
    const { list, law } = this;
    if (!list) return;
    const { cells } = list;
    list.sort(positions, this.charges);
    this.kernels.brownian.sumPairForces(list.pairWork(this.cost), { cells, law });
    this.kernels.brownian.addPairForces({ count: cells.count, cost: 8 }, { cells, law, forces });
  }
}

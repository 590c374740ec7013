import type { Cells, ParticlesKernels } from "../../build/kernels/particles.js";
import { product, type Triple } from "../numerics/block.js";
import type { Work } from "../runtime/kernel.js";
import type { Workspace } from "../runtime/workspace.js";
import type { FramedBox } from "./box.js";

/** The scratch of assembly/particles/neighbours.ts: a fixed part, and a record for each run. */
const [SEARCH_BYTES, RUN_BYTES] = [13824, 48];
const CELLS_PER_PARTICLE = 3;

/** Rows of cells are a cutoff across, or more where the particles are few. Along a row, cells are short. */
function cellCounts({ ax, by, cz }: FramedBox, count: number, cutoff: number): Triple {
  const along = (length: number, most: number): number => Math.max(1, Math.floor(Math.min(length / cutoff, most)));
  const nz = along(cz, Math.min(count, Math.sqrt((count * cz) / by)));
  const ny = along(by, count / nz);
  return [Math.ceil(Math.min((CELLS_PER_PARTICLE * count) / (ny * nz), (16 * ax) / cutoff)), ny, nz];
}

/** A bound on the runs of slots that one particle's search visits. */
export function mostRuns(box: FramedBox, count: number, cutoff: number): number {
  const [, ny, nz] = cellCounts(box, count, cutoff);
  return product([box.ax / 2, box.by / (2 * ny), box.cz / nz].map((width) => Math.ceil(cutoff / width) + 2));
}

/** A bound on the bytes that a list takes. */
export function cellListMemory(count: number): number {
  return (88 + 4 * CELLS_PER_PARTICLE) * count;
}

/** Particles sorted into cells, for pair kernels with a given cutoff. Those of a slab must lie between its faces. */
export class CellList {
  /** What pair kernels take. */
  readonly cells: Cells & { particles: Float64Array; order: Int32Array; slots: Int32Array };
  /** The particles' values, by slot. */
  readonly values: Float64Array;
  /** How many copies of its sums a pair kernel needs. */
  readonly copies: number;
  private readonly placed: Float64Array;
  private readonly keys: Int32Array;

  constructor(
    workspace: Workspace,
    private readonly kernels: ParticlesKernels,
    private readonly box: FramedBox,
    private readonly count: number,
    cutoff: number,
  ) {
    const [nx, ny, nz] = cellCounts(box, count, cutoff);
    const [starts, order, slots] = [nx * ny * nz + 1, count, count].map((length) => workspace.int32(length));
    const [singleX, singleY, singleZ] = [0, 1, 2].map(() => workspace.float32(count));
    const slack = 1 + 4e-7 * (2 + Math.max(box.ax, box.by, box.cz) / cutoff);
    const search = {
      cutoff,
      layersAhead: Math.ceil((cutoff * nz) / box.cz),
      singleX,
      singleY,
      singleZ,
      sieve: slack * slack,
    };
    this.cells = { box, count, nx, ny, nz, starts, order, slots, particles: workspace.float64(4 * count), ...search };
    this.values = workspace.float64(count);
    this.copies = Math.min(search.layersAhead + 1, nz);
    this.placed = workspace.float64(3 * count);
    this.keys = workspace.int32(count);
  }

  /** Both arrays lie in the shared memory, and the positions are finite. */
  sort(positions: Float64Array, values: Float64Array): void {
    const { kernels, cells, count, placed, keys } = this;
    kernels.placeParticles({ count, cost: 30 }, { cells, frame: this.box.frame, positions, placed, keys });
    kernels.sortByKey(count, keys, cells.nx * cells.ny * cells.nz, cells.starts, cells.order);
    kernels.arrangeParticles({ count, cost: 8 }, { cells, placed, values, sortedValues: this.values });
  }

  /** The job of a pair kernel that takes `cost` nanoseconds a particle, and drops at most so many neighbours of one. */
  pairWork(cost: number, mostDropped = 0): Required<Work> {
    const { box, count, cells } = this;
    const scratchBytes = SEARCH_BYTES + RUN_BYTES * (2 + mostRuns(box, count, cells.cutoff) + mostDropped);
    return { count: cells.nz, cost: (cost * count) / cells.nz, scratchBytes };
  }
}

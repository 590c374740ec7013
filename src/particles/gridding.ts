import type { Levels, NodeGrid, ParticlesKernels, Window } from "../../build/kernels/particles.js";
import type { BlockLayout, Triple } from "../numerics/block.js";
import type { Workspace } from "../runtime/workspace.js";
import { gridMapping, type FramedBox } from "./box.js";
import { STENCIL_SCRATCH_BYTES } from "./windows.js";

export interface GriddingSpec {
  box: FramedBox;
  /** Nodes along each of the box's vectors. The grid is periodic; an open axis needs a margin of half a window. */
  counts: Triple;
  window: Window;
  points: number;
  /** Where node 0 lies, in cells: ½ along the axes on which a field is centred. */
  offset?: Triple;
  /** Makes the third axis open and uneven. The box must not be tilted along it. */
  levels?: UnevenAxis;
}

/** Nodes at any heights. The window along them is a Gaussian of unit integral, which must fit between the ends. */
export interface UnevenAxis {
  /** Ascending, in the shared memory. */
  heights: Float64Array;
  deviation: number;
  /** The window covers at least the nodes within this distance. */
  reach: number;
}

function placeLevels(workspace: Workspace, axis?: UnevenAxis): Levels {
  if (!axis) return { heights: 0, spans: 0, widestSpan: 0, deviation: 0, reach: 0 };
  const { heights, reach } = axis;
  const spans = workspace.int32(heights.length);
  for (let first = 0, end = 0; first < heights.length; first++) {
    while (heights[end] <= heights[first] + 2 * reach) end++;
    spans[first] = end - first;
  }
  return { ...axis, spans, widestSpan: spans.reduce((most, span) => Math.max(most, span)) };
}

const BAND_PLANES = 16;

/** Rough nanoseconds to spread a point and to gather at it, together. */
export function griddingCost(support: number, depth = support): number {
  return 60 + 10 * depth + 0.8 * depth * support * (support + (support % 2));
}

/** Spreads values from points to a grid, and gathers them back by the adjoint. Weights are not divided by a volume. */
export class Gridding {
  /** Of the fields, whose rows end in ghosts. */
  readonly layout: BlockLayout;
  readonly fieldLength: number;
  private readonly grid: NodeGrid;
  private readonly bands: Int32Array;
  private readonly scratchBytes: number;
  /** Only spreading needs the points by band. */
  private sorted = false;

  constructor(
    private readonly workspace: Workspace,
    private readonly kernels: ParticlesKernels,
    private readonly spec: GriddingSpec,
  ) {
    const { box, counts, window, points } = spec;
    const [nx, ny, nz] = counts;
    const rowLength = 2 * Math.ceil((nx + window.support) / 2);
    this.layout = { counts, strides: [1, rowLength, rowLength * ny] };
    this.fieldLength = rowLength * ny * nz;
    const lists = {
      sites: workspace.float64(3 * points),
      starts: workspace.int32(nz + 1),
      order: workspace.int32(points),
      planes: workspace.int32(points),
    };
    const levels = placeLevels(workspace, spec.levels);
    const mapping = spec.levels ? gridMapping(box, counts).with(8, 1) : gridMapping(box, counts);
    this.grid = { nx, ny, nz, rowLength, mapping, window, levels, bandPlanes: BAND_PLANES, ...lists };
    this.bands = workspace.int32(points);
    this.scratchBytes = STENCIL_SCRATCH_BYTES + 16 * (levels.widestSpan + 1);
  }

  /** Finite (x, y, z) in the box's frame, `stride` numbers apart. Points in the order of a cell list are the fastest. */
  setPoints(coordinates: Float64Array, stride = 3): void {
    const { kernels, grid, bands } = this;
    const { points, offset = [0, 0, 0] } = this.spec;
    kernels.locatePoints({ count: points, cost: 10 }, { grid, offset, points: coordinates, stride, bands });
    this.sorted = false;
  }

  /** Overwrites the field. */
  spread(values: Float64Array, field: Float64Array): void {
    const { grid, scratchBytes } = this;
    const { threads } = this.workspace.runtime;
    if (!this.sorted)
      this.kernels.sortByKey(this.spec.points, this.bands, Math.ceil(grid.nz / BAND_PLANES), grid.starts, grid.order);
    this.sorted = true;
    // A point near the face of a slab has its weights computed twice, so slabs are thick.
    const slabs = Math.min(grid.nz, threads * Math.ceil(grid.nz / (8 * grid.window.support * threads)));
    const cost = ((this.spec.points * griddingCost(grid.window.support)) / 2 + this.fieldLength / 4) / slabs;
    this.kernels.spread({ count: slabs, cost, scratchBytes }, { grid, slabs, values, field });
  }

  /** Gradients are in the box's frame, three numbers a point. */
  gather(field: Float64Array, values: Float64Array, gradients?: Float64Array): void {
    const { kernels, grid, scratchBytes } = this;
    const { support } = grid.window;
    kernels.wrapRows({ count: grid.ny * grid.nz, cost: support }, { grid, field });
    const work = { count: this.spec.points, cost: griddingCost(support) / 2, scratchBytes };
    kernels.gather(work, { grid, field, values, gradients: gradients ?? 0 });
  }
}

import type { Block } from "../../../build/kernels/discos.js";
import type { Window } from "../../../build/kernels/particles.js";
import type { Field } from "../../grid/field.js";
import { axesAcross, type Grid, type Staggering } from "../../grid/grid.js";
import { triple, type Triple } from "../../numerics/block.js";
import { framedBox } from "../../particles/box.js";
import { Gridding } from "../../particles/gridding.js";
import type { IonDomain } from "./kernels.js";

/** The nodes beyond each wall, along each axis. */
function marginsOf({ periodic }: Grid, support: number): Triple {
  return triple((axis) => (periodic[axis] ? 0 : Math.ceil(support / 2)));
}

function nodeCounts(grid: Grid, support: number): Triple {
  const margins = marginsOf(grid, support);
  return triple((axis) => grid.cells[axis] + (margins[axis] && 2 * margins[axis] + 1));
}

/** The doubles of the nodes that couplings on one grid share. */
export function nodesLength(grid: Grid, support: number): number {
  const [nx, ny, nz] = nodeCounts(grid, support);
  return 2 * Math.ceil((nx + support) / 2) * ny * nz;
}

/** The bytes that a coupling takes for a point. */
export const POINT_BYTES = 32;

/**
 * Spreading to fields of one staggering, and interpolation from them. The part of a kernel that lies beyond a wall is
 * folded back, with a sign for each wall.
 */
export class Coupling {
  private readonly gridding: Gridding;
  private readonly margins: Triple;
  /** In bytes. */
  private readonly strides: number[];

  constructor(
    private readonly domain: IonDomain,
    window: Window,
    private readonly staggering: Staggering,
    points: number,
    private readonly nodes: Float64Array,
  ) {
    const { grid, workspace, kernels } = domain;
    const counts = nodeCounts(grid, window.support);
    const margins = (this.margins = marginsOf(grid, window.support));
    const box = framedBox(
      triple((index) => triple((axis) => (axis === index ? counts[axis] * grid.spacing[axis] : 0))),
    );
    const offset = triple((axis) => (staggering[axis] ? 0 : 0.5) - margins[axis]);
    this.gridding = new Gridding(workspace, kernels.particles, { box, counts, window, points, offset });
    this.strides = this.gridding.layout.strides.map((stride) => 8 * stride);
  }

  setPoints(positions: Float64Array): void {
    this.gridding.setPoints(positions);
  }

  /** field = scale · Σ value · weight */
  spread(values: Float64Array, field: Field, scale: number, signs: readonly number[]): void {
    this.gridding.spread(values, this.nodes);
    this.reflect(signs, true);
    this.copy(this.blockOf(field), this.inside, scale, 0, true);
  }

  /** value = Σ weight · field, or given an axis, of minus the centred difference along it, which needs the field's ghosts. */
  interpolate(field: Field, values: Float64Array, signs: readonly number[], along?: number): void {
    const { spacing, strides } = this.domain.grid;
    const [scale, shift] = along === undefined ? [1, 0] : [0.5 / spacing[along], 8 * strides[along]];
    this.copy(this.blockOf(field), this.inside, scale, shift, false);
    this.reflect(signs, false);
    this.gridding.gather(this.nodes, values);
  }

  private blockOf({ start }: Field): Block {
    const { strides } = this.domain.grid;
    return { start, rowStride: 8 * strides[1], planeStride: 8 * strides[2] };
  }

  /** The nodes that are the grid's. */
  private get inside(): Block & { start: number } {
    const { nodes, margins, strides } = this;
    const start = margins.reduce((sum, margin, axis) => sum + margin * strides[axis], nodes.byteOffset);
    return { start, rowStride: strides[1], planeStride: strides[2] };
  }

  private copy(field: Block, nodes: Block, scale: number, shift: number, toField: boolean): void {
    const { grid, kernels } = this.domain;
    const [length, rows, planes] = toField ? grid.cells : grid.layout(this.staggering).counts;
    const [from, to] = toField ? [nodes, field] : [field, nodes];
    kernels.discos.copyRows({ count: planes, cost: 0.5 * length * rows }, { length, rows, from, to, scale, shift });
  }

  /** Adds the margins to their mirror images inside, or fills them from those. */
  private reflect(signs: readonly number[], inwards: boolean): void {
    const { grid, kernels } = this.domain;
    const { strides, inside } = this;
    for (const axis of grid.walledAxes) {
      const [inner, outer] = axesAcross(axis);
      const [depth, onFaces] = [this.margins[axis], Number(this.staggering[axis])];
      for (const [side, sign] of signs.entries()) {
        const outward = 2 * side - 1;
        const within = side === 0 ? onFaces : grid.cells[axis] - 1;
        const beyond = within + outward * (1 + onFaces);
        const [from, to] = (inwards ? [beyond, within] : [within, beyond]).map(
          (layer) => inside.start + layer * strides[axis],
        );
        const source = { start: from, rowStride: strides[inner], planeStride: strides[outer] };
        const step = (inwards ? outward : -outward) * strides[axis];
        kernels.discos.reflectLayers(
          { count: grid.cells[outer], cost: depth * grid.cells[inner] },
          { length: grid.cells[inner], source, target: to, step, depth, sign, kept: inwards },
        );
      }
    }
  }
}

// A separable transform of a box: one transform of lines for each axis.
import type { BlockLayout } from "../block.js";
import type { LineSet, Steps } from "./line-set.js";
import { planLines } from "./long-lines.js";
import type { Planner, Recipe } from "./planner.js";
import { TiledLines } from "./tiled-lines.js";

/** Boxes of numbers, one after another. There can be several only if the layout has no padding. */
export interface Boxes {
  layout: BlockLayout;
  batch: number;
  entryBytes: number;
}

function stepsAlong(axis: number, { layout, entryBytes }: Boxes, merged: boolean): Steps {
  const { counts, strides } = layout;
  const box = counts[0] * counts[1] * counts[2];
  const [x, y, z] = [1, counts[1] > 1 ? strides[1] : counts[0], counts[2] > 1 ? strides[2] : box];
  const [entry, line, sheet] = [
    [x, y, z],
    [y, x, z],
    [z, x, merged ? box : y],
  ][axis];
  return { entryStep: entryBytes * entry, lineStep: entryBytes * line, sheetStep: entryBytes * sheet };
}

/** The lines along an axis. Those along x and y have the planes of constant z as their sheets. */
export function linesAlong(axis: number, content: "complex" | "real", source: Boxes, target = source): LineSet {
  const { batch, layout } = source;
  const [nx, ny, nz] = layout.counts;
  const merged = ny === 1 || layout.strides[1] === nx;
  const steps = { source: stepsAlong(axis, source, merged), target: stepsAlong(axis, target, merged) };
  if (axis === 2) return { content, ...steps, lines: merged ? nx * ny : nx, sheets: merged ? batch : ny };
  if (axis === 1 || ny * nz > 1) return { content, ...steps, lines: axis === 0 ? ny : nx, sheets: nz * batch };
  return { content: content === "real" ? "unrelated real" : content, ...steps, lines: batch, sheets: 1 };
}

export interface AxisPlan {
  axis: number;
  recipe: Recipe;
  set: LineSet;
}

/** With fewer planes than this, threads share each plane, unless it is too small to share. */
const PLANES_TO_SHARE = 8;
const SMALL_PLANE_NANOSECONDS = 40_000;

type Job = (source: number, target: number, middle: number) => void;

/** The transforms along x and y as one job, so that each plane is fetched once. Undefined where that does not pay. */
function planeJob({ kernels }: Planner, first: TiledLines, second: TiledLines): Job | undefined {
  const scratchBytes = Math.max(first.scratchBytes, second.scratchBytes);
  const work = { count: first.set.sheets, cost: first.cost + second.cost, scratchBytes };
  if (work.count !== second.set.sheets) return undefined;
  if (work.count < PLANES_TO_SHARE && work.cost >= SMALL_PLANE_NANOSECONDS) return undefined;
  return (source, target, middle) => {
    const sweeps = first.sweepsBetween(source, middle).concat(second.sweepsBetween(middle, target));
    kernels.sweepSheets(work, { parts: 1, sweeps });
  };
}

export class BlockTransform {
  private readonly jobs: Job[] = [];

  constructor(planner: Planner, plans: AxisPlan[]) {
    const transforms = plans.map(({ recipe, set }) => planLines(planner, recipe, set));
    for (let index = 0; index < plans.length; index++) {
      const [lines, next] = transforms.slice(index);
      const inPlane =
        lines instanceof TiledLines && next instanceof TiledLines && plans[index].axis + plans[index + 1].axis === 1;
      const joint = inPlane ? planeJob(planner, lines, next) : undefined;
      this.jobs.push(joint ?? ((source, target) => lines.run(source, target)));
      if (joint) index++;
    }
  }

  /** The first axis reads the source and the last writes the target; between axes the numbers are in `middle`. */
  run(source: number, target: number, middle = target): void {
    const last = this.jobs.length - 1;
    for (let index = 0; index <= last; index++) {
      this.jobs[index](index === 0 ? source : middle, index === last ? target : middle, middle);
    }
  }
}

// A separable transform of a box: one transform of lines for each axis.
import type { BlockLayout } from "../block.js";
import { LineTransform, type LineSet, type Recipe, type Steps } from "./line-transform.js";
import type { Planner } from "./planner.js";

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

/** With fewer planes than this, threads share each plane. */
const PLANES_TO_SHARE = 8;
const SMALL_PLANE_NANOSECONDS = 40_000;

export class BlockTransform {
  /** Transforms that run as one job: those along x and y, while each plane is in cache. */
  private readonly jobs: LineTransform[][] = [];

  constructor(
    private readonly planner: Planner,
    plans: AxisPlan[],
  ) {
    for (const [index, { axis, recipe, set }] of plans.entries()) {
      const transform = new LineTransform(planner, recipe, set);
      const previous = this.jobs.at(-1);
      const joins =
        previous?.[0].fitsInTiles &&
        transform.fitsInTiles &&
        axis + plans[index - 1].axis === 1 &&
        set.sheets === previous[0].set.sheets &&
        (set.sheets >= PLANES_TO_SHARE || previous[0].cost + transform.cost < SMALL_PLANE_NANOSECONDS);
      if (joins) previous.push(transform);
      else this.jobs.push([transform]);
    }
  }

  /** The first axis reads the source and the last writes the target; between axes the numbers are in `middle`. */
  run(source: number, target: number, middle = target): void {
    const { jobs } = this;
    for (let index = 0; index < jobs.length; index++) {
      const from = index === 0 ? source : middle;
      const to = index === jobs.length - 1 ? target : middle;
      const [first, second] = jobs[index];
      if (jobs[index].length === 1) {
        first.run(from, to);
        continue;
      }
      first.place(from, middle);
      second.place(middle, to);
      const scratchBytes = Math.max(first.scratchBytes, second.scratchBytes);
      const work = { count: first.set.sheets, cost: first.cost + second.cost, scratchBytes };
      this.planner.kernels.sweepSheets(work, { parts: 1, sweeps: first.sweeps.concat(second.sweeps) });
    }
  }
}

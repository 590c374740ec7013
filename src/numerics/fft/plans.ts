// The axes of each kind of transform, in the order in which they run.
import { denseLayout, type BlockLayout, type Triple } from "../block.js";
import { basisRecipe, type Basis } from "./basis-recipes.js";
import { BlockTransform, linesAlong, type AxisPlan, type Boxes } from "./block-transform.js";
import { complexRecipe, realRecipe } from "./fourier-recipes.js";
import { COMPLEX_BYTES, type Planner, type Sign } from "./planner.js";

export interface Direction {
  forward: boolean;
  batch?: number;
  /** Multiplies the result. */
  scale?: number;
}

/** Backward transforms retrace the axes, and so start with what is still in cache. */
function inOrder(planner: Planner, plans: AxisPlan[], forward: boolean): BlockTransform {
  return new BlockTransform(planner, forward ? plans : plans.toReversed());
}

function complexAxes(planner: Planner, boxes: Boxes, axes: number[], sign: Sign, scale: number): AxisPlan[] {
  return axes.map((axis, index) => ({
    axis,
    recipe: complexRecipe(planner, boxes.layout.counts[axis], sign, index === 0 ? scale : 1),
    set: linesAlong(axis, "complex", boxes),
  }));
}

/** Dense complex boxes. */
export function planComplex(
  planner: Planner,
  counts: Triple,
  { forward, batch = 1, scale = 1 }: Direction,
): BlockTransform {
  const boxes = { layout: denseLayout(counts), batch, entryBytes: COMPLEX_BYTES };
  const axes = [0, 1, 2].filter((axis) => counts[axis] > 1);
  return inOrder(planner, complexAxes(planner, boxes, axes.length > 0 ? axes : [0], forward ? -1 : 1, scale), forward);
}

/** The counts of the modes of a real box. */
export function halved([nx, ny, nz]: Triple): Triple {
  return [Math.floor(nx / 2) + 1, ny, nz];
}

/**
 * Between real boxes and their dense spectra; if `planar`, along x and y alone. Going backward, which alone is scaled,
 * the middle is a spectrum. With `inPlace` the modes of a row take the place of the row, which must have room for them.
 */
export function planReal(
  planner: Planner,
  layout: BlockLayout,
  {
    forward,
    batch = 1,
    scale = 1,
    planar = false,
    inPlace = false,
  }: Direction & { planar?: boolean; inPlace?: boolean },
): BlockTransform {
  const { counts } = layout;
  const sign = forward ? -1 : 1;
  const signal = { layout, batch, entryBytes: 8 };
  const shared: BlockLayout = { counts: halved(counts), strides: [1, layout.strides[1] / 2, layout.strides[2] / 2] };
  const spectrum = { layout: inPlace ? shared : denseLayout(shared.counts), batch, entryBytes: COMPLEX_BYTES };
  const even = counts[0] % 2 === 0;
  const set = linesAlong(0, even ? "complex" : "real", forward ? signal : spectrum, forward ? spectrum : signal);
  set.source.entryStep = set.target.entryStep = even ? COMPLEX_BYTES : 8;
  const others = complexAxes(
    planner,
    spectrum,
    (planar ? [1] : [1, 2]).filter((axis) => counts[axis] > 1),
    sign,
    1,
  );
  return inOrder(planner, [{ axis: 0, recipe: realRecipe(planner, counts[0], sign, scale), set }, ...others], forward);
}

/** Real boxes, with the same layout on both sides. */
export function planBases(
  planner: Planner,
  layout: BlockLayout,
  bases: Triple<Basis>,
  { forward, batch = 1, scale = 1 }: Direction,
): BlockTransform {
  const first = bases.findIndex((basis) => basis !== "none");
  const plans = bases.flatMap((basis, axis) => {
    if (basis === "none") return [];
    const recipe = basisRecipe(planner, basis, layout.counts[axis], forward, axis === first ? scale : 1);
    return { axis, recipe, set: linesAlong(axis, "real", { layout, batch, entryBytes: 8 }) };
  });
  return inOrder(planner, plans, forward);
}

import type { FftKernels } from "../../../build/kernels/fft.js";
import { InputError } from "../../runtime/errors.js";
import type { Workspace } from "../../runtime/workspace.js";
import type { BlockLayout, Triple } from "../block.js";
import { roundTripScale, type Basis } from "./basis-recipes.js";
import type { BlockTransform } from "./block-transform.js";
import { Planner } from "./planner.js";
import { planBases } from "./plans.js";

export type { Basis };

/** Expands a real box in a basis along each axis, in place. What surrounds the box is neither read nor written. */
export class BasisTransform {
  /** inverse(forward(x)) = scale · x */
  readonly scale: number;
  private readonly analysis: BlockTransform;
  private readonly synthesis: BlockTransform;

  constructor(workspace: Workspace, kernels: FftKernels, layout: BlockLayout, bases: Triple<Basis>) {
    this.scale = bases.reduce((scale, basis, axis) => scale * roundTripScale(basis, layout.counts[axis]), 1);
    if (this.scale === 0) throw new InputError("A cosine transform of type 1 needs at least 2 entries on each axis.");
    const planner = new Planner(workspace, kernels);
    // An empty box, such as the inner faces of one cell, has nothing to transform.
    const active: Triple<Basis> = layout.counts.includes(0) ? ["none", "none", "none"] : bases;
    this.analysis = planBases(planner, layout, active, { forward: true });
    this.synthesis = planBases(planner, layout, active, { forward: false });
  }

  /** `start` is the byte address of entry (0, 0, 0). */
  forward(start: number): void {
    this.analysis.run(start, start);
  }

  inverse(start: number): void {
    this.synthesis.run(start, start);
  }
}

import type { FftKernels } from "../../../build/kernels/fft.js";
import type { Workspace } from "../../runtime/workspace.js";
import type { BlockTransform } from "./block-transform.js";
import { Planner } from "./planner.js";
import { planComplex } from "./plans.js";

/** The FFTs of `batch` interleaved complex lines that follow each other in the workspace. */
export class ComplexLines {
  private readonly analysis: BlockTransform;
  private readonly synthesis: BlockTransform;

  constructor(workspace: Workspace, kernels: FftKernels, length: number, batch: number) {
    const planner = new Planner(workspace, kernels);
    this.analysis = planComplex(planner, [length, 1, 1], { forward: true, batch });
    this.synthesis = planComplex(planner, [length, 1, 1], { forward: false, batch });
  }

  /** Σ x(j) exp(−2πi j k / length), in place unless there is a target. */
  forward(source: Float64Array, target = source): void {
    this.analysis.run(source.byteOffset, target.byteOffset);
  }

  /** inverse(forward(x)) = length · x */
  inverse(source: Float64Array, target = source): void {
    this.synthesis.run(source.byteOffset, target.byteOffset);
  }
}

import type { FftKernels } from "../../../build/kernels/fft.js";
import type { Workspace } from "../../runtime/workspace.js";
import { product, type BlockLayout, type Triple } from "../block.js";
import type { BlockTransform } from "./block-transform.js";
import { Planner } from "./planner.js";
import { halved, planReal } from "./plans.js";

/** Σ f(r) exp(−i k·r) over a real box, which is left as it is. */
export class RealSpectrum {
  /** Modes along each axis. The spectrum is dense and interleaved, x fastest. */
  readonly counts: Triple;
  private readonly transform: BlockTransform;

  constructor(workspace: Workspace, kernels: FftKernels, layout: BlockLayout) {
    this.counts = halved(layout.counts);
    this.transform = planReal(new Planner(workspace, kernels), layout, { forward: true });
  }

  /** `start` is the byte address of entry (0, 0, 0). The spectrum lies in the workspace. */
  forward(start: number, spectrum: Float64Array): void {
    this.transform.run(start, spectrum.byteOffset);
  }
}

/** The way back from such a spectrum, which is overwritten. */
export class InverseRealSpectrum {
  private readonly transform: BlockTransform;

  constructor(workspace: Workspace, kernels: FftKernels, layout: BlockLayout) {
    this.transform = planReal(new Planner(workspace, kernels), layout, {
      forward: false,
      scale: 1 / product(layout.counts),
    });
  }

  inverse(spectrum: Float64Array, start: number): void {
    this.transform.run(spectrum.byteOffset, start, spectrum.byteOffset);
  }
}

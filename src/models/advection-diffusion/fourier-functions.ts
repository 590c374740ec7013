import type { ScalarKernels } from "../../../build/kernels/scalar.js";
import { ModeSet } from "../../analysis/wavevectors.js";
import type { Domain } from "../../grid/domain.js";
import type { Field } from "../../grid/field.js";
import { factorOf, functionKinds, ModeFunctions } from "../../grid/mode-functions.js";
import type { Triple } from "../../numerics/block.js";
import { InverseRealSpectrum, RealSpectrum } from "../../numerics/fft/real-spectrum.js";
import type { Complex } from "../../numerics/integrators/filters.js";
import type { Stage } from "../../numerics/integrators/stages.js";

/** For an L that advects too, on a periodic grid. */
export class FourierFunctions extends ModeFunctions {
  private readonly forward: RealSpectrum;
  private readonly backward: InverseRealSpectrum;
  private readonly spectrum: Float64Array;

  /** `symbol` gives a mode's z = −LΔt. */
  constructor(
    { grid, workspace, kernels }: Domain,
    private readonly scalarKernels: ScalarKernels,
    symbol: (mode: Triple) => Complex,
    stages: readonly Stage[],
  ) {
    super();
    const modes = new ModeSet(grid.cells);
    this.forward = new RealSpectrum(workspace, kernels.fft, grid.layout());
    this.backward = new InverseRealSpectrum(workspace, kernels.fft, grid.layout());
    this.spectrum = workspace.float64(2 * modes.length);
    for (const kind of functionKinds(stages)) {
      const table = workspace.float64(2 * modes.length);
      for (let index = 0; index < modes.length; index++)
        table.set(factorOf(kind, symbol(modes.modeAt(index)), kernels.formula), 2 * index);
      this.tables.set(kind, table);
    }
  }

  protected multiply(field: Field, factors: Float64Array): void {
    const { spectrum } = this;
    this.forward.forward(field.start, spectrum);
    this.scalarKernels.multiplyModes({ count: spectrum.length / 2, cost: 1.5 }, { spectrum, factors });
    this.backward.inverse(spectrum, field.start);
  }
}

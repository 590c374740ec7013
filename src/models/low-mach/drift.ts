// Inexact solves let the cells drift from the equation of state. The correction keeps the mass of every species.
import { starts, type Field } from "../../grid/field.js";
import type { Medium } from "./medium.js";

export class DriftCorrection {
  private readonly losses: Float64Array;

  constructor(private readonly medium: Medium) {
    const { grid, workspace } = medium.domain;
    this.losses = workspace.float64(grid.rows(0).count * medium.specificVolumes.length);
  }

  /** In the step that starts at `time`, if it is due. */
  applyIfDue(partialDensities: readonly Field[], time: number): void {
    const { scheme, time: clock } = this.medium.problem;
    if (Math.round(time / clock.step) % scheme.driftCorrectionEvery === 0) this.apply(partialDensities);
  }

  apply(partialDensities: readonly Field[]): void {
    const { losses } = this;
    const { domain, kernels, specificVolumes, problem } = this.medium;
    const { mesh, cells, cellCount } = domain.grid;
    const [n, fields] = [specificVolumes.length, starts(partialDensities)];
    kernels.lowMach.removeDrift(
      { ...domain.grid.rows(2 * n), scratchBytes: 8 * cells[0] + 16 },
      {
        mesh,
        partialDensities: fields,
        specificVolumes,
        weighted: problem.scheme.driftCorrection === "weighted",
        losses,
      },
    );
    const values = specificVolumes.map(() => 0);
    for (let at = 0; at < losses.length; at++) values[at % n] += losses[at] / cellCount;
    kernels.lowMach.addUniform(domain.grid.rows(0.5 * n), { mesh, fields, values });
  }
}

import type { Domain } from "./domain.js";
import type { Field } from "./field.js";
import { staggeredOn } from "./grid.js";
import { ModeTransform, wavenumberTables, type WallKinds } from "./modes.js";

/** Solves (identity · I − a L) c = f directly, for a field under homogeneous walls of any kind. */
export class HelmholtzSolver {
  private readonly transform: ModeTransform;
  private readonly wavenumbers: Float64Array[];

  constructor(
    private readonly domain: Domain,
    walls: WallKinds,
    staggering = staggeredOn(),
  ) {
    this.transform = new ModeTransform(domain, staggering, walls);
    this.wavenumbers = wavenumberTables(domain, walls, staggering);
  }

  /** Overwrites f with c. A singular problem loses the mean of f, and its solution has none. */
  solve(field: Field, a: number, identity = 1): void {
    const { transform, wavenumbers } = this;
    const { grid, kernels } = this.domain;
    transform.forward(field);
    kernels.grid.solveHelmholtzModes(grid.rows(1), {
      mesh: grid.mesh,
      field: field.start,
      wavenumbers,
      identity,
      a,
      scale: transform.scale,
    });
    transform.inverse(field);
  }
}

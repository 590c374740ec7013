import type { Domain } from "../domain.js";
import type { Field } from "../field.js";
import type { WallKinds } from "../modes.js";
import type { StokesSolver } from "./solver.js";
import { ChannelStokes, FreeSlipStokes } from "./transformed.js";

/** Without inertia the mean force has no answer, so it is dropped. */
class MeanFreeStokes extends FreeSlipStokes {
  protected override solveModes(velocity: number[], a: number): void {
    const { buffer } = this.domain.workspace.runtime.heap;
    for (const start of velocity) new Float64Array(buffer, start, 1)[0] = 0;
    super.solveModes(velocity, a);
  }
}

/**
 * Solves −η L v + G p = f, D v = 0 directly: in a periodic box, where v has no mean, or between one pair of no-slip walls.
 * It is the implicit solve over a time so long that inertia falls below round-off.
 */
export class SteadyStokes {
  /** The factor that the caller puts on f. */
  readonly forceScale: number;
  private readonly solver: StokesSolver;
  private readonly a: number;

  constructor(domain: Domain, viscosity: number) {
    const { size, periodic, walledAxes } = domain.grid;
    const walls: WallKinds = periodic.map((open) => (open ? undefined : ["value", "value"]));
    this.a = 1e18 * Math.max(...size) * Math.max(...size);
    this.forceScale = this.a / viscosity;
    this.solver = walledAxes.length > 0 ? new ChannelStokes(domain, walls, walledAxes[0]) : new MeanFreeStokes(domain);
  }

  /** Overwrites forceScale · f with v. */
  solve(velocity: readonly Field[]): void {
    this.solver.solve(velocity, this.a, velocity);
  }
}

import type { Domain } from "../domain.js";
import type { Grid } from "../grid.js";
import type { WallKinds } from "../modes.js";
import { EnclosedStokes } from "./enclosed.js";
import type { StokesSolver } from "./solver.js";
import { ChannelStokes, FreeSlipStokes } from "./transformed.js";

/** Whether no direct solve serves: no-slip, with walls on two or three axes. */
export function needsIteration(grid: Grid, walls: WallKinds): boolean {
  return grid.walledAxes.length > 1 && walls.some((kinds) => kinds?.includes("value"));
}

/** The fastest exact solver for the walls, given as the tangential velocity sees them. */
export function createStokesSolver(domain: Domain, walls: WallKinds, tolerance: number): StokesSolver {
  if (needsIteration(domain.grid, walls)) return new EnclosedStokes(domain, walls, tolerance);
  return domain.grid.walledAxes.length === 1 ? new ChannelStokes(domain, walls) : new FreeSlipStokes(domain);
}

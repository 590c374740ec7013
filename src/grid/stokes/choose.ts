import type { Domain } from "../domain.js";
import type { Grid } from "../grid.js";
import type { WallKinds } from "../modes.js";
import { EnclosedStokes } from "./enclosed.js";
import type { StokesSolver } from "./solver.js";
import { ChannelStokes, FreeSlipStokes } from "./transformed.js";

function noSlipAxes(grid: Grid, walls: WallKinds): number[] {
  return grid.walledAxes.filter((axis) => walls[axis]?.includes("value"));
}

/** Whether no direct solve serves: no-slip walls on two or three axes. */
export function needsIteration(grid: Grid, walls: WallKinds): boolean {
  return noSlipAxes(grid, walls).length > 1;
}

/** The fastest exact solver for the walls, given as the tangential velocity sees them. */
export function createStokesSolver(domain: Domain, walls: WallKinds, tolerance: number): StokesSolver {
  const { grid } = domain;
  if (needsIteration(grid, walls)) return new EnclosedStokes(domain, walls, tolerance);
  const banded = grid.walledAxes.length === 1 ? grid.walledAxes : noSlipAxes(grid, walls);
  return banded.length === 1 ? new ChannelStokes(domain, walls, banded[0]) : new FreeSlipStokes(domain);
}

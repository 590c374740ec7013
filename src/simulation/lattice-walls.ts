// `[boundaries]` on a lattice. A wall that moves at u adds 6 w ρ c·u to the population that it sends back along c.
import { SLOTS } from "../../assembly/lattice/codes.js";
import type { LatticeKernels } from "../../build/kernels/lattice.js";
import type { Field } from "../grid/field.js";
import { AXIS_NAMES, type Grid } from "../grid/grid.js";
import { Prescribed } from "../grid/prescribed.js";
import { drivenLinks, traceLinks, type Enclosure, type SideKind } from "../physics/lattice/links.js";
import type { Populations } from "../physics/lattice/populations.js";
import { velocitiesOf, type LatticeName } from "../physics/lattice/velocity-sets.js";
import { prescribe, type InputFiles } from "./input-files.js";
import type { FlowWalls } from "./schema/flow.js";
import { wallSetting } from "./schema/geometry.js";

interface Drive {
  velocity: Prescribed;
  links: Int32Array;
  shares: number[];
}

interface WallSpec {
  lattice: LatticeName;
  /** Any field on the cells. */
  cells: Field;
  solid?: Field;
  /** The populations' sum at rest, over the lattice speed. */
  momentumScale: number;
}

export function enclosureOf({ boundaries }: FlowWalls, grid: Grid, solid?: Field): Enclosure {
  const kinds = [0, 1, 2].map((axis) =>
    [0, 1].map((side): SideKind => {
      const { value } = wallSetting(boundaries, axis, side, "velocity");
      return grid.periodic[axis] ? "periodic" : Array.isArray(value) ? "no-slip" : (value as SideKind);
    }),
  );
  return { grid, solid, kind: (axis, side) => kinds[axis][side] };
}

export class LatticeWalls {
  private readonly links: Int32Array;
  private readonly drives: Drive[] = [];

  constructor(
    private readonly kernels: LatticeKernels,
    { boundaries }: FlowWalls,
    files: InputFiles,
    { lattice, cells, solid, momentumScale }: WallSpec,
  ) {
    const { grid, workspace } = cells.domain;
    const enclosure = enclosureOf({ boundaries }, grid, solid);
    this.links = workspace.int32(traceLinks(enclosure, lattice));
    for (const [axis, side] of grid.walledAxes.flatMap((walled) => [0, 1].map((each) => [walled, each]))) {
      const { key, value } = wallSetting(boundaries, axis, side, "velocity");
      for (const [along, speed] of Array.isArray(value) ? value.entries() : []) {
        if (speed === 0) continue;
        const prescription = prescribe(`${key}[${along}]`, speed, files, `velocity_${AXIS_NAMES[along]}`);
        const shares = Array<number>(SLOTS).fill(0);
        for (const { slot, c, weight } of velocitiesOf(lattice)) shares[slot] = 3 * weight * c[along] * momentumScale;
        this.drives.push({
          velocity: Prescribed.onWall(cells, axis, side, prescription),
          links: workspace.int32(drivenLinks(enclosure, lattice, { axis, side }, along)),
          shares,
        });
      }
    }
  }

  /** Streams populations that carry momentum. They meet the walls at the given time. */
  stream(populations: Populations, time: number): void {
    populations.stream(this.links);
    for (const { velocity, links, shares } of this.drives) {
      velocity.setTime(time);
      const args = { arrays: populations.arrays, links, velocity: velocity.values, shares };
      if (links.length > 0) this.kernels.driveLinks({ count: links.length / 3, cost: 5 }, args);
    }
  }

  /** Of any component of a wall's velocity, at some times. */
  largestSpeed(times: readonly number[]): number {
    return Math.max(0, ...this.drives.flatMap(({ velocity }) => velocity.range(times).map(Math.abs)));
  }
}

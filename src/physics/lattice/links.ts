// Every boundary of a lattice as one list. After streaming, a population that left the fluid lies in a ghost or a solid
// cell, and one that enters it is missing. A link copies the first to the second:
//
//   periodic            from the far side
//   no-slip, obstacle   the opposite population that left the same site, which puts the wall half-way
//   free-slip           the mirror image
//   outflow             the same population, one site further in
import { SLOT_BITS } from "../../../assembly/lattice/codes.js";
import type { Field } from "../../grid/field.js";
import type { Grid } from "../../grid/grid.js";
import { triple, type Triple } from "../../numerics/block.js";
import { slotOf, velocitiesOf, type LatticeName } from "./velocity-sets.js";

export type SideKind = "periodic" | "no-slip" | "free-slip" | "outflow";

export interface Enclosure {
  grid: Grid;
  kind(axis: number, side: number): SideKind;
  /** Not 0 in obstacles. */
  solid?: Field;
}

function indexOf({ origin, strides }: Grid, site: readonly number[]): number {
  return origin + site[0] + site[1] * strides[1] + site[2] * strides[2];
}

const placeOf = (grid: Grid, site: readonly number[], slot: number): number =>
  indexOf(grid, site) * 2 ** SLOT_BITS + slot;

const isSolid = ({ grid, solid }: Enclosure, site: readonly number[]): boolean =>
  solid !== undefined && solid.data[indexOf(grid, site)] !== 0;

/** The site that stands for one a step outside: its periodic image, or the one inside the wall. */
function imageOf({ cells, periodic }: Grid, site: readonly number[]): Triple {
  return triple((axis) =>
    periodic[axis] ? (site[axis] + cells[axis]) % cells[axis] : Math.min(Math.max(site[axis], 0), cells[axis] - 1),
  );
}

/** What lies between the grid and a site, along each axis. */
function crossings(enclosure: Enclosure, site: Triple): Triple<SideKind | undefined> {
  const { cells } = enclosure.grid;
  return triple((axis) =>
    site[axis] < 0 || site[axis] >= cells[axis] ? enclosure.kind(axis, Number(site[axis] > 0)) : undefined,
  );
}

/** Where the population that enters a site along c lies after streaming. */
function sourceOf(enclosure: Enclosure, site: Triple, c: Triple): number {
  const { grid } = enclosure;
  const upstream = triple((axis) => site[axis] - c[axis]);
  const [crossed, image] = [crossings(enclosure, upstream), imageOf(grid, upstream)];
  if (crossed.includes("no-slip") || isSolid(enclosure, image))
    return placeOf(grid, upstream, slotOf(c.map((step) => -step)));
  const open = crossed.indexOf("outflow");
  if (open >= 0)
    return sourceOf(
      enclosure,
      triple((axis) => site[axis] + (axis === open ? c[axis] : 0)),
      c,
    );
  const left = c.map((step, axis) => (crossed[axis] === "free-slip" ? -step : step));
  const landed = image.map((index, axis) => index + left[axis]);
  return placeOf(grid, landed, slotOf(left));
}

/** Visits the grid and a margin of ghosts, with whether each site lies in the outermost layer. */
function forEachSite(grid: Grid, margin: number, visit: (site: Triple, outermost: boolean) => void): void {
  const [lowX, lowY, lowZ] = triple((axis) => (axis < grid.dimension ? 0 - margin : 0));
  const [highX, highY, highZ] = triple((axis) => grid.cells[axis] - 1 + (axis < grid.dimension ? margin : 0));
  for (let z = lowZ; z <= highZ; z++) {
    for (let y = lowY; y <= highY; y++) {
      const outerRow = y === lowY || y === highY || (grid.dimension > 2 && (z === lowZ || z === highZ));
      for (let x = lowX; x <= highX; x++) visit([x, y, z], outerRow || x === lowX || x === highX);
    }
  }
}

/** Pairs of a target and a source, one velocity after another. */
export function traceLinks(enclosure: Enclosure, lattice: LatticeName): number[] {
  const { grid, solid } = enclosure;
  const velocities = velocitiesOf(lattice);
  const links = velocities.map((): number[] => []);
  const shifts = velocities.map(({ c }) => indexOf(grid, c) - grid.origin);
  forEachSite(grid, 0, (site, outermost) => {
    if ((!outermost && !solid) || isSolid(enclosure, site)) return;
    const index = indexOf(grid, site);
    velocities.forEach(({ c, slot }, velocity) => {
      if (!outermost && solid?.data[index - shifts[velocity]] === 0) return;
      const [target, source] = [placeOf(grid, site, slot), sourceOf(enclosure, site, c)];
      if (source !== target) links[velocity].push(target, source);
    });
  });
  return links.flat();
}

/** The bytes of a grid's links, without obstacles. */
export function linkMemory({ axes, cells, cellCount }: Grid, lattice: LatticeName): number {
  const inside = (c: Triple): number => axes.reduce((count, axis) => count * (cells[axis] - Math.abs(c[axis])), 1);
  return velocitiesOf(lattice).reduce((bytes, { c }) => bytes + 8 * (cellCount - inside(c)), 0);
}

/** Links that give a cell field's ghosts, corners included, their periodic images or the values inside the walls. */
export function ghostLinks(grid: Grid): number[] {
  const links: number[] = [];
  forEachSite(grid, 1, (site, outermost) => {
    if (outermost) links.push(placeOf(grid, site, 0), placeOf(grid, imageOf(grid, site), 0));
  });
  return links;
}

/**
 * The links through one wall that its motion along another axis drives: a target, and the two cells of the wall between
 * which the link passes. One that also meets another no-slip wall or an obstacle is left out. The gains then cancel in
 * pairs, and mass is conserved.
 */
export function drivenLinks(
  enclosure: Enclosure,
  lattice: LatticeName,
  wall: { axis: number; side: number },
  along: number,
): number[] {
  const { grid } = enclosure;
  const [inner, outer] = [0, 1, 2].filter((axis) => axis !== wall.axis);
  const onWall = (site: Triple): number => site[inner] + grid.cells[inner] * site[outer];
  const entering = velocitiesOf(lattice).filter(({ c }) => c[wall.axis] === 1 - 2 * wall.side && c[along] !== 0);
  const links: number[] = [];
  forEachSite(grid, 0, (site) => {
    if (site[wall.axis] !== wall.side * (grid.cells[wall.axis] - 1) || isSolid(enclosure, site)) return;
    for (const { c, slot } of entering) {
      const beside = triple((axis) => site[axis] - (axis === wall.axis ? 0 : c[axis]));
      const [crossed, image] = [crossings(enclosure, beside), imageOf(grid, beside)];
      if (crossed.includes("no-slip") || crossed[along] === "free-slip" || isSolid(enclosure, image)) continue;
      links.push(placeOf(grid, site, slot), onWall(site), onWall(image));
    }
  });
  return links;
}

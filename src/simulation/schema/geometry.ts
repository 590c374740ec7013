// The grid and the walls that a scenario describes.
import { AXIS_NAMES, Grid } from "../../grid/grid.js";
import { quote } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { SIDE_NAMES, type Boundaries, type CommonScenario } from "./tables.js";

export function requirePerAxis(key: string, values: readonly unknown[] | undefined, dimension: number): void {
  if (values && values.length !== dimension) {
    throw new InputError(
      `${key} is ${quote(values)}; it must have ${dimension} ${dimension > 1 ? "entries" : "entry"}, as grid.cells has.`,
    );
  }
}

/** The tables that bear on one wall, by key: the side's own first, then its axis's. Empty where it is periodic. */
function tablesAt<Wall>(boundaries: Boundaries<Wall>, axis: number, side: number): [key: string, table: Wall][] {
  const name = AXIS_NAMES[axis];
  return ([`${name}${SIDE_NAMES[side]}`, name] as const).flatMap((key): [string, Wall][] => {
    const table = boundaries[key];
    return table === undefined || table === "periodic" ? [] : [[`boundaries.${key}`, table as Wall]];
  });
}

/** One setting of one wall, with the key that it came from. */
export function wallSetting<Wall, Name extends keyof Wall & string>(
  boundaries: Boundaries<Wall>,
  axis: number,
  side: number,
  name: Name,
): { key: string; value: Wall[Name] | undefined } {
  const found = tablesAt(boundaries, axis, side).find(([, table]) => table[name] !== undefined);
  return { key: `${found?.[0]}.${name}`, value: found?.[1][name] };
}

/** Writes a default into the table of each axis where a wall lacks the setting, so that it never hides a later one. */
export function fillWallDefault<Wall, Name extends keyof Wall & string>(
  boundaries: Boundaries<Wall>,
  name: Name,
  value: NonNullable<Wall[Name]>,
): void {
  for (const [axis, axisName] of AXIS_NAMES.entries()) {
    const lacks = (side: number): boolean =>
      tablesAt(boundaries, axis, side).length > 0 && wallSetting(boundaries, axis, side, name).value === undefined;
    if (lacks(0) || lacks(1)) boundaries[axisName] = { ...(boundaries[axisName] as Wall), [name]: value };
  }
}

export function isPeriodic(boundaries: Boundaries<object>, axis: number, dimension: number): boolean {
  const name = AXIS_NAMES[axis];
  const [low, high] = [0, 1].map((side) => tablesAt(boundaries, axis, side));
  const [wall] = [...low, ...high];
  if (!wall) return true;
  if (axis >= dimension)
    throw new InputError(`${wall[0]} is a wall, but a ${dimension}D grid has no ${name} axis; remove it.`);
  const periodic = ([name, `${name}Low`, `${name}High`] as const).find((key) => boundaries[key] === "periodic");
  if (periodic)
    throw new InputError(`${wall[0]} is a wall but boundaries.${periodic} is "periodic"; an axis is one or the other.`);
  if (low.length === 0 || high.length === 0) {
    const missing = `boundaries.${name}${SIDE_NAMES[low.length === 0 ? 0 : 1]}`;
    throw new InputError(
      `${wall[0]} is a wall, so the other side needs one too; add ${missing} or boundaries.${name}.`,
    );
  }
  return false;
}

export function gridOf({ grid, boundaries }: Pick<CommonScenario, "grid" | "boundaries">, halo?: 1 | 2): Grid {
  const dimension = grid.cells.length;
  requirePerAxis("grid.size", grid.size, dimension);
  if (dimension === 3 && grid.depth !== undefined) {
    throw new InputError(`grid.depth is ${grid.depth}, but a 3D grid takes its depth from grid.size; remove it.`);
  }
  const periodic = AXIS_NAMES.map((_, axis) => isPeriodic(boundaries, axis, dimension));
  const result = new Grid({ ...grid, periodic, halo });
  if (![...result.spacing, result.cellVolume].every((length) => length > 1e-60 && length < 1e60)) {
    throw new InputError(
      `grid.size is ${quote(grid.size)}; the cells' sides and volume must lie between 1e-60 and 1e60. Choose other units.`,
    );
  }
  return result;
}

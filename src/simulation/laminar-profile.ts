import { velocityNames } from "../analysis/wavevectors.js";
import type { Grid } from "../grid/grid.js";
import type { FlowWalls } from "./schema/flow.js";
import { wallSetting } from "./schema/geometry.js";
import type { FieldValue } from "./schema/values.js";

interface Channel extends FlowWalls {
  forces: { body?: FieldValue[] };
  fluid: { viscosity: number };
}

/**
 * Couette and Poiseuille flow between two walls, for uniform and steady driving: v = −f y²/(2η) + A y + B. A scheme slips
 * on a no-slip wall by `slip` f Δ²/(8η); that is 1 where the wall's value is the mean of a cell's and its ghost's.
 */
export function laminarProfile(
  { boundaries, forces, fluid }: Channel,
  grid: Grid,
  field: string,
  axis: number,
  slip = 1,
): number[] | undefined {
  const component = velocityNames(grid).indexOf(field);
  if (component < 0 || component === axis || grid.walledAxes.join() !== String(axis) || fluid.viscosity === 0)
    return undefined;
  const walls = [0, 1].map((side) => wallSetting(boundaries, axis, side, "velocity").value);
  const driving = [forces.body ?? [], ...walls.filter((wall) => Array.isArray(wall))].flat();
  if (driving.some((value) => typeof value !== "number") || walls.every((wall) => wall === "free-slip"))
    return undefined;
  const [height, spacing] = [grid.size[axis], grid.spacing[axis]];
  const curvature = -Number(forces.body?.[component]) / (2 * fluid.viscosity);
  const [[a, b, e], [c, d, f]] = walls.map((wall, side) => {
    const y = side * height;
    if (wall === "free-slip") return [1, 0, -2 * curvature * y];
    return [
      y,
      1,
      (Array.isArray(wall) ? Number(wall[component]) : 0) - curvature * (y * y + (slip * spacing * spacing) / 4),
    ];
  });
  const [slope, offset] = [(e * d - b * f) / (a * d - b * c), (a * f - e * c) / (a * d - b * c)];
  return Array.from({ length: grid.cells[axis] }, (_, cell) => (cell + 0.5) * spacing).map(
    (y) => (curvature * y + slope) * y + offset,
  );
}

// Keys that the models of flow share, with what they mean on a grid.
import * as z from "zod";
import type { WallCondition, WallKind } from "../../grid/boundary.js";
import { AXIS_NAMES, type Grid } from "../../grid/grid.js";
import type { WallKinds } from "../../grid/modes.js";
import { triple } from "../../numerics/block.js";
import { EXPLICIT_INTEGRATORS, type IntegratorChoice } from "../../numerics/integrators/stages.js";
import { quote } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { prescribe, type InputFiles } from "../input-files.js";
import { fillWallDefault, requirePerAxis, wallSetting } from "./geometry.js";
import { noiseWeightsKey, requireNoiseWeightsFit } from "./integrator.js";
import type { Boundaries } from "./tables.js";
import { choice, fieldValue, perAxis, table, wholeNumber, type FieldValue } from "./values.js";

export const wallVelocity = z
  .union(
    [choice(["no-slip", "free-slip"]), perAxis(fieldValue)],
    '"no-slip", "free-slip", or the velocity of a moving wall, such as [0.1, 0]',
  )
  .optional()
  .describe('"no-slip" if absent. A list is the velocity of a moving wall, whose normal component must be 0.');

export const bodyForces = table({
  body: perAxis(fieldValue).optional().describe("Force per unit volume; 0 if absent."),
}).prefault({});

/** The keys of `[scheme]` for a compressible fluid. */
export const explicitScheme = {
  layout: choice(["staggered", "collocated"])
    .default("staggered")
    .describe("Whether momentum lives on faces or on cells."),
  integrator: choice(EXPLICIT_INTEGRATORS)
    .default("runge-kutta-3")
    .describe("The others need viscosity to keep sound stable."),
  noiseWeights: noiseWeightsKey,
  traceDimension: wholeNumber(2, 3)
    .default(3)
    .describe(
      "The n in the stress's −(2/n) η ∇·v. With 3 a 2D grid is a slab of 3D fluid; 2 needs the collocated layout.",
    ),
};

export function checkExplicitScheme(
  scheme: IntegratorChoice & { layout: string; traceDimension: number },
  grid: Grid,
): void {
  const { layout, traceDimension } = scheme;
  requireNoiseWeightsFit(scheme);
  if (layout === "collocated" && grid.walledAxes.length > 0) {
    throw new InputError(
      `scheme.layout = "collocated" needs a periodic grid, and ${AXIS_NAMES[grid.walledAxes[0]]} has walls; use "staggered".`,
    );
  }
  if (layout !== "collocated" && traceDimension !== 3)
    throw new InputError('scheme.traceDimension = 2 needs scheme.layout = "collocated".');
}

export interface FlowWalls {
  boundaries: Boundaries<{ velocity?: string | FieldValue[] }>;
}

/** The vector, or zeros if it is absent. */
export function completeVector<T>(key: string, given: T[] | undefined, grid: Grid): (T | number)[] {
  requirePerAxis(key, given, grid.dimension);
  return given ?? grid.axes.map(() => 0);
}

export function completeWallVelocities({ boundaries }: FlowWalls, grid: Grid): void {
  for (const axis of grid.walledAxes) {
    for (const side of [0, 1]) {
      const { key, value } = wallSetting(boundaries, axis, side, "velocity");
      if (!Array.isArray(value)) continue;
      requirePerAxis(key, value, grid.dimension);
      if (value[axis] !== 0) {
        throw new InputError(
          `${key}[${axis}] is ${quote(value[axis])}; it must be 0, as no fluid passes a wall across ${AXIS_NAMES[axis]}.`,
        );
      }
    }
  }
  fillWallDefault(boundaries, "velocity", "no-slip");
}

/** The walls as the tangential velocity sees them. */
export function velocityWalls({ boundaries }: FlowWalls, grid: Grid): WallKinds {
  const kind = (axis: number, side: number): WallKind =>
    wallSetting(boundaries, axis, side, "velocity").value === "free-slip" ? "gradient" : "value";
  return triple((axis) => (grid.periodic[axis] ? undefined : ([kind(axis, 0), kind(axis, 1)] as const)));
}

export function velocityCondition(
  { boundaries }: FlowWalls,
  files: InputFiles,
  component: number,
  axis: number,
  side: number,
): WallCondition {
  const { key, value } = wallSetting(boundaries, axis, side, "velocity");
  if (!Array.isArray(value)) return { kind: value === "free-slip" ? "gradient" : "value" };
  return {
    kind: "value",
    data: prescribe(`${key}[${component}]`, value[component], files, `velocity_${AXIS_NAMES[component]}`),
  };
}

export function hasMovingWall({ boundaries }: FlowWalls, grid: Grid): boolean {
  const velocities = grid.walledAxes.flatMap((axis) =>
    [0, 1].map((side) => wallSetting(boundaries, axis, side, "velocity").value),
  );
  return velocities.some((velocity) => Array.isArray(velocity) && velocity.some((component) => component !== 0));
}

/** The present, and times spread over the rest of the run, at which to look at walls that change. */
export function timesAhead(time: number, { step, steps }: { step: number; steps: number }): number[] {
  const left = Math.max(0, step * steps - time);
  return Array.from({ length: left > 0 ? 14 : 1 }, (_, index) => time + left * (index / 13) ** 2);
}

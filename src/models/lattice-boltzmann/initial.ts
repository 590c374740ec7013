// The obstacles, and the populations at the start.
import { velocityNames } from "../../analysis/wavevectors.js";
import type { Field } from "../../grid/field.js";
import type { Grid } from "../../grid/grid.js";
import { thermalise } from "../../grid/noise.js";
import { Prescribed } from "../../grid/prescribed.js";
import { forEachEntry, positionOf } from "../../numerics/block.js";
import type { NoiseLabel } from "../../numerics/random/field-noise.js";
import type { Populations } from "../../physics/lattice/populations.js";
import { InputError } from "../../runtime/errors.js";
import { prescribe, type InputFiles } from "../../simulation/input-files.js";
import type { FieldValue } from "../../simulation/schema/values.js";
import type { FluidFields } from "./fields.js";
import { FIRST_INITIAL_STREAM } from "./noise.js";
import type { Scenario } from "./schema.js";

export function markSolids(solid: Field, value: FieldValue, files: InputFiles): void {
  const prescribed = Prescribed.onField(solid, prescribe("obstacles.solid", value, files, "solid"));
  if (prescribed.varies) throw new InputError("obstacles.solid uses t, but obstacles are at rest; remove it.");
  prescribed.setTime(0);
  let count = 0;
  solid.forEachEntry((at) => (count += solid.data[at] = Number(solid.data[at] > 0)));
  if (count === solid.length) throw new InputError("obstacles.solid is positive in every cell, which leaves no fluid.");
}

export function setInitialFields({ initial, fluid }: Scenario, files: InputFiles, fields: FluidFields): void {
  const set = (key: string, value: FieldValue, name: string): void =>
    Prescribed.onField(fields.fields[name], prescribe(key, value, files, name)).setTime(0);
  set("initial.density", initial.density ?? fluid.density, "density");
  velocityNames(fields.density.domain.grid).forEach((name, axis) =>
    set(`initial.velocity[${axis}]`, initial.velocity?.[axis] ?? 0, name),
  );
}

/** Σ (−1)^i ρu along an axis is conserved but for its sign, so what the start puts there would ring for ever. */
function coolStaggeredMomentum(grid: Grid, { windows }: Populations, axis: number): void {
  const layout = grid.layout();
  const signs = new Int8Array(grid.paddedLength);
  forEachEntry(layout, grid.origin, (at, dense) => (signs[at] = 1 - 2 * (positionOf(dense, grid.cells)[axis] % 2)));
  const moving = windows.filter(({ c }) => c[axis] !== 0);
  let sum = 0;
  for (const { field, c } of moving) field.forEachEntry((at) => (sum += c[axis] * signs[at] * field.data[at]));
  for (const { field, c, weight } of moving)
    field.forEachEntry((at) => (field.data[at] -= (3 * weight * c[axis] * signs[at] * sum) / grid.cellCount));
}

/** At equilibrium the populations are independent, with the variance 3 k_BT f. Each keeps its sum. */
export function addFluctuations(
  populations: Populations,
  thermalEnergy: number,
  label: Omit<NoiseLabel, "stream">,
): void {
  const { grid } = populations.windows[0].field.domain;
  populations.windows.forEach(({ field }, index) =>
    thermalise(field, { ...label, stream: FIRST_INITIAL_STREAM + index }, (f) => 3 * thermalEnergy * Math.max(0, f)),
  );
  for (const axis of grid.axes) if (grid.cells[axis] % 2 === 0) coolStaggeredMomentum(grid, populations, axis);
}

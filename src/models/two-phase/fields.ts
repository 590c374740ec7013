import { velocityNames } from "../../analysis/wavevectors.js";
import type { Field } from "../../grid/field.js";
import { AXIS_NAMES, type Grid } from "../../grid/grid.js";
import { Prescribed } from "../../grid/prescribed.js";
import { InputError } from "../../runtime/errors.js";
import { prescribe, type InputFiles } from "../../simulation/input-files.js";
import type { FieldValue } from "../../simulation/schema/values.js";
import type { Scenario } from "./schema.js";

/** The force per volume on an immersed body. */
export const loadNames = ({ axes }: Grid): string[] => axes.map((axis) => `load_${AXIS_NAMES[axis]}`);

export function phaseFieldNames({ fluid, immersed }: Scenario, grid: Grid): string[] {
  return [
    "phase",
    ...velocityNames(grid),
    ...(fluid ? ["pressure", "density"] : []),
    ...(immersed ? ["solid", ...loadNames(grid)] : []),
  ];
}

/** Each component on its field. */
export function prescribeVelocity(key: string, values: FieldValue[], files: InputFiles, fields: Field[]): Prescribed[] {
  const names = velocityNames(fields[0].domain.grid);
  return values.map((value, axis) =>
    Prescribed.onField(fields[axis], prescribe(`${key}[${axis}]`, value, files, names[axis])),
  );
}

/** A profile as wide as the interface, from a signed distance. Formulas give the same bits everywhere; Math.tanh does not. */
function shapeInterface(phase: Field, width: number): void {
  const profile = prescribe("initial.distance", "0.5 + 0.5 * tanh(80 * w0 - 40)", {}, "phase", 1);
  // A formula reads a field as a fraction, between 0 and 1.
  phase.forEachEntry((at) => (phase.data[at] = 0.5 + phase.data[at] / (40 * width)));
  Prescribed.onField(phase, profile).setComposition(0, [phase]);
}

export function setInitialFields(scenario: Scenario, files: InputFiles, fields: Record<string, Field>): void {
  const { distance, phase = 0, velocity, pressure = 0 } = scenario.initial;
  const set = (name: string, value: FieldValue, field: Field): void =>
    Prescribed.onField(field, prescribe(`initial.${name}`, value, files, name)).setTime(0);
  set(distance === undefined ? "phase" : "distance", distance ?? phase, fields.phase);
  if (distance === undefined) requirePhase("initial.phase", fields.phase.read());
  else shapeInterface(fields.phase, scenario.interface.width);
  if (!velocity) return;
  const components = velocityNames(fields.phase.domain.grid).map((name) => fields[name]);
  for (const component of prescribeVelocity("initial.velocity", velocity, files, components)) component.setTime(0);
  set("pressure", pressure, fields.pressure);
}

/** A phase from an earlier run overshoots a little. */
export function requirePhase(key: string, values: Float64Array): void {
  const wrong = values.find((value) => Math.abs(value - 0.5) > 0.75);
  if (wrong !== undefined) throw new InputError(`${key} reaches ${wrong}; it must lie between 0 and 1.`);
}

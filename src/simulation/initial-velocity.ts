// `initial.velocity` in an incompressible flow.
import { velocityNames } from "../analysis/wavevectors.js";
import type { Field } from "../grid/field.js";
import type { FieldInspector } from "../grid/inspect.js";
import { thermalise } from "../grid/noise.js";
import { Prescribed } from "../grid/prescribed.js";
import type { NoiseLabel } from "../numerics/random/field-noise.js";
import { prescribe, type InputFiles } from "./input-files.js";
import type { FieldValue } from "./schema/values.js";

/** A projection that changes the velocity by more than this share of its largest value is worth a warning. */
const NOTABLE_CHANGE = 0.02;

interface Setting {
  scenario: { initial: { velocity?: FieldValue[] }; noise: { initial: number } };
  files: InputFiles;
  inspector: FieldInspector;
}

interface ProjectedFlow {
  velocity: readonly Field[];
  /** It keeps the given velocity during the first projection. */
  work: readonly Field[];
  project: () => void;
  /** k_BT/ρ */
  equipartition: number;
}

/** Sets the velocity and its thermal part, which takes a stream for each axis. Gives any warning. */
export function initialiseVelocity(
  { scenario, files, inspector }: Setting,
  { velocity, work: given, project, equipartition }: ProjectedFlow,
  label: NoiseLabel,
): string[] {
  const { grid } = velocity[0].domain;
  const largest = (): number => Math.max(...given.map((component) => inspector.largestMagnitude(component)));
  velocityNames(grid).forEach((name, axis) => {
    const value = scenario.initial.velocity?.[axis] ?? 0;
    Prescribed.onField(given[axis], prescribe(`initial.velocity[${axis}]`, value, files, name)).setTime(0);
    velocity[axis].data.set(given[axis].data);
  });
  const speed = largest();
  project();
  given.forEach((component, axis) => component.combine(1, component, -1, velocity[axis]));
  const change = largest() / speed;

  const variance = (scenario.noise.initial * equipartition) / grid.cellVolume;
  if (variance > 0) {
    velocity.forEach((component, axis) =>
      thermalise(component, { ...label, stream: label.stream + axis }, () => variance),
    );
    project();
  }
  return change > NOTABLE_CHANGE
    ? [
        `initial.velocity has a divergence or crosses a wall; projecting it changed it by up to ${Math.round(100 * change)}%.`,
      ]
    : [];
}

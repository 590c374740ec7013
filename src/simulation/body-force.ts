import type { Domain } from "../grid/domain.js";
import { Field } from "../grid/field.js";
import { AXIS_NAMES, staggeredOn } from "../grid/grid.js";
import { Prescribed } from "../grid/prescribed.js";
import { prescribe, type InputFiles } from "./input-files.js";
import type { FieldValue } from "./schema/values.js";

/** `forces.body` on the faces, or on the cells. A component that is zero takes no memory. */
export class BodyForce {
  /** By axis, the address of the values, or 0. */
  readonly starts: number[] = [];
  private readonly components: Prescribed[] = [];

  constructor(
    domain: Domain,
    forces: readonly FieldValue[] | undefined,
    files: InputFiles,
    firstTime: number,
    species = 0,
    onFaces = true,
  ) {
    for (const axis of domain.grid.axes) {
      const force = forces?.[axis] ?? 0;
      const field = force === 0 ? undefined : new Field(domain, onFaces ? staggeredOn(axis) : undefined);
      this.starts.push(field?.start ?? 0);
      if (field)
        this.components.push(
          Prescribed.onField(
            field,
            prescribe(`forces.body[${axis}]`, force, files, `force_${AXIS_NAMES[axis]}`, species),
          ),
        );
    }
    if (species === 0) this.setTime(firstTime);
  }

  /** Formulas take the given mass fractions, whose ghosts must be filled. */
  setTime(time: number, massFractions: readonly Field[] = []): void {
    for (const component of this.components) component.setComposition(time, massFractions);
  }
}

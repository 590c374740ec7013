// Fields as a viewer wants them: on the cells, with the components of a vector together.
import type { VtiArray } from "../io/vtk.js";
import { forEachEntry } from "../numerics/block.js";
import type { Field } from "./field.js";
import { AXIS_NAMES } from "./grid.js";

/** Writes a field's cell values at every `components`th place from `component`. Faces are averaged. */
function centre(field: Field, target: Float64Array, component: number, components: number): void {
  const { grid } = field.domain;
  const { data } = field;
  const across = grid.strides[field.staggering.indexOf(true)] ?? 0;
  if (across > 0) field.wrap();
  forEachEntry(
    grid.layout(),
    grid.origin,
    (at, cell) => (target[components * cell + component] = (data[at] + data[at + across]) / 2),
  );
}

/** NAME_x, NAME_y and NAME_z become one array NAME of three components. */
export function* cellArrays(fields: Readonly<Record<string, Field>>): Iterable<VtiArray> {
  for (const [name, field] of Object.entries(fields)) {
    if (/_[yz]$/.test(name)) continue;
    const stem = name.replace(/_x$/, "");
    const parts = stem === name ? [field] : AXIS_NAMES.map((axis) => fields[`${stem}_${axis}`]);
    const data = new Float64Array(parts.length * field.domain.grid.cellCount);
    parts.forEach((part, component) => part && centre(part, data, component, parts.length));
    yield { name: stem, components: parts.length, data };
  }
}

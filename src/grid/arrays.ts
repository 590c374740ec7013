// Fields as dense arrays, for output. The arrays take turns in the shared memory, so that writing a large run needs
// little more than the run itself: each holds only until the next is taken.
import { xFastestStride, type NdArray } from "../io/array.js";
import type { VtiArray } from "../io/vtk.js";
import { forEachEntry } from "../numerics/block.js";
import { wrap, type Field } from "./field.js";
import { AXIS_NAMES } from "./grid.js";

function* borrowing<T>(field: Field, length: number, fill: (data: Float64Array) => T): Iterable<T> {
  const { workspace } = field.domain;
  const data = workspace.float64(length);
  try {
    yield fill(data);
  } finally {
    workspace.free(data);
  }
}

export function* fieldArrays(fields: Readonly<Record<string, Field>>): Iterable<[string, NdArray]> {
  for (const [name, field] of Object.entries(fields)) {
    const { shape, length } = field;
    yield* borrowing(field, length, (data): [string, NdArray] => [
      name,
      { data: field.read(data), shape, stride: xFastestStride(shape) },
    ]);
  }
}

/** Writes a field's cell values at every `components`th place from `component`. Faces are averaged. */
function centre(field: Field, target: Float64Array, component: number, components: number): void {
  const { grid } = field.domain;
  const { data } = field;
  const across = grid.strides[field.staggering.indexOf(true)] ?? 0;
  if (across > 0) wrap([field]);
  forEachEntry(
    grid.layout(),
    grid.origin,
    (at, cell) => (target[components * cell + component] = (data[at] + data[at + across]) / 2),
  );
}

/** As a viewer wants them: on the cells, where NAME_x, NAME_y and NAME_z become one array NAME of three components. */
export function* cellArrays(fields: Readonly<Record<string, Field>>): Iterable<VtiArray> {
  for (const [name, field] of Object.entries(fields)) {
    if (/_[yz]$/.test(name)) continue;
    const stem = name.replace(/_x$/, "");
    const parts = stem === name ? [field] : AXIS_NAMES.map((axis) => fields[`${stem}_${axis}`]);
    yield* borrowing(field, parts.length * field.domain.grid.cellCount, (data) => {
      parts.forEach((part, component) => part && centre(part, data, component, parts.length));
      return { name: stem, components: parts.length, data };
    });
  }
}

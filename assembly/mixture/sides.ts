import { entry } from "../simd/lanes";
import { innerAxis, Mesh, outerAxis } from "../simd/mesh";

/**
 * Fills the ghosts of one side with a reservoir's `values`, dense and one for each field, or without them with the cells
 * beside. The range runs over the outer axis from its low ghost, and edges take the nearest value.
 */
export function fillSide(
  begin: i32,
  end: i32,
  mesh: Mesh,
  axis: i32,
  side: i32,
  fields: StaticArray<usize>,
  values: StaticArray<usize>,
): void {
  const inner = mesh.axes[innerAxis(axis)];
  const outer = mesh.axes[outerAxis(axis)];
  const stride = mesh.axes[axis].stride;
  const interior = side * (mesh.axes[axis].cells - 1) * stride;
  const ghost = side ? interior + stride : interior - stride;
  const margin = inner.stride ? 1 : 0;
  for (let s = 0; s < fields.length; s++) {
    for (let line = begin - 1; line < end - 1; line++) {
      const row = fields[s] + line * outer.stride;
      const given = values.length ? entry(values[s], min(max(line, 0), outer.cells - 1) * inner.cells) : 0;
      for (let i = -margin; i < inner.cells + margin; i++) {
        const at = row + i * inner.stride;
        store<f64>(at + ghost, load<f64>(given ? entry(given, min(max(i, 0), inner.cells - 1)) : at + interior));
      }
    }
  }
}

import { entry } from "../simd/lanes";
import { Mesh, rowOffset } from "../simd/mesh";

/** Part p of `parts` counts its share of the rows into bins [p · bins, (p + 1) · bins) of `counts`, as 32-bit integers. */
export function countValues(
  begin: i32,
  end: i32,
  mesh: Mesh,
  field: usize,
  from: f64,
  overWidth: f64,
  bins: i32,
  parts: i32,
  counts: usize,
): void {
  const rows = mesh.axes[1].cells * mesh.axes[2].cells;
  for (let part = begin; part < end; part++) {
    const own = counts + 4 * part * bins;
    memory.fill(own, 0, 4 * bins);
    for (let row = part; row < rows; row += parts) {
      const values = field + rowOffset(mesh, row);
      for (let i = 0; i < mesh.axes[0].cells; i++) {
        const place = (load<f64>(entry(values, i)) - from) * overWidth;
        if (!(place >= 0 && place < bins)) continue;
        const count = own + 4 * (place as i32);
        store<i32>(count, load<i32>(count) + 1);
      }
    }
  }
}

import { entry } from "../simd/lanes";
import { innerAxis, Mesh, outerAxis } from "../simd/mesh";

/** @inline */
function copyEntry(to: usize, from: usize, single: bool): void {
  if (single) store<u32>(to, load<u32>(from));
  else store<u64>(to, load<u64>(from));
}

/**
 * Copies `depth` ghost layers on both sides of a periodic axis from the far side, the ghosts of other axes included.
 * The range runs over the outer axis, from its lowest ghost. Fields of singles have half the strides.
 */
export function wrapGhosts(
  begin: i32,
  end: i32,
  mesh: Mesh,
  axis: i32,
  depth: i32,
  fields: StaticArray<usize>,
  single: bool,
): void {
  const shift: usize = single ? 1 : 0;
  const inner = mesh.axes[innerAxis(axis)];
  const innerStride = inner.stride >> shift;
  const outerStride = mesh.axes[outerAxis(axis)].stride >> shift;
  const stride = mesh.axes[axis].stride >> shift;
  const period = mesh.axes[axis].cells * stride;
  const count = innerStride == 0 ? 1 : inner.cells + 2 * depth;
  for (let field = 0; field < fields.length; field++) {
    for (let line = begin; line < end; line++) {
      for (let layer = 0; layer < depth; layer++) {
        const first = fields[field] + (line - depth) * outerStride - depth * innerStride;
        let above = first + layer * stride;
        let below = first - (layer + 1) * stride;
        if (axis != 0) {
          memory.copy(above + period, above, count * innerStride);
          memory.copy(below, below + period, count * innerStride);
        } else {
          for (let i = 0; i < count; i++, above += innerStride, below += innerStride) {
            copyEntry(above + period, above, single);
            copyEntry(below, below + period, single);
          }
        }
      }
    }
  }
}

/** target = factor · source + scale · values, on layers across an axis. `values` is dense, and may be absent. */
export function combineLayers(
  begin: i32,
  end: i32,
  mesh: Mesh,
  axis: i32,
  innerCount: i32,
  target: usize,
  factor: f64,
  source: usize,
  scale: f64,
  values: usize,
): void {
  const innerStride = mesh.axes[innerAxis(axis)].stride;
  const outerStride = mesh.axes[outerAxis(axis)].stride;
  for (let line = begin; line < end; line++) {
    for (let i = 0, at: usize = line * outerStride; i < innerCount; i++, at += innerStride) {
      const given = values ? scale * load<f64>(entry(values, line * innerCount + i)) : 0;
      store<f64>(target + at, (factor == 0 ? 0 : factor * load<f64>(source + at)) + given);
    }
  }
}

/** target += factor · source, on layers across an axis. */
export function addLayer(
  begin: i32,
  end: i32,
  mesh: Mesh,
  axis: i32,
  innerCount: i32,
  target: usize,
  factor: f64,
  source: usize,
): void {
  const innerStride = mesh.axes[innerAxis(axis)].stride;
  const outerStride = mesh.axes[outerAxis(axis)].stride;
  for (let line = begin; line < end; line++) {
    for (let i = 0, at: usize = line * outerStride; i < innerCount; i++, at += innerStride) {
      store<f64>(target + at, load<f64>(target + at) + factor * load<f64>(source + at));
    }
  }
}

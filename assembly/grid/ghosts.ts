import { entry } from "../simd/lanes";
import { innerAxis, Mesh, outerAxis } from "../simd/mesh";

/** @inline */
function copyEntry(to: usize, from: usize, single: bool): void {
  if (single) store<u32>(to, load<u32>(from));
  else store<u64>(to, load<u64>(from));
}

/**
 * Copies both ghost layers of a periodic axis from the far side, the ghosts of other axes included.
 * The range runs over the outer axis, from its low ghost. A field of singles has half the strides.
 */
export function wrapGhosts(begin: i32, end: i32, mesh: Mesh, axis: i32, field: usize, single: bool): void {
  const shift: usize = single ? 1 : 0;
  const inner = mesh.axes[innerAxis(axis)];
  const innerStride = inner.stride >> shift;
  const outerStride = mesh.axes[outerAxis(axis)].stride >> shift;
  const stride = mesh.axes[axis].stride >> shift;
  const period = mesh.axes[axis].cells * stride;
  const count = innerStride == 0 ? 1 : inner.cells + 2;
  for (let line = begin; line < end; line++) {
    let first = field + (line - 1) * outerStride - innerStride;
    if (axis != 0) {
      memory.copy(first + period, first, count * innerStride);
      memory.copy(first - stride, first + period - stride, count * innerStride);
      continue;
    }
    for (let i = 0; i < count; i++, first += innerStride) {
      copyEntry(first + period, first, single);
      copyEntry(first - stride, first + period - stride, single);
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

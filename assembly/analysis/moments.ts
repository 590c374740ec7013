// The mean over each layer of a field, and the variance about that mean. Two passes avoid cancellation.
import { DOUBLE, entry, gatherPair, laneSum, loadPair, PAIR, splat, storePair } from "../simd/lanes";
import { innerAxis, Mesh, outerAxis, rowBytes, rowOffset } from "../simd/mesh";

/** Σ (value − centre), or the sum of its squares, over a layer across y or z. @inline */
function layerSum(mesh: Mesh, axis: i32, layer: usize, centre: f64, squares: bool): f64 {
  const bytes = rowBytes(mesh);
  const outer = mesh.axes[outerAxis(axis)];
  let sum = splat(0);
  for (let line = 0; line < outer.cells; line++) {
    const row = layer + line * outer.stride;
    for (let x: usize = 0; x < bytes; x += PAIR) {
      let deviation = loadPair(row + x) - splat(centre);
      if (x + DOUBLE == bytes) deviation = f64x2.replace_lane(deviation, 1, 0);
      sum += squares ? deviation * deviation : deviation;
    }
  }
  return laneSum(sum);
}

/** Layers across y or z. */
export function layerMoments(
  begin: i32,
  end: i32,
  mesh: Mesh,
  axis: i32,
  field: usize,
  means: usize,
  variances: usize,
): void {
  const count = f64(mesh.axes[0].cells * mesh.axes[outerAxis(axis)].cells);
  for (let index = begin; index < end; index++) {
    const layer = field + index * mesh.axes[axis].stride;
    const mean = layerSum(mesh, axis, layer, 0, false) / count;
    store<f64>(entry(means, index), mean);
    store<f64>(entry(variances, index), layerSum(mesh, axis, layer, mean, true) / count);
  }
}

/** Layers across x, by pairs. */
export function columnMoments(begin: i32, end: i32, mesh: Mesh, field: usize, means: usize, variances: usize): void {
  const rows = mesh.axes[1].cells * mesh.axes[2].cells;
  for (let i = 2 * begin; i < 2 * end; i += 2) {
    const column = entry(field, i);
    let sum = splat(0);
    for (let row = 0; row < rows; row++) sum += loadPair(column + rowOffset(mesh, row));
    const mean = sum / splat(rows);
    let squares = splat(0);
    for (let row = 0; row < rows; row++) {
      const deviation = loadPair(column + rowOffset(mesh, row)) - mean;
      squares += deviation * deviation;
    }
    storePair(entry(means, i), mean);
    storePair(entry(variances, i), squares / splat(rows));
  }
}

/**
 * For each layer across an axis, sums[layer] += the mean over its lines of (a − aCentre)(b − bCentres[layer]), where a
 * stays on the layer that its address points to.
 */
export function layerProducts(
  begin: i32,
  end: i32,
  mesh: Mesh,
  axis: i32,
  sums: usize,
  a: usize,
  aCentre: f64,
  b: usize,
  bCentres: usize,
): void {
  const inner = mesh.axes[innerAxis(axis)];
  const outer = mesh.axes[outerAxis(axis)];
  for (let index = begin; index < end; index++) {
    const layer = b + index * mesh.axes[axis].stride;
    const bCentre = v128.load64_splat(entry(bCentres, index));
    let sum = splat(0);
    for (let line = 0; line < outer.cells; line++) {
      for (let i = 0, at: usize = line * outer.stride; i < inner.cells; i += 2, at += 2 * inner.stride) {
        const product =
          (gatherPair(a + at, inner.stride) - splat(aCentre)) * (gatherPair(layer + at, inner.stride) - bCentre);
        sum += i + 1 < inner.cells ? product : f64x2.replace_lane(product, 1, 0);
      }
    }
    store<f64>(entry(sums, index), load<f64>(entry(sums, index)) + laneSum(sum) / f64(inner.cells * outer.cells));
  }
}

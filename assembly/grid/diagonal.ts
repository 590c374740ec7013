// Solves in a basis where every difference is diagonal: D → k̃, G → −k̃, L → −k̃². Each axis has a table of k̃.
import { entry, keptWhere, loadPair, NEGLIGIBLE, PAIR, splat, storePair } from "../simd/lanes";
import { Mesh, rowBytes, rowIndex, rowOffset } from "../simd/mesh";

/** @inline */
function rowWavenumber(mesh: Mesh, row: i32, wavenumbers: StaticArray<usize>, axis: i32): v128 {
  return splat(load<f64>(entry(wavenumbers[axis], rowIndex(mesh, row, axis))));
}

/** Rows are taken with z fastest, so that each thread finds those that it has just transformed along z. @inline */
function rowAt(mesh: Mesh, index: i32): i32 {
  const nz = mesh.axes[2].cells;
  return index / nz + mesh.axes[1].cells * (index % nz);
}

/** c ← c / (scale (identity + a k̃²)), or 0 where that vanishes. */
export function solveHelmholtzModes(
  begin: i32,
  end: i32,
  mesh: Mesh,
  field: usize,
  wavenumbers: StaticArray<usize>,
  identity: f64,
  a: f64,
  scale: f64,
): void {
  const bytes = rowBytes(mesh);
  const kxTable = wavenumbers[0];
  for (let index = begin; index < end; index++) {
    const row = rowAt(mesh, index);
    const c = field + rowOffset(mesh, row);
    const ky = rowWavenumber(mesh, row, wavenumbers, 1);
    const kz = rowWavenumber(mesh, row, wavenumbers, 2);
    const across = ky * ky + kz * kz;
    for (let x: usize = 0; x < bytes; x += PAIR) {
      const kx = loadPair(kxTable + x);
      const symbol = splat(scale * identity) + splat(scale * a) * (kx * kx + across);
      storePair(c + x, keptWhere(symbol, loadPair(c + x) / symbol));
    }
  }
}

/** v ← (I − k̃k̃ᵀ/k̃²) v / (scale (1 + a k̃²)) */
export function solveStokesModes(
  begin: i32,
  end: i32,
  mesh: Mesh,
  velocity: StaticArray<usize>,
  wavenumbers: StaticArray<usize>,
  a: f64,
  scale: f64,
): void {
  const bytes = rowBytes(mesh);
  const dimension = mesh.dimension;
  const kxTable = wavenumbers[0];
  for (let index = begin; index < end; index++) {
    const row = rowAt(mesh, index);
    const offset = rowOffset(mesh, row);
    const u = velocity[0] + offset;
    const v = dimension > 1 ? velocity[1] + offset : 0;
    const w = dimension > 2 ? velocity[2] + offset : 0;
    const ky = rowWavenumber(mesh, row, wavenumbers, 1);
    const kz = rowWavenumber(mesh, row, wavenumbers, 2);
    // A negligible term keeps 0/0 out of the mean mode.
    const across = ky * ky + kz * kz + splat(NEGLIGIBLE);
    for (let x: usize = 0; x < bytes; x += PAIR) {
      const kx = loadPair(kxTable + x);
      const fx = loadPair(u + x);
      const fy = v ? loadPair(v + x) : splat(0);
      const fz = w ? loadPair(w + x) : splat(0);
      const kSquared = kx * kx + across;
      const potential = (kx * fx + ky * fy + kz * fz) / kSquared;
      const inverse = splat(1) / (splat(scale) + splat(scale * a) * kSquared);
      storePair(u + x, (fx - kx * potential) * inverse);
      if (v) storePair(v + x, (fy - ky * potential) * inverse);
      if (w) storePair(w + x, (fz - kz * potential) * inverse);
    }
  }
}

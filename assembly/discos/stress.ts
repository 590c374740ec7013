import { DOUBLE, entry, loadPair, loadSingles, PAIR, splat, storePair } from "../simd/lanes";
import { Mesh, rowBytes, rowIndex, rowOffset } from "../simd/mesh";
import { NoiseFlux } from "../simd/noise-flux";

/** A row's weight for the low or the high face along an axis, over the spacing. @inline */
function weightAcross(mesh: Mesh, flux: NoiseFlux, row: i32, axis: i32, side: i32, amplitude: f64): v128 {
  return splat(
    (amplitude / mesh.axes[axis].spacing) * load<f64>(entry(flux.weights, rowIndex(mesh, row, axis) + side)),
  );
}

/** force += amplitude · Σ_b ∂_b Z_b, for one component and its three fluxes. */
export function addRandomStress(
  begin: i32,
  end: i32,
  mesh: Mesh,
  force: usize,
  fluxes: StaticArray<NoiseFlux>,
  amplitude: f64,
): void {
  const bytes = rowBytes(mesh);
  const alongX = splat(amplitude / mesh.axes[0].spacing);
  const weightsX = fluxes[0].weights;
  const strideY = mesh.axes[1].stride >> 1;
  const strideZ = mesh.axes[2].stride >> 1;
  for (let row = begin; row < end; row++) {
    const offset = rowOffset(mesh, row);
    const zx = fluxes[0].normals + (offset >> 1);
    const zy = fluxes[1].normals + (offset >> 1);
    const zz = fluxes[2].normals + (offset >> 1);
    const lowY = weightAcross(mesh, fluxes[1], row, 1, 0, amplitude);
    const highY = weightAcross(mesh, fluxes[1], row, 1, 1, amplitude);
    const lowZ = weightAcross(mesh, fluxes[2], row, 2, 0, amplitude);
    const highZ = weightAcross(mesh, fluxes[2], row, 2, 1, amplitude);
    for (let x: usize = 0; x < bytes; x += PAIR) {
      const at = x >> 1;
      const acrossX =
        loadPair(weightsX + x + DOUBLE) * loadSingles(zx + at + 4) - loadPair(weightsX + x) * loadSingles(zx + at);
      const acrossY = highY * loadSingles(zy + at + strideY) - lowY * loadSingles(zy + at);
      const acrossZ = highZ * loadSingles(zz + at + strideZ) - lowZ * loadSingles(zz + at);
      storePair(force + offset + x, loadPair(force + offset + x) + (alongX * acrossX + acrossY + acrossZ));
    }
  }
}

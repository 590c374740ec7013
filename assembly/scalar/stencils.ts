// A scalar's fluxes and their divergence, as constant stencils that are symmetric or antisymmetric about their centre.
import { entry, loadPair, PAIR, splat, storePair } from "../simd/lanes";
import { Mesh, rowBytes, rowOffset } from "../simd/mesh";
import { NoiseTerm, stageNormals } from "../simd/runge-kutta";

/** near · (the difference of the two nearest entries) + far · (that of the next two). */
@unmanaged
export class Difference {
  field: usize;
  near: f64;
  far: f64;
}

/** About the point halfway between `below` and `below + gap`, where `gap` is one stride or two. @inline */
function difference(term: Difference, below: usize, gap: usize, stride: usize): v128 {
  const low = term.field + below;
  const near = splat(term.near) * (loadPair(low + gap) - loadPair(low));
  return near + splat(term.far) * (loadPair(low + gap + stride) - loadPair(low - stride));
}

/** Over pairs of faces: flux = the noise of one axis. */
export function randomFluxes(begin: i32, end: i32, flux: usize, noise: StaticArray<NoiseTerm>, axis: i32): void {
  for (let i = 2 * begin; i < 2 * end; i += 2) storePair(entry(flux, i), stageNormals(noise, axis, entry(0, i)));
}

/** Over pairs of faces: flux += the gradients of two cell fields. */
export function addGradients(
  begin: i32,
  end: i32,
  flux: usize,
  stride: usize,
  start: Difference,
  input: Difference,
): void {
  for (let offset = entry(0, 2 * begin); offset < entry(0, 2 * end); offset += PAIR) {
    const gradients =
      difference(start, offset - stride, stride, stride) + difference(input, offset - stride, stride, stride);
    storePair(flux + offset, loadPair(flux + offset) + gradients);
  }
}

@unmanaged
export class ScalarAxis {
  /** Of the flux on faces. */
  divergence: Difference;
  /** Centred, of the two cell fields. */
  startAdvection: Difference;
  inputAdvection: Difference;
}

/** result = start + kept (input − start) + the differences of each axis. */
export function advanceScalar(
  begin: i32,
  end: i32,
  mesh: Mesh,
  result: usize,
  start: usize,
  input: usize,
  kept: f64,
  axes: StaticArray<ScalarAxis>,
): void {
  for (let row = begin; row < end; row++) {
    const first = rowOffset(mesh, row);
    const stop = first + rowBytes(mesh);
    for (let at = first; at < stop; at += PAIR) {
      storePair(result + at, loadPair(start + at) + splat(kept) * (loadPair(input + at) - loadPair(start + at)));
    }
    for (let a = 0; a < mesh.dimension; a++) {
      const axis = axes[a];
      const stride = mesh.axes[a].stride;
      const carries = axis.startAdvection.near != 0 || axis.inputAdvection.near != 0;
      for (let at = first; at < stop; at += PAIR) {
        let change = difference(axis.divergence, at, stride, stride);
        if (carries) {
          change += difference(axis.startAdvection, at - stride, 2 * stride, stride);
          change += difference(axis.inputAdvection, at - stride, 2 * stride, stride);
        }
        storePair(result + at, loadPair(result + at) + change);
      }
    }
  }
}

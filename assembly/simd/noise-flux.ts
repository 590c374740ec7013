/** The random flux along one axis: weights[face] · normals[face]. */
@unmanaged
export class NoiseFlux {
  /** Singles in the layout of a field; an entry belongs to the low face of its control volume. */
  normals: usize;
  /** Doubles over the faces of the axis: 1 inside, and at a wall what its condition demands. */
  weights: usize;
}

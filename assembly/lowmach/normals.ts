// Normals are singles. They are widened to be filtered, or to be kept in the state.
import { DOUBLE, entry, loadPair, loadSingles, PAIR, splat, storePair } from "../simd/lanes";
import { Mesh, rowBytes, rowIndex, rowOffset } from "../simd/mesh";

/** The range runs over the pairs of whole arrays. */
export function widen(begin: i32, end: i32, doubles: StaticArray<usize>, singles: StaticArray<usize>): void {
  for (let field = 0; field < doubles.length; field++) {
    const target = doubles[field];
    const source = singles[field];
    for (let i = begin; i < end; i++) storePair(target + PAIR * i, loadSingles(source + DOUBLE * i));
  }
}

/** Likewise. */
export function narrow(begin: i32, end: i32, singles: StaticArray<usize>, doubles: StaticArray<usize>): void {
  for (let field = 0; field < doubles.length; field++) {
    const target = singles[field];
    const source = doubles[field];
    for (let i = begin; i < end; i++) {
      v128.store64_lane(target + DOUBLE * i, f32x4.demote_f64x2_zero(loadPair(source + PAIR * i)), 0);
    }
  }
}

/** Multiplies each mode by `scale` and by a factor from the table of each axis. */
export function scaleModes(
  begin: i32,
  end: i32,
  mesh: Mesh,
  modes: usize,
  factors: StaticArray<usize>,
  scale: f64,
): void {
  const bytes = rowBytes(mesh);
  const alongX = factors[0];
  for (let row = begin; row < end; row++) {
    const start = modes + rowOffset(mesh, row);
    const alongY = load<f64>(entry(factors[1], rowIndex(mesh, row, 1)));
    const across = splat(scale * alongY * load<f64>(entry(factors[2], rowIndex(mesh, row, 2))));
    for (let x: usize = 0; x < bytes; x += PAIR) {
      storePair(start + x, across * loadPair(alongX + x) * loadPair(start + x));
    }
  }
}

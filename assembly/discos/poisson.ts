// Poisson's equation mode by mode, in the real bases of src/grid/modes.ts.
import { integerAt, numberAt } from "../particles/box";
import { entry, keptWhere, loadPair, PAIR, splat, storePair } from "../simd/lanes";
import { Mesh, rowBytes, rowIndex, rowOffset } from "../simd/mesh";

/**
 * With a, b, c the axes' tables of squared symbols and S their sum,
 *   φ = scale · ρ (1 − h²S/12) / (S − h² (ab + bc + ca)/6 + h⁴ abc/30),   and 0 where S = 0.
 * That is the compact Laplacian of fourth order, and with h = 0 plain division by S.
 */
export function solvePoissonModes(
  begin: i32,
  end: i32,
  mesh: Mesh,
  field: usize,
  squares: StaticArray<usize>,
  spacing: f64,
  scale: f64,
): void {
  const bytes = rowBytes(mesh);
  const h2 = spacing * spacing;
  const table = squares[0];
  for (let row = begin; row < end; row++) {
    const start = field + rowOffset(mesh, row);
    const b = numberAt(squares[1], rowIndex(mesh, row, 1));
    const c = numberAt(squares[2], rowIndex(mesh, row, 2));
    // Both sides of the fraction are linear in a.
    const above = splat(scale * (1 - (h2 * (b + c)) / 12));
    const aboveSlope = splat((-scale * h2) / 12);
    const below = splat(b + c - (h2 * b * c) / 6);
    const belowSlope = splat(1 - (h2 * (b + c)) / 6 + (h2 * b * h2 * c) / 30);
    for (let x: usize = 0; x < bytes; x += PAIR) {
      const a = loadPair(table + x);
      const symbol = below + belowSlope * a;
      storePair(start + x, keptWhere(symbol, (loadPair(start + x) * (above + aboveSlope * a)) / symbol));
    }
  }
}

/** Along an axis, slot s of the result is factors[s] times slot partners[s] of the field: a cosine turns into a sine. */
export function differentiateModes(
  begin: i32,
  end: i32,
  mesh: Mesh,
  axis: i32,
  field: usize,
  partners: usize,
  factors: usize,
  result: usize,
): void {
  const bytes = rowBytes(mesh);
  for (let row = begin; row < end; row++) {
    const offset = rowOffset(mesh, row);
    if (axis == 0) {
      for (let i = 0; i < mesh.axes[0].cells; i++)
        store<f64>(entry(result + offset, i), numberAt(factors, i) * numberAt(field + offset, integerAt(partners, i)));
      continue;
    }
    const slot = rowIndex(mesh, row, axis);
    const source = field + offset + (integerAt(partners, slot) - slot) * mesh.axes[axis].stride;
    const factor = splat(numberAt(factors, slot));
    for (let x: usize = 0; x < bytes; x += PAIR) storePair(result + offset + x, factor * loadPair(source + x));
  }
}

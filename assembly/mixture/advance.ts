// result = base − τ ∇·(f F + mean(carried) v) − τ v·∇w̄, for each species.
import { entry, loadPair, PAIR, splat, storePair } from "../simd/lanes";
import { Mesh, rowBytes, rowIndex, rowOffset, tablePair } from "../simd/mesh";
import { faceMean } from "./faces";

/** Lists by axis and species have the species fastest. An empty list leaves its term out. */
@unmanaged
export class SpeciesTerms {
  result: StaticArray<usize>;
  base: StaticArray<usize>;
  fluxes: StaticArray<usize>;
  fluxFactor: f64;
  carried: StaticArray<usize>;
  velocity: StaticArray<usize>;
  /** By axis, doubles over its faces: the share of the cell above in a mean. */
  shares: StaticArray<usize>;
  imposedGradients: StaticArray<f64>;
  interval: f64;
}

/** `alongRow` is a constant. @inline */
function subtractAdvection(mesh: Mesh, terms: SpeciesTerms, s: i32, a: i32, row: i32, alongRow: bool): void {
  const offset = rowOffset(mesh, row);
  const stride = mesh.axes[a].stride;
  const result = terms.result[s] + offset;
  const carried = terms.carried[s] + offset;
  const v = terms.velocity[a] + offset;
  const shares = entry(terms.shares[a], rowIndex(mesh, row, a));
  const scale = splat(terms.interval / mesh.axes[a].spacing);
  for (let x: usize = 0, bytes = rowBytes(mesh); x < bytes; x += PAIR) {
    const low = faceMean(carried + x, stride, tablePair(shares, alongRow, x)) * loadPair(v + x);
    const high =
      faceMean(carried + x + stride, stride, tablePair(entry(shares, 1), alongRow, x)) * loadPair(v + x + stride);
    storePair(result + x, loadPair(result + x) - scale * (high - low));
  }
}

export function advanceSpecies(begin: i32, end: i32, mesh: Mesh, terms: SpeciesTerms): void {
  const n = terms.result.length;
  const bytes = rowBytes(mesh);
  for (let row = begin; row < end; row++) {
    const offset = rowOffset(mesh, row);
    for (let s = 0; s < n; s++) {
      const result = terms.result[s] + offset;
      const base = terms.base.length ? terms.base[s] + offset : 0;
      for (let x: usize = 0; x < bytes; x += PAIR) storePair(result + x, base ? loadPair(base + x) : splat(0));
      for (let a = 0; a < mesh.dimension; a++) {
        const stride = mesh.axes[a].stride;
        if (terms.fluxes.length) {
          const flux = terms.fluxes[a * n + s] + offset;
          const scale = splat((terms.fluxFactor * terms.interval) / mesh.axes[a].spacing);
          for (let x: usize = 0; x < bytes; x += PAIR) {
            storePair(result + x, loadPair(result + x) - scale * (loadPair(flux + x + stride) - loadPair(flux + x)));
          }
        }
        if (terms.carried.length) {
          if (a == 0) subtractAdvection(mesh, terms, s, a, row, true);
          else subtractAdvection(mesh, terms, s, a, row, false);
        }
        if (terms.imposedGradients.length && terms.imposedGradients[a * n + s] != 0) {
          const v = terms.velocity[a] + offset;
          const scale = splat(0.5 * terms.interval * terms.imposedGradients[a * n + s]);
          for (let x: usize = 0; x < bytes; x += PAIR) {
            storePair(result + x, loadPair(result + x) - scale * (loadPair(v + x) + loadPair(v + x + stride)));
          }
        }
      }
    }
  }
}

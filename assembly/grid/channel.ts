// The coupled Stokes solve between two walls, after the periodic axes are transformed. For one mode, with w the normal
// velocity on faces, u and v the tangential ones, k their wavenumbers, κ = |k|, D the difference from faces to cells,
// and H = I − a L on cells (Hc, with the walls' ghost rule) or on faces (Hf):
//
//   g = k·(fu, fv)
//   (κ² Hf + Dᵀ Hc D) w = κ² fw − Dᵀ g                       symmetric, positive, pentadiagonal
//   (u, v) = Hc⁻¹((fu, fv) − k g/κ²) − k Dw/κ²               tridiagonal
//
// Both are factorised as L d Lᵀ on the way up the column and back-substituted on the way down.
import { entry, gatherPair, loadPair, NEGLIGIBLE, scatterPair, splat } from "../simd/lanes";
import { innerAxis, Mesh, outerAxis } from "../simd/mesh";

/** What the way up leaves for the way down, at cell j and its low face. */
@unmanaged
class Eliminated {
  u: v128;
  v: v128;
  cellMultiplier: v128;
  w: v128;
  nearMultiplier: v128;
  farMultiplier: v128;
}

/** @inline */
function level(scratch: usize, j: i32): Eliminated {
  return changetype<Eliminated>(scratch + j * offsetof<Eliminated>());
}

/**
 * The range runs over pairs of columns, along the inner axis first. `u` and `v` belong to the inner and outer axis and
 * are absent beyond the dimension. A mirror is the factor from a cell to its ghost: −1 no-slip, +1 free-slip.
 */
export function solveChannel(
  begin: i32,
  end: i32,
  scratch: usize,
  mesh: Mesh,
  axis: i32,
  u: usize,
  v: usize,
  w: usize,
  wavenumbers: StaticArray<usize>,
  a: f64,
  lowMirror: f64,
  highMirror: f64,
  scale: f64,
): void {
  const inner = mesh.axes[innerAxis(axis)];
  const laneStride = inner.stride;
  const pairs = (inner.cells + 1) >> 1;
  const n = mesh.axes[axis].cells;
  const stride = mesh.axes[axis].stride;
  const h = mesh.axes[axis].spacing;
  const zero = splat(0);
  const overH = splat(1 / h);
  const overH2 = splat(1 / (h * h));
  const b = splat(a / (h * h));
  const normalise = splat(1 / scale);

  for (let column = begin; column < end; column++) {
    const i = 2 * (column % pairs);
    const line = column / pairs;
    const ku = loadPair(entry(wavenumbers[innerAxis(axis)], i));
    const kv = splat(load<f64>(entry(wavenumbers[outerAxis(axis)], line)));
    const kappa2 = ku * ku + kv * kv;
    const kuOverKappa2 = ku / (kappa2 + splat(NEGLIGIBLE));
    const kvOverKappa2 = kv / (kappa2 + splat(NEGLIGIBLE));
    const diagonal = splat(1) + splat(a) * kappa2 + b + b;
    const near = -(kappa2 * b + (diagonal + b + b) * overH2);
    const far = b * overH2;

    let at: usize = i * laneStride + line * mesh.axes[outerAxis(axis)].stride;
    // Values from the cell or face below (1) and the face below that (2).
    let g1 = zero;
    let cellDiagonal1 = zero;
    let cellMultiplier1 = zero;
    let u1 = zero;
    let v1 = zero;
    let w1 = zero;
    let w2 = zero;
    let near1 = zero;
    let nearMultiplier1 = zero;
    let farMultiplier1 = zero;
    let farMultiplier2 = zero;
    for (let j = 0; j < n; j++, at += stride) {
      const here = level(scratch, j);
      const fu = u ? gatherPair(u + at, laneStride) : zero;
      const fv = v ? gatherPair(v + at, laneStride) : zero;
      const g = ku * fu + kv * fv;
      let cellDiagonal = diagonal;
      if (j == 0) cellDiagonal -= b * splat(lowMirror);
      if (j == n - 1) cellDiagonal -= b * splat(highMirror);

      const overCellPivot = splat(1) / (cellDiagonal - b * cellMultiplier1);
      u1 = fu - kuOverKappa2 * g + cellMultiplier1 * u1;
      v1 = fv - kvOverKappa2 * g + cellMultiplier1 * v1;
      cellMultiplier1 = b * overCellPivot;
      here.u = u1 * overCellPivot;
      here.v = v1 * overCellPivot;
      here.cellMultiplier = cellMultiplier1;

      if (j > 0) {
        const faceDiagonal = kappa2 * diagonal + (cellDiagonal1 + cellDiagonal + b + b) * overH2;
        const overPivot = splat(1) / (faceDiagonal - far * farMultiplier2 - near1 * nearMultiplier1);
        const source = kappa2 * gatherPair(w + at, laneStride) + (g - g1) * overH;
        const w0 = source - farMultiplier2 * w2 - nearMultiplier1 * w1;
        near1 = near - far * nearMultiplier1;
        nearMultiplier1 = near1 * overPivot;
        farMultiplier2 = farMultiplier1;
        farMultiplier1 = far * overPivot;
        w2 = w1;
        w1 = w0;
        here.w = w0 * overPivot;
        here.nearMultiplier = nearMultiplier1;
        here.farMultiplier = farMultiplier1;
      }
      g1 = g;
      cellDiagonal1 = cellDiagonal;
    }

    // From here on 1 and 2 are the levels above.
    u1 = v1 = w1 = w2 = zero;
    for (let j = n - 1; j >= 0; j--) {
      const here = level(scratch, j);
      at -= stride;
      const w0 = j > 0 ? here.w - here.farMultiplier * w2 - here.nearMultiplier * w1 : zero;
      const divergence = (w1 - w0) * overH;
      u1 = here.u + here.cellMultiplier * u1;
      v1 = here.v + here.cellMultiplier * v1;
      w2 = w1;
      w1 = w0;
      if (u) scatterPair(u + at, laneStride, (u1 - kuOverKappa2 * divergence) * normalise);
      if (v) scatterPair(v + at, laneStride, (v1 - kvOverKappa2 * divergence) * normalise);
      scatterPair(w + at, laneStride, w0 * normalise);
    }
  }
}

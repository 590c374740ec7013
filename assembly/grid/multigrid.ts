// Multigrid for (A x)_i = Σ c (x_i − x_neighbour), with a conductance c on each face of a cell and x = 0 beyond walls.
// A coarse cell joins one or two fine ones along each axis. Kernels find periodic rows themselves, and fill the two
// ghosts of each row that they write, so a level needs no other pass.
import { addPair, DOUBLE, entry, keptWhere, loadPair, PAIR, splat, storePair } from "../simd/lanes";
import { clearSpill, Mesh, rowBytes, rowIndex, rowOffset } from "../simd/mesh";

@unmanaged
export class Level {
  mesh: Mesh;
  /** Bit a is set if axis a is periodic. */
  periodic: i32;
  /** Always three; an axis beyond the dimension repeats the last, and has no stride. */
  conductance: StaticArray<usize>;
  inverseDiagonal: usize;
}

/** Bytes from a row to its neighbour `step` = ±1 along y or z. @inline */
function neighbour(level: Level, row: i32, axis: i32, step: i32): usize {
  const cells = level.mesh.axes[axis].cells;
  const index = rowIndex(level.mesh, row, axis) + step;
  const wraps = (level.periodic >> axis) & 1 && (index < 0 || index == cells);
  return level.mesh.axes[axis].stride * (wraps ? step * (1 - cells) : step);
}

/** @inline */
function closeRow(row: usize, bytes: usize, periodic: bool): void {
  store<f64>(row + bytes, periodic ? load<f64>(row) : 0);
  if (periodic) store<f64>(row - DOUBLE, load<f64>(row + bytes - DOUBLE));
}

/** @inline */
function outflow(c: usize, stride: usize, x: usize, below: usize, above: usize): v128 {
  return loadPair(c) * (loadPair(x) - loadPair(x + below)) + loadPair(c + stride) * (loadPair(x) - loadPair(x + above));
}

/** Over a row, with r = b − A x: target += r if `restricts`, a constant, or else target = x + weight · r/diagonal. @inline */
function sweepRow(level: Level, row: i32, target: usize, x: usize, b: usize, weight: f64, restricts: bool): void {
  const mesh = level.mesh;
  const offset = rowOffset(mesh, row);
  const cx = level.conductance[0];
  const cy = level.conductance[1];
  const cz = level.conductance[2];
  const inverseDiagonal = level.inverseDiagonal;
  const strideY = mesh.axes[1].stride;
  const strideZ = mesh.axes[2].stride;
  const south = neighbour(level, row, 1, -1);
  const north = neighbour(level, row, 1, 1);
  const down = neighbour(level, row, 2, -1);
  const up = neighbour(level, row, 2, 1);
  const shifted = target - offset;
  const omega = splat(weight);
  for (let at = offset, stop = offset + rowBytes(mesh); at < stop; at += PAIR) {
    let residual = loadPair(b + at) - outflow(cx + at, DOUBLE, x + at, 0 - DOUBLE, DOUBLE);
    residual -= outflow(cy + at, strideY, x + at, south, north);
    if (strideZ) residual -= outflow(cz + at, strideZ, x + at, down, up);
    if (restricts) addPair(shifted + at, residual);
    else storePair(shifted + at, loadPair(x + at) + omega * loadPair(inverseDiagonal + at) * residual);
  }
}

/** One Jacobi sweep from x, or from 0 if it is absent. A `final` result keeps its ghosts at 0. */
export function relax(
  begin: i32,
  end: i32,
  level: Level,
  result: usize,
  x: usize,
  b: usize,
  weight: f64,
  final: bool,
): void {
  const bytes = rowBytes(level.mesh);
  const inverseDiagonal = level.inverseDiagonal;
  for (let row = begin; row < end; row++) {
    const offset = rowOffset(level.mesh, row);
    if (x) sweepRow(level, row, result + offset, x, b, weight, false);
    else {
      for (let at = offset; at < offset + bytes; at += PAIR) {
        storePair(result + at, splat(weight) * loadPair(inverseDiagonal + at) * loadPair(b + at));
      }
    }
    closeRow(result + offset, bytes, !final && (level.periodic & 1) != 0);
  }
}

/** 1 if an axis is coarsened, else 0. @inline */
function shiftOf(fine: Mesh, coarse: Mesh, axis: i32): i32 {
  return fine.axes[axis].cells > coarse.axes[axis].cells ? 1 : 0;
}

/** coarseB = the sum of b − A x over each coarse cell. The range runs over coarse rows; scratch is a fine row and a pair. */
export function restrictResidual(
  begin: i32,
  end: i32,
  scratch: usize,
  level: Level,
  coarse: Mesh,
  coarseB: usize,
  x: usize,
  b: usize,
): void {
  const fine = level.mesh;
  const bytes = rowBytes(fine);
  const ny = fine.axes[1].cells;
  const shiftY = shiftOf(fine, coarse, 1);
  const shiftZ = shiftOf(fine, coarse, 2);
  for (let row = begin; row < end; row++) {
    const firstJ = rowIndex(coarse, row, 1) << shiftY;
    const firstK = rowIndex(coarse, row, 2) << shiftZ;
    for (let at: usize = 0; at < bytes; at += PAIR) storePair(scratch + at, splat(0));
    for (let k = firstK; k <= min(firstK + shiftZ, fine.axes[2].cells - 1); k++) {
      for (let j = firstJ; j <= min(firstJ + shiftY, ny - 1); j++) sweepRow(level, j + ny * k, scratch, x, b, 0, true);
    }
    clearSpill(scratch, bytes);
    const target = coarseB + rowOffset(coarse, row);
    if (shiftOf(fine, coarse, 0) == 0) memory.copy(target, scratch, bytes);
    else {
      for (let at: usize = 0; at < bytes; at += PAIR) {
        store<f64>(target + (at >> 1), load<f64>(scratch + at) + load<f64>(scratch + at + DOUBLE));
      }
    }
  }
}

/** x += the correction of its coarse cell. */
export function prolong(begin: i32, end: i32, level: Level, coarse: Mesh, x: usize, correction: usize): void {
  const fine = level.mesh;
  const bytes = rowBytes(fine);
  const halves = shiftOf(fine, coarse, 0) == 1;
  for (let row = begin; row < end; row++) {
    const j = rowIndex(fine, row, 1) >> shiftOf(fine, coarse, 1);
    const k = rowIndex(fine, row, 2) >> shiftOf(fine, coarse, 2);
    const source = correction + coarse.axes[1].stride * j + coarse.axes[2].stride * k;
    const target = x + rowOffset(fine, row);
    for (let at: usize = 0; at < bytes; at += PAIR) {
      addPair(target + at, halves ? v128.load64_splat(source + (at >> 1)) : loadPair(source + at));
    }
    closeRow(target, bytes, (level.periodic & 1) != 0);
  }
}

/** The rows of faces across an axis, the high side included, are numbered as the cells' are. @inline */
function faceRowsAlongY(mesh: Mesh, axis: i32): i32 {
  return mesh.axes[1].cells + (axis == 1 ? 1 : 0);
}

/** conductance = β · factors[face], where the table runs along the axis. The range runs over rows of faces. */
export function takeConductances(
  begin: i32,
  end: i32,
  mesh: Mesh,
  axis: i32,
  conductance: usize,
  beta: usize,
  factors: usize,
): void {
  const bytes = rowBytes(mesh) + (axis == 0 ? DOUBLE : 0);
  for (let row = begin; row < end; row++) {
    const j = row % faceRowsAlongY(mesh, axis);
    const k = row / faceRowsAlongY(mesh, axis);
    const offset = mesh.axes[1].stride * j + mesh.axes[2].stride * k;
    const across = v128.load64_splat(entry(factors, axis == 0 ? 0 : axis == 1 ? j : k));
    for (let at: usize = 0; at < bytes; at += PAIR) {
      const factor = axis == 0 ? loadPair(factors + at) : across;
      storePair(conductance + offset + at, keptWhere(factor, factor * loadPair(beta + offset + at)));
    }
  }
}

/** A coarse face takes the sum of the fine ones in it, times a factor. The range runs over rows of coarse faces. */
export function coarsenConductances(
  begin: i32,
  end: i32,
  fine: Mesh,
  coarse: Mesh,
  axis: i32,
  result: usize,
  conductance: usize,
  factor: f64,
): void {
  const nx = fine.axes[0].cells;
  const ny = fine.axes[1].cells;
  const nz = fine.axes[2].cells;
  const shiftX = shiftOf(fine, coarse, 0);
  const count = coarse.axes[0].cells + (axis == 0 ? 1 : 0);
  for (let row = begin; row < end; row++) {
    const coarseJ = row % faceRowsAlongY(coarse, axis);
    const coarseK = row / faceRowsAlongY(coarse, axis);
    const firstJ = min(coarseJ << shiftOf(fine, coarse, 1), ny);
    const firstK = min(coarseK << shiftOf(fine, coarse, 2), nz);
    const lastJ = axis == 1 ? firstJ : min(firstJ + shiftOf(fine, coarse, 1), ny - 1);
    const lastK = axis == 2 ? firstK : min(firstK + shiftOf(fine, coarse, 2), nz - 1);
    const target = result + coarse.axes[1].stride * coarseJ + coarse.axes[2].stride * coarseK;
    memory.fill(target, 0, entry(0, count));
    for (let k = firstK; k <= lastK; k++) {
      for (let j = firstJ; j <= lastJ; j++) {
        const source = conductance + fine.axes[1].stride * j + fine.axes[2].stride * k;
        for (let i = 0; i < count; i++) {
          const first = min(i << shiftX, nx);
          let sum = load<f64>(entry(source, first));
          if (axis != 0 && shiftX == 1 && first + 1 < nx) sum += load<f64>(entry(source, first + 1));
          store<f64>(entry(target, i), load<f64>(entry(target, i)) + factor * sum);
        }
      }
    }
  }
}

/** 0 for a cell that nothing joins to another or to a wall. */
export function invertDiagonal(begin: i32, end: i32, level: Level): void {
  const mesh = level.mesh;
  for (let row = begin; row < end; row++) {
    const offset = rowOffset(mesh, row);
    for (let at = offset, stop = offset + rowBytes(mesh); at < stop; at += PAIR) {
      let diagonal = splat(0);
      for (let axis = 0; axis < mesh.dimension; axis++) {
        const c = level.conductance[axis] + at;
        diagonal += loadPair(c) + loadPair(c + mesh.axes[axis].stride);
      }
      storePair(level.inverseDiagonal + at, keptWhere(diagonal, splat(1) / diagonal));
    }
  }
}

import { AXIS_NAMES } from "../grid/grid.js";
import { dot, matrixOf, symmetricEigensystem } from "../numerics/dense.js";
import { entriesOf } from "./common.js";

export interface Projector {
  /** A field, and an entry of it. */
  faces: [string, number[]][];
  entry: (i: number, j: number) => number;
}

/** P = I − Dᵀ (D Dᵀ)⁻¹ D on the faces inside, by dense algebra that shares nothing with the solvers. */
export function projector(
  cells: readonly number[],
  walls: Partial<Record<string, string>>,
  spacing: readonly number[],
): Projector {
  const centres = entriesOf(cells);
  const faces = cells.flatMap((_, axis) =>
    centres.filter((cell) => cell[axis] > 0 || !walls[AXIS_NAMES[axis]]).map((cell) => ({ axis, cell })),
  );
  const divergence = matrixOf(centres.length, faces.length, (row, column) => {
    const { axis, cell } = faces[column];
    const below = cell.with(axis, (cell[axis] + cells[axis] - 1) % cells[axis]);
    return (Number(centres[row].join() === below.join()) - Number(centres[row].join() === cell.join())) / spacing[axis];
  });
  const { values, vectors } = symmetricEigensystem(
    matrixOf(centres.length, centres.length, (i, j) => dot(divergence[i], divergence[j])),
  );
  const gradients = faces.map((_, face) => {
    const column = divergence.map((row) => row[face]);
    return vectors.map((vector, mode) => (values[mode] > 1e-9 ? dot(vector, column) / Math.sqrt(values[mode]) : 0));
  });
  return {
    faces: faces.map(({ axis, cell }) => [`velocity_${AXIS_NAMES[axis]}`, cell]),
    entry: (i, j) => Number(i === j) - dot(gradients[i], gradients[j]),
  };
}

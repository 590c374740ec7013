// The staggered differences D and G, and the means that go with them. Each reads the ghosts of its input.
import { copyIntoGhosts } from "./boundary.js";
import { starts, wrap, type Field } from "./field.js";

/** A coefficient on faces: one number, or a field for each axis. */
export type FaceCoefficient = number | readonly Field[];

/** A coefficient as kernels take it: a factor, and the addresses of the fields, if any. */
export function factorAndFields(coefficient: FaceCoefficient): [number, number[]] {
  return typeof coefficient === "number" ? [coefficient, []] : [1, starts(coefficient)];
}

/** result = scale · D flux + weight · source */
export function divergence(result: Field, scale: number, flux: readonly Field[], weight = 0, source?: Field): void {
  const { grid, kernels } = result.domain;
  const terms = { result: result.start, weight, source: source?.start ?? 0, scale, flux: starts(flux) };
  kernels.grid.divergence(grid.rows(1.5), { mesh: grid.mesh, ...terms });
}

/** faces += scale · β G φ, on walls too. The ghosts of the faces are spoilt. */
export function addGradient(faces: readonly Field[], scale: number, beta: FaceCoefficient, phi: Field): void {
  const { grid, kernels } = phi.domain;
  const [factor, fields] = factorAndFields(beta);
  const terms = { faces: starts(faces), scale: scale * factor, beta: fields, phi: phi.start };
  kernels.grid.addGradient(grid.pairs(2 * grid.dimension), { mesh: grid.mesh, ...terms });
}

/** result = scale · D β G φ + weight · source */
export function weightedLaplacian(
  result: Field,
  scale: number,
  beta: FaceCoefficient,
  phi: Field,
  weight = 0,
  source?: Field,
): void {
  const { grid, kernels } = phi.domain;
  const [factor, fields] = factorAndFields(beta);
  const terms = { weight, source: source?.start ?? 0, scale: scale * factor, beta: fields, phi: phi.start };
  kernels.grid.weightedLaplacian(grid.rows(grid.dimension), { mesh: grid.mesh, result: result.start, ...terms });
}

/** The mean of the two cells of each face, or its reciprocal. The ghosts of the faces are filled too. */
export function averageToFaces(faces: readonly Field[], cells: Field, reciprocal = false): void {
  const { grid, kernels } = cells.domain;
  faces.forEach((face, axis) => {
    const stride = 8 * grid.strides[axis];
    kernels.grid.faceMean(grid.pairs(2), { result: face.start, values: cells.start, stride, reciprocal });
  });
  if (grid.walledAxes.length > 0) faces.forEach(copyIntoGhosts);
  else wrap(faces);
}

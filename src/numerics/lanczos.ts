// √A v for a symmetric A with no negative eigenvalue, by the method of Lanczos (Ando et al. 2012).
import type { AlgebraKernels } from "../../build/kernels/algebra.js";
import type { Workspace } from "../runtime/workspace.js";
import { convergenceOf, DIRECT, type Convergence } from "./convergence.js";
import { matrixOf, symmetricEigensystem } from "./dense.js";
import { combine, VectorSpace, type LinearMap } from "./vectors.js";

const MOST_ITERATIONS = 200;
/** The basis spans all that v excites once a new vector is this small beside A. */
const EXHAUSTED = 1e-13;

/** √T e₁ for the tridiagonal T. */
function rootColumn(diagonal: number[], beside: number[]): number[] {
  const size = diagonal.length;
  const { values, vectors } = symmetricEigensystem(
    matrixOf(size, size, (i, j) => (i === j ? diagonal[i] : Math.abs(i - j) === 1 ? beside[Math.min(i, j)] : 0)),
  );
  return diagonal.map((_, i) =>
    vectors.reduce((sum, vector, mode) => sum + Math.sqrt(Math.max(0, values[mode])) * vector[0] * vector[i], 0),
  );
}

/**
 * Overwrites the vector. It stops when a quarter more iterations change the result by less than the tolerance, and keeps
 * the basis in the workspace.
 */
export function applySquareRoot(
  workspace: Workspace,
  kernels: AlgebraKernels,
  apply: LinearMap,
  vector: Float64Array,
  tolerance: number,
): Convergence {
  const space = new VectorSpace(workspace, kernels, vector.length, MOST_ITERATIONS);
  const norm = Math.sqrt(space.dot(vector, vector));
  if (norm === 0) return DIRECT;
  const [basis, diagonal, beside] = [[space.vector()], [] as number[], [] as number[]];
  combine(kernels, basis[0], 1 / norm, vector, 0, vector);
  let [root, change, due] = [[] as number[], Infinity, 2];
  while (change > tolerance && diagonal.length < MOST_ITERATIONS) {
    const next = space.vector();
    apply(next, basis[diagonal.length]);
    // Twice against the whole basis, which round-off would otherwise spoil.
    const [products] = [0, 1].map(() => {
      const found = space.dots(next, basis);
      beside[diagonal.length] = Math.sqrt(space.accumulate(next, [1, ...found.map((each) => -each)], [next, ...basis]));
      return found;
    });
    const size = diagonal.push(products[diagonal.length]);
    const exhausted = !(beside[size - 1] > EXHAUSTED * diagonal[0]);
    if (exhausted || size === due || size === MOST_ITERATIONS) {
      const last = root;
      root = rootColumn(diagonal, beside);
      const squares = root.reduce((sum, entry, i) => sum + (entry - (last[i] ?? 0)) * (entry - (last[i] ?? 0)), 0);
      change = exhausted ? 0 : Math.sqrt(squares / diagonal[0]);
      due = size + Math.max(2, size >> 2);
    }
    if (!exhausted) combine(kernels, next, 1 / beside[size - 1], next, 0, next);
    basis.push(next);
  }
  space.accumulate(
    vector,
    root.map((entry) => norm * entry),
    basis.slice(0, root.length),
  );
  return convergenceOf(diagonal.length, 1, change, tolerance);
}

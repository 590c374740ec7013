// Small real matrices, as arrays of rows. For theory and set-up; nothing here runs in a time step.

export type Matrix = Float64Array[];

export function matrixOf(rows: number, columns: number, entry: (i: number, j: number) => number): Matrix {
  return Array.from({ length: rows }, (_, i) => {
    const row = new Float64Array(columns);
    for (let j = 0; j < columns; j++) row[j] = entry(i, j);
    return row;
  });
}

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

function rotate(first: Float64Array, second: Float64Array, cosine: number, sine: number): void {
  for (let k = 0; k < first.length; k++) {
    const x = first[k];
    first[k] = cosine * x - sine * second[k];
    second[k] = sine * x + cosine * second[k];
  }
}

/** Eigenvalues and orthonormal eigenvectors (the rows of `vectors`) of a symmetric matrix, by Jacobi rotations. */
export function symmetricEigensystem(matrix: Matrix): { values: number[]; vectors: Matrix } {
  const n = matrix.length;
  const a = matrix.map((row) => row.slice());
  const vectors = matrixOf(n, n, (i, j) => Number(i === j));
  const negligible = 1e-17 * Math.sqrt(a.reduce((sum, row) => sum + dot(row, row), 0));
  for (let rotated = true; rotated;) {
    rotated = false;
    for (let p = 0; p < n; p++) {
      for (let q = p + 1; q < n; q++) {
        if (!(Math.abs(a[p][q]) > negligible)) continue;
        rotated = true;
        const cotangent = (a[q][q] - a[p][p]) / (2 * a[p][q]);
        const tangent = (cotangent < 0 ? -1 : 1) / (Math.abs(cotangent) + Math.sqrt(1 + cotangent * cotangent));
        const cosine = 1 / Math.sqrt(1 + tangent * tangent);
        const sine = tangent * cosine;
        const diagonal = [a[p][p] - tangent * a[p][q], a[q][q] + tangent * a[p][q]];
        rotate(a[p], a[q], cosine, sine);
        rotate(vectors[p], vectors[q], cosine, sine);
        for (let k = 0; k < n; k++) {
          a[k][p] = a[p][k];
          a[k][q] = a[q][k];
        }
        [a[p][p], a[q][q]] = diagonal;
        a[p][q] = a[q][p] = 0;
      }
    }
  }
  return { values: a.map((row, i) => row[i]), vectors };
}

/** Solves a system with `width` diagonals on each side of the main one, without pivoting. */
export function solveBanded(width: number, entry: (i: number, j: number) => number, right: Float64Array): Float64Array {
  const n = right.length;
  const x = right.slice();
  const band = new Float64Array(n * (2 * width + 1));
  const at = (i: number, j: number): number => 2 * width * i + j + width;
  const last = (i: number): number => Math.min(n - 1, i + width);
  for (let i = 0; i < n; i++) for (let j = Math.max(0, i - width); j <= last(i); j++) band[at(i, j)] = entry(i, j);
  for (let k = 0; k < n; k++) {
    for (let i = k + 1; i <= last(k); i++) {
      const factor = band[at(i, k)] / band[at(k, k)];
      for (let j = k + 1; j <= last(k); j++) band[at(i, j)] -= factor * band[at(k, j)];
      x[i] -= factor * x[k];
    }
  }
  for (let i = n - 1; i >= 0; i--) {
    for (let j = i + 1; j <= last(i); j++) x[i] -= band[at(i, j)] * x[j];
    x[i] /= band[at(i, i)];
  }
  return x;
}

export function matrixProduct(a: Matrix, b: Matrix): Matrix {
  return a.map((row) => {
    const product = new Float64Array(b[0].length);
    let k = 0;
    for (; k + 4 <= row.length; k += 4) {
      const [p, q, r, s] = [b[k], b[k + 1], b[k + 2], b[k + 3]];
      const [w, x, y, z] = [row[k], row[k + 1], row[k + 2], row[k + 3]];
      for (let j = 0; j < product.length; j++) product[j] += w * p[j] + x * q[j] + (y * r[j] + z * s[j]);
    }
    for (; k < row.length; k++) for (let j = 0; j < product.length; j++) product[j] += row[k] * b[k][j];
    return product;
  });
}

/** exp(t A), by a Taylor series of a small fraction of it, squared back up. The variables should have like magnitudes. */
export function matrixExponential(a: Matrix, t: number): Matrix {
  const n = a.length;
  const norm = Math.abs(t) * Math.max(...a.map((row) => row.reduce((sum, entry) => sum + Math.abs(entry), 0)));
  const squarings = Math.max(0, Math.ceil(Math.log2(norm)) + 3);
  let result = matrixOf(n, n, (i, j) => Number(i === j));
  for (let order = 10; order > 0; order--) {
    const term = matrixProduct(a, result);
    result = matrixOf(n, n, (i, j) => Number(i === j) + (term[i][j] * t) / (order * 2 ** squarings));
  }
  for (let squaring = 0; squaring < squarings; squaring++) result = matrixProduct(result, result);
  return result;
}

/** exp(t A) at many times. A time that is the last one plus one of the first few costs a single product. */
export function propagatorOf(a: Matrix): (time: number) => Matrix {
  const known = new Map<string, Matrix>();
  const keyOf = (time: number): string => time.toPrecision(11);
  let last = { time: 0, matrix: matrixExponential(a, 0) };
  return (time) => {
    const onward = known.get(keyOf(time - last.time));
    const matrix = known.get(keyOf(time)) ?? (onward ? matrixProduct(last.matrix, onward) : matrixExponential(a, time));
    if (known.size < 64) known.set(keyOf(time), matrix);
    last = { time, matrix };
    return matrix;
  };
}

export function transposed(a: Matrix): Matrix {
  return matrixOf(a[0].length, a.length, (i, j) => a[j][i]);
}

export function applyMatrix(a: Matrix, vector: ArrayLike<number>): number[] {
  return a.map((row) => dot(row, vector));
}

/** A⁻¹ B, by elimination with partial pivoting. */
export function solveDense(matrix: Matrix, right: Matrix): Matrix {
  const n = matrix.length;
  const rows = matrix.map((row, i) => Float64Array.of(...row, ...right[i]));
  for (let k = 0; k < n; k++) {
    let pivot = k;
    for (let i = k + 1; i < n; i++) if (Math.abs(rows[i][k]) > Math.abs(rows[pivot][k])) pivot = i;
    [rows[k], rows[pivot]] = [rows[pivot], rows[k]];
    for (let i = 0; i < n; i++) {
      const factor = rows[i][k] / rows[k][k];
      for (let j = k; i !== k && factor !== 0 && j < rows[k].length; j++) rows[i][j] -= factor * rows[k][j];
    }
  }
  return rows.map((row, i) => row.slice(n).map((entry) => entry / row[i]));
}

/** The symmetric S with A S + S Aᵀ = Q. */
export function solveContinuousLyapunov(a: Matrix, q: Matrix): Matrix {
  const n = a.length;
  const at = (i: number, j: number): number => (Math.max(i, j) * (Math.max(i, j) + 1)) / 2 + Math.min(i, j);
  const system = matrixOf(at(n, 0), at(n, 0), () => 0);
  const right = matrixOf(at(n, 0), 1, () => 0);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) {
      right[at(i, j)][0] = q[i][j];
      for (let k = 0; k < n; k++) {
        system[at(i, j)][at(k, j)] += a[i][k];
        system[at(i, j)][at(i, k)] += a[j][k];
      }
    }
  }
  const solution = solveDense(system, right);
  return matrixOf(n, n, (i, j) => solution[at(i, j)][0]);
}

/** The largest magnitude of an eigenvalue, as the limit of ‖Aᵏ‖^(1/k). */
export function spectralRadius(matrix: Matrix): number {
  let [power, radius] = [matrix, 1];
  for (let squarings = 0; squarings < 40; squarings++) {
    const norm = Math.max(...power.map((row) => Math.max(...row.map(Math.abs))));
    if (!(norm > 0)) return norm;
    radius *= norm ** (2 ** -squarings);
    const scaled = power.map((row) => row.map((entry) => entry / norm));
    power = matrixProduct(scaled, scaled);
  }
  return radius;
}

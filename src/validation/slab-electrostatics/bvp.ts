// The boundary value problem of one wave, against its closed form.
import { createBvp } from "../../numerics/chebyshev/index.js";
import { largestOf, using, type Comparison, type ValidationCase } from "../case.js";

const DEVIATION = 0.125;
const WAVENUMBERS = [0.1, 1, 10, 100];

/** exp(x²) erfc(x): by the series of erf, and beyond 1.5 by Laplace's continued fraction. */
function scaledErfc(x: number): number {
  if (x < -1.5) return 2 * Math.exp(x * x) - scaledErfc(-x);
  let [sum, fraction] = [1, x];
  if (x > 1.5) {
    for (let n = 150; n > 0; n--) fraction = x + n / 2 / fraction;
    return 1 / (Math.sqrt(Math.PI) * fraction);
  }
  for (let n = 1, term = 1; term > 1e-17; n++) sum += term *= (2 * x * x) / (2 * n + 1);
  return Math.exp(x * x) - (2 * x * sum) / Math.sqrt(Math.PI);
}

const bell = (z: number): number => Math.exp((-z * z) / (2 * DEVIATION ** 2));

function exact(k: number, z: number): number {
  const side = (at: number): number => bell(at) * scaledErfc((k * DEVIATION ** 2 + at) / (Math.SQRT2 * DEVIATION));
  return (side(z) + side(-z)) / (4 * k);
}

export const bvpCase: ValidationCase = {
  name: "A Gaussian source between open ends",
  source: "Closed form",
  async run(runtime) {
    const rows: Comparison[] = [];
    for (const [points, tolerance] of [
      [32, 3e-5],
      [48, 2e-8],
      [64, 1e-12],
    ]) {
      // prettier-ignore
      await using(createBvp({ points, wavenumbers: WAVENUMBERS }, { runtime }), (bvp) => {
        const density = Array.from(bvp.nodes, (z) => -bell(z) / (Math.sqrt(2 * Math.PI) * DEVIATION));
        const { values } = bvp.solve({ source: WAVENUMBERS.flatMap(() => density) });
        for (const [problem, k] of WAVENUMBERS.entries()) {
          const error = largestOf(bvp.nodes.entries(), ([j, z]) => Math.abs(values[problem * points + j] - exact(k, z)));
          const name = `largest relative error with ${points} points at k = ${k}`;
          rows.push({ name, measured: error / exact(k, 0), expected: 0, tolerance });
        }
      });
    }
    return rows;
  },
};

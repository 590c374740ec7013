// The functions of z = −LΔt in the exponential integrator.
import type { Filter } from "./stages.js";

export type Complex = readonly [real: number, imaginary: number];

/** From wasm wherever they lead to a state. */
export interface Elementary {
  exp(x: number): number;
  cos(x: number): number;
  sin(x: number): number;
}

export const times = (a: Complex, b: Complex): Complex => [a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]];

export function over(a: Complex, b: Complex): Complex {
  const squared = b[0] * b[0] + b[1] * b[1];
  return times(a, [b[0] / squared, -b[1] / squared]);
}

/** Σ (−z)ⁿ/(n + order)!, by its series where the closed form would cancel. */
function remainder(order: 1 | 2, z: Complex, functions: Elementary): Complex {
  if (Math.abs(z[0]) + Math.abs(z[1]) < 0.5) {
    let sum: Complex = [1, 0];
    for (let n = 16; n > 0; n--) {
      const [real, imaginary] = times(z, sum);
      sum = [1 - real / (n + order), -imaginary / (n + order)];
    }
    return [sum[0] / order, sum[1] / order];
  }
  const decay = functions.exp(-z[0]);
  const first = over([1 - decay * functions.cos(z[1]), decay * functions.sin(z[1])], z);
  return order === 1 ? first : over([1 - first[0], -first[1]], z);
}

export function filterFactor(filter: Filter, z: Complex, functions: Elementary): Complex {
  if (filter === "noise") return [Math.sqrt(remainder(1, [2 * z[0], 0], functions)[0]), 0];
  return remainder(filter === "first" ? 1 : 2, z, functions);
}

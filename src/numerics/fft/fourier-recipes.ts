// Recipes for the Fourier transform of a complex or a real line of any length.
import { fastLength, hasButterfly, radicesOf } from "./factors.js";
import { complexSet } from "./line-set.js";
import { planLines } from "./long-lines.js";
import { COMPLEX_BYTES, type Planner, type Recipe, type Sign } from "./planner.js";

/** With the chirp c(j) = exp(πiσ j² / n), the transform is c times the convolution of c x with c* (Bluestein, 1970). */
function bluestein(planner: Planner, n: number, sign: Sign): Recipe {
  const length = fastLength(2 * n - 1);
  const chirp = planner.shared(`chirp ${n}`, () => planner.roots(n, 2 * n, (j) => j * j));
  const filter = planner.shared(`chirp filter ${n}`, () => {
    const values = planner.workspace.float64(2 * length);
    for (let j = 0; j < n; j++) {
      const mirror = (length - j) % length;
      values[2 * j] = values[2 * mirror] = chirp[2 * j] / length;
      values[2 * j + 1] = values[2 * mirror + 1] = -chirp[2 * j + 1] / length;
    }
    planLines(planner, [{ length, sign: -1 }], complexSet(1, COMPLEX_BYTES, 0)).run(
      values.byteOffset,
      values.byteOffset,
    );
    return values;
  });
  return [
    planner.multiply(n, length, chirp, sign),
    { length, sign: -1 },
    planner.multiply(length, length, filter, sign),
    { length, sign: 1 },
    planner.multiply(n, n, chirp, sign),
  ];
}

/** y(k) = scale Σ x(j) exp(2πiσ j k / n). */
export function complexRecipe(planner: Planner, n: number, sign: Sign, scale = 1): Recipe {
  if (n === 1) return [planner.scale(1, scale)];
  const radices = radicesOf(n);
  const recipe = radices ? [{ length: n, sign }] : bluestein(planner, n, sign);
  // A lone pass of direct sums cannot work in place, so a scaling by 1 follows it.
  const worksInPlace = radices?.length !== 1 || hasButterfly(n);
  return scale === 1 && worksInPlace ? recipe : [...recipe, planner.scale(n, scale)];
}

/**
 * From n real numbers to modes 0 to n/2 (sign −1), or back, times `scale`. For even n the line is taken as n/2 complex
 * numbers; for odd n both sides are taken as real.
 */
export function realRecipe(planner: Planner, n: number, sign: Sign, scale = 1): Recipe {
  if (n % 2 === 0) {
    const [tangle, halved] = [planner.tangle(n / 2, sign, 2 * scale), complexRecipe(planner, n / 2, sign)];
    return sign < 0 ? [...halved, tangle] : [tangle, ...halved];
  }
  const weight = sign < 0 ? 0.5 : scale;
  const fold = planner.fold(sign < 0, n, (n + 1) / 2, (m) => ({
    modes: [m, (n - m) % n],
    slots: [2 * m, 2 * m + 1],
    matrix: [weight, 0, 0, m === 0 ? 0 : -weight],
  }));
  return sign < 0 ? [...complexRecipe(planner, n, sign), fold] : [fold, ...complexRecipe(planner, n, sign)];
}

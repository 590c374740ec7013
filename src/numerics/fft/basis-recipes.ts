// Recipes for transforms from real lines to real lines. Each reorders the line, takes one complex FFT, and folds.
import { complexRecipe } from "./fourier-recipes.js";
import type { FoldRow, Planner, Recipe } from "./planner.js";

/**
 * Slot m of the forward transform of n entries is 2 Σ f(i) φ(i). With θ = 2πm/n, φ is:
 *
 *   periodic-cells  cos θi for m ≤ n/2; sin θi in slot n − m
 *   periodic-faces  1 for m = 0; sin θ(i − ½) for m ≤ n/2; −cos θ(i − ½) in slot n − m
 *   cosine-1  cos πmi/(n − 1), halved at both ends of i     sine-1  sin π(m + 1)(i + 1)/(n + 1)
 *   cosine-2  cos πm(i + ½)/n                               sine-2  sin π(m + 1)(i + ½)/n
 *   cosine-3  cos π(m + ½)i/n, halved at i = 0              sine-3  sin π(m + ½)(i + 1)/n, halved at i = n − 1
 *   cosine-4  cos π(m + ½)(i + ½)/n                         sine-4  sin π(m + ½)(i + ½)/n
 *
 * In every periodic slot s, the cells' φ(i) − φ(i − 1) is −2 sin(πs/n) times the faces' φ(i).
 */
export type Basis = "none" | "periodic-cells" | "periodic-faces" | `${"cosine" | "sine"}-${1 | 2 | 3 | 4}`;

type Matrix = FoldRow["matrix"];

/** The factor that a forward and a backward transform leave. */
export function roundTripScale(basis: Basis, n: number): number {
  if (basis === "none") return 1;
  return 2 * (basis === "cosine-1" ? n - 1 : basis === "sine-1" ? n + 1 : n);
}

class BasisRecipes {
  constructor(
    private readonly planner: Planner,
    private readonly n: number,
    private readonly scale: number,
  ) {}

  periodic(onFaces: boolean, forward: boolean): Recipe {
    return this.folded(forward, 2 * this.n, false, (cos, sin, m) =>
      onFaces && m > 0 ? [-sin, cos, -cos, -sin] : [1, 0, 0, 1],
    );
  }

  /** The FFT of the line's even or odd extension. */
  typeOne(sine: boolean): Recipe {
    const { planner, n } = this;
    const [period, shift, weight] = [2 * (sine ? n + 1 : n - 1), Number(sine), this.scale / 2];
    const extend = planner.select(n, period, (j) => {
      const i = Math.min(j, period - j) - shift;
      return i < 0 || i === n ? [0, 0] : [i, sine && 2 * j > period ? -1 : 1];
    });
    const fold = planner.fold(true, period, n, (m) => ({
      modes: [m + shift, (period - m - shift) % period],
      slots: [m, m],
      matrix: sine ? [0, weight, 0, 0] : [weight, 0, 0, 0],
    }));
    return [extend, ...complexRecipe(planner, period, -1), fold];
  }

  /**
   * Even entries ascending, then odd ones descending (Makhoul, 1980). A sine transform is the cosine transform of
   * (−1)ⁱ f(i), read backwards. Type 3 is the way back.
   */
  typeTwo(sine: boolean, forward: boolean): Recipe {
    const { planner, n } = this;
    const folded = this.folded(forward, 4 * n, sine, (cos, sin) => [cos, -sin, sin, cos]);
    if (forward) return [this.reorder(sine ? -1 : 1), ...folded];
    return [...folded, planner.select(n, n, (i) => (i % 2 === 0 ? [i / 2, 1] : [n - (i + 1) / 2, sine ? -1 : 1]))];
  }

  /** As type 2, with the odd entries negated and the modes shifted by a half, so that m mirrors n − 1 − m. */
  typeFour(sine: boolean): Recipe {
    const { planner, n, scale } = this;
    const count = Math.ceil(n / 2);
    const shifts = planner.shared(`half-mode shift ${n}`, () => planner.roots(n, 2 * n, (j) => j));
    const fold = planner.fromRoots(
      count,
      8 * n,
      (m) => 2 * m + 1,
      (roots) =>
        planner.fold(true, n, count, (m) => {
          const [cos, sin, mirror] = [scale * roots[2 * m], scale * roots[2 * m + 1], n - 1 - m];
          return { modes: [m, mirror], slots: sine ? [mirror, m] : [m, mirror], matrix: [cos, -sin, sin, cos] };
        }),
    );
    return [this.reorder(sine ? 1 : -1), planner.multiply(n, n, shifts, -1), ...complexRecipe(planner, n, -1), fold];
  }

  private reorder(oddWeight: number): Recipe[number] {
    const { n } = this;
    return this.planner.select(n, n, (j) => (2 * j < n ? [2 * j, 1] : [2 * (n - j) - 1, oddWeight]));
  }

  /** An FFT and a fold into slots m and n − m by a rotation that depends on exp(2πi m / order); or the way back. */
  private folded(
    forward: boolean,
    order: number,
    reversed: boolean,
    rotation: (cos: number, sin: number, m: number) => Matrix,
  ): Recipe {
    const { planner, n, scale } = this;
    const count = Math.floor(n / 2) + 1;
    const fold = planner.fromRoots(
      count,
      order,
      (m) => m,
      (roots) =>
        planner.fold(forward, n, count, (m) => {
          const [a, b, c, d] = rotation(roots[2 * m], roots[2 * m + 1], m);
          const mirror = (n - m) % n;
          const back: Matrix = m === mirror ? [1 / a, 0, 0, 0] : [a, c, b, d];
          const matrix = (forward ? [a, b, c, d] : back).map((value) => scale * value) as Matrix;
          return { modes: [m, mirror], slots: reversed ? [n - 1 - m, n - 1 - mirror] : [m, mirror], matrix };
        }),
    );
    return forward ? [...complexRecipe(planner, n, -1), fold] : [fold, ...complexRecipe(planner, n, 1)];
  }
}

/** The forward or the backward transform of n entries, times `scale`. */
export function basisRecipe(
  planner: Planner,
  basis: Exclude<Basis, "none">,
  n: number,
  forward: boolean,
  scale = 1,
): Recipe {
  const recipes = new BasisRecipes(planner, n, scale);
  const [family, type] = basis.split("-");
  if (family === "periodic") return recipes.periodic(type === "faces", forward);
  if (type === "1") return recipes.typeOne(family === "sine");
  if (type === "4") return recipes.typeFour(family === "sine");
  return recipes.typeTwo(family === "sine", forward === (type === "2"));
}

// Series Σ aₙ Tₙ(x) of `points` terms on [−1, 1], one after another.
import { entry, gatherPair, scatterPair, splat } from "../simd/lanes";

/** middle + halfWidth cos(πj/(points − 1)), by a sine so that the nodes are symmetric to the bit. */
export function placeNodes(points: i32, middle: f64, halfWidth: f64, nodes: usize): void {
  for (let j = 0; j < points; j++) {
    store<f64>(entry(nodes, j), middle + halfWidth * Math.sin((Math.PI * (points - 1 - 2 * j)) / (2 * (points - 1))));
  }
}

/** Clenshaw's recurrence, at two of the `count` places at a time. Indices run over the pairs of all series. */
export function evaluateSeries(
  begin: i32,
  end: i32,
  points: i32,
  coefficients: usize,
  count: i32,
  places: usize,
  values: usize,
): void {
  const pairs = (count + 1) / 2;
  for (let index = begin; index < end; index++) {
    const series = index / pairs;
    const place = 2 * (index % pairs);
    const gap: usize = place + 1 < count ? 8 : 0;
    const x = gatherPair(entry(places, place), gap);
    const terms = entry(coefficients, series * points);
    let next = splat(0);
    let after = splat(0);
    for (let n = points - 1; n > 0; n--) {
      const own = v128.load64_splat(entry(terms, n)) - after + (x + x) * next;
      after = next;
      next = own;
    }
    scatterPair(entry(values, series * count + place), gap, v128.load64_splat(terms) - after + x * next);
  }
}

/** In place: dₙ₋₁ = dₙ₊₁ + 2n aₙ, with d₀ halved, times `scale`. */
export function differentiateSeries(begin: i32, end: i32, points: i32, scale: f64, coefficients: usize): void {
  for (let series = begin; series < end; series++) {
    const terms = entry(coefficients, series * points);
    let own = 0.0;
    let above = 0.0;
    for (let n = points - 1; n >= 0; n--) {
      const below = above + 2 * n * load<f64>(entry(terms, n));
      store<f64>(entry(terms, n), scale * (n == 0 ? 0.5 * own : own));
      above = own;
      own = below;
    }
  }
}

export function integrateValues(
  begin: i32,
  end: i32,
  points: i32,
  weights: usize,
  values: usize,
  integrals: usize,
): void {
  for (let series = begin; series < end; series++) {
    let sum = 0.0;
    for (let j = 0; j < points; j++)
      sum += load<f64>(entry(weights, j)) * load<f64>(entry(values, series * points + j));
    store<f64>(entry(integrals, series), sum);
  }
}

// Arrangements of charges that strain an Ewald sum in different ways.
import { vectorsOf } from "./ewald-oracle.js";

/** Park and Miller's generator. */
export function uniform(seed) {
  let state = seed;
  return () => (state = (state * 48271) % 2147483647) / 2147483647;
}

export const TILTED = [[4.1, 0.7, -0.4], [1.9, 3.3, 0.6], [-1.2, 1.1, 5.2]]; // prettier-ignore

/** Charges of both signs, with fractional coordinates in [low, high). */
export function scattered(box, count, [low, high] = [0, 1], seed = 12345) {
  const [random, vectors] = [uniform(seed), vectorsOf(box)];
  const positions = Array.from({ length: count }, () => {
    const fractions = vectors.map(() => low + (high - low) * random());
    return [0, 1, 2].map((axis) => fractions.reduce((sum, fraction, n) => sum + fraction * vectors[n][axis], 0));
  }).flat();
  return { box, positions, charges: Array.from({ length: count }, (_, i) => (i % 2 ? -1 : 1) * (0.4 + random())) };
}

export function rockSalt(edge, spacing, box = [edge, edge, edge].map((n) => n * spacing)) {
  const sites = Array.from({ length: edge ** 3 }, (_, i) => [
    i % edge,
    Math.floor(i / edge) % edge,
    Math.floor(i / edge ** 2),
  ]);
  const positions = sites.flat().map((n) => (n + 0.137) * spacing);
  return { box, positions, charges: sites.map(([i, j, k]) => ((i + j + k) % 2 ? -1.3 : 1.3)) };
}

const withPositiveCharges = (system) => ({ ...system, charges: system.charges.map(Math.abs) });

/** Dipoles whose ends are excluded: some coincide, some nearly do, and some lie far apart. */
function molecules() {
  const system = scattered(TILTED, 30, [-1, 2]);
  const excludedPairs = Array.from({ length: 15 }, (_, n) => [2 * n, 2 * n + 1]);
  [0, 1e-7, 1e-3, 0.1, 0.3, 0.5].forEach((bond, n) => {
    for (const axis of [0, 1, 2]) system.positions[6 * n + 3 + axis] = system.positions[6 * n + axis] + bond;
  });
  return { ...system, excludedPairs: [...excludedPairs, [1, 0], [0, 7], [0, 9]] };
}

export const SYSTEMS = {
  "one charge": { box: [2.3, 3.1, 1.7], positions: [0.3, 0.2, 0.9], charges: [0.7] },
  "two charges": { box: [2.3, 3.1, 2.7], positions: [0.1, 0.2, 0.3, 1.2, 1.6, 1.5], charges: [0.7, -0.7] },
  "a gas": scattered([5.3, 4.1, 6.2], 90),
  "a tilted box, with positions outside it": scattered(TILTED, 50, [-3, 4]),
  "a sheared, left-handed box": scattered([[3.1, 0, 0], [7.4, 2.9, 0], [1.3, -4.9, -3.7]], 20), // prettier-ignore
  "a crystal": rockSalt(4, 0.83),
  "a crystallite in a void": rockSalt(4, 0.2, [9.1, 8.3, 10.7]),
  "a cluster": scattered([9.1, 8.3, 10.7], 40, [-0.03, 0.03]),
  "a plasma of one sign": withPositiveCharges(scattered([4.3, 4.1, 3.2], 60)),
  "a needle": scattered([1.1, 0.9, 60], 12),
  "a sheet": scattered([14, 0.3, 17], 14),
  "narrow Gaussians": { ...scattered(TILTED, 40), chargeWidth: 0.09 },
  "wide Gaussians in a cluster": { ...scattered([5.3, 4.1, 6.2], 40, [0, 0.1]), chargeWidth: 0.8 },
  "excluded pairs": molecules(),
  "excluded Gaussians": { ...molecules(), chargeWidth: 0.21 },
};

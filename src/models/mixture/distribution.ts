// The number of molecules of a species in a cell of an ideal mixture at equilibrium (Kim et al. 2018, section II C).
import type { LiquidPoint } from "../../physics/mixture/liquid.js";

const DILUTE = 0.02;
const MOST_MOLECULES = 1e4;

/** ln of the probability of each count, up to a constant and a term linear in the count. */
function entropies({ liquid, density, massFractions }: LiquidPoint, s: number, volume: number): number[] | undefined {
  const total = (density * volume) / liquid.masses[s];
  const logFactorials = (most: number): number[] => {
    const sums = [0];
    for (let count = 1; count <= most; count++) sums.push(sums[count - 1] + Math.log(count));
    return sums;
  };
  if (massFractions[s] < DILUTE) {
    const most = Math.ceil(2 * total * massFractions[s] + 100);
    return most > MOST_MOLECULES ? undefined : logFactorials(most).map((sum) => -sum);
  }
  // Of two species, each molecule of the heavier stands for a whole number of the lighter: P ∝ (N₁ + N₂)!/(N₁! N₂!).
  const ratio = liquid.masses[s] / liquid.masses[1 - s];
  const isWhole = (value: number): boolean => Math.abs(value - Math.round(value)) < 1e-9;
  if (massFractions.length > 2 || !isWhole(ratio) || !isWhole(total * ratio) || total * ratio > MOST_MOLECULES)
    return undefined;
  const table = logFactorials(Math.round(total * ratio));
  return Array.from({ length: Math.floor(total + 1e-9) + 1 }, (_, count) => {
    const others = Math.round((total - count) * ratio);
    return table[count + others] - table[count] - table[others];
  });
}

/** Poisson's law for a dilute species, or the exact one for the heavier of two; each with the measured mean. */
export function moleculeDistribution(
  point: LiquidPoint,
  s: number,
  volume: number,
  edges: number[],
): number[] | undefined {
  const entropy = point.liquid.hessian ? undefined : entropies(point, s, volume);
  if (!entropy) return undefined;
  const mean = (point.massFractions[s] * point.density * volume) / point.liquid.masses[s];
  const probabilities = (potential: number): number[] => {
    const exponents = entropy.map((own, count) => own + potential * count);
    const greatest = Math.max(...exponents);
    const weights = exponents.map((exponent) => Math.exp(exponent - greatest));
    const sum = weights.reduce((total, weight) => total + weight);
    return weights.map((weight) => weight / sum);
  };
  let [low, high] = [-60, 60];
  while (high - low > 1e-10) {
    const middle = (low + high) / 2;
    if (probabilities(middle).reduce((sum, share, count) => sum + share * count, 0) < mean) low = middle;
    else high = middle;
  }
  // A count spreads over the unit interval about it, as the densities are not whole numbers.
  const overlap = (count: number, bin: number): number =>
    Math.max(0, Math.min(count + 0.5, edges[bin + 1]) - Math.max(count - 0.5, edges[bin]));
  const law = probabilities(low);
  return edges.slice(1).map((_, bin) => law.reduce((sum, share, count) => sum + share * overlap(count, bin), 0));
}

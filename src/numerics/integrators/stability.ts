// What an integrator does to one mode without noise.
import { filterFactor, over, times, type Complex } from "./filters.js";
import type { Rates, Stage } from "./stages.js";

/** The largest rate times step at which three-stage Runge-Kutta is stable for a pure decay, and for any oscillation. */
export const STABILITY_LIMITS = { decay: 2.5127, oscillation: Math.sqrt(3) };

/** |Q| − 1, for a mode with LΔt = −z and gΔt = −y x. */
export function growthOf(stages: readonly Stage[], z: Complex, y: Complex): number {
  const rate = ({ linear, explicit }: Rates): Complex => [
    -linear * z[0] - explicit * y[0],
    -linear * z[1] - explicit * y[1],
  ];
  let x: Complex = [1, 0];
  for (const { kept, start, input, implicit, filter } of stages) {
    const [early, late] = [rate(start), times(rate(input), x)];
    const change: Complex = [early[0] + late[0], early[1] + late[1]];
    const filtered = filter && times(filterFactor(filter, z, Math), change);
    x = filtered
      ? [x[0] + filtered[0], x[1] + filtered[1]]
      : over([1 + kept * (x[0] - 1) + change[0], kept * x[1] + change[1]], [1 + implicit * z[0], implicit * z[1]]);
  }
  return Math.hypot(...x) - 1;
}

/** The largest step below an unstable one that passes a test; 0 if there is none to speak of. */
export function largestStableStep(unstable: number, isStable: (step: number) => boolean): number {
  let [low, high] = [unstable / 2, unstable];
  while (low > 1e-12 * unstable && !isStable(low)) [low, high] = [low / 2, low];
  for (let halving = 0; halving < 20; halving++) {
    if (isStable((low + high) / 2)) low = (low + high) / 2;
    else high = (low + high) / 2;
  }
  return low;
}

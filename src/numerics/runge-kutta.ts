// Three-stage Runge-Kutta for stochastic equations (Donev et al. 2010; Delong et al. 2013). With ΔU an Euler increment:
//
//   U′ = U + ΔU(U, W₁)      U″ = ¾U + ¼[U′ + ΔU(U′, W₂)]      U ← ⅓U + ⅔[U″ + ΔU(U″, W₃)]

export const NOISE_WEIGHT_NAMES = ["second-order", "two-sample", "one-sample", "identical", "independent"] as const;
export type NoiseWeights = (typeof NOISE_WEIGHT_NAMES)[number];

const [ROOT_2, ROOT_3] = [Math.SQRT2, Math.sqrt(3)];

/** W₁, W₂ and W₃ as sums over a step's independent samples. */
const NOISE_WEIGHTS: Record<NoiseWeights, number[][]> = {
  "second-order": [
    [1, (2 * ROOT_2 + ROOT_3) / 5],
    [1, (3 * ROOT_3 - 4 * ROOT_2) / 5],
    [1, (ROOT_2 - 2 * ROOT_3) / 10],
  ],
  "two-sample": [
    [1, -ROOT_3],
    [1, ROOT_3],
    [1, 0],
  ],
  "one-sample": [[3 / 4], [3 / 2], [15 / 16]],
  identical: [[1], [1], [1]],
  independent: [
    [ROOT_2, 0, 0],
    [0, ROOT_2, 0],
    [0, 0, ROOT_2],
  ],
};

export interface Stage {
  /** The result is (1 − share) U + share [input + ΔU]. */
  share: number;
  /** When the input holds, as a fraction of the step. */
  delay: number;
  /** The stage's noise; always two terms, of which the second may have no weight. */
  noise: { sample: number; weight: number }[];
}

export function sampleCount(weights: NoiseWeights): number {
  return NOISE_WEIGHTS[weights][0].length;
}

export function rungeKuttaStages(weights: NoiseWeights): Stage[] {
  return NOISE_WEIGHTS[weights].map((row, stage) => {
    const terms = row.map((weight, sample) => ({ sample, weight })).filter(({ weight }) => weight !== 0);
    return {
      share: [1, 1 / 4, 2 / 3][stage],
      delay: [0, 1, 1 / 2][stage],
      noise: [terms[0], terms[1] ?? { ...terms[0], weight: 0 }],
    };
  });
}

/** The largest rate times step that is stable for a pure decay, and for any damped or undamped oscillation. */
export const STABILITY_LIMITS = { decay: 2.5127, oscillation: ROOT_3 };

// Integrators for dx/dt = L x + g(x) + K · white noise (Delong et al. 2013; Donev et al. 2010), each as a list of stages.
// From the state U and the last stage's result X, which at first is U, a stage solves
//
//   (I − implicit · Δt L) result = U + kept (X − U) + Δt [start · (L, g)(U) + input · (L, g)(X)] + √Δt K Σ weight · W

export const EXPLICIT_INTEGRATORS = ["euler", "trapezoidal", "midpoint", "runge-kutta-3"] as const;
export const INTEGRATORS = [
  ...EXPLICIT_INTEGRATORS,
  "implicit-trapezoidal",
  "implicit-midpoint",
  "implicit-midpoint-quarter",
  "l-stable",
  "l-stable-minus",
  "crank-nicolson",
  "exponential",
] as const;
export type IntegratorName = (typeof INTEGRATORS)[number];

export const NOISE_WEIGHT_NAMES = [
  "second-order",
  "second-order-minus",
  "two-sample",
  "one-sample",
  "identical",
  "independent",
] as const;
export type NoiseWeights = (typeof NOISE_WEIGHT_NAMES)[number];

/** The weights on L x and on g(x). */
export interface Rates {
  linear: number;
  explicit: number;
}

/** With z = −LΔt: (1 − e⁻ᶻ)/z, (e⁻ᶻ − 1 + z)/z², and √((1 − e⁻²ᶻ)/2z). */
export type Filter = "first" | "second" | "noise";

export interface Stage {
  kept: number;
  start: Rates;
  input: Rates;
  implicit: number;
  /** The weight on each of the step's independent samples. */
  noise: number[];
  /** When the input and the result hold, as fractions of the step. */
  delay: number;
  reach: number;
  /** If present, the result is X plus this function of L applied to the other terms. */
  filter?: Filter;
}

const [ROOT_2, ROOT_3] = [Math.SQRT2, Math.sqrt(3)];
const NONE: Rates = { linear: 0, explicit: 0 };
const PLAIN: Stage = { kept: 0, start: NONE, input: NONE, implicit: 0, noise: [], delay: 0, reach: 1 };

/** w₁ to w₅ of the two-stage family, equation 25 of Delong et al. */
type TwoStage = readonly [number, number, number, number, number];

const lStable = (sign: number): TwoStage => [
  1 + (sign * ROOT_2) / 2,
  0.5,
  -1 - sign * ROOT_2,
  1 + (sign * ROOT_2) / 2,
  1,
];

const TWO_STAGE = {
  trapezoidal: [0, 1, 0.5, 0, 0.5],
  midpoint: [0, 0.5, 1, 0, 1],
  "implicit-trapezoidal": [0.5, 1, 0, 0.5, 0.5],
  "implicit-midpoint": [0.5, 0.5, 0, 0.5, 1],
  "implicit-midpoint-quarter": [0.25, 0.5, 0, 0.5, 1],
  "l-stable": lStable(1),
  "l-stable-minus": lStable(-1),
} as const satisfies Record<string, TwoStage>;

/** An explicit corrector takes its terms at U from X − U, and so evaluates L and g once. */
function twoStage([w1, w2, w3, w4, w5]: TwoStage): Stage[] {
  const [early, late] = [Math.sqrt(w2), Math.sqrt(1 - w2)];
  const kept = w4 === 0 ? (1 - w5) / w2 : 0;
  const start = w4 === 0 ? NONE : { linear: 1 - w3 - w4, explicit: 1 - w5 };
  return [
    { ...PLAIN, input: { linear: w2 - w1, explicit: w2 }, implicit: w1, noise: [early], reach: w2 },
    {
      ...PLAIN,
      kept,
      start,
      input: { linear: w3, explicit: w5 },
      implicit: w4,
      noise: [(1 - kept) * early, ...(late > 0 ? [late] : [])],
      delay: w2,
    },
  ];
}

const secondOrder = (sign: number): number[][] => [
  [1, (2 * ROOT_2 + sign * ROOT_3) / 5],
  [1, (3 * sign * ROOT_3 - 4 * ROOT_2) / 5],
  [1, (ROOT_2 - 2 * sign * ROOT_3) / 10],
];

/** The noise of each Euler increment of three-stage Runge-Kutta, as sums over the samples. */
const THREE_STAGE_NOISE: Record<NoiseWeights, number[][]> = {
  "second-order": secondOrder(1),
  "second-order-minus": secondOrder(-1),
  "two-sample": [[1, -ROOT_3], [1, ROOT_3], [1]],
  "one-sample": [[3 / 4], [3 / 2], [15 / 16]],
  identical: [[1], [1], [1]],
  independent: [[ROOT_2], [0, ROOT_2], [0, 0, ROOT_2]],
};

/** Stage i is (1 − share) U + share [X + an Euler increment]. */
function averagedEuler(shares: number[], times: number[], noise: number[][]): Stage[] {
  return shares.map((share, index) => ({
    ...PLAIN,
    kept: share,
    input: { linear: share, explicit: share },
    noise: noise[index].map((weight) => share * weight),
    delay: times[index],
    reach: times[index + 1],
  }));
}

/** Exact for L and its noise, and of second order in g (Cox and Matthews 2002). */
const EXPONENTIAL: Stage[] = [
  { ...PLAIN, input: { linear: 1, explicit: 1 }, filter: "first" },
  { ...PLAIN, noise: [1], delay: 1, filter: "noise" },
  { ...PLAIN, start: { linear: 0, explicit: -1 }, input: { linear: 0, explicit: 1 }, delay: 1, filter: "second" },
];

export interface IntegratorChoice {
  integrator: IntegratorName;
  /** Of "runge-kutta-3"; "trapezoidal" may also have "independent". */
  noiseWeights?: NoiseWeights;
}

export function takesNoiseWeights({ integrator, noiseWeights = "second-order" }: IntegratorChoice): boolean {
  return (
    noiseWeights === "second-order" ||
    integrator === "runge-kutta-3" ||
    (integrator === "trapezoidal" && noiseWeights === "independent")
  );
}

/** A `linear` problem has no g, which saves some integrators a stage. */
export function stagesOf({ integrator, noiseWeights = "second-order" }: IntegratorChoice, linear = false): Stage[] {
  if (integrator === "euler") return averagedEuler([1], [0, 1], [[1]]);
  if (integrator === "runge-kutta-3")
    return averagedEuler([1, 1 / 4, 2 / 3], [0, 1, 1 / 2, 1], THREE_STAGE_NOISE[noiseWeights]);
  if (integrator === "trapezoidal" && noiseWeights === "independent")
    return averagedEuler([1, 1 / 2], [0, 1, 1], THREE_STAGE_NOISE.independent);
  if (integrator === "exponential") return EXPONENTIAL.slice(0, linear ? 2 : 3);
  if (integrator !== "crank-nicolson") return twoStage(TWO_STAGE[integrator]);
  const [predictor, corrector] = twoStage(TWO_STAGE["implicit-trapezoidal"]);
  return linear ? [predictor] : [{ ...predictor, noise: [] }, corrector];
}

export function sampleCount(stages: readonly Stage[]): number {
  return Math.max(...stages.map(({ noise }) => noise.length));
}

/** The samples that a stage uses, with their weights over `scale`: always two, of which any may have no weight. */
export function noiseTerms({ noise }: Stage, scale = 1): { sample: number; weight: number }[] {
  const terms = noise
    .map((weight, sample) => ({ sample, weight: weight / scale }))
    .filter(({ weight }) => weight !== 0);
  const [first = { sample: 0, weight: 0 }, second = { ...first, weight: 0 }] = terms;
  return [first, second];
}

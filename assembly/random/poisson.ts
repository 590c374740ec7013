// Poisson variates: inversion for small means, transformed rejection (PTRS, Hörmann 1993) for the others.

export const REJECTED: f64 = -1;

const SMALLEST_REJECTION_MEAN: f64 = 10;
/** Beyond it the spread is lost in rounding. */
const LARGEST_RANDOM_MEAN: f64 = 1e30;
const SMALLEST_STIRLING_COUNT: f64 = 16;
/** The usual hat dips 0.6% below the probabilities (mean 14.05), and the squeeze rises 0.6% above them (30.86). */
const HAT_MARGIN: f64 = 1.01;
const SQUEEZE_MARGIN: f64 = 0.98;

/** @inline */
function invert(mean: f64, u: f64): f64 {
  if (u < 1 - mean) return 0;
  let count = 0.0;
  let term = Math.exp(-mean);
  let sum = term;
  while (sum < u) {
    count += 1;
    term *= mean / count;
    // Rounding can leave the whole sum short of u.
    if (sum + term == sum) return REJECTED;
    sum += term;
  }
  return count;
}

/** k ln(k/μ) + μ − k. Near k = μ its terms cancel, so there it is a series in v = (k − μ)/(k + μ) (Loader 2000). */
function deviance(k: f64, mean: f64): f64 {
  const v = (k - mean) / (k + mean);
  if (abs(v) > 0.1) return k * Math.log(k / mean) + mean - k;
  const z = v * v;
  const tail = 1.0 / 9 + z * (1.0 / 11 + z * (1.0 / 13 + z * (1.0 / 15 + z / 17)));
  return (k - mean) * v + 2 * k * v * z * (1.0 / 3 + z * (1.0 / 5 + z * (1.0 / 7 + z * tail)));
}

/** μᵏ exp(−μ) / k!, within 1e-11 of itself out to seven standard deviations. */
function poissonProbability(k: f64, mean: f64): f64 {
  if (k < SMALLEST_STIRLING_COUNT) {
    let power = 1.0;
    let factorial = 1.0;
    for (let n = 1.0; n <= k; n += 1) {
      power *= mean;
      factorial *= n;
    }
    return (Math.exp(-mean) * power) / factorial;
  }
  const z = 1 / (k * k);
  const stirling = (1.0 / 12 - z * (1.0 / 360 - z * (1.0 / 1260 - z * (1.0 / 1680 - z / 1188)))) / k;
  return Math.exp(-stirling - deviance(k, mean)) / sqrt(2 * Math.PI * k);
}

/** A Poisson variate from two uniform ones in (0, 1), or REJECTED, which calls for two more. @inline */
export function poissonAttempt(mean: f64, u: f64, v: f64): f64 {
  if (mean < SMALLEST_REJECTION_MEAN) return invert(mean, u);
  if (!(mean < LARGEST_RANDOM_MEAN)) return mean;
  const b = 0.931 + 2.53 * sqrt(mean);
  const a = -0.059 + 0.02483 * b;
  const edge = 0.5 - abs(u - 0.5);
  // The mean's whole part is added after the floor, so that a large mean does not round the fraction away.
  const whole = floor(mean);
  const k = whole + floor(((2 * a) / edge + b) * (u - 0.5) + (mean - whole) + 0.43);
  if (edge >= 0.07 && v <= SQUEEZE_MARGIN * (0.9277 - 3.6224 / (b - 2))) return k;
  if (k < 0 || (edge < 0.013 && v > edge)) return REJECTED;
  const hat = (HAT_MARGIN * (1.1239 + 1.1328 / (b - 3.4))) / (a / (edge * edge) + b);
  return v * hat <= poissonProbability(k, mean) ? k : REJECTED;
}

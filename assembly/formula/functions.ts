// Scalar functions. The standard library's keep their temporaries in globals, of which each thread has its own.

export function sin(x: f64): f64 {
  return Math.sin(x);
}

export function cos(x: f64): f64 {
  return Math.cos(x);
}

export function exp(x: f64): f64 {
  return Math.exp(x);
}

export function log(x: f64): f64 {
  return Math.log(x);
}

const ROOT_PI: f64 = 1.772453850905516;

/** Within 2e-15 of its value. */
export function erf(x: f64): f64 {
  const size = abs(x);
  const square = x * x;
  if (size < 2.5) {
    // erf x = (2x/√π) exp(−x²) Σ (2x²)ⁿ / (2n + 1)!!, in which nothing cancels.
    let sum = 1.0;
    for (let odd = 3.0, term = 1.0; term > 1e-17; odd += 2) {
      term *= (2 * square) / odd;
      sum += term;
    }
    return x * ((2 / ROOT_PI) * Math.exp(-square) * sum);
  }
  // √π exp(x²) erfc x = 1/(x + ½/(x + 1/(x + …))), Laplace's continued fraction.
  let fraction = size;
  for (let numerator = 18.0; numerator > 0; numerator -= 0.5) fraction = size + numerator / fraction;
  return copysign(1 - Math.exp(-square) / (ROOT_PI * fraction), x);
}

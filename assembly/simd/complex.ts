// A complex number as one pair: (real, imaginary).

/** @inline */
export function realInBoth(z: v128): v128 {
  return f64x2.shuffle(z, z, 0, 0);
}

/** @inline */
export function imaginaryInBoth(z: v128): v128 {
  return f64x2.shuffle(z, z, 1, 1);
}

/** @inline */
export function conjugate(z: v128): v128 {
  return z * f64x2(1, -1);
}

/** @inline */
export function timesI(z: v128): v128 {
  return f64x2.shuffle(z, z, 1, 0) * f64x2(-1, 1);
}

/** @inline */
export function complexProduct(a: v128, b: v128): v128 {
  return a * realInBoth(b) + timesI(a) * imaginaryInBoth(b);
}

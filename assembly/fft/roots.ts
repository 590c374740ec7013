import { DOUBLE, entry } from "../simd/lanes";

/** π − Math.PI. */
const PI_TAIL: f64 = 1.2246467991473532e-16;

/**
 * Turns complex entry i, whose real part holds a whole number k ≥ 0, into exp(2πi k / order), for order < 2²⁹.
 * The angle is reduced to an octant in integers and carried in two doubles, so both parts are good to an ulp.
 */
export function rootsOfUnity(begin: i32, end: i32, roots: usize, order: i32): void {
  const n = order as i64;
  // π / 4n = head + tail, with a head so short that its multiples are exact.
  const head = (Math.PI / (4.0 * order)) as f32 as f64;
  const tail = (Math.PI - 4.0 * order * head + PI_TAIL) / (4.0 * order);
  for (let i = begin; i < end; i++) {
    const root = entry(roots, 2 * i);
    const eighths = 8 * ((load<f64>(root) as i64) % n);
    const quadrant = (eighths + n) / (2 * n);
    const steps = (eighths - 2 * n * quadrant) as f64;
    const angle = steps * head + steps * tail;
    const rounding = steps * head - angle + steps * tail;
    const nearCos = Math.cos(angle);
    const nearSin = Math.sin(angle);
    const cos = nearCos - rounding * nearSin;
    const sin = nearSin + rounding * nearCos;
    const sign = quadrant & 2 ? -1.0 : 1.0;
    store<f64>(root, sign * (quadrant & 1 ? -sin : cos));
    store<f64>(root + DOUBLE, sign * (quadrant & 1 ? cos : sin));
  }
}

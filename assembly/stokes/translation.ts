// Velocities from forces, times 8πη: the Rotne-Prager-Yamakawa tensor for any two radii a and b (Zuk et al. 2014), and
// the image in a no-slip wall at z = 0, which is (1 + a²∇²/6)(1 + b²∇²/6) applied to Blake's. Two targets share a lane pair.
import { splat } from "../simd/lanes";
import { both, SPHERE, storeVectors, two, VECTOR } from "./spheres";

/** The velocities of the target and, if `paired` is 1, of the next. @inline */
function velocitiesOfTwo(
  velocities: usize,
  target: usize,
  paired: usize,
  sources: usize,
  forces: usize,
  count: i32,
  scale: f64,
  wall: bool,
): void {
  const one = splat(1);
  const third = splat(1 / 3.0);
  const x = two(target, 0, SPHERE, paired);
  const y = two(target, 1, SPHERE, paired);
  const h = two(target, 2, SPHERE, paired);
  const a = two(target, 3, SPHERE, paired);
  const a2 = a * a;
  let ux = splat(0);
  let uy = splat(0);
  let uz = splat(0);
  for (let j = 0; j < count; j++, sources += SPHERE, forces += VECTOR) {
    const dx = x - both(sources, 0);
    const dy = y - both(sources, 1);
    const g = both(sources, 2);
    const dz = h - g;
    const b = both(sources, 3);
    const fx = wall ? both(sources, 4) * both(forces, 0) : both(forces, 0);
    const fy = wall ? both(sources, 4) * both(forces, 1) : both(forces, 1);
    const fz = wall ? both(sources, 4) * both(forces, 2) : both(forces, 2);
    const level = dx * dx + dy * dy;
    const across = dx * fx + dy * fy;
    const squares = a2 + b * b;

    // u = isotropic F + radial r (r·F)
    const r2 = level + dz * dz;
    const r = f64x2.sqrt(r2);
    const w = one / r;
    const w2 = w * w;
    let isotropic = w + third * squares * w2 * w;
    let radial = (one - squares * w2) * w2 * w;
    const overlapping = f64x2.le(r, a + b);
    if (v128.any_true(overlapping)) {
      const gap2 = (a - b) * (a - b);
      const inside = f64x2.le(r2, gap2);
      const shared = (w2 * w) / (splat(24) * a * b);
      const wide = gap2 + splat(3) * r2;
      const partly = shared * (splat(16) * r2 * r * (a + b) - wide * wide);
      const wholly = splat(4 / 3.0) / f64x2.pmax(a, b);
      isotropic = v128.bitselect(v128.bitselect(wholly, partly, inside), isotropic, overlapping);
      radial = v128.bitselect(
        v128.andnot(splat(3) * shared * (gap2 - r2) * (gap2 - r2) * w2, inside),
        radial,
        overlapping,
      );
    }
    let outward = radial * (across + dz * fz);
    uz += isotropic * fz + outward * dz;

    if (wall) {
      // The image lies at the distance 1/v, and s below the target.
      const s = h + g;
      const v2 = one / (level + s * s);
      const v = f64x2.sqrt(v2);
      const v3 = v2 * v;
      const cosine2 = s * s * v2;
      const heights = splat(2) * g * h;
      const mixed = splat(2) * v2 * (g * a2 + h * b * b);
      const quartic = splat(2 / 3.0) * v2 * a2 * b * b;
      const series = splat(3) * heights - splat(5) * (s * mixed + quartic * (one - splat(7) * cosine2));
      const even = v3 * (v2 * s * (a2 - b * b) - dz);
      const odd = v3 * (mixed + s * v2 * (series - splat(10) * quartic));
      const common = v + v3 * third * squares;
      isotropic += v3 * (s * mixed + quartic * (one - splat(5) * cosine2) - heights) - common;
      outward += v3 * (v2 * (squares + series) - one) * across + (even - odd) * fz;
      const vertical =
        heights - s * s - splat(3) * (quartic + s * mixed) + cosine2 * (squares - series + splat(25) * quartic);
      uz += (even + odd) * across + (v3 * vertical - common) * fz;
    }
    ux += isotropic * fx + outward * dx;
    uy += isotropic * fy + outward * dy;
  }
  const factor = splat(scale) * two(target, 4, SPHERE, paired);
  storeVectors(velocities, paired, factor * ux, factor * uy, factor * uz);
}

/** For the pairs of targets from `begin` to `end`. */
export function sumVelocities(
  begin: i32,
  end: i32,
  velocities: usize,
  targets: usize,
  targetCount: i32,
  sources: usize,
  forces: usize,
  sourceCount: i32,
  scale: f64,
  wall: bool,
): void {
  for (let i = 2 * begin; i < 2 * end; i += 2) {
    const paired: usize = i + 1 < targetCount ? 1 : 0;
    const result = velocities + i * VECTOR;
    if (wall) velocitiesOfTwo(result, targets + i * SPHERE, paired, sources, forces, sourceCount, scale, true);
    else velocitiesOfTwo(result, targets + i * SPHERE, paired, sources, forces, sourceCount, scale, false);
  }
}

// Velocities from forces, times 8πη: the Rotne-Prager-Yamakawa tensor for any two radii a and b (Zuk et al. 2014), and
// the image in a no-slip wall at z = 0, which is (1 + a²∇²/6)(1 + b²∇²/6) applied to Blake's. Two targets share a lane pair.
import { splat } from "../simd/lanes";
import { both, SPHERE, storeVectors, two, VECTOR } from "./spheres";

/** Sources are taken in groups, and only a group with an overlap is gone through again for it. */
const GROUP = 64;
const APART = 0;
const OVERLAPPING = 1;
const IMAGES = 2;

/**
 * Adds one part of the sum to the velocities of the target and, if `paired` is 1, of the next. For the spheres that are
 * apart, it gives whether any other overlapped. @inline */
function addPart(
  part: i32,
  velocities: usize,
  target: usize,
  paired: usize,
  sources: usize,
  forces: usize,
  count: i32,
  scale: f64,
  wall: bool,
): bool {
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
  let anyOverlap = splat(0);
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
    let isotropic: v128;
    let outward: v128;

    if (part === IMAGES) {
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
      const vertical =
        heights - s * s - splat(3) * (quartic + s * mixed) + cosine2 * (squares - series + splat(25) * quartic);
      isotropic = v3 * (s * mixed + quartic * (one - splat(5) * cosine2) - heights) - common;
      outward = v3 * (v2 * (squares + series) - one) * across + (even - odd) * fz;
      uz += (even + odd) * across + (v3 * vertical - common) * fz;
    } else {
      // u = isotropic F + radial r (r·F)
      const r2 = level + dz * dz;
      const overlapping = f64x2.le(r2, (a + b) * (a + b));
      let radial: v128;
      if (part === APART) {
        const w2 = v128.andnot(one / r2, overlapping);
        const w = f64x2.sqrt(w2);
        anyOverlap |= overlapping;
        isotropic = w + third * squares * w2 * w;
        radial = (one - squares * w2) * w2 * w;
      } else {
        if (!v128.any_true(overlapping)) continue;
        const cube = r2 * f64x2.sqrt(r2);
        const gap2 = (a - b) * (a - b);
        const inside = f64x2.le(r2, gap2);
        const shared = one / (splat(24) * a * b * cube);
        const wide = gap2 + splat(3) * r2;
        const partly = shared * (splat(16) * cube * (a + b) - wide * wide);
        isotropic = overlapping & v128.bitselect(splat(4 / 3.0) / f64x2.pmax(a, b), partly, inside);
        radial = overlapping & v128.andnot((splat(3) * shared * (gap2 - r2) * (gap2 - r2)) / r2, inside);
      }
      outward = radial * (across + dz * fz);
      uz += isotropic * fz + outward * dz;
    }
    ux += isotropic * fx + outward * dx;
    uy += isotropic * fy + outward * dy;
  }
  const factor = splat(scale) * two(target, 4, SPHERE, paired);
  ux = two(velocities, 0, VECTOR, paired) + factor * ux;
  uy = two(velocities, 1, VECTOR, paired) + factor * uy;
  uz = two(velocities, 2, VECTOR, paired) + factor * uz;
  storeVectors(velocities, paired, ux, uy, uz);
  return v128.any_true(anyOverlap);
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
    const target = targets + i * SPHERE;
    storeVectors(result, paired, splat(0), splat(0), splat(0));
    for (let first = 0; first < sourceCount; first += GROUP) {
      const group = sources + first * SPHERE;
      const loads = forces + first * VECTOR;
      const count = min(GROUP, sourceCount - first);
      const overlaps = wall
        ? addPart(APART, result, target, paired, group, loads, count, scale, true)
        : addPart(APART, result, target, paired, group, loads, count, scale, false);
      if (overlaps) addPart(OVERLAPPING, result, target, paired, group, loads, count, scale, wall);
    }
    if (wall) addPart(IMAGES, result, target, paired, sources, forces, sourceCount, scale, true);
  }
}

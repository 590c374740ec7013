// What torques and angular velocities add to the sums of translation.ts, in its notation.
import { splat } from "../simd/lanes";
import { both, SPHERE, storeVectors, two, VECTOR } from "./spheres";

/** The c of ω = c F × r, where the sphere of radius a turns and overlaps that of radius b. @inline */
function coupling(a: v128, b: v128, r: v128, inside: v128): v128 {
  const lens = (a - b + r) * (a - b + r) * (b * b + splat(2) * b * (a + r) - splat(3) * (a - r) * (a - r));
  const own = splat(1) / (a * a * a);
  return v128.bitselect(own & f64x2.gt(a, b), (own * lens) / (splat(16) * b * r * r * r), inside);
}

/** Adds to the velocities, and sets the angular velocities. The spheres are both the targets and the sources. */
export function addRotations(
  begin: i32,
  end: i32,
  velocities: usize,
  angularVelocities: usize,
  spheres: usize,
  forces: usize,
  torques: usize,
  count: i32,
  scale: f64,
  wall: bool,
): void {
  for (let i = 2 * begin; i < 2 * end; i += 2) {
    const paired: usize = i + 1 < count ? 1 : 0;
    const target = spheres + i * SPHERE;
    const h = two(target, 2, SPHERE, paired);
    const a = two(target, 3, SPHERE, paired);
    let ux = splat(0);
    let uy = splat(0);
    let uz = splat(0);
    let ox = splat(0);
    let oy = splat(0);
    let oz = splat(0);
    for (let j = 0; j < count; j++) {
      const source = spheres + j * SPHERE;
      const dx = two(target, 0, SPHERE, paired) - both(source, 0);
      const dy = two(target, 1, SPHERE, paired) - both(source, 1);
      const g = both(source, 2);
      const dz = h - g;
      const b = both(source, 3);
      const fx = both(source, 4) * both(forces + j * VECTOR, 0);
      const fy = both(source, 4) * both(forces + j * VECTOR, 1);
      const fz = both(source, 4) * both(forces + j * VECTOR, 2);
      const tx = both(source, 4) * both(torques + j * VECTOR, 0);
      const ty = both(source, 4) * both(torques + j * VECTOR, 1);
      const tz = both(source, 4) * both(torques + j * VECTOR, 2);
      const level = dx * dx + dy * dy;
      const across = dx * tx + dy * ty;

      // u = carried T × r, and ω = turned F × r + isotropic T + radial r (r·T)
      const r2 = level + dz * dz;
      const r = f64x2.sqrt(r2);
      const w3 = splat(1) / (r2 * r);
      let carried = w3;
      let turned = w3;
      let isotropic = splat(-0.5) * w3;
      let radial = splat(1.5) * w3 * w3 * r;
      const overlapping = f64x2.le(r, a + b);
      if (v128.any_true(overlapping)) {
        const gap2 = (a - b) * (a - b);
        const inside = f64x2.le(r2, gap2);
        const squares = a * a + b * b;
        const wide = squares + splat(4) * a * b;
        const shared = w3 / (splat(64) * a * a * a * b * b * b);
        const far = r2 * r2 * (splat(5) * r2 - splat(27) * squares) + splat(32) * r2 * r * (a * a * a + b * b * b);
        const partly = shared * (far - gap2 * (splat(9) * r2 * (a + b) * (a + b) + gap2 * wide));
        const larger = f64x2.pmax(a, b);
        const along = (splat(3) * shared * (gap2 - r2) * (gap2 - r2) * (wide - r2)) / r2;
        isotropic = v128.bitselect(
          v128.bitselect(splat(1) / (larger * larger * larger), partly, inside),
          isotropic,
          overlapping,
        );
        radial = v128.bitselect(v128.andnot(along, inside), radial, overlapping);
        carried = v128.bitselect(coupling(b, a, r, inside), carried, overlapping);
        turned = v128.bitselect(coupling(a, b, r, inside), turned, overlapping);
      }
      const outward = radial * (across + dz * tz);
      ux += carried * (ty * dz - tz * dy);
      uy += carried * (tz * dx - tx * dz);
      uz += carried * (tx * dy - ty * dx);
      ox += turned * (fy * dz - fz * dy) + isotropic * tx + outward * dx;
      oy += turned * (fz * dx - fx * dz) + isotropic * ty + outward * dy;
      oz += turned * (fx * dy - fy * dx) + isotropic * tz + outward * dz;
      if (!wall) continue;

      const s = h + g;
      const v2 = splat(1) / (level + s * s);
      const v3 = v2 * f64x2.sqrt(v2);
      const v5 = v3 * v2;
      const cosine2 = s * s * v2;
      const ownSize = splat(2) * a * a * v5;
      const otherSize = splat(2) * b * b * v5;
      const ownSpread = splat(6) * h * v5 - splat(5) * s * v2 * ownSize;
      const otherSpread = splat(6) * g * v5 - splat(5) * s * v2 * otherSize;
      const rolling = s * ownSize - dz * v3;
      const swirl = dx * ty - dy * tx;
      ux += rolling * ty + ownSpread * swirl * dx + v3 * tz * dy;
      uy += ownSpread * swirl * dy - rolling * tx - v3 * tz * dx;
      uz += (v3 + ownSize + s * ownSpread) * swirl;

      const tipping = s * otherSize + dz * v3;
      const sideways = otherSpread * (dx * fx + dy * fy) - (v3 + otherSize + s * otherSpread) * fz;
      const flat = v3 * (splat(3.5) - splat(6) * cosine2);
      const inward = v5 * (splat(4.5) * across + splat(1.5) * s * tz);
      ox += flat * tx - inward * dx - tipping * fy - sideways * dy;
      oy += flat * ty - inward * dy + tipping * fx + sideways * dx;
      oz += v3 * (dx * fy - dy * fx + (splat(0.5) - splat(1.5) * cosine2) * tz) + splat(1.5) * s * v5 * across;
    }
    const factor = splat(scale) * two(target, 4, SPHERE, paired);
    const result = velocities + i * VECTOR;
    ux = two(result, 0, VECTOR, paired) + factor * ux;
    uy = two(result, 1, VECTOR, paired) + factor * uy;
    uz = two(result, 2, VECTOR, paired) + factor * uz;
    storeVectors(result, paired, ux, uy, uz);
    storeVectors(angularVelocities + i * VECTOR, paired, factor * ox, factor * oy, factor * oz);
  }
}

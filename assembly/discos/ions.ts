// The loops over ions in a step (Ladiges et al. 2021, equations 50 to 54). Vectors are flat, [x0, y0, z0, x1, …]; the
// gridding engine takes and gives components in three arrays of their own.
import { numberAt, setVector, squaredLength, vectorAt } from "../particles/box";
import { entry, loadPair, loadSingles, splat, squareRoot, storePair } from "../simd/lanes";

/** Planes across one axis, at 0 and at the width. */
@unmanaged
export class Slit {
  /** −1 for none. */
  axis: i32;
  width: f64;
}

/** F = q (E + uniform + slope · x), component by component. */
export function chargeForces(
  begin: i32,
  end: i32,
  positions: usize,
  charges: usize,
  field: StaticArray<usize>,
  uniform: StaticArray<f64>,
  slope: StaticArray<f64>,
  forces: usize,
): void {
  for (let i = begin; i < end; i++) {
    const r = vectorAt(positions, i);
    const q = numberAt(charges, i);
    setVector(
      vectorAt(forces, i),
      q * (numberAt(field[0], i) + uniform[0] + slope[0] * r.x),
      q * (numberAt(field[1], i) + uniform[1] + slope[1] * r.y),
      q * (numberAt(field[2], i) + uniform[2] + slope[2] * r.z),
    );
  }
}

/**
 * The random finite difference: two points x ± δW/2 for each ion, with the loads F/2 ± strength · W/δ. Spreading F
 * from both, in place of from x, errs at the order of δ², as the difference itself does.
 */
export function straddle(
  begin: i32,
  end: i32,
  positions: usize,
  forces: usize,
  normals: usize,
  delta: f64,
  strength: f64,
  points: usize,
  loads: StaticArray<usize>,
): void {
  const shift = f64x2(0.5 * delta, -0.5 * delta);
  const push = f64x2(strength / delta, -strength / delta);
  for (let i = begin; i < end; i++) {
    for (let axis = 0; axis < 3; axis++) {
      const at = 3 * i + axis;
      const w = splat(load<f32>(normals + 4 * at));
      const pair = splat(numberAt(positions, at)) + shift * w;
      v128.store64_lane(entry(points, 6 * i + axis), pair, 0);
      v128.store64_lane(entry(points, 6 * i + 3 + axis), pair, 1);
      storePair(entry(loads[axis], 2 * i), splat(0.5 * numberAt(forces, at)) + push * w);
    }
  }
}

/** Between flat vectors and their components, in either direction. */
export function interleave(begin: i32, end: i32, components: StaticArray<usize>, vectors: usize, apart: bool): void {
  for (let axis = 0; axis < 3; axis++) {
    const component = components[axis];
    for (let i = begin; i < end; i++) {
      if (apart) store<f64>(entry(component, i), numberAt(vectors, 3 * i + axis));
      else store<f64>(entry(vectors, 3 * i + axis), numberAt(component, i));
    }
  }
}

/** u += μF + √(variance · μ) W + driftWeight · slope, over pairs of components. Absent arrays count as 0. */
export function addDryVelocity(
  begin: i32,
  end: i32,
  mobilities: usize,
  forces: usize,
  normals: usize,
  variance: f64,
  slopes: usize,
  driftWeight: f64,
  velocities: usize,
): void {
  for (let i = 2 * begin; i < 2 * end; i += 2) {
    const mobility = loadPair(entry(mobilities, i));
    let u = loadPair(entry(velocities, i));
    if (forces) u += mobility * loadPair(entry(forces, i));
    if (normals) u += squareRoot(splat(variance) * mobility) * loadSingles(normals + 4 * i);
    if (slopes) u += splat(driftWeight) * loadPair(entry(slopes, i));
    storePair(entry(velocities, i), u);
  }
}

/**
 * A sphere's mobility along and towards a wall, over that in open fluid, at a height of `radii` (Swan and Brady 2007).
 * Below one radius both go on as straight lines to 0, with no kink. @inline
 */
function hindrance(radii: f64): v128 {
  if (radii < 1) return f64x2(0.5 * radii, 0.25 * radii);
  const x = splat(1 / radii);
  return splat(1) - x * (f64x2(9.0 / 16, 9.0 / 8) - x * x * (f64x2(1.0 / 8, 0.5) - x * x * f64x2(1.0 / 16, 1.0 / 8)));
}

/** The slope of the second in `radii`. @inline */
function hindranceSlope(radii: f64): f64 {
  if (radii < 1) return 0.25;
  const x2 = 1 / (radii * radii);
  return x2 * (9.0 / 8 - x2 * (1.5 - (5.0 / 8) * x2));
}

/** μ∥ and μ⊥ of a sphere in the slit, as the product of the walls' effects. ∂μ⊥/∂z goes to `slope`. @inline */
function inSlit(width: f64, height: f64, mobility: f64, friction: f64, slope: usize): v128 {
  const perRadius = friction * mobility;
  const below = perRadius * height;
  const above = perRadius * (width - height);
  const low = hindrance(below);
  const high = hindrance(above);
  const change =
    hindranceSlope(below) * f64x2.extract_lane(high, 1) - hindranceSlope(above) * f64x2.extract_lane(low, 1);
  store<f64>(slope, mobility * perRadius * change);
  return splat(mobility) * low * high;
}

/**
 * The dry mobility between walls: that of the ion less that of the grid's blob. `totals` and `wet` are those in open
 * fluid, and `friction` is 6πη.
 */
export function hinderAtWalls(
  begin: i32,
  end: i32,
  slit: Slit,
  positions: usize,
  totals: usize,
  wet: f64,
  friction: f64,
  mobilities: usize,
  slopes: usize,
): void {
  for (let i = begin; i < end; i++) {
    const normal = 3 * i + slit.axis;
    const height = numberAt(positions, normal);
    const slope = entry(slopes, normal);
    const blob = inSlit(slit.width, height, wet, friction, slope);
    const blobSlope = load<f64>(slope);
    const dry = inSlit(slit.width, height, max(numberAt(totals, i), wet), friction, slope) - blob;
    store<f64>(slope, load<f64>(slope) - blobSlope);
    const along = max(0, f64x2.extract_lane(dry, 0));
    setVector(vectorAt(mobilities, i), along, along, along);
    store<f64>(entry(mobilities, normal), max(0, f64x2.extract_lane(dry, 1)));
  }
}

/**
 * result = x + duration · u, reflected at the walls. A move longer than `leap` is counted in `leaps`, and one a million
 * times that gives NaN, since no cell list could place the ion.
 */
export function displace(
  begin: i32,
  end: i32,
  slit: Slit,
  positions: usize,
  velocities: usize,
  duration: f64,
  leap: f64,
  leaps: usize,
  result: usize,
): void {
  const limit = (leap * leap) / (duration * duration);
  for (let i = begin; i < end; i++) {
    const r = vectorAt(positions, i);
    const u = vectorAt(velocities, i);
    const squared = squaredLength(u.x, u.y, u.z);
    if (squared > limit) atomic.add<i32>(leaps, 1);
    const time = squared > 1e12 * limit ? NaN : duration;
    setVector(vectorAt(result, i), r.x + time * u.x, r.y + time * u.y, r.z + time * u.z);
    if (slit.axis < 0) continue;
    const at = entry(result, 3 * i + slit.axis);
    const height = load<f64>(at);
    store<f64>(at, abs(height - 2 * slit.width * nearest(height / (2 * slit.width))));
  }
}

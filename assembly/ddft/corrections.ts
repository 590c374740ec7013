// The random fluxes of the schemes of higher order. Only a face's partners contribute, which makes both O(n).
import { addPair, entry, loadPair, PAIR, positivePart, splat, storePair } from "../simd/lanes";
import { fill } from "../simd/rows";
import { filtered, Tap } from "./random-flux";
import { CELLS, directionOf, Lattice, positionAlong, ROW, Shift, shifted, Strip, stripAt } from "./strips";

// Rows of the scratch. Each wedge takes two more, for the face's own α and β.
const OWN_ADDRESSES = ROW;
const KICKS = 2 * ROW;
const AREAS = 3 * ROW;
const NORMALS = 4 * ROW;
const SOURCE = 5 * ROW;
const FIRST = 6 * ROW;
const SECOND = 7 * ROW;
const OWN_ROWS = 8 * ROW;

/** A term in the change of ρ_face that one unit of a source makes: √ρ on a face of a shifted cell, times a weight. */
@unmanaged
export class Kick {
  roots: usize;
  shift: Shift;
  weight: f64;
}

/** A source that changes a face's density or enters its normal. */
@unmanaged
export class Partner {
  axis: i32;
  shift: Shift;
  /** Its weight in the face's normal. */
  share: f64;
  kicks: StaticArray<Kick>;
}

/** weight · (α_r β_l − α_l β_r), a term of the antisymmetric area of sources r and l. α and β have a field for each axis. */
@unmanaged
export class Wedge {
  weight: f64;
  first: StaticArray<usize>;
  second: StaticArray<usize>;
}

@unmanaged
export class Correction {
  axis: i32;
  taps: StaticArray<Tap>;
  partners: StaticArray<Partner>;
  wedges: StaticArray<Wedge>;
  sources: StaticArray<usize>;
  /** A factor on every kick: the noise's amplitude times √Δt. */
  amplitude: f64;
  roots: usize;
  /** √ρ_face after an Euler step without noise, for Runge-Kutta. */
  driftedRoots: usize;
  fluxes: usize;
}

/** @inline */
function rootOf(density: v128): v128 {
  return f64x2.sqrt(positivePart(density));
}

/** A partner's kicks, in units of `kickScale`. A lone one of an unaveraged source is read in place. @inline */
function kickRow(scratch: usize, lattice: Lattice, strip: Strip, scheme: Correction, partner: Partner): usize {
  const kicks = scratch + KICKS;
  if (isLone(scheme, partner))
    return shifted(lattice, strip, partner.kicks[0].roots, CELLS, partner.kicks[0].shift, kicks);
  const bytes = strip.bytes;
  fill(kicks, bytes, 0);
  for (let t = 0; t < partner.kicks.length; t++) {
    const kick = partner.kicks[t];
    const roots = shifted(lattice, strip, kick.roots, CELLS, kick.shift, scratch + FIRST);
    const weight = splat(kick.weight);
    for (let x: usize = 0; x < bytes; x += PAIR) addPair(kicks + x, weight * loadPair(roots + x));
  }
  // An averaged normal reaches for sources beyond the sides, where there are none.
  const direction = directionOf(lattice, partner.axis);
  if (direction.periodic) return kicks;
  const shift = partner.shift;
  const first =
    positionAlong(strip, partner.axis) + (partner.axis == 0 ? shift.x : partner.axis == 1 ? shift.y : shift.z);
  if (partner.axis == 0) {
    for (let i = 0; i < min(-first, strip.count); i++) store<f64>(entry(kicks, i), 0);
    for (let i = max(0, direction.cells + 1 - first); i < strip.count; i++) store<f64>(entry(kicks, i), 0);
  } else if (first < 0 || first > direction.cells) fill(kicks, bytes, 0);
  return kicks;
}

/** @inline */
function isLone(scheme: Correction, partner: Partner): bool {
  return partner.kicks.length == 1 && scheme.taps.length == 1;
}

/** @inline */
function kickScale(scheme: Correction, partner: Partner): v128 {
  return splat(scheme.amplitude * (isLone(scheme, partner) ? partner.kicks[0].weight : 1));
}

/** The face's own average of some normals. @inline */
function ownRow(
  out: usize,
  scratch: usize,
  lattice: Lattice,
  strip: Strip,
  scheme: Correction,
  fields: StaticArray<usize>,
): usize {
  return filtered(out, scratch + FIRST, lattice, strip, scheme.axis, scheme.taps, fields[scheme.axis]);
}

/** @inline */
function partnerRow(out: usize, lattice: Lattice, strip: Strip, partner: Partner, fields: StaticArray<usize>): usize {
  return shifted(lattice, strip, fields[partner.axis], partner.axis, partner.shift, out);
}

/** Adds Σ_r [√(ρ + kick_r) − √ρ] I_r to the plain fluxes: Milstein's scheme without derivatives. */
export function milsteinFluxes(begin: i32, end: i32, scratch: usize, lattice: Lattice, scheme: Correction): void {
  const wedges = scheme.wedges;
  const areas = scratch + AREAS;
  for (let index = begin; index < end; index++) {
    const strip = stripAt(scratch, lattice, scheme.axis, index);
    const bytes = strip.bytes;
    const roots = scheme.roots + strip.offset;
    const flux = scheme.fluxes + strip.offset;
    const normals = ownRow(scratch + NORMALS, scratch, lattice, strip, scheme, scheme.sources);
    for (let n = 0; n < 2 * wedges.length; n++) {
      const fields = n & 1 ? wedges[n >> 1].second : wedges[n >> 1].first;
      store<usize>(
        entry(scratch + OWN_ADDRESSES, n),
        ownRow(scratch + OWN_ROWS + n * ROW, scratch, lattice, strip, scheme, fields),
      );
    }
    for (let p = 0; p < scheme.partners.length; p++) {
      const partner = scheme.partners[p];
      if (partner.kicks.length == 0) continue;
      const kicks = kickRow(scratch, lattice, strip, scheme, partner);
      for (let w = 0; w < wedges.length; w++) {
        const first = partnerRow(scratch + FIRST, lattice, strip, partner, wedges[w].first);
        const second = partnerRow(scratch + SECOND, lattice, strip, partner, wedges[w].second);
        const ownFirst = load<usize>(entry(scratch + OWN_ADDRESSES, 2 * w));
        const ownSecond = load<usize>(entry(scratch + OWN_ADDRESSES, 2 * w + 1));
        const weight = splat(wedges[w].weight);
        for (let x: usize = 0; x < bytes; x += PAIR) {
          const term =
            weight * (loadPair(first + x) * loadPair(ownSecond + x) - loadPair(ownFirst + x) * loadPair(second + x));
          storePair(areas + x, w ? loadPair(areas + x) + term : term);
        }
      }
      const source = partnerRow(scratch + SOURCE, lattice, strip, partner, scheme.sources);
      const share = splat(partner.share);
      const scale = kickScale(scheme, partner);
      for (let x: usize = 0; x < bytes; x += PAIR) {
        const root = loadPair(roots + x);
        const integral = splat(0.5) * (loadPair(source + x) * loadPair(normals + x) - share) + loadPair(areas + x);
        addPair(flux + x, (rootOf(root * root + scale * loadPair(kicks + x)) - root) * integral);
      }
    }
  }
}

/** Φ of Platen's scheme of weak order 2, which has one wedge. */
export function rungeKuttaFluxes(begin: i32, end: i32, scratch: usize, lattice: Lattice, scheme: Correction): void {
  const wedge = scheme.wedges[0];
  const weight = splat(wedge.weight);
  for (let index = begin; index < end; index++) {
    const strip = stripAt(scratch, lattice, scheme.axis, index);
    const bytes = strip.bytes;
    const roots = scheme.roots + strip.offset;
    const drifted = scheme.driftedRoots + strip.offset;
    const flux = scheme.fluxes + strip.offset;
    const normals = ownRow(scratch + NORMALS, scratch, lattice, strip, scheme, scheme.sources);
    const ownFirst = ownRow(scratch + OWN_ROWS, scratch, lattice, strip, scheme, wedge.first);
    const ownSecond = ownRow(scratch + OWN_ROWS + ROW, scratch, lattice, strip, scheme, wedge.second);
    for (let x: usize = 0; x < bytes; x += PAIR)
      storePair(flux + x, splat(0.5) * (loadPair(roots + x) + loadPair(drifted + x)) * loadPair(normals + x));
    for (let p = 0; p < scheme.partners.length; p++) {
      const partner = scheme.partners[p];
      if (partner.kicks.length == 0) continue;
      const kicks = kickRow(scratch, lattice, strip, scheme, partner);
      const source = partnerRow(scratch + SOURCE, lattice, strip, partner, scheme.sources);
      const first = partnerRow(scratch + FIRST, lattice, strip, partner, wedge.first);
      const second = partnerRow(scratch + SECOND, lattice, strip, partner, wedge.second);
      const share = splat(partner.share);
      const scale = kickScale(scheme, partner);
      for (let x: usize = 0; x < bytes; x += PAIR) {
        const root = loadPair(roots + x);
        const kick = scale * loadPair(kicks + x);
        const above = rootOf(root * root + kick);
        const below = rootOf(root * root - kick);
        const xi = loadPair(source + x);
        const others = loadPair(normals + x) - share * xi;
        const area =
          weight * (loadPair(first + x) * loadPair(ownSecond + x) - loadPair(ownFirst + x) * loadPair(second + x));
        addPair(
          flux + x,
          splat(0.25) * ((above + below - root - root) * others + (above - below) * (others * xi + area)),
        );
      }
      if (partner.share == 0) continue;
      for (let x: usize = 0; x < bytes; x += PAIR) {
        const root = loadPair(drifted + x);
        const kick = scale * loadPair(kicks + x);
        const above = rootOf(root * root + kick);
        const below = rootOf(root * root - kick);
        const xi = loadPair(source + x);
        addPair(
          flux + x,
          splat(0.25) * share * ((above + below - root - root) * xi + (above - below) * (xi * xi - splat(1))),
        );
      }
    }
  }
}

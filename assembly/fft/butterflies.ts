// Discrete Fourier transforms of a few numbers held in registers. Input j is at `from + j stride` and output k goes to
// `to + k leg`. `aside` is the gap of split outputs, or the address of the twiddles of twiddled ones. A transform that
// is part of a larger one makes outputs `first`, `first + step`, … cyclically. Indices are constants once inlined.
import { DOUBLE, PAIR, splat, storePair } from "../simd/lanes";
import { timesTwiddle, turned } from "../simd/complex";
import { the } from "./lines";

/** Packed outputs that are multiplied by twiddles. */
@unmanaged
export class Twiddled {}

@unmanaged
export class Radix2 {}
@unmanaged
export class Radix3 {}
@unmanaged
export class Radix4 {}
@unmanaged
export class Radix5 {}
@unmanaged
export class Radix6 {}
@unmanaged
export class Radix7 {}
@unmanaged
export class Radix8 {}
@unmanaged
export class Radix10 {}
@unmanaged
export class Radix12 {}
@unmanaged
export class OddRadix {}

const SIN_3: f64 = 0.8660254037844386;
/** COS_n_k = cos(2πk/n). */
const COS_5_1: f64 = 0.30901699437494745;
const COS_5_2: f64 = -0.8090169943749475;
const SIN_5_1: f64 = 0.9510565162951535;
const SIN_5_2: f64 = 0.5877852522924731;
const COS_7_1: f64 = 0.6234898018587335;
const COS_7_2: f64 = -0.2225209339563144;
const COS_7_3: f64 = -0.9009688679024191;
const SIN_7_1: f64 = 0.7818314824680298;
const SIN_7_2: f64 = 0.9749279121818236;
const SIN_7_3: f64 = 0.4338837391175581;

/** start + k step, in terms that need one register for the step. @inline */
function advance(start: usize, k: usize, step: usize): usize {
  return start + (k & 1) * step + (k & 2) * step + (k & 4) * step + (k & 8) * step;
}

/** @inline */
function get<In>(j: usize, from: usize, stride: usize, gap: usize): v128 {
  return the<In>().read(advance(from, j, stride), gap);
}

/** @inline */
function putAt<Out>(address: usize, k: usize, z: v128, aside: usize): void {
  if (the<Out>() instanceof Twiddled) storePair(address, k == 0 ? z : timesTwiddle(z, aside, k));
  else the<Out>().write(address, aside, z);
}

/** @inline */
function put<Out>(k: usize, z: v128, to: usize, leg: usize, aside: usize): void {
  putAt<Out>(advance(to, k, leg), k, z, aside);
}

/** @inline */
function dft2<Out>(z0: v128, z1: v128, k0: usize, k1: usize, to: usize, leg: usize, aside: usize): void {
  put<Out>(k0, z0 + z1, to, leg, aside);
  put<Out>(k1, z0 - z1, to, leg, aside);
}

// prettier-ignore
/** @inline */
function dft3<Out>(
  z0: v128, z1: v128, z2: v128,
  first: usize, step: usize, to: usize, leg: usize, aside: usize, turn: v128,
): void {
  const radix = 3 * step;
  put<Out>(first, z0 + (z1 + z2), to, leg, aside);
  const even = z0 - (z1 + z2) * splat(0.5);
  const odd = turned(z1 - z2, turn) * splat(SIN_3);
  dft2<Out>(even, odd, (first + step) % radix, (first + 2 * step) % radix, to, leg, aside);
}

// prettier-ignore
/** @inline */
function dft4<Out>(
  z0: v128, z1: v128, z2: v128, z3: v128,
  step: usize, to: usize, leg: usize, aside: usize, turn: v128,
): void {
  dft2<Out>(z0 + z2, z1 + z3, 0, 2 * step, to, leg, aside);
  dft2<Out>(z0 - z2, turned(z1 - z3, turn), step, 3 * step, to, leg, aside);
}

// prettier-ignore
/** @inline */
function dft5<Out>(
  z0: v128, z1: v128, z2: v128, z3: v128, z4: v128,
  first: usize, step: usize, to: usize, leg: usize, aside: usize, turn: v128,
): void {
  const radix = 5 * step;
  const sum1 = z1 + z4, difference1 = turned(z1 - z4, turn);
  const sum2 = z2 + z3, difference2 = turned(z2 - z3, turn);
  put<Out>(first, z0 + (sum1 + sum2), to, leg, aside);
  const even1 = z0 + sum1 * splat(COS_5_1) + sum2 * splat(COS_5_2);
  const odd1 = difference1 * splat(SIN_5_1) + difference2 * splat(SIN_5_2);
  dft2<Out>(even1, odd1, (first + step) % radix, (first + 4 * step) % radix, to, leg, aside);
  const even2 = z0 + sum1 * splat(COS_5_2) + sum2 * splat(COS_5_1);
  const odd2 = difference1 * splat(SIN_5_2) - difference2 * splat(SIN_5_1);
  dft2<Out>(even2, odd2, (first + 2 * step) % radix, (first + 3 * step) % radix, to, leg, aside);
}

// prettier-ignore
/** @inline */
function dft7<Out>(
  z0: v128, z1: v128, z2: v128, z3: v128, z4: v128, z5: v128, z6: v128,
  to: usize, leg: usize, aside: usize, turn: v128,
): void {
  const sum1 = z1 + z6, difference1 = turned(z1 - z6, turn);
  const sum2 = z2 + z5, difference2 = turned(z2 - z5, turn);
  const sum3 = z3 + z4, difference3 = turned(z3 - z4, turn);
  put<Out>(0, z0 + sum1 + (sum2 + sum3), to, leg, aside);
  const even1 = z0 + sum1 * splat(COS_7_1) + sum2 * splat(COS_7_2) + sum3 * splat(COS_7_3);
  const odd1 = difference1 * splat(SIN_7_1) + difference2 * splat(SIN_7_2) + difference3 * splat(SIN_7_3);
  dft2<Out>(even1, odd1, 1, 6, to, leg, aside);
  const even2 = z0 + sum1 * splat(COS_7_2) + sum2 * splat(COS_7_3) + sum3 * splat(COS_7_1);
  const odd2 = difference1 * splat(SIN_7_2) - difference2 * splat(SIN_7_3) - difference3 * splat(SIN_7_1);
  dft2<Out>(even2, odd2, 2, 5, to, leg, aside);
  const even3 = z0 + sum1 * splat(COS_7_3) + sum2 * splat(COS_7_1) + sum3 * splat(COS_7_2);
  const odd3 = difference1 * splat(SIN_7_3) - difference2 * splat(SIN_7_1) + difference3 * splat(SIN_7_2);
  dft2<Out>(even3, odd3, 3, 4, to, leg, aside);
}

// prettier-ignore
/** @inline */
function dft8<Out>(
  z0: v128, z1: v128, z2: v128, z3: v128, z4: v128, z5: v128, z6: v128, z7: v128,
  to: usize, leg: usize, aside: usize, turn: v128,
): void {
  dft4<Out>(z0 + z4, z1 + z5, z2 + z6, z3 + z7, 2, to, leg, aside, turn);
  const even = (z1 - z5 - (z3 - z7)) * splat(Math.SQRT1_2);
  const odd = (z1 - z5 + (z3 - z7)) * splat(Math.SQRT1_2);
  dft2<Out>(z0 - z4 + even, turned(odd + (z2 - z6), turn), 1, 7, to, leg, aside);
  dft2<Out>(z0 - z4 - even, turned(odd - (z2 - z6), turn), 3, 5, to, leg, aside);
}

// prettier-ignore
/** Radices 6, 10 and 12 split into coprime factors, which need no twiddles between them (Good, 1958). @inline */
export function butterfly<Radix, In, Out>(
  from: usize, stride: usize, gap: usize, to: usize, leg: usize, aside: usize, turn: v128,
): void {
  const radix = the<Radix>();
  const z0 = get<In>(0, from, stride, gap), z1 = get<In>(1, from, stride, gap);
  if (radix instanceof Radix2) return dft2<Out>(z0, z1, 0, 1, to, leg, aside);
  const z2 = get<In>(2, from, stride, gap);
  if (radix instanceof Radix3) return dft3<Out>(z0, z1, z2, 0, 1, to, leg, aside, turn);
  const z3 = get<In>(3, from, stride, gap);
  if (radix instanceof Radix4) return dft4<Out>(z0, z1, z2, z3, 1, to, leg, aside, turn);
  const z4 = get<In>(4, from, stride, gap);
  if (radix instanceof Radix5) return dft5<Out>(z0, z1, z2, z3, z4, 0, 1, to, leg, aside, turn);
  const z5 = get<In>(5, from, stride, gap);
  if (radix instanceof Radix6) {
    dft3<Out>(z0 + z3, z4 + z1, z2 + z5, 0, 2, to, leg, aside, turn);
    return dft3<Out>(z0 - z3, z4 - z1, z2 - z5, 3, 2, to, leg, aside, turn);
  }
  const z6 = get<In>(6, from, stride, gap);
  if (radix instanceof Radix7) return dft7<Out>(z0, z1, z2, z3, z4, z5, z6, to, leg, aside, turn);
  const z7 = get<In>(7, from, stride, gap);
  if (radix instanceof Radix8) return dft8<Out>(z0, z1, z2, z3, z4, z5, z6, z7, to, leg, aside, turn);
  const z8 = get<In>(8, from, stride, gap), z9 = get<In>(9, from, stride, gap);
  if (radix instanceof Radix10) {
    dft5<Out>(z0 + z5, z6 + z1, z2 + z7, z8 + z3, z4 + z9, 0, 2, to, leg, aside, turn);
    return dft5<Out>(z0 - z5, z6 - z1, z2 - z7, z8 - z3, z4 - z9, 5, 2, to, leg, aside, turn);
  }
  const z10 = get<In>(10, from, stride, gap), z11 = get<In>(11, from, stride, gap);
  const even0 = z0 + z6, even1 = z4 + z10, even2 = z8 + z2, odd0 = z9 + z3, odd1 = z1 + z7, odd2 = z5 + z11;
  dft3<Out>(even0 + odd0, even1 + odd1, even2 + odd2, 0, 4, to, leg, aside, turn);
  dft3<Out>(even0 - odd0, even1 - odd1, even2 - odd2, 6, 4, to, leg, aside, turn);
  const real0 = z0 - z6, real1 = z4 - z10, real2 = z8 - z2;
  const turned0 = turned(z3 - z9, turn), turned1 = turned(z7 - z1, turn), turned2 = turned(z11 - z5, turn);
  dft3<Out>(real0 + turned0, real1 + turned1, real2 + turned2, 9, 4, to, leg, aside, turn);
  dft3<Out>(real0 - turned0, real1 - turned1, real2 - turned2, 3, 4, to, leg, aside, turn);
}

// prettier-ignore
/** Any odd radix r, by direct sums, never in place. `roots` has exp(2πi jk/r) for k, and within it j, from 1 to r/2. @inline */
export function oddButterfly<In, Out>(
  radix: usize, roots: usize, from: usize, stride: usize, gap: usize, to: usize, leg: usize, aside: usize, turn: v128,
): void {
  const z0 = the<In>().read(from, gap);
  let total = z0;
  for (let j: usize = 1; j < radix; j++) total += the<In>().read(from + j * stride, gap);
  put<Out>(0, total, to, leg, aside);
  for (let k: usize = 1; k <= radix >> 1; k++) {
    let even = z0, odd = splat(0);
    let low = from + stride, high = from + (radix - 1) * stride;
    for (const stop = roots + (radix >> 1) * PAIR; roots != stop; roots += PAIR, low += stride, high -= stride) {
      const z = the<In>().read(low, gap), mirror = the<In>().read(high, gap);
      even += (z + mirror) * v128.load64_splat(roots);
      odd += (z - mirror) * v128.load64_splat(roots + DOUBLE);
    }
    putAt<Out>(to + k * leg, k, even + turned(odd, turn), aside);
    putAt<Out>(to + (radix - k) * leg, radix - k, even - turned(odd, turn), aside);
  }
}

// Discrete Fourier transforms of a few numbers held in registers. Output k goes to `to + k leg`. With it goes
// `aside + k asideLeg`, which is the gap for split numbers and the twiddle's address for twiddled ones.
import { splat } from "../simd/lanes";
import { turned } from "./complex";
import { the } from "./lines";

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
const COS_16: f64 = 0.9238795325112867;
const SIN_16: f64 = 0.3826834323650898;

/** @inline */
function get<In>(j: usize, from: usize, stride: usize, gap: usize): v128 {
  return the<In>().read(from + j * stride, gap);
}

/** @inline */
function put<Out>(k: usize, z: v128, to: usize, leg: usize, aside: usize, asideLeg: usize): void {
  the<Out>().write(to + k * leg, aside + k * asideLeg, z);
}

/** Outputs k and n − k, which are even ± odd. @inline */
export function putMirrored<Out>(
  k: usize,
  n: usize,
  even: v128,
  odd: v128,
  to: usize,
  leg: usize,
  aside: usize,
  asideLeg: usize,
): void {
  put<Out>(k, even + odd, to, leg, aside, asideLeg);
  put<Out>(n - k, even - odd, to, leg, aside, asideLeg);
}

/** @inline */
function dft4<Out>(
  z0: v128,
  z1: v128,
  z2: v128,
  z3: v128,
  to: usize,
  leg: usize,
  aside: usize,
  asideLeg: usize,
  turn: v128,
): void {
  putMirrored<Out>(0, 2, z0 + z2, z1 + z3, to, leg, aside, asideLeg);
  putMirrored<Out>(0, 2, z0 - z2, turned(z1 - z3, turn), to + leg, leg, aside + asideLeg, asideLeg);
}

/** exp(σπi/4) z. @inline */
function eighth(z: v128, turn: v128): v128 {
  return (turned(z, turn) + z) * splat(Math.SQRT1_2);
}

/** exp(3σπi/4) z. @inline */
function threeEighths(z: v128, turn: v128): v128 {
  return (turned(z, turn) - z) * splat(Math.SQRT1_2);
}

/** (cos + σi sin) z. @inline */
function rotated(z: v128, cos: f64, sin: f64, turn: v128): v128 {
  return z * splat(cos) + turned(z, turn) * splat(sin);
}

// prettier-ignore
/** @inline */
function dft8<Out>(
  z0: v128, z1: v128, z2: v128, z3: v128, z4: v128, z5: v128, z6: v128, z7: v128,
  to: usize, leg: usize, aside: usize, asideLeg: usize, turn: v128,
): void {
  dft4<Out>(z0 + z4, z1 + z5, z2 + z6, z3 + z7, to, 2 * leg, aside, 2 * asideLeg, turn);
  dft4<Out>(
    z0 - z4, eighth(z1 - z5, turn), turned(z2 - z6, turn), threeEighths(z3 - z7, turn),
    to + leg, 2 * leg, aside + asideLeg, 2 * asideLeg, turn,
  );
}

@unmanaged
export class Radix2 {
  @inline run<In, Out>(
    from: usize,
    stride: usize,
    gap: usize,
    to: usize,
    leg: usize,
    aside: usize,
    asideLeg: usize,
    turn: v128, // eslint-disable-line @typescript-eslint/no-unused-vars
  ): void {
    const z0 = get<In>(0, from, stride, gap);
    const z1 = get<In>(1, from, stride, gap);
    putMirrored<Out>(0, 1, z0, z1, to, leg, aside, asideLeg);
  }
}

@unmanaged
export class Radix3 {
  @inline run<In, Out>(
    from: usize,
    stride: usize,
    gap: usize,
    to: usize,
    leg: usize,
    aside: usize,
    asideLeg: usize,
    turn: v128,
  ): void {
    const z0 = get<In>(0, from, stride, gap);
    const z1 = get<In>(1, from, stride, gap);
    const z2 = get<In>(2, from, stride, gap);
    put<Out>(0, z0 + (z1 + z2), to, leg, aside, asideLeg);
    putMirrored<Out>(1, 3, z0 - (z1 + z2) * splat(0.5), turned(z1 - z2, turn) * splat(SIN_3), to, leg, aside, asideLeg);
  }
}

@unmanaged
export class Radix4 {
  @inline run<In, Out>(
    from: usize,
    stride: usize,
    gap: usize,
    to: usize,
    leg: usize,
    aside: usize,
    asideLeg: usize,
    turn: v128,
  ): void {
    const z0 = get<In>(0, from, stride, gap);
    const z1 = get<In>(1, from, stride, gap);
    const z2 = get<In>(2, from, stride, gap);
    const z3 = get<In>(3, from, stride, gap);
    dft4<Out>(z0, z1, z2, z3, to, leg, aside, asideLeg, turn);
  }
}

@unmanaged
export class Radix5 {
  @inline run<In, Out>(
    from: usize,
    stride: usize,
    gap: usize,
    to: usize,
    leg: usize,
    aside: usize,
    asideLeg: usize,
    turn: v128,
  ): void {
    const z0 = get<In>(0, from, stride, gap);
    const z1 = get<In>(1, from, stride, gap);
    const z2 = get<In>(2, from, stride, gap);
    const z3 = get<In>(3, from, stride, gap);
    const z4 = get<In>(4, from, stride, gap);
    const sum1 = z1 + z4;
    const sum2 = z2 + z3;
    const difference1 = turned(z1 - z4, turn);
    const difference2 = turned(z2 - z3, turn);
    put<Out>(0, z0 + (sum1 + sum2), to, leg, aside, asideLeg);
    const even1 = z0 + sum1 * splat(COS_5_1) + sum2 * splat(COS_5_2);
    putMirrored<Out>(
      1,
      5,
      even1,
      difference1 * splat(SIN_5_1) + difference2 * splat(SIN_5_2),
      to,
      leg,
      aside,
      asideLeg,
    );
    const even2 = z0 + sum1 * splat(COS_5_2) + sum2 * splat(COS_5_1);
    putMirrored<Out>(
      2,
      5,
      even2,
      difference1 * splat(SIN_5_2) - difference2 * splat(SIN_5_1),
      to,
      leg,
      aside,
      asideLeg,
    );
  }
}

@unmanaged
export class Radix7 {
  @inline run<In, Out>(
    from: usize,
    stride: usize,
    gap: usize,
    to: usize,
    leg: usize,
    aside: usize,
    asideLeg: usize,
    turn: v128,
  ): void {
    const z0 = get<In>(0, from, stride, gap);
    const z1 = get<In>(1, from, stride, gap);
    const z2 = get<In>(2, from, stride, gap);
    const z3 = get<In>(3, from, stride, gap);
    const z4 = get<In>(4, from, stride, gap);
    const z5 = get<In>(5, from, stride, gap);
    const z6 = get<In>(6, from, stride, gap);
    const sum1 = z1 + z6;
    const sum2 = z2 + z5;
    const sum3 = z3 + z4;
    const difference1 = turned(z1 - z6, turn);
    const difference2 = turned(z2 - z5, turn);
    const difference3 = turned(z3 - z4, turn);
    put<Out>(0, z0 + sum1 + (sum2 + sum3), to, leg, aside, asideLeg);
    const even1 = z0 + sum1 * splat(COS_7_1) + sum2 * splat(COS_7_2) + sum3 * splat(COS_7_3);
    const odd1 = difference1 * splat(SIN_7_1) + difference2 * splat(SIN_7_2) + difference3 * splat(SIN_7_3);
    putMirrored<Out>(1, 7, even1, odd1, to, leg, aside, asideLeg);
    const even2 = z0 + sum1 * splat(COS_7_2) + sum2 * splat(COS_7_3) + sum3 * splat(COS_7_1);
    const odd2 = difference1 * splat(SIN_7_2) - difference2 * splat(SIN_7_3) - difference3 * splat(SIN_7_1);
    putMirrored<Out>(2, 7, even2, odd2, to, leg, aside, asideLeg);
    const even3 = z0 + sum1 * splat(COS_7_3) + sum2 * splat(COS_7_1) + sum3 * splat(COS_7_2);
    const odd3 = difference1 * splat(SIN_7_3) - difference2 * splat(SIN_7_1) + difference3 * splat(SIN_7_2);
    putMirrored<Out>(3, 7, even3, odd3, to, leg, aside, asideLeg);
  }
}

@unmanaged
export class Radix8 {
  @inline run<In, Out>(
    from: usize,
    stride: usize,
    gap: usize,
    to: usize,
    leg: usize,
    aside: usize,
    asideLeg: usize,
    turn: v128,
  ): void {
    const z0 = get<In>(0, from, stride, gap);
    const z1 = get<In>(1, from, stride, gap);
    const z2 = get<In>(2, from, stride, gap);
    const z3 = get<In>(3, from, stride, gap);
    const z4 = get<In>(4, from, stride, gap);
    const z5 = get<In>(5, from, stride, gap);
    const z6 = get<In>(6, from, stride, gap);
    const z7 = get<In>(7, from, stride, gap);
    dft8<Out>(z0, z1, z2, z3, z4, z5, z6, z7, to, leg, aside, asideLeg, turn);
  }
}

@unmanaged
export class Radix16 {
  @inline run<In, Out>(
    from: usize,
    stride: usize,
    gap: usize,
    to: usize,
    leg: usize,
    aside: usize,
    asideLeg: usize,
    turn: v128,
  ): void {
    const z0 = get<In>(0, from, stride, gap);
    const z1 = get<In>(1, from, stride, gap);
    const z2 = get<In>(2, from, stride, gap);
    const z3 = get<In>(3, from, stride, gap);
    const z4 = get<In>(4, from, stride, gap);
    const z5 = get<In>(5, from, stride, gap);
    const z6 = get<In>(6, from, stride, gap);
    const z7 = get<In>(7, from, stride, gap);
    const z8 = get<In>(8, from, stride, gap);
    const z9 = get<In>(9, from, stride, gap);
    const z10 = get<In>(10, from, stride, gap);
    const z11 = get<In>(11, from, stride, gap);
    const z12 = get<In>(12, from, stride, gap);
    const z13 = get<In>(13, from, stride, gap);
    const z14 = get<In>(14, from, stride, gap);
    const z15 = get<In>(15, from, stride, gap);
    // prettier-ignore
    dft8<Out>(
      z0 + z8, z1 + z9, z2 + z10, z3 + z11, z4 + z12, z5 + z13, z6 + z14, z7 + z15,
      to, 2 * leg, aside, 2 * asideLeg, turn,
    );
    // prettier-ignore
    dft8<Out>(
      z0 - z8, rotated(z1 - z9, COS_16, SIN_16, turn),
      eighth(z2 - z10, turn), rotated(z3 - z11, SIN_16, COS_16, turn),
      turned(z4 - z12, turn), turned(rotated(z5 - z13, COS_16, SIN_16, turn), turn),
      threeEighths(z6 - z14, turn), turned(rotated(z7 - z15, SIN_16, COS_16, turn), turn),
      to + leg, 2 * leg, aside + asideLeg, 2 * asideLeg, turn,
    );
  }
}

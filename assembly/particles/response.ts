// What a window does to a wave of θ radians a cell. With U its transform and θₘ = θ + 2πm, a point at t sees
//   s(t) = Σⱼ wⱼ(t) exp(iθ(dⱼ − t)) = Σₘ U(θₘ) exp(2πimt),   and through the slopes   g(t) = Σₘ iθₘ U(θₘ) exp(2πimt).
// Averages over t thus give U and the sums over its aliases, for any window and with its truncation included.
import { swapped, turned, turnOf } from "../simd/complex";
import { DOUBLE, laneSum, loadPair, PAIR, splat, storePair } from "../simd/lanes";
import { numberAt } from "./box";
import { fillStencil, SLOPES, STENCIL, Window } from "./windows";

@unmanaged
export class Response {
  /** θ, set by the caller. */
  angle: f64;
  transform: f64;
  /** Σ U², Σ θₘU² and Σ θₘ²U² over m ≠ 0. */
  aliasPower: f64;
  aliasMoment: f64;
  aliasSquare: f64;
}

const OFFSETS = 16;

/** @inline */
export function responseAt(responses: usize, index: i32): Response {
  return changetype<Response>(responses + 5 * DOUBLE * (index as usize));
}

export function windowResponse(begin: i32, end: i32, scratch: usize, window: Window, responses: usize): void {
  const samples = scratch + STENCIL;
  for (let index = begin; index < end; index++) {
    const response = responseAt(responses, index);
    const angle = response.angle;
    const cos = splat(Math.cos(angle));
    const sin = f64x2(-Math.sin(angle), Math.sin(angle));
    let transform = 0.0;
    for (let sample = 0; sample < OFFSETS; sample++) {
      const t = (sample + 0.5) / OFFSETS - 0.5;
      fillStencil(window, t, t, t, scratch, true);
      const phase = angle * (-0.5 * (window.support - 1) - t);
      let wave = f64x2(Math.cos(phase), Math.sin(phase));
      let s = splat(0);
      let g = splat(0);
      for (let j = 0; j < window.support; j++) {
        s += splat(numberAt(scratch, j)) * wave;
        g += splat(numberAt(scratch + SLOPES, j)) * wave;
        wave = cos * wave + sin * swapped(wave);
      }
      storePair(samples + 2 * PAIR * sample, s);
      storePair(samples + 2 * PAIR * sample + PAIR, g);
      transform += f64x2.extract_lane(s, 0) / OFFSETS;
    }
    response.transform = transform;
    response.aliasPower = response.aliasMoment = response.aliasSquare = 0;
    for (let sample = 0; sample < OFFSETS; sample++) {
      const s = loadPair(samples + 2 * PAIR * sample) - f64x2(transform, 0);
      const g = loadPair(samples + 2 * PAIR * sample + PAIR) - f64x2(0, angle * transform);
      response.aliasPower += laneSum(s * s) / OFFSETS;
      response.aliasMoment += laneSum(g * turned(s, turnOf(1))) / OFFSETS;
      response.aliasSquare += laneSum(g * g) / OFFSETS;
    }
  }
}

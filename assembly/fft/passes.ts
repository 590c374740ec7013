// Stockham's self-sorting FFT, decimated in frequency. A pass of radix r, after passes whose radices multiply to s, on
// lines of length r m s, maps x[q + s (p + m j)] to y[q + s (r p + k)] = exp(2πiσ p k / r m) Σⱼ x exp(2πiσ j k / r).
import { butterfly, oddButterfly, OddRadix, Twiddled } from "./butterflies";
import { Radix10, Radix12, Radix2, Radix3, Radix4, Radix5, Radix6, Radix7, Radix8 } from "./butterflies";
import { turnOf, TWIDDLE } from "../simd/complex";
import { Lines, Packed, Split, the } from "./lines";
import { Stage } from "./stage";

/**
 * The stage's index is p, and its table has r twiddles for each. Only a first pass (s = 1) reads from outside a tile;
 * within tiles, q and the lines form one run. The last pass (m = 1) has no twiddles, and its index is q.
 */
function butterflies<Radix, In, Out>(stage: Stage, source: Lines, target: Lines, lines: i32): void {
  const twiddled = the<Out>() instanceof Twiddled;
  const radix = stage.radix as usize;
  const count = stage.count as usize;
  const span = stage.span as usize;
  const turn = turnOf(stage.sign);
  const gap = source.gap;
  const sourceStep = source.lineStep;
  const targetStep = target.lineStep;
  const stride = count * span * source.entryStep;
  const leg = (twiddled ? span : count) * target.entryStep;
  const run = span * lines;
  const sourceJump = span * source.entryStep - run * sourceStep;
  const targetJump = (twiddled ? radix * leg : target.entryStep) - run * targetStep;
  let from = source.start;
  let to = target.start;
  let aside: usize = twiddled ? stage.table : target.gap;
  // One loop, not two: the engine would spill what it hoists from an inner one.
  for (let left = run, runs = count; ;) {
    if (the<Radix>() instanceof OddRadix)
      oddButterfly<In, Out>(radix, stage.roots, from, stride, gap, to, leg, aside, turn);
    else butterfly<Radix, In, Out>(from, stride, gap, to, leg, aside, turn);
    from += sourceStep;
    to += targetStep;
    if (--left) continue;
    if (--runs == 0) return;
    left = run;
    from += sourceJump;
    to += targetJump;
    if (twiddled) aside += radix * TWIDDLE;
  }
}

function passOfRadix<In, Out>(stage: Stage, source: Lines, target: Lines, lines: i32): void {
  const radix = stage.radix;
  if (radix == 8) butterflies<Radix8, In, Out>(stage, source, target, lines);
  else if (radix == 4) butterflies<Radix4, In, Out>(stage, source, target, lines);
  else if (radix == 2) butterflies<Radix2, In, Out>(stage, source, target, lines);
  else if (radix == 3) butterflies<Radix3, In, Out>(stage, source, target, lines);
  else if (radix == 5) butterflies<Radix5, In, Out>(stage, source, target, lines);
  else if (radix == 7) butterflies<Radix7, In, Out>(stage, source, target, lines);
  else if (radix == 6) butterflies<Radix6, In, Out>(stage, source, target, lines);
  else if (radix == 10) butterflies<Radix10, In, Out>(stage, source, target, lines);
  else if (radix == 12) butterflies<Radix12, In, Out>(stage, source, target, lines);
  else butterflies<OddRadix, In, Out>(stage, source, target, lines);
}

/** Real lines always take a further stage, so no pass has split numbers on both sides. */
export function pass<In, Out>(stage: Stage, source: Lines, target: Lines, lines: i32): void {
  if (stage.table) passOfRadix<In, Twiddled>(stage, source, target, lines);
  else if (the<Out>() instanceof Split) passOfRadix<Packed, Out>(stage, source, target, lines);
  else passOfRadix<In, Out>(stage, source, target, lines);
}

// Stages that move and weigh single entries.
import { entry, splat } from "../simd/lanes";
import { timesFactor, turnOf } from "../simd/complex";
import { Lines, the } from "./lines";
import { Stage } from "./stage";

/** y[k] = weight x[j], with (j, weight) from row k of the table. */
export function selectEntries<In, Out>(
  begin: i32,
  end: i32,
  stage: Stage,
  source: Lines,
  target: Lines,
  lines: i32,
): void {
  const sourceStep = source.lineStep;
  const targetStep = target.lineStep;
  const sourceGap = source.gap;
  const targetGap = target.gap;
  for (let k = begin; k < end; k++) {
    const row = entry(stage.table, k);
    const weight = splat(load<i32>(row, 4));
    let from = source.start + load<u32>(row) * source.entryStep;
    let to = target.start + k * target.entryStep;
    for (let line = 0; line < lines; line++, from += sourceStep, to += targetStep) {
      the<Out>().write(to, targetGap, weight * the<In>().read(from, sourceGap));
    }
  }
}

/** y[k] = (c + σi s) x[k], with (c, s) from the table, and 0 beyond the end of x. */
export function multiply<In, Out>(
  begin: i32,
  end: i32,
  stage: Stage,
  source: Lines,
  target: Lines,
  lines: i32,
  firstLine: i32,
): void {
  const turn = turnOf(stage.sign);
  const sourceStep = source.entryStep;
  const targetStep = target.entryStep;
  const factorStep = stage.entryStep;
  const sourceGap = source.gap;
  const targetGap = target.gap;
  const stop = min(end, stage.length);
  for (let line = 0; line < lines; line++) {
    let from = source.start + line * source.lineStep + begin * sourceStep;
    let to = target.start + line * target.lineStep + begin * targetStep;
    let factor = stage.table + (firstLine + line) * stage.lineStep + begin * factorStep;
    let k = begin;
    for (; k < stop; k++, from += sourceStep, to += targetStep, factor += factorStep) {
      the<Out>().write(to, targetGap, timesFactor(the<In>().read(from, sourceGap), factor, turn));
    }
    for (; k < end; k++, to += targetStep) the<Out>().write(to, targetGap, splat(0));
  }
}

// A profile or spectrum: measured points beside the theory, their ratio below, and the numbers.
import type { CurveObservable } from "../analysis/observable.js";
import { figure, htmlTable, markup, type Markup } from "./html.js";
import { formatCount, formatMeasurement } from "./numbers.js";
import {
  ABOVE,
  BELOW,
  dots,
  horizontalAxis,
  isFinitePoint,
  line,
  roomBeside,
  svg,
  verticalAxis,
  type Point,
} from "./plot.js";
import { linearScale, logarithmicScale, rangeOf, type Scale } from "./scale.js";
import { curveTable, ratios } from "./tables.js";

const [MAIN_HEIGHT, RATIO_HEIGHT, GAP] = [200, 76, 12];

const isPositive = ({ x, y }: Point): boolean => x > 0 && y > 0;

/** The values that a vertical axis must hold. On a logarithmic one, a bar that reaches almost to zero runs off the plot. */
function reach(points: Point[], logarithmic: boolean): number[] {
  return points.flatMap(({ y, error }) => {
    const [low, high] = [y - (error ?? 0), y + (error ?? 0)];
    return [logarithmic ? Math.max(low, y / 3) : low, y, high];
  });
}

function scaleFor(values: number[], logarithmic: boolean, margin: number): Scale {
  const range = rangeOf(values);
  return logarithmic && range ? logarithmicScale(range, margin) : linearScale(range, margin);
}

export function curveFigure(curve: CurveObservable, { numbers = true } = {}): Markup {
  const { title, axis, points, value, error, theory, prediction } = curve;
  const finite = points.map((x, at) => ({ x, y: value[at], error: error[at] })).filter(isFinitePoint);
  const logarithmic = curve.scale === "logarithmic" && finite.some(isPositive);
  const onAxis = ({ x }: Point): boolean => !logarithmic || x > 0;
  const spike = finite.find(({ x }) => x === points[curve.spike ?? -1]);
  const measured = (logarithmic ? finite.filter(isPositive) : finite).filter((point) => point !== spike);
  const [expected, predicted] = [theory, prediction].map((values = []) =>
    values.map((y, at) => ({ x: points[at], y: logarithmic && y <= 0 ? NaN : y })).filter(onAxis),
  );

  const allRatios = ratios(curve)
    .flatMap((ratio, at) => (ratio ? { x: points[at], y: ratio.value, error: ratio.error } : []))
    .filter((point) => onAxis(point) && isFinitePoint(point));
  // Where the theory is lost in the noise, a ratio says nothing and swamps the rest, unless it shows a disagreement.
  const ratio = allRatios.filter(({ y, error }) => !error || error < 1 || Math.abs(y - 1) > 3 * error);
  const hasRatio = ratio.length > 0;
  const predictedRatio = ratios({ ...curve, value: prediction ?? [] })
    .map((share, at) => ({ x: points[at], y: share?.value ?? NaN }))
    .filter(({ x }) => ratio.some((point) => point.x === x));

  const x = scaleFor(logarithmic ? points.filter((point) => point > 0) : points, logarithmic, 0.03);
  const upper = {
    y: scaleFor(
      reach([...measured, ...[...expected, ...predicted].filter(isFinitePoint)], logarithmic),
      logarithmic,
      0.06,
    ),
    height: MAIN_HEIGHT,
  };
  const lower = {
    y: scaleFor([1, ...reach([...ratio, ...predictedRatio.filter(isFinitePoint)], false)], false, 0.1),
    height: RATIO_HEIGHT,
  };
  const room = roomBeside(hasRatio ? [upper, lower] : [upper], hasRatio);
  const main = { ...upper, ...room, x, top: ABOVE };
  const last = hasRatio ? { ...lower, ...room, x, top: ABOVE + MAIN_HEIGHT + GAP } : main;
  const parts = [verticalAxis(main), dots(main, measured), line(main, expected, "theory"), horizontalAxis(last, axis)];
  if (prediction) parts.push(line(main, predicted, "prediction"));
  if (hasRatio) {
    const unity = [-Number.MAX_VALUE, Number.MAX_VALUE].map((end) => ({ x: end, y: 1 }));
    parts.push(verticalAxis(last, "ratio"), dots(last, ratio), line(last, unity, "theory"));
    if (prediction) parts.push(line(last, predictedRatio, "prediction"));
  }

  const theoryKey = theory ? markup`<span class="key-theory">theory</span>` : false;
  const predictionKey = prediction ? markup`<span class="key-prediction">predicted for this step</span>` : false;
  return figure(
    title,
    [
      markup`<p class="legend"><span class="key-measured">measured</span>${theoryKey}${predictionKey}</p>`,
      svg(title, last.top + last.height + BELOW, parts),
      numbers && markup`<details><summary>The numbers</summary>${htmlTable(curveTable(curve))}</details>`,
    ],
    [
      finite.length < points.length &&
        `Not drawn: ${formatCount(points.length - finite.length, "point")} without a finite value.`,
      spike !== undefined &&
        `Not drawn: the chosen cell itself, at ${formatMeasurement(spike.y, spike.error ?? null)}.`,
      logarithmic &&
        measured.length < finite.length &&
        `Off the logarithmic axes: ${formatCount(finite.length - measured.length, "point")} at or below zero.`,
      ratio.length < allRatios.length &&
        `No ratio is drawn at ${formatCount(allRatios.length - ratio.length, "point")} where the error exceeds the theory.`,
    ],
  );
}

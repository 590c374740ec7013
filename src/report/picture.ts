// Plain values as a figure: a line for a time series or a 1D field, coloured cells for a 2D one.
import { xFastest } from "../io/array.js";
import { colourMapFor, toRgba } from "./colour-map.js";
import { figure, type Markup } from "./html.js";
import { digitsToResolve, formatCount, formatNumber } from "./numbers.js";
import {
  ABOVE,
  BELOW,
  boxPanel,
  frame,
  horizontalAxis,
  image,
  line,
  roomBeside,
  svg,
  verticalAxis,
  type BoxPanel,
  type Point,
} from "./plot.js";
import { pngDataUri } from "./png.js";
import { isConstant, linearScale, rangeOf, type Range } from "./scale.js";
import type { FieldPicture } from "./slice.js";

const LINE_HEIGHT = 170;
const [BAR_HEIGHT, BELOW_BAR] = [10, 34];

function colouredCells(
  { title, values, axes }: FieldPicture,
  range: Range | undefined,
  { panel, room }: BoxPanel,
): Markup {
  const map = colourMapFor(range ?? { low: 0, high: 0 });
  const cells = image(panel, pngDataUri(toRgba(values, map), values.shape[0]));
  const parts = [verticalAxis(panel, axes[1]), horizontalAxis(panel, axes[0]), cells];
  const bottom = ABOVE + panel.height + BELOW;
  if (!range || isConstant(range)) return svg(title, bottom, parts);
  const bar = { ...room, top: bottom + 6, height: BAR_HEIGHT, x: linearScale(map) };
  parts.push(image(bar, pngDataUri(map.colours, map.colours.length / 4)), frame(bar), horizontalAxis(bar));
  return svg(title, bottom + BAR_HEIGHT + BELOW_BAR, parts);
}

function describe(range: Range): string {
  const [low, high] = [range.low, range.high].map((end) =>
    formatNumber(end, digitsToResolve(end, range.high - range.low)),
  );
  return isConstant(range) ? `Constant at ${formatNumber(range.high)}.` : `Between ${low} and ${high}.`;
}

/** `fate` says what the figure does with values that are not finite. */
function notesOn(values: Iterable<number>, fate: string): (string | false)[] {
  const range = rangeOf(values);
  let notFinite = 0;
  for (const value of values) if (!Number.isFinite(value)) notFinite++;
  return [
    range !== undefined && describe(range),
    notFinite > 0 && `Not finite: ${formatCount(notFinite, "value")}, ${fate}.`,
  ];
}

/** One line on linear axes. */
export function lineFigure(
  title: string,
  axis: string,
  points: Point[],
  span = rangeOf(points.map(({ x }) => x)),
): Markup {
  const values = points.map(({ y }) => y);
  const vertical = { y: linearScale(rangeOf(values), 0.06), height: LINE_HEIGHT };
  const panel = { ...vertical, ...roomBeside([vertical]), top: ABOVE, x: linearScale(span) };
  const parts = [verticalAxis(panel), horizontalAxis(panel, axis), line(panel, points, "series")];
  return figure(title, svg(title, ABOVE + LINE_HEIGHT + BELOW, parts), notesOn(values, "left out"));
}

export function pictureFigure(picture: FieldPicture): Markup {
  const { title, values, extent, axes } = picture;
  const entries = xFastest(values);
  if (values.shape.length === 1) {
    const points = Array.from(entries, (y, cell) => ({ x: ((cell + 0.5) / entries.length) * extent[0], y }));
    return lineFigure(title, axes[0], points, { low: 0, high: extent[0] });
  }
  const box = boxPanel(extent);
  const notes = [...notesOn(entries, "in magenta"), !box.toScale && "Not to scale."];
  return figure(title, colouredCells(picture, rangeOf(entries), box), notes);
}

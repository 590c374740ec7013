// The parts of an SVG plot. Lengths are in the units of the view box, which the page scales to fit.
import { markup, type Markup } from "./html.js";
import { clamp, linearScale, type Scale, type Tick } from "./scale.js";

export const PLOT_WIDTH = 400;
/** Room for the highest label above a panel, and for the labels and title of an axis below it. */
export const [ABOVE, BELOW] = [8, 38];
const RIGHT = 16;
const CHARACTER_WIDTH = 7;
const TITLE_WIDTH = 18;
const TICK_LENGTH = 4;

export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

export interface Panel extends Box {
  x: Scale;
  y: Scale;
}

export interface Point {
  x: number;
  y: number;
  error?: number | null;
}

const across = ({ left, width, x }: Box & { x: Scale }, value: number): number => left + width * x.fraction(value);
const down = ({ top, height, y }: Panel, value: number): number => top + height * (1 - y.fraction(value));
const labelWidth = (ticks: Tick[]): number => CHARACTER_WIDTH * Math.max(...ticks.map(({ label }) => label.length));
const verticalTicks = (y: Scale, height: number): Tick[] => y.ticks(Math.max(2, height / 48));

/** The room across that remains beside the vertical axes of panels stacked on each other. */
export function roomBeside(axes: { y: Scale; height: number }[], titled = false): { left: number; width: number } {
  const labels = Math.max(4 * CHARACTER_WIDTH, ...axes.map(({ y, height }) => labelWidth(verticalTicks(y, height))));
  const left = labels + 3 * TICK_LENGTH + (titled ? TITLE_WIDTH : 0);
  return { left, width: PLOT_WIDTH - RIGHT - left };
}

const MAX_HEIGHT = 300;
/** A box more slender than this is drawn stretched. */
export const MAX_ASPECT = 6;

export interface BoxPanel {
  panel: Panel;
  room: { left: number; width: number };
  toScale: boolean;
}

/** A panel in the shape of a box with these two sides, in the middle of the room. */
export function boxPanel(extent: number[]): BoxPanel {
  const aspect = clamp(extent[0] / extent[1], 1 / MAX_ASPECT, MAX_ASPECT);
  const [x, y] = extent.map((high) => linearScale({ low: 0, high }));
  const room = roomBeside([{ y, height: MAX_HEIGHT }], true);
  const width = Math.min(room.width, MAX_HEIGHT * aspect);
  const panel = { x, y, left: room.left + (room.width - width) / 2, top: ABOVE, width, height: width / aspect };
  return { panel, room, toScale: aspect === extent[0] / extent[1] };
}

export function svg(title: string, height: number, parts: (Markup | false)[]): Markup {
  return markup`<svg viewBox="0 0 ${PLOT_WIDTH} ${height}" role="img" aria-label="${title}">${parts}</svg>`;
}

export function frame({ left, top, width, height }: Box): Markup {
  return markup`<rect class="axis" x="${left}" y="${top}" width="${width}" height="${height}"/>`;
}

/** Below a box. A label that would touch the one before is left out. */
export function horizontalAxis(box: Box & { x: Scale }, title = ""): Markup {
  const bottom = box.top + box.height;
  const room = labelWidth(box.x.ticks(5)) + 4 * CHARACTER_WIDTH;
  let free = -Infinity;
  const ticks = box.x.ticks(Math.max(1, Math.min(6, box.width / room))).map((tick) => {
    const at = across(box, tick.value);
    const half = labelWidth([tick]) / 2;
    const centre = Math.min(at, PLOT_WIDTH - half);
    const fits = centre - half >= free;
    if (fits) free = centre + half + TICK_LENGTH;
    const label = fits && markup`<text x="${centre}" y="${bottom + 17}">${tick.label}</text>`;
    return markup`<path class="axis" d="M${at} ${bottom}v${TICK_LENGTH}"/>${label}`;
  });
  return markup`${ticks}<text class="title" x="${box.left + box.width / 2}" y="${bottom + 33}">${title}</text>`;
}

/** Left of a panel, with its frame and a rule across it at each tick. */
export function verticalAxis(panel: Panel, title = ""): Markup {
  const { left, top, width, height, y } = panel;
  const ticks = verticalTicks(y, height).map(({ value, label }) => {
    const at = down(panel, value);
    return markup`<path class="rule" d="M${left} ${at}h${width}"/><path class="axis" d="M${left} ${at}h-${TICK_LENGTH}"/>
<text class="end" x="${left - 7}" y="${at + 4}">${label}</text>`;
  });
  const turned = markup`translate(${left - roomBeside([panel]).left - 6} ${top + height / 2}) rotate(-90)`;
  return markup`${ticks}${frame(panel)}<text class="title" transform="${turned}">${title}</text>`;
}

export function image({ left, top, width, height }: Box, uri: string): Markup {
  return markup`<image x="${left}" y="${top}" width="${width}" height="${height}" preserveAspectRatio="none" href="${uri}"/>`;
}

export function isFinitePoint({ x, y }: Point): boolean {
  return Number.isFinite(x) && Number.isFinite(y);
}

/** Broken where a point is not finite; a point left alone shows as a dot. */
export function line(panel: Panel, points: Point[], role: "series" | "theory" | "prediction"): Markup {
  const steps = points.map((point, index) => {
    if (!isFinitePoint(point)) return false;
    const place = markup`${across(panel, point.x)} ${down(panel, point.y)}`;
    return index > 0 && isFinitePoint(points[index - 1]) ? markup`L${place}` : markup`M${place}h0`;
  });
  const width = points.length === 1 ? 5 : points.length > 400 && role === "series" ? 0.8 : 1.5;
  return markup`<path class="${role}" stroke-width="${width}" d="${steps}"/>`;
}

/** Dots with error bars, smaller where there are many. */
export function dots(panel: Panel, points: Point[]): Markup {
  const size = points.length > 200 ? 2 : points.length > 50 ? 3.2 : 4.5;
  const centres = points.map(({ x, y }) => markup`M${across(panel, x)} ${down(panel, y)}h0`);
  const bars = points.map(({ x, y, error }) =>
    error ? markup`M${across(panel, x)} ${down(panel, y - error)}V${down(panel, y + error)}` : false,
  );
  return markup`<path class="bars" d="${bars}"/><path class="series" stroke-width="${size}" d="${centres}"/>`;
}

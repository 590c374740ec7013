// What the drawings share: the canvas, the axes' names and the choice of colours.
import { colourMapFor, type ColourMap } from "../report/colour-map.js";
import { isConstant, rangeOf } from "../report/scale.js";
import { quote, requireChoice } from "../runtime/checks.js";
import { InputError } from "../runtime/errors.js";

export type Canvas = HTMLCanvasElement | OffscreenCanvas;
export type Context = CanvasRenderingContext2D | OffscreenCanvasRenderingContext2D;
export type Axis = "x" | "y" | "z";

export function requireAxis(name: string, axis: unknown, dimension: number): number {
  const names = ["x", "y", "z"].slice(0, dimension);
  return names.indexOf(requireChoice(name, axis, names));
}

/** For a fixed range, or else for that of the values. */
export function colourMapOf(values: Iterable<number>, range: unknown): ColourMap {
  if (range === undefined) {
    const found = rangeOf(values) ?? { low: 0, high: 0 };
    return colourMapFor(isConstant(found) ? { low: found.high, high: found.high } : found);
  }
  if (!(Array.isArray(range) && range.length === 2 && range.every(Number.isFinite) && range[0] < range[1])) {
    throw new InputError(`options.range is ${quote(range)}; it must be [low, high], two numbers in rising order.`);
  }
  const [low, high] = range as number[];
  // White stands for zero, so only a symmetric range can have the diverging colours.
  return { low, high, colours: colourMapFor(low === -high ? { low, high } : { low: 0, high: 1 }).colours };
}

/**
 * Clears the canvas and paints on it in its CSS colour, then puts the context back as it was. `pixel` is the size of a
 * CSS pixel.
 */
export function paint(canvas: Canvas, painter: (context: Context, pixel: number) => void): void {
  const context = (canvas as OffscreenCanvas | undefined)?.getContext?.("2d");
  if (!context) throw new InputError(`The canvas is ${quote(canvas)}; it must be a canvas that has a 2D context.`);
  const shown = "clientWidth" in canvas && canvas.clientWidth > 0;
  const pixel = shown ? canvas.width / canvas.clientWidth : 1;
  context.save();
  try {
    context.resetTransform();
    context.clearRect(0, 0, canvas.width, canvas.height);
    context.fillStyle = context.strokeStyle = shown ? getComputedStyle(canvas).color : "black";
    context.lineWidth = pixel;
    painter(context, pixel);
  } finally {
    context.restore();
  }
}

/** Stretches rows of RGBA over the canvas's width and so much of its height, with sharp edges. */
export function stretch(context: Context, rgba: Uint8ClampedArray<ArrayBuffer>, columns: number, height: number): void {
  const image = new ImageData(rgba, columns);
  const source = new OffscreenCanvas(image.width, image.height);
  source.getContext("2d")?.putImageData(image, 0, 0);
  context.imageSmoothingEnabled = false;
  context.drawImage(source, 0, 0, context.canvas.width, height);
}

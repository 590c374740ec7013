import { requireNdArray, xFastest, type NdArray } from "../io/array.js";
import { toRgba, type ColourMap } from "../report/colour-map.js";
import { linearScale } from "../report/scale.js";
import { lessProfile, planeOf } from "../report/slice.js";
import { quote, requireArray, requireInteger, requireKeys } from "../runtime/checks.js";
import { InputError } from "../runtime/errors.js";
import { colourMapOf, paint, requireAxis, stretch, type Axis, type Canvas, type Context } from "./surface.js";

/** Without a stride, the last axis is fastest. */
interface Field {
  data: ArrayLike<number>;
  shape: number[];
  stride?: number[];
}

export interface FieldOptions {
  /** The axis across which a 3D field is sliced; by default z. */
  axis?: Axis;
  /** The slice's index along that axis; by default the middle. */
  index?: number;
  /** The values at the ends of the colour bar; by default those of the slice. */
  range?: readonly [low: number, high: number];
  /** Takes from each value the mean of all those at the same place along this axis. */
  lessProfile?: Axis;
}

function requireField(field: Field): NdArray {
  if (field instanceof Promise) throw new InputError("The field is a promise; await it first.");
  if (field?.data === undefined) throw new InputError(`The field is ${quote(field)}; it must be { data, shape }.`);
  const { data, shape, stride } = field;
  requireArray("The field's data", data);
  return requireNdArray("The field", {
    data: data instanceof Float64Array ? data : Float64Array.from(data),
    shape,
    stride,
  });
}

/** The 1D or 2D part of a field that is drawn. */
function visiblePart(field: Field, options: FieldOptions): NdArray {
  let array = requireField(field);
  const { shape } = array;
  if (shape.length < 1 || shape.length > 3 || shape.includes(0)) {
    throw new InputError(`The field has shape ${quote(shape)}; a picture takes a field of 1 to 3 axes.`);
  }
  if (options.lessProfile !== undefined) {
    array = lessProfile(array, requireAxis("options.lessProfile", options.lessProfile, shape.length));
  }
  if (shape.length < 3) return array;
  const axis = requireAxis("options.axis", options.axis ?? "z", 3);
  if (options.index !== undefined) requireInteger("options.index", options.index, 0, shape[axis] - 1);
  return planeOf(array, axis, options.index);
}

/** A line through the values, with their colours below it. */
function drawGraph(context: Context, values: Float64Array, map: ColourMap): void {
  const { width, height } = context.canvas;
  const scale = linearScale(map, 0.04);
  const heightOf = (value: number): number => (Number.isFinite(value) ? height * (1 - scale.fraction(value)) : 0);
  const line = new Path2D();
  line.moveTo(0, heightOf(values[0]));
  values.forEach((value, cell) => line.lineTo(((cell + 0.5) * width) / values.length, heightOf(value)));
  line.lineTo(width, heightOf(values[values.length - 1]));
  const below = new Path2D(line);
  below.lineTo(width, height);
  below.lineTo(0, height);
  context.save();
  context.clip(below);
  stretch(context, toRgba({ data: values, shape: [values.length, 1], stride: [1, 0] }, map), values.length, height);
  context.restore();
  context.lineJoin = "round";
  context.stroke(line);
}

/** Fills the canvas with a 2D field or a slice of a 3D one, its first axis to the right and its second up, or a 1D graph. */
export function drawField(canvas: Canvas, field: Field, options: FieldOptions = {}): ColourMap {
  requireKeys("options", options, ["axis", "index", "range", "lessProfile"]);
  const part = visiblePart(field, options);
  const values = xFastest(part);
  const map = colourMapOf(values, options.range);
  paint(canvas, (context) => {
    if (part.shape.length === 1) drawGraph(context, values, map);
    else stretch(context, toRgba(part, map), part.shape[0], canvas.height);
  });
  return map;
}

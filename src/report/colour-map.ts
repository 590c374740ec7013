// Values to colours. The maps run through a few anchors in Oklab (Ottosson 2020), in equal steps of lightness.
import type { NdArray } from "../io/array.js";
import { clamp, linearScale, type Range } from "./scale.js";

const LEVELS = 255;
const NOT_FINITE = Uint8Array.of(255, 0, 255, 255);

/** Lightness, chroma, and hue in degrees. */
type Anchor = [number, number, number];

function oklabToSrgb([lightness, a, b]: number[]): number[] {
  const long = (lightness + 0.3963377774 * a + 0.2158037573 * b) ** 3;
  const medium = (lightness - 0.1055613458 * a - 0.0638541728 * b) ** 3;
  const short = (lightness - 0.0894841775 * a - 1.291485548 * b) ** 3;
  return [
    4.0767416621 * long - 3.3077115913 * medium + 0.2309699292 * short,
    -1.2684380046 * long + 2.6097574011 * medium - 0.3413193965 * short,
    -0.0041960863 * long - 0.7034186147 * medium + 1.707614701 * short,
  ].map((linear) => 255 * (linear <= 0.0031308 ? 12.92 * linear : 1.055 * linear ** (1 / 2.4) - 0.055));
}

/** RGBA for each level. */
function interpolate(anchors: Anchor[]): Uint8ClampedArray {
  const oklab = anchors.map(([lightness, chroma, hue]) => {
    const angle = (hue * Math.PI) / 180;
    return [lightness, chroma * Math.cos(angle), chroma * Math.sin(angle)];
  });
  const colours = new Uint8ClampedArray(4 * LEVELS);
  for (let level = 0; level < LEVELS; level++) {
    const position = (level / (LEVELS - 1)) * (anchors.length - 1);
    const below = clamp(Math.floor(position), 0, anchors.length - 2);
    const mixed = oklab[below].map((from, axis) => from + (position - below) * (oklab[below + 1][axis] - from));
    colours.set([...oklabToSrgb(mixed), 255], 4 * level);
  }
  return colours;
}

/** Indigo, blue, teal, green, yellow. */
const SEQUENTIAL = interpolate([
  [0.26, 0.1, 295],
  [0.43, 0.12, 258],
  [0.6, 0.1, 200],
  [0.77, 0.15, 148],
  [0.94, 0.15, 103],
]);

/** Blue, white, red; a value and its negative are equally light. */
const DIVERGING = interpolate([
  [0.38, 0.13, 262],
  [0.675, 0.12, 245],
  [0.97, 0, 0],
  [0.675, 0.14, 40],
  [0.38, 0.14, 22],
]);

/** The colours from `low` to `high`. */
export interface ColourMap extends Range {
  /** Red, green, blue and alpha for each of 255 equal steps. */
  colours: Uint8ClampedArray;
}

/** Diverging and centred on zero where the values straddle it by more than an undershoot, or else sequential. */
export function colourMapFor({ low, high }: Range): ColourMap {
  if (low >= -0.02 * high || high <= -0.02 * low) return { low, high, colours: SEQUENTIAL };
  const largest = Math.max(-low, high);
  return { low: -largest, high: largest, colours: DIVERGING };
}

/** A 2D array, indexed [horizontal, vertical], as rows from the top with the vertical axis upwards. Magenta is not finite. */
export function toRgba(
  { data, shape: [width, height], stride }: NdArray,
  map: ColourMap,
): Uint8ClampedArray<ArrayBuffer> {
  const scale = linearScale(map);
  const pixels = new Uint8ClampedArray(4 * width * height);
  for (let j = height - 1, to = 0; j >= 0; j--) {
    for (let i = 0; i < width; i++) {
      const value = data[i * stride[0] + j * stride[1]];
      const colours = Number.isFinite(value) ? map.colours : NOT_FINITE;
      const from = colours === NOT_FINITE ? 0 : 4 * Math.round((LEVELS - 1) * scale.fraction(value));
      for (let channel = 0; channel < 4; channel++) pixels[to++] = colours[from + channel];
    }
  }
  return pixels;
}

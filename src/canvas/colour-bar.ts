import type { ColourMap } from "../report/colour-map.js";
import { clamp, linearScale } from "../report/scale.js";
import { quote } from "../runtime/checks.js";
import { InputError } from "../runtime/errors.js";
import { paint, stretch, type Canvas } from "./surface.js";

/** In CSS pixels. */
const [FONT, TICK, LABEL_WIDTH] = [12, 4, 80];

/** Fills the canvas with a horizontal bar and its labels, for what `drawField` or `drawParticles` returned. */
export function drawColourBar(canvas: Canvas, map: ColourMap): void {
  if (!(map?.colours instanceof Uint8ClampedArray)) {
    throw new InputError(`The colour map is ${quote(map)}; pass what drawField or drawParticles returned.`);
  }
  paint(canvas, (context, pixel) => {
    const { width, height } = canvas;
    const bar = Math.max(height - (FONT + TICK + 2) * pixel, 1);
    stretch(context, map.colours.slice(), map.colours.length / 4, bar);
    context.font = `${FONT * pixel}px system-ui, sans-serif`;
    context.textBaseline = "bottom";
    const scale = linearScale(map);
    for (const { value, label } of scale.ticks(Math.max(2, width / (LABEL_WIDTH * pixel)))) {
      const centred = (size: number): number => clamp(width * scale.fraction(value) - size / 2, 0, width - size);
      context.fillRect(centred(pixel), bar, pixel, TICK * pixel);
      context.fillText(label, centred(context.measureText(label).width), height);
    }
  });
}

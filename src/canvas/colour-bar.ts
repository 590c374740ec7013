import type { ColourMap } from "../report/colour-map.js";
import { clamp, linearScale } from "../report/scale.js";
import { quote } from "../runtime/checks.js";
import { InputError } from "../runtime/errors.js";
import { paint, stretch, type Canvas } from "./surface.js";

/** In CSS pixels. */
const [FONT, TICK, LABEL_WIDTH, LABEL_GAP] = [12, 4, 80, 10];

interface Label {
  left: number;
  size: number;
  isZero: boolean;
}

/** All the labels, or every second, third and so on, until they are `gap` apart. That of zero stays. */
function spacedOut<Each extends Label>(labels: Each[], gap: number): Each[] {
  const zero = labels.findIndex(({ isZero }) => isZero);
  for (let every = 1; ; every++) {
    const kept = labels.filter((_, index) => (index - Math.max(zero, 0)) % every === 0);
    if (kept.slice(1).every(({ left }, before) => left >= kept[before].left + kept[before].size + gap)) return kept;
  }
}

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
    const centred = (value: number, size: number): number =>
      clamp(width * scale.fraction(value) - size / 2, 0, width - size);
    const ticks = scale.ticks(Math.max(2, width / (LABEL_WIDTH * pixel)));
    for (const { value } of ticks) context.fillRect(centred(value, pixel), bar, pixel, TICK * pixel);
    const labels = ticks.map(({ value, label: text }) => {
      const size = context.measureText(text).width;
      return { text, size, left: centred(value, size), isZero: value === 0 };
    });
    for (const { text, left } of spacedOut(labels, LABEL_GAP * pixel)) context.fillText(text, left, height);
  });
}

// Particles as pictures show them, and their figure in the report.
import type { ParticleLayout } from "../particles/layout.js";
import { toRgba, colourMapFor } from "./colour-map.js";
import { figure, markup, type Markup } from "./html.js";
import { formatCount } from "./numbers.js";
import { ABOVE, BELOW, boxPanel, horizontalAxis, svg, verticalAxis } from "./plot.js";

export interface ParticlePicture {
  /** Wrapped into the box, with as many coordinates to a particle as it has sides. */
  positions: Float64Array;
  radii: Float64Array;
  /** The index of each particle's species. */
  values: Float64Array;
  box: number[];
  species: string[];
  sight: number;
}

const MOST_DISCS = 4000;
/** In the units of the view box. */
const LEAST_RADIUS = 1.2;

/** The axis to look along, so that walls are seen edge on. */
export function lineOfSight({ walledAxes }: ParticleLayout): number {
  return walledAxes.includes(2) ? 1 : 2;
}

/** Along an open axis, the picture frames the particles wherever they have gone. */
export function particlePicture(
  layout: ParticleLayout,
  positions: Float64Array,
  radii?: Float64Array,
): ParticlePicture {
  const { axes, size, periodic, walledAxes, dimension, count } = layout;
  const shown = new Float64Array(dimension * count);
  const box = axes.map((axis) => {
    const coordinates = positions.filter((_, at) => at % 3 === axis);
    const isOpen = !periodic[axis] && !walledAxes.includes(axis);
    const low = isOpen ? coordinates.reduce((least, value) => Math.min(least, value), 0) : 0;
    coordinates.forEach((value, particle) => {
      shown[dimension * particle + axis] = value - (periodic[axis] ? size[axis] * Math.floor(value / size[axis]) : low);
    });
    return isOpen ? coordinates.reduce((most, value) => Math.max(most, value), size[axis]) - low : size[axis];
  });
  return {
    positions: shown,
    radii: radii ?? layout.perParticle(({ radius = 0 }) => radius),
    values: layout.perParticle((_, index) => index),
    box,
    species: layout.species.map(({ name }) => name),
    sight: lineOfSight(layout),
  };
}

/** The values at the ends of the colour bar, which keep the species clear of its extremes. They are not opposite, which would ask for diverging colours. */
export function speciesRange(kinds: number): [number, number] {
  return [-0.5, kinds - 0.4];
}

function speciesColours(kinds: number): string[] {
  const [low, high] = speciesRange(kinds);
  const data = Float64Array.from({ length: kinds }, (_, index) => index);
  const rgba = toRgba({ data, shape: [kinds, 1], stride: [1, 0] }, { ...colourMapFor({ low: 0, high: 1 }), low, high });
  return Array.from(data, (index) => `rgb(${rgba.subarray(4 * index, 4 * index + 3).join()})`);
}

export function particleFigure({ positions, radii, values, box, species, sight }: ParticlePicture): Markup {
  const [across, up] = [0, 1, 2].filter((axis) => axis !== sight);
  const at = (particle: number, axis: number): number =>
    axis < box.length ? positions[box.length * particle + axis] : 0;
  const { panel, toScale } = boxPanel([box[across], box[up]]);
  const colours = speciesColours(species.length);
  const nearest = [...values.keys()].sort((a, b) => at(a, sight) - at(b, sight)).slice(-MOST_DISCS);
  const scale = Math.min(panel.width / box[across], panel.height / box[up]);
  const discs = nearest.map((particle) => {
    const x = panel.left + (panel.width * at(particle, across)) / box[across];
    const y = panel.top + panel.height * (1 - at(particle, up) / box[up]);
    return markup`<circle cx="${x}" cy="${y}" r="${Math.max(scale * radii[particle], LEAST_RADIUS)}" fill="${colours[values[particle]]}"/>`;
  });
  const title = box.length === 3 ? `positions, seen along ${"xyz"[sight]}` : "positions";
  const legend = species.map((name, index) => markup`<span><b style="color: ${colours[index]}">●</b> ${name}</span>`);
  const parts = [
    verticalAxis(panel, "xyz"[up]),
    horizontalAxis(panel, "xyz"[across]),
    markup`<g class="discs">${discs}</g>`,
  ];
  return figure(
    title,
    [markup`<p class="legend">${legend}</p>`, svg(title, ABOVE + panel.height + BELOW, parts)],
    [
      `${nearest.length < values.length ? `The nearest ${nearest.length} of ` : ""}${formatCount(values.length, "particle")}.`,
      !toScale && "Not to scale.",
    ],
  );
}

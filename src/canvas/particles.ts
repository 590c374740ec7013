import { toRgba, type ColourMap } from "../report/colour-map.js";
import { quote, requireArray, requireFinite, requireKeys } from "../runtime/checks.js";
import { InputError } from "../runtime/errors.js";
import { colourMapOf, paint, requireAxis, type Axis, type Canvas } from "./surface.js";

export interface Particles {
  /** Flat, with as many coordinates to a particle as the box has sides. */
  positions: ArrayLike<number>;
  /** One for all, or one each. Without them the particles are dots. */
  radii?: number | ArrayLike<number>;
  /** One for each particle, to set its colour; by default its position along the line of sight. */
  values?: ArrayLike<number>;
  /** Two or three sides, from the origin. */
  box: readonly number[];
}

export interface ParticleOptions {
  /** The line of sight in 3D; by default z. Particles further along it cover the others. */
  axis?: Axis;
  /** The values at the ends of the colour bar. */
  range?: readonly [low: number, high: number];
}

/** In CSS pixels: the radius of a dot, and the least that is drawn. */
const [DOT, SPECK] = [2.5, 0.75];

/** The number of particles. */
function requireParticles({ positions, radii, values, box }: Particles): number {
  if (!Array.isArray(box) || ![2, 3].includes(box.length) || !box.every((side) => Number.isFinite(side) && side > 0)) {
    throw new InputError(`box is ${quote(box)}; it must be two or three positive lengths.`);
  }
  requireArray("positions", positions);
  requireFinite("positions", positions);
  const count = positions.length / box.length;
  if (!Number.isInteger(count)) {
    throw new InputError(`positions has ${positions.length} entries; it must have ${box.length} for each particle.`);
  }
  if (values !== undefined) requireArray("values", values, count);
  if (radii !== undefined && typeof radii !== "number") requireArray("radii", radii, count);
  const wrong = (typeof radii === "number" ? [radii] : Array.from(radii ?? [])).find((r) => !(r >= 0 && r < Infinity));
  if (wrong !== undefined) throw new InputError(`radii holds ${quote(wrong)}; a radius is a number from 0 up.`);
  return count;
}

/** Draws the box to scale in the middle of the canvas, and the particles as discs. */
export function drawParticles(canvas: Canvas, particles: Particles, options: ParticleOptions = {}): ColourMap {
  requireKeys("The particles", particles, ["positions", "radii", "values", "box"]);
  requireKeys("options", options, ["axis", "range"]);
  const count = requireParticles(particles);
  const { positions, radii, values, box } = particles;
  const sight = box.length === 3 ? requireAxis("options.axis", options.axis ?? "z", 3) : 2;
  const [across, up] = [0, 1, 2].filter((axis) => axis !== sight);
  const at = (particle: number, axis: number): number =>
    axis < box.length ? positions[box.length * particle + axis] : 0;

  const order = Array.from({ length: count }, (_, particle) => particle).sort((a, b) => at(a, sight) - at(b, sight));
  const data = Float64Array.from(order, (particle) => (values ? values[particle] : at(particle, sight)));
  const map = colourMapOf(values ? data : [0, box[sight] ?? 0], options.range);
  const rgba = toRgba({ data, shape: [count, 1], stride: [1, 0] }, map);

  paint(canvas, (context, pixel) => {
    const scale = Math.min((canvas.width - pixel) / box[across], (canvas.height - pixel) / box[up]);
    const [left, bottom] = [(canvas.width - scale * box[across]) / 2, (canvas.height + scale * box[up]) / 2];
    context.strokeRect(left, bottom, scale * box[across], -scale * box[up]);
    context.strokeStyle = "#0008";
    order.forEach((particle, turn) => {
      const given = typeof radii === "object" ? radii[particle] : radii;
      const radius = given === undefined ? DOT * pixel : Math.max(scale * given, SPECK * pixel);
      context.beginPath();
      context.arc(left + scale * at(particle, across), bottom - scale * at(particle, up), radius, 0, 2 * Math.PI);
      context.fillStyle = `rgb(${rgba.subarray(4 * turn, 4 * turn + 3).join()})`;
      context.fill();
      if (radius > DOT * pixel) context.stroke();
    });
  });
  return map;
}

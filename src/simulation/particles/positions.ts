// Where the particles start.
import { AXIS_NAMES } from "../../grid/grid.js";
import { lastFastest } from "../../io/array.js";
import { readXyz, type XyzFrame } from "../../io/xyz.js";
import { Generator } from "../../numerics/random/generator.js";
import type { ParticleLayout } from "../../particles/layout.js";
import { placeAtRandom } from "../../particles/placement.js";
import { quote, requireFinite, requireInteger } from "../../runtime/checks.js";
import { InputError, naming } from "../../runtime/errors.js";
import { readArray, type InputFiles } from "../input-files.js";
import type { ParticleDomain } from "./model.js";
import type { ParticleScenario } from "./schema.js";

type Initial = ParticleScenario["initial"];
type PositionsFile = Extract<Initial["positions"], { file: string }>;

/** Further from the box, in its own lengths, a position is surely in other units. */
const FURTHEST = 1e6;

/** Refuses positions beyond a wall, or off the plane of a 2D system. */
export function requireInside({ size, walledAxes, dimension }: ParticleLayout, positions: Float64Array): void {
  positions.forEach((coordinate, index) => {
    const axis = index % 3;
    const mend =
      axis >= dimension
        ? coordinate !== 0 && "in 2D it must be 0"
        : walledAxes.includes(axis)
          ? !(coordinate > 0 && coordinate < size[axis]) && `it must lie between the walls, at 0 and ${size[axis]}`
          : Math.abs(coordinate) > FURTHEST * size[axis] && `the box is only ${size[axis]} long, so check the units`;
    if (mend)
      throw new InputError(`Particle ${Math.floor(index / 3)} has ${AXIS_NAMES[axis]} = ${coordinate}; ${mend}.`);
  });
}

/** From rows of as many coordinates as the box has sides, or of three. */
function fromRows({ count, dimension }: ParticleLayout, rows: ArrayLike<number>, shape: number[]): Float64Array {
  const [length, width] = shape;
  if (shape.length !== 2 || length !== count || (width !== dimension && width !== 3))
    throw new InputError(`The shape is ${quote(shape)}; the species need [${count}, ${dimension}].`);
  return Float64Array.from({ length: 3 * count }, (_, at) =>
    at % 3 < width ? rows[width * Math.floor(at / 3) + (at % 3)] : 0,
  );
}

/** The frame's particles in the order of the species. Those of a frame that names none of them stay in theirs. */
function bySpecies({ species }: ParticleLayout, frame: XyzFrame, file: string): number[] {
  const names = (frame.properties.name ?? frame.species) as readonly unknown[];
  const all = frame.species.map((_, index) => index);
  if (species.length === 1 || names.every((name) => name === "X")) return all;
  return species.flatMap(({ name, count }) => {
    const own = all.filter((index) => names[index] === name);
    if (own.length === count) return own;
    throw new InputError(
      `${file} has ${own.length} particles named ${quote(name)}, and the scenario ${count}. The file's names are ${quote([...new Set(names)])}.`,
    );
  });
}

function fromXyz(
  layout: ParticleLayout,
  { file, frame, lengthUnit = 1 }: PositionsFile,
  bytes: Uint8Array,
): Float64Array {
  const frames = readXyz(bytes, file);
  const chosen = frames[requireInteger("frame", frame ?? frames.length - 1, 0, frames.length - 1)];
  if (chosen.species.length !== layout.count)
    throw new InputError(`${file} has ${chosen.species.length} particles; the species need ${layout.count}.`);
  for (const axis of chosen.box ? layout.periodicAxes : []) {
    const vector = chosen.box?.[axis].map((component) => component * lengthUnit) ?? [];
    const side = layout.size[axis];
    if (vector.some((component, other) => Math.abs(component - (other === axis ? side : 0)) > 1e-4 * side)) {
      throw new InputError(
        `The Lattice of ${file} has the vector ${quote(vector)}, but the box is ${side} long in ${AXIS_NAMES[axis]}. If the units differ, give the file's as lengthUnit.`,
      );
    }
  }
  const order = bySpecies(layout, chosen, file);
  return chosen.positions.map((_, at) => chosen.positions[3 * order[Math.floor(at / 3)] + (at % 3)]);
}

function fromFile(layout: ParticleLayout, source: PositionsFile, files: InputFiles): Float64Array {
  const { file, array: name, lengthUnit = 1 } = source;
  const isArray = /\.np[yz]$/i.test(file);
  if ((isArray ? source.frame : name) !== undefined)
    throw new InputError(`${file} has no ${isArray ? "frames; remove frame" : "arrays; remove array"}.`);
  const array = isArray && readArray(files[file], file, name, "positions");
  const positions = array ? fromRows(layout, lastFastest(array), array.shape) : fromXyz(layout, source, files[file]);
  return positions.map((coordinate) => coordinate * lengthUnit);
}

function atRandom({ layout, workspace, kernels }: ParticleDomain, seed: number, separation?: number): Float64Array {
  const generator = new Generator(workspace, kernels.random, seed, 0);
  const variates = workspace.float64(256);
  let used = 0;
  const uniform = (): number =>
    (used % variates.length === 0 ? generator.uniform(variates) : variates)[used++ % variates.length];
  const radii = layout.perParticle(({ radius = 0 }) => (separation === undefined ? radius : separation / 2));
  const positions = placeAtRandom(layout, radii, uniform);
  workspace.free(variates);
  if (positions) return positions;
  throw new InputError(
    "The particles are too crowded to place at random. Lower initial.separation, or give positions.",
  );
}

export function startingPositions(
  domain: ParticleDomain,
  { initial, seed }: ParticleScenario,
  files: InputFiles,
): Float64Array {
  const { layout } = domain;
  const given = initial.positions;
  return naming("initial.positions", () => {
    if (given === "random") return atRandom(domain, seed, initial.separation);
    if (Array.isArray(given) && given.some((row) => row.length !== given[0].length))
      throw new InputError(`The rows differ in length; each must have ${layout.dimension} numbers.`);
    const positions = Array.isArray(given)
      ? fromRows(layout, given.flat(), [given.length, given[0]?.length ?? 0])
      : fromFile(layout, given, files);
    requireFinite("positions", positions);
    requireInside(layout, positions);
    return positions;
  });
}

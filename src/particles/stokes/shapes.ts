// Bodies made of blobs (Balboa Usabiaga et al. 2016). Only arithmetic and square roots, so that every engine gives the same bits.
import { dot } from "../../numerics/dense.js";
import { quote, requireInteger, requireKeys, requirePositive } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";

export interface Shape {
  /** [x0, y0, z0, x1, …], from the tracking point, in the body's frame. */
  blobs: ArrayLike<number>;
  blobRadius: number;
  /** Of a permeable body that the blobs fill: Brinkman's κ, and the volume that a blob stands for. */
  permeability?: number;
  blobVolume?: number;
}

type Point = number[];
type Generated = Shape & { blobs: Float64Array };

const SHELL_COUNTS = [12, 42, 162, 642, 2562];
const MOST_ALONG = 4096;

/** The cosine and sine of a share of a turn, by their series. */
function turned(share: number): Point {
  const [angle, sums] = [2 * Math.PI * (share - Math.round(share)), [0, 0]];
  for (let power = 0, term = 1; power < 32; term *= angle / ++power) sums[power % 2] += power % 4 < 2 ? term : -term;
  return sums;
}

function distance(a: Point, b: Point): number {
  const difference = a.map((entry, axis) => entry - b[axis]);
  return Math.sqrt(dot(difference, difference));
}

/** An icosahedron whose edges are halved again and again, on a sphere. Neighbouring blobs touch. */
export function shell(spec: { count: number; radius: number }): Generated {
  requireKeys("The shell", spec, ["count", "radius"]);
  requirePositive("radius", spec.radius);
  if (!SHELL_COUNTS.includes(spec.count))
    throw new InputError(`count is ${quote(spec.count)}; a shell has ${SHELL_COUNTS.join(", ")} blobs.`);
  const points: Point[] = [
    [0, 0, 1],
    [0, 0, -1],
  ];
  for (let k = 0; k < 10; k++)
    points.push([...turned(k / 10).map((entry) => 2 * entry), k % 2 ? -1 : 1].map((entry) => entry / Math.sqrt(5)));
  let faces = Array.from({ length: 10 }, (_, k) => {
    const [a, b, c] = [k, k + 1, k + 2].map((index) => 2 + (index % 10));
    return [
      [a, b, c],
      [k % 2, a, c],
    ];
  }).flat();
  while (points.length < spec.count) {
    const middles = new Map<string, number>();
    const middle = (i: number, j: number): number => {
      const [key, sum] = [
        `${Math.min(i, j)} ${Math.max(i, j)}`,
        points[i].map((entry, axis) => entry + points[j][axis]),
      ];
      const index = middles.get(key) ?? points.push(sum.map((entry) => entry / Math.sqrt(dot(sum, sum)))) - 1;
      middles.set(key, index);
      return index;
    };
    faces = faces.flatMap(([a, b, c]) => {
      const [ab, bc, ca] = [middle(a, b), middle(b, c), middle(c, a)];
      return [
        [a, ab, ca],
        [b, bc, ab],
        [c, ca, bc],
        [ab, bc, ca],
      ];
    });
  }
  const spacing = Math.min(
    ...faces.flatMap((face) => face.map((i, corner) => distance(points[i], points[face[(corner + 1) % 3]]))),
  );
  return {
    blobs: Float64Array.from(points.flat(), (entry) => spec.radius * entry),
    blobRadius: (spec.radius * spacing) / 2,
  };
}

interface Ring {
  count: number;
  radius: number;
}

export interface RodSpec {
  /** Between the centres of the first and the last blobs. */
  length: number;
  /** Of blobs, or of rings. */
  count: number;
  blobRadius: number;
  /** Makes it a tube, closed by a blob on the axis at each end, and by a `cap` around that. */
  ring?: Ring;
  cap?: Ring;
}

function ringAt(x: number, name: string, ring: Ring): Point[] {
  requireKeys(name, ring, ["count", "radius"]);
  requireInteger(`${name}.count`, ring.count, 2, 256);
  requirePositive(`${name}.radius`, ring.radius);
  return Array.from({ length: ring.count }, (_, k) => [
    x,
    ...turned(k / ring.count).map((entry) => ring.radius * entry),
  ]);
}

/** Along x, about its centre. */
export function rod(spec: RodSpec): Generated {
  requireKeys("The rod", spec, ["length", "count", "blobRadius", "ring", "cap"]);
  const { length, count, blobRadius, ring, cap } = spec;
  requirePositive("length", length);
  requirePositive("blobRadius", blobRadius);
  requireInteger("count", count, 2, MOST_ALONG);
  if (cap && !ring) throw new InputError("A cap needs a ring.");
  const stations = Array.from({ length: count }, (_, k) => length * (k / (count - 1) - 0.5));
  const ends = ring ? [-length / 2, length / 2].flatMap((x) => [[x, 0, 0], ...(cap ? ringAt(x, "cap", cap) : [])]) : [];
  const sides = stations.flatMap((x) => (ring ? ringAt(x, "ring", ring) : [[x, 0, 0]]));
  return { blobs: Float64Array.from([...sides, ...ends].flat()), blobRadius };
}

/** A blob at the origin, and two arms of `count` more, along x and along y. */
export function boomerang(spec: { count: number; spacing: number; blobRadius: number }): Generated {
  requireKeys("The boomerang", spec, ["count", "spacing", "blobRadius"]);
  const { count, spacing, blobRadius } = spec;
  requireInteger("count", count, 1, MOST_ALONG);
  requirePositive("spacing", spacing);
  requirePositive("blobRadius", blobRadius);
  const points = Array.from({ length: 2 * count + 1 }, (_, k) => [Math.max(0, count - k), Math.max(0, k - count), 0]);
  return { blobs: Float64Array.from(points.flat(), (entry) => spacing * entry), blobRadius };
}

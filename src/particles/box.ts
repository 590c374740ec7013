// A periodic box, and the frame in which the kernels see it (assembly/particles/box.ts).
import type { Box } from "../../build/kernels/particles.js";
import { triple, type Triple } from "../numerics/block.js";
import { quote, requireArray, requireFinite } from "../runtime/checks.js";
import { InputError } from "../runtime/errors.js";

/** Three lengths, or three lattice vectors. */
export type BoxSpec = ArrayLike<number> | ArrayLike<ArrayLike<number>>;

export interface FramedBox extends Box {
  /** The frame's axes, one after another. */
  frame: number[];
  /** Of the three vectors. */
  lengths: Triple;
  volume: number;
}

export const dot = (a: Triple, b: Triple): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const minus = (a: Triple, factor: number, b: Triple): Triple => triple((axis) => a[axis] - factor * b[axis]);
export const cross = (a: Triple, b: Triple): Triple =>
  triple((axis) => a[(axis + 1) % 3] * b[(axis + 2) % 3] - a[(axis + 2) % 3] * b[(axis + 1) % 3]);

export const lengthOf = (vector: Triple): number => Math.sqrt(dot(vector, vector));

function unit(vector: Triple): Triple {
  const length = lengthOf(vector);
  return triple((axis) => vector[axis] / length);
}

const [SHORTEST, LONGEST] = [1e-30, 1e30];
const FLATTEST = 1e-9;

/** The lattice vectors of a caller's box. */
export function readBox(box: BoxSpec): Triple<Triple> {
  if (typeof box !== "object" || box?.length !== 3) {
    throw new InputError(`box is ${quote(box)}; it must be three lengths, or three vectors of three numbers.`);
  }
  const vectors = triple((index): Triple => {
    const entry = box[index];
    if (typeof box[0] !== "object") {
      if (typeof entry === "number" && entry > 0) return triple((axis) => (axis === index ? entry : 0));
      throw new InputError(`box[${index}] is ${quote(entry)}; it must be a positive length.`);
    }
    requireArray(`box[${index}]`, entry, 3);
    requireFinite(`box[${index}]`, entry);
    return triple((axis) => entry[axis]);
  });
  if (!vectors.every((vector) => lengthOf(vector) >= SHORTEST && lengthOf(vector) <= LONGEST)) {
    throw new InputError(`box is ${quote(box)}; its edges must be from ${SHORTEST} to ${LONGEST} long.`);
  }
  const [a, b, c] = vectors.map(unit);
  if (Math.abs(dot(cross(a, b), c)) > FLATTEST) return vectors;
  throw new InputError(`box is ${quote(box)}; its vectors lie in one plane, and must span a volume.`);
}

/** The shortest vectors that span the same lattice. Those that cannot be shortened stay as they are. */
export function reducedLattice(vectors: Triple<Triple>): Triple<Triple> {
  const basis = [...vectors];
  for (let index = 0, settled = 0; settled < 3; index = (index + 1) % 3) {
    const [own, p, q] = triple((step) => basis[(index + step) % 3]);
    const shorter = [
      ...[p, q].map((other) => minus(own, Math.round(dot(own, other) / dot(other, other)), other)),
      ...[1, -1].flatMap((i) => [1, -1].map((j) => minus(minus(own, i, p), j, q))),
    ].find((vector) => dot(vector, vector) < (1 - 1e-9) * dot(own, own));
    basis[index] = shorter ?? own;
    settled = shorter ? 0 : settled + 1;
  }
  return triple((index) => basis[index]);
}

/** A slab is periodic along its first two vectors, and the third, normal to them, spans its height. */
export function framedBox(vectors: Triple<Triple>, slab = false): FramedBox {
  const [a, b, c] = vectors;
  const x = unit(a);
  const y = unit(minus(b, dot(b, x), x));
  const normal = cross(x, y);
  const z = triple((axis) => Math.sign(dot(normal, c)) * normal[axis]);
  const [ax, by, cz] = [dot(a, x), dot(b, y), dot(c, z)];
  const tilts = { bx: dot(b, x), cx: dot(c, x), cy: dot(c, y) };
  const lengths = triple((index) => lengthOf(vectors[index]));
  return { ax, by, cz, ...tilts, slab, frame: [...x, ...y, ...z], lengths, volume: ax * by * cz };
}

/** The matrix, by rows, that takes a point of the frame to its coordinates on a grid that divides the box. */
export function gridMapping({ ax, bx, by, cx, cy, cz }: Box, [nx, ny, nz]: Triple): number[] {
  const first = [nx / ax, (-nx * bx) / (ax * by), (nx * (bx * cy - by * cx)) / (ax * by * cz)];
  return [...first, 0, ny / by, (-ny * cy) / (by * cz), 0, 0, nz / cz];
}

// Charges a whole period apart rarely wrap to the very same bits: 2.1 − 2 is not 0.1. Their force is then finite, and noise.
import type { Triple } from "../../numerics/block.js";
import { cross, dot } from "../box.js";
import type { ChargeArrays } from "./ewald-sum.js";

/** A potential is looked into if the largest charge would make it at less than this share of the box. */
const SUSPECT_DISTANCE = 1e-9;
const ROUND_OFF = 16 * Number.EPSILON;

function largestAt(values: Float64Array): number {
  let at = 0;
  for (let i = 1; i < values.length; i++) if (Math.abs(values[i]) > Math.abs(values[at])) at = i;
  return at;
}

/** A point charge that only round-off parts from another or from its image, found from the potentials of their sum. */
export function coincidentCharge(
  { positions, charges, potentials }: ChargeArrays,
  vectors: Triple<Triple>,
  coupling: number,
): number | undefined {
  const suspect = largestAt(potentials);
  const distance = (coupling * Math.abs(charges[largestAt(charges)])) / Math.abs(potentials[suspect]);
  if (!(distance < SUSPECT_DISTANCE * Math.max(...vectors.flat().map(Math.abs)))) return undefined;
  const normals = vectors.map((_, axis) => cross(vectors[(axis + 1) % 3], vectors[(axis + 2) % 3]));
  const volume = dot(vectors[0], normals[0]);
  const fractionsOf = (i: number): number[] =>
    normals.map((normal) => dot([positions[3 * i], positions[3 * i + 1], positions[3 * i + 2]], normal) / volume);
  const own = fractionsOf(suspect);
  const coincides = (other: number[]): boolean => {
    const resolution = ROUND_OFF * Math.max(1, ...own.map(Math.abs), ...other.map(Math.abs));
    return other
      .map((fraction, axis) => fraction - own[axis])
      .every((gap) => Math.abs(gap - Math.round(gap)) < resolution);
  };
  return charges.some((_, i) => i !== suspect && coincides(fractionsOf(i))) ? suspect : undefined;
}

// The discrete velocities of lattice Boltzmann methods, and their weights.
import { Lattice, SLOTS } from "../../../assembly/lattice/codes.js";
import { positionOf, triple, type Triple } from "../../numerics/block.js";

export type LatticeName = keyof typeof Lattice;

export interface LatticeVelocity {
  slot: number;
  /** In cells a step. */
  c: Triple;
  weight: number;
}

/** By |c|². */
const WEIGHTS: Record<LatticeName, number[]> = {
  D2Q9: [4 / 9, 1 / 9, 1 / 36],
  D3Q7: [1 / 4, 1 / 8],
  D3Q19: [1 / 3, 1 / 18, 1 / 36],
  D3Q27: [8 / 27, 2 / 27, 1 / 54, 1 / 216],
};

/** Of every lattice that carries momentum, in cells a step. */
export const SOUND_SPEED = Math.sqrt(1 / 3);

export const slotOf = ([x, y, z]: readonly number[]): number => 13 + x + 3 * y + 9 * z;

export function velocitiesOf(lattice: LatticeName): LatticeVelocity[] {
  return Array.from({ length: SLOTS }, (_, slot) => {
    const c = triple((axis) => positionOf(slot, [3, 3, 3])[axis] - 1);
    return { slot, c, weight: WEIGHTS[lattice].at(c.filter(Boolean).length) ?? 0 };
  }).filter(({ c, weight }) => weight > 0 && (lattice !== "D2Q9" || c[2] === 0));
}

/** The rate ω that gives a diffusivity in lattice units: D = cs² (1/ω − 1/2). */
export function relaxationRate(diffusivity: number, soundSpeedSquared = 1 / 3): number {
  return 1 / (diffusivity / soundSpeedSquared + 0.5);
}

import { createRandom } from "../../numerics/random/index.js";
import { createSlab, type CoulombResult, type SlabSpec } from "../../particles/electrostatics/index.js";
import type { Runtime } from "../../runtime/runtime.js";
import { using } from "../case.js";

export const PAPER = "Maxian et al. (2021)";

export type Charges = Record<"positions" | "charges", number[]>;

export function solved(runtime: Runtime, spec: SlabSpec, { positions, charges }: Charges): Promise<CoulombResult> {
  return using(createSlab(spec, { runtime }), (slab) => slab.solve({ positions, charges }));
}

export function fieldsOf({ forces }: CoulombResult, { charges }: Charges): number[] {
  return Array.from(forces, (force, index) => force / charges[Math.floor(index / 3)]);
}

/** The mean length of flat vectors. */
export function meanLength(vectors: number[]): number {
  let sum = 0;
  for (let i = 0; i < vectors.length; i += 3) sum += Math.hypot(...vectors.slice(i, i + 3));
  return sum / (vectors.length / 3);
}

/** Alternating unit charges, uniform in a slab but for a margin at each wall. */
export async function randomCharges(runtime: Runtime, box: number[], count: number, margin: number): Promise<Charges> {
  const variates = await using(createRandom({ seed: 1 }, { runtime }), (random) =>
    random.uniform(new Float64Array(3 * count)),
  );
  return {
    positions: Array.from(variates, (u, i) => (i % 3 < 2 ? u * box[i % 3] : margin + u * (box[2] - 2 * margin))),
    charges: Array.from({ length: count }, (_, i) => (i % 2 ? -1 : 1)),
  };
}

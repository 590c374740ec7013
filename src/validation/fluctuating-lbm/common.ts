import type { Comparison } from "../case.js";

export const SOURCE = "De Rosis and Zhou (2026)";
const LATTICES = ["D2Q9", "D3Q19", "D3Q27"] as const;
export type FluidLattice = (typeof LATTICES)[number];

/** A fluid in lattice units, with τ = 0.8 unless `fluid` says otherwise. Cells beyond the lattice's axes are dropped. */
export function latticeFluid(
  lattice: FluidLattice,
  allCells: number[],
  steps: number,
  fluid: object = {},
  scheme: object = {},
): object {
  const cells = allCells.slice(0, Number(lattice[1]));
  return {
    model: "lattice-boltzmann",
    grid: { cells, size: cells },
    fluid: { density: 1, viscosity: 0.1, temperature: 0, ...fluid },
    time: { step: 1, steps },
    scheme: { lattice, ...scheme },
  };
}

export async function onEachLattice(
  rows: (lattice: FluidLattice) => Promise<Comparison | Comparison[]>,
): Promise<Comparison[]> {
  const all: Comparison[] = [];
  for (const lattice of LATTICES) all.push(...[await rows(lattice)].flat());
  return all;
}

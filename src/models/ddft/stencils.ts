// The random flux on the low face of cell j is √ρ_face ξ_face. The first weighs cells j − 2 to j + 1, the second sources.
import type { Kick, Partner, Shift, Tap } from "../../../build/kernels/ddft.js";
import type { Field } from "../../grid/field.js";
import type { Grid } from "../../grid/grid.js";
import { triple, type Triple } from "../../numerics/block.js";
import type { Scheme } from "./schema.js";

const [OUTER, INNER] = [(1 - Math.sqrt(3)) / 4, (1 + Math.sqrt(3)) / 4];
const MEAN = [0, 0.5, 0.5, 0];
const OWN = [0, 0, 1, 0];
const PARABOLA = [OUTER, INNER, INNER, OUTER];

/** The upwind density follows its neighbours' as the mean does, on average over the sign of ξ. */
export const STENCILS: Record<Scheme["randomFlux"], { density: number[]; sources: number[] }> = {
  face: { density: MEAN, sources: OWN },
  forward: { density: [0, 1, 0, 0], sources: OWN },
  linear: { density: MEAN, sources: MEAN },
  parabolic: { density: PARABOLA, sources: PARABOLA },
  upwind: { density: MEAN, sources: MEAN },
};

const CENTRE: Triple = [0, 0, 0];
const moved = (from: Triple, axis: number, by: number): Triple =>
  triple((other) => from[other] + (other === axis ? by : 0));
const shiftOf = ([x, y, z]: Triple): Shift => ({ x, y, z });

function termsOf(stencil: number[]): [offset: number, weight: number][] {
  return stencil.flatMap((weight, index): [number, number][] => (weight === 0 ? [] : [[index - 2, weight]]));
}

export function tapsOf(variant: Scheme["randomFlux"], axis: number): Tap[] {
  return termsOf(STENCILS[variant].sources).map(([offset, weight]) => ({
    shift: shiftOf(moved(CENTRE, axis, offset)),
    weight,
  }));
}

/** |ξ̂_face|² for a mode that gains this phase in a cell. */
export function noiseSpectrum(variant: Scheme["randomFlux"], phase: number): number {
  const terms = termsOf(STENCILS[variant].sources);
  const part = (wave: (x: number) => number): number =>
    terms.reduce((sum, [offset, weight]) => sum + weight * wave(offset * phase), 0);
  return part(Math.cos) ** 2 + part(Math.sin) ** 2;
}

/** The sources that bear on a face of an axis. `roots` hold √ρ_face. */
export function partnersOf(
  variant: Scheme["randomFlux"],
  axis: number,
  grid: Grid,
  roots: readonly Field[],
): Partner[] {
  const { density, sources } = STENCILS[variant];
  const partners = new Map<string, { axis: number; shift: Shift; share: number; kicks: Map<string, Kick> }>();
  // On a short periodic axis, several shifts are one place.
  const nameOf = (place: Triple): string =>
    place.map((m, along) => (grid.periodic[along] ? (m + 8 * grid.cells[along]) % grid.cells[along] : m)).join();
  const partnerAt = (along: number, place: Triple): { share: number; kicks: Map<string, Kick> } => {
    const name = `${along} ${nameOf(place)}`;
    const partner = partners.get(name) ?? {
      axis: along,
      shift: shiftOf(place),
      share: 0,
      kicks: new Map<string, Kick>(),
    };
    partners.set(name, partner);
    return partner;
  };
  for (const [offset, weight] of termsOf(sources)) partnerAt(axis, moved(CENTRE, axis, offset)).share += weight;
  for (const [cellOffset, cellWeight] of termsOf(density)) {
    const cell = moved(CENTRE, axis, cellOffset);
    for (const along of grid.axes) {
      for (const side of [0, 1]) {
        const face = moved(cell, along, side);
        // Between sides a face is reached through its cell, so that cells beyond them take no kick.
        const [place, layer] = grid.periodic[along] ? [face, 0] : [cell, side];
        const name = `${layer} ${nameOf(place)}`;
        for (const [offset, weight] of termsOf(sources)) {
          const { kicks } = partnerAt(along, moved(face, along, offset));
          const kick = kicks.get(name) ?? { roots: roots[along].layer(along, layer), shift: shiftOf(place), weight: 0 };
          kick.weight += ((1 - 2 * side) * cellWeight * weight) / grid.spacing[along];
          kicks.set(name, kick);
        }
      }
    }
  }
  return [...partners.values()]
    .map((partner) => ({ ...partner, kicks: [...partner.kicks.values()].filter(({ weight }) => weight !== 0) }))
    .filter(({ share, kicks }) => share !== 0 || kicks.length > 0);
}

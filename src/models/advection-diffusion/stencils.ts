// The differences of Donev et al. (2010), each as the weights on its nearest and its next pair of entries.
import type { Scenario } from "./schema.js";

export type Stencil = readonly [near: number, far: number];

const SECOND_ORDER: Stencil = [1, 0];
const FOURTH_ORDER: Stencil = [9 / 8, -1 / 24];

export interface Stencils {
  /** From cells to faces, and back. They balance the noise if they are the same. */
  gradient: Stencil;
  divergence: Stencil;
  /** From cells to cells. */
  advection: Stencil;
}

const DIFFUSION: Record<Scenario["scheme"]["diffusion"], [Stencil, Stencil]> = {
  "second-order": [SECOND_ORDER, SECOND_ORDER],
  "fourth-order": [FOURTH_ORDER, FOURTH_ORDER],
  "fourth-order-unbalanced": [[15 / 12, -1 / 12], SECOND_ORDER],
};

export function stencilsOf({ scheme }: Scenario): Stencils {
  const [gradient, divergence] = DIFFUSION[scheme.diffusion];
  return { gradient, divergence, advection: scheme.advection === "centred" ? [1 / 2, 0] : [8 / 12, -1 / 12] };
}

/** What a difference between cells and faces makes of a mode with k̃Δ = 2 sin(kΔ/2), in place of that. */
export function staggeredSymbol([near, far]: Stencil, symbol: number): number {
  return symbol * (near + far * (3 - symbol * symbol));
}

/** −L over μ/Δ². */
export function dampingSymbol({ gradient, divergence }: Stencils, symbol: number): number {
  return staggeredSymbol(gradient, symbol) * staggeredSymbol(divergence, symbol);
}

/** A mode's frequency over a/Δ, given kΔ. */
export function advectionSymbol(
  { advection: [near, far] }: Stencils,
  phase: number,
  sine: (phase: number) => number = Math.sin,
): number {
  return 2 * (near * sine(phase) + far * sine(2 * phase));
}

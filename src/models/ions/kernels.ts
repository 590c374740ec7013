// The kernels that smear an ion over the grid.
import type { DiscosKernels } from "../../../build/kernels/discos.js";
import type { ParticlesKernels, Window } from "../../../build/kernels/particles.js";
import type { Grid } from "../../grid/grid.js";
import { exponentialOfSemicircle, peskin, placeWindow } from "../../particles/windows.js";
import type { ParticleDomain, ParticleKernels } from "../../simulation/particles/model.js";

export interface IonDomain extends ParticleDomain<Grid> {
  kernels: ParticleKernels & { discos: DiscosKernels };
}

export const KERNEL_NAMES = ["peskin-4", "peskin-6", "peskin-3", "semicircle"] as const;
export type KernelName = (typeof KERNEL_NAMES)[number];

/**
 * In cells: the support, the hydrodynamic radius on the staggered grid (`fluctus validate discos` measures it), and the
 * distance beyond which the mesh's force needs no correction.
 */
export const KERNELS: Record<KernelName, { support: 3 | 4 | 6; wetRadius: number; cutoff: number }> = {
  "peskin-3": { support: 3, wetRadius: 0.907, cutoff: 3 },
  "peskin-4": { support: 4, wetRadius: 1.255, cutoff: 3 },
  "peskin-6": { support: 6, wetRadius: 1.468, cutoff: 4 },
  semicircle: { support: 6, wetRadius: 1.469, cutoff: 4 },
};

const SEMICIRCLE_BETA = 1.8 * 6;

export function windowNamed(
  { workspace, kernels }: Pick<ParticleDomain, "workspace"> & { kernels: { particles: ParticlesKernels } },
  name: KernelName,
): Window {
  const { support } = KERNELS[name];
  const shape =
    name === "semicircle"
      ? exponentialOfSemicircle(kernels.particles, support, SEMICIRCLE_BETA)
      : peskin(kernels.particles, support);
  return placeWindow(workspace, shape);
}

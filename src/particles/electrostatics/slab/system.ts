// All that a slab's parameters depend on.
import type { Triple } from "../../../numerics/block.js";
import { loadLineKernels, type LineKernels } from "../../../numerics/chebyshev/lines.js";
import type { Workspace } from "../../../runtime/workspace.js";
import { framedBox } from "../../box.js";
import type { Charges } from "../estimates.js";
import { loadKernels, meanSpacing, type Kernels } from "../ewald-sum.js";
import type { SlabProblem } from "./spec.js";

export type SlabKernels = Kernels & LineKernels;

export interface SlabSystem extends Charges {
  kernels: SlabKernels;
  problem: SlabProblem;
}

export async function loadSlabKernels(workspace: Workspace): Promise<SlabKernels> {
  const [periodic, lines] = await Promise.all([loadKernels(workspace), loadLineKernels(workspace)]);
  return { ...periodic, ...lines };
}

export function slabSystem(
  kernels: SlabKernels,
  problem: SlabProblem,
  count: number,
  vectors: Triple<Triple> = problem.vectors,
): SlabSystem {
  const box = framedBox(vectors, true);
  return { kernels, problem, box, count, spacing: meanSpacing(kernels, box.volume, count) };
}

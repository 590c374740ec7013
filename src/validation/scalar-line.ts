// Advection and diffusion on a periodic line, by the numbers α = aΔt/Δx and β = μΔt/Δx².
import { exactCovariance } from "../index.js";
import type { Runtime } from "../runtime/runtime.js";

export const LINE = { spacing: 0.7, step: 0.3, depth: 1.9, structureFactor: 0.023 };

export interface LineNumbers {
  alpha?: number;
  beta: number;
  cells?: number;
}

export function scalarLine({ alpha = 0, beta, cells = 4 }: LineNumbers, scheme: object, steps = 0): object {
  const { spacing, step, depth, structureFactor } = LINE;
  return {
    model: "advection-diffusion",
    grid: { cells: [cells], size: [cells * spacing], depth },
    scalar: { diffusivity: (beta * spacing ** 2) / step, velocity: [(alpha * spacing) / step], structureFactor },
    time: { step, steps },
    scheme,
  };
}

/** The kernels' stationary spectrum over its ideal value, by mode. On 4 cells, mode 1 has Δk = π/2. */
export async function lineSpectrum(
  numbers: LineNumbers,
  scheme: object,
  runtime: Runtime,
): Promise<(mode: number) => number> {
  const exact = await exactCovariance(scalarLine(numbers, scheme), { runtime });
  return (mode) => exact.structureFactor("concentration", "concentration", [mode]).real / LINE.structureFactor;
}

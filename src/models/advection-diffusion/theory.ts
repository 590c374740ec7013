// The spectrum of the scheme in the limit of short steps: S, if its noise balances its diffusion.
import type { Theory } from "../../analysis/measurement.js";
import { mirrorFactor } from "../../analysis/mirror.js";
import { sumOverModes } from "../../analysis/solenoidal-theory.js";
import { halfPhases } from "../../analysis/wavevectors.js";
import type { Triple } from "../../numerics/block.js";
import { wallSetting } from "../../simulation/schema/geometry.js";
import type { AdvectionDiffusionModel } from "./model.js";
import { FIELD } from "./schema.js";
import { advectionSymbol, dampingSymbol, staggeredSymbol } from "./stencils.js";

export function equilibriumTheory({ scenario, stencils, velocity, domain: { grid } }: AdvectionDiffusionModel): Theory {
  const { diffusivity, structureFactor: spectrum } = scenario.scalar;
  const fixed = grid.walledAxes
    .flatMap((axis) => [0, 1].map((side) => wallSetting(scenario.boundaries, axis, side, FIELD).value))
    .filter((value) => value !== "no-flux");
  if (diffusivity === 0 || fixed.some((value) => typeof value !== "number" || value !== fixed[0])) return {};
  const overAxes = (mode: Triple, term: (symbol: number) => number): number =>
    halfPhases(grid, mode).reduce((sum, half, axis) => sum + term(2 * Math.sin(half)) / grid.spacing[axis] ** 2, 0);
  const damping = (mode: Triple): number => overAxes(mode, (symbol) => dampingSymbol(stencils, symbol));
  const structureFactor = (mode: Triple): number =>
    (spectrum * scenario.noise.mass * overAxes(mode, (symbol) => staggeredSymbol(stencils.divergence, symbol) ** 2)) /
    damping(mode);
  return {
    variance: () => sumOverModes(grid, structureFactor),
    structureFactor: (_, __, mode) => structureFactor(mode),
    mirroredStructureFactor: (_, __, mode) => spectrum * scenario.noise.mass * mirrorFactor(grid, mode),
    correlation(_, __, mode) {
      if (grid.walledAxes.length > 0 || damping(mode) === 0) return undefined;
      const frequency = halfPhases(grid, mode).reduce(
        (sum, half, axis) => sum + (velocity[axis] * advectionSymbol(stencils, 2 * half)) / grid.spacing[axis],
        0,
      );
      return (time) => {
        const size = structureFactor(mode) * Math.exp(-diffusivity * damping(mode) * time);
        return [size * Math.cos(frequency * time), -size * Math.sin(frequency * time)];
      };
    },
  };
}

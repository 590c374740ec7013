// Equilibrium: S_ρρ = ρk_BT/c_T², S_vv = k_BT/ρ, S_cc = M c(1 − c)/ρ, and two Brillouin peaks in time.
import { EquilibriumTheory } from "../../analysis/equilibrium-theory.js";
import type { Theory } from "../../analysis/measurement.js";
import { momentumNames } from "../../analysis/wavevectors.js";
import type { Grid } from "../../grid/grid.js";
import { triple } from "../../numerics/block.js";
import { boltzmannOf } from "../../physics/units.js";
import type { InputFiles } from "../../simulation/input-files.js";
import { hasMovingWall, velocityWalls } from "../../simulation/schema/flow.js";
import { settledMassFraction, SOLUTE_FIELD, soluteParameters } from "../../simulation/schema/solute.js";
import { SOLUTE_DENSITY } from "./fields.js";
import type { Scenario } from "./schema.js";

export function equilibriumTheory(
  scenario: Scenario,
  grid: Grid,
  files: InputFiles,
  means: Record<string, number>,
): Theory {
  const { fluid, noise, forces, scheme } = scenario;
  const { density } = means;
  const solute = soluteParameters(scenario);
  const c = solute ? settledMassFraction(scenario, files, grid, means[SOLUTE_DENSITY] / density) : 0;
  const stirred = solute !== undefined && [...solute.imposedGradient, ...solute.drift].some((value) => value !== 0);
  const undamped = fluid.viscosity === 0 || solute?.diffusivity === 0;
  if (
    c === undefined ||
    stirred ||
    undamped ||
    hasMovingWall(scenario, grid) ||
    forces.body?.some((force) => force !== 0)
  )
    return {};

  const equipartition = (boltzmannOf(scenario) * fluid.temperature * noise.momentum) / density;
  const ofDensity = (density * Math.sqrt(equipartition)) / fluid.soundSpeed;
  const ofSolute = Math.sqrt((noise.mass * (scenario.solute?.molecularMass ?? 0) * Math.max(0, c * (1 - c))) / density);
  const held = velocityWalls(scenario, grid).some((kinds) => kinds?.includes("value"));
  const flow = triple((axis) => (held || !grid.periodic[axis] ? 0 : (means[momentumNames(grid)[axis]] ?? 0) / density));
  const staggered = scheme.layout === "staggered";
  const longitudinal = ((4 * fluid.viscosity) / 3 + fluid.bulkViscosity) / density;
  const diffusivity = (fluid.density * (solute?.diffusivity ?? 0)) / density;
  return new EquilibriumTheory(grid, {
    equipartition,
    noiseFactor: 1,
    checkerboards: staggered ? undefined : { excited: noise.initial > 0 },
    flow,
    openShare: triple((axis) => (grid.periodic[axis] ? 1 : 1 - 1 / grid.cells[axis])),
    linearise(field, averaging) {
      const axis = momentumNames(grid).indexOf(field);
      const velocity = triple((along) => (along === axis ? density : 0));
      if (axis >= 0) return { scalars: [flow[axis] * (staggered ? averaging[axis] : 1) * ofDensity, 0], velocity };
      if (field === SOLUTE_DENSITY) return { scalars: [c * ofDensity, density * ofSolute], velocity };
      return { scalars: field === SOLUTE_FIELD ? [0, ofSolute] : [ofDensity, 0], velocity };
    },
    dynamics: staggered
      ? {
          kinematicViscosity: fluid.viscosity / density,
          longitudinal: (k) => [
            Float64Array.of(0, 0, -fluid.soundSpeed * k),
            Float64Array.of(0, -diffusivity * k * k, 0),
            Float64Array.of(fluid.soundSpeed * k, 0, -longitudinal * k * k),
          ],
        }
      : undefined,
  });
}

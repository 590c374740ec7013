// A scenario in lattice units: lengths in cells and times in steps. Densities keep their units.
import type { Liquid, Phases } from "../../../build/kernels/twophase.js";
import type { Grid } from "../../grid/grid.js";
import { triple } from "../../numerics/block.js";
import { relaxationRate } from "../../physics/lattice/velocity-sets.js";
import { COLLISIONS } from "../../simulation/schema/lattice.js";
import type { Scenario } from "./schema.js";

export type Parameters = Omit<Phases, "f" | "g" | "phase" | "velocity" | "force" | "bodyDepth" | "bodyVelocity">;

export function parametersOf(scenario: Scenario, grid: Grid): Parameters {
  const { fluid, scheme, forces, time } = scenario;
  const [spacing] = grid.spacing;
  const latticeSpeed = spacing / time.step;
  const [diffusivityUnit, forceScale] = [latticeSpeed * spacing, time.step / latticeSpeed];
  const scaled = ({ density, viscosity } = { density: 1, viscosity: 0 }): Liquid => ({
    density,
    viscosity: viscosity / diffusivityUnit,
  });
  return {
    mesh: grid.mesh,
    coupled: fluid !== undefined,
    collision: COLLISIONS[scheme.collision],
    localNormal: scheme.normal === "moments",
    width: scenario.interface.width / spacing,
    phaseRate: relaxationRate(scenario.interface.mobility / diffusivityUnit, scheme.lattice === "D3Q7" ? 1 / 4 : 1 / 3),
    heavy: scaled(fluid?.heavy),
    light: scaled(fluid?.light),
    surfaceTension: (fluid?.surfaceTension ?? 0) / (latticeSpeed * diffusivityUnit),
    gravity: triple((axis) => (forces.gravity?.at(axis) ?? 0) * forceScale),
    referenceDensity: forces.referenceDensity,
    forceScale,
    latticeSpeed,
  };
}

import { models } from "../../models/registry.js";
import type { IonModel } from "../../models/ions/model.js";
import { createRandom } from "../../numerics/random/index.js";
import type { Runtime } from "../../runtime/runtime.js";
import { startSimulation } from "../../simulation/create.js";
import { mergeScenario } from "../../simulation/plan.js";
import type { ModelSimulation } from "../../simulation/simulation.js";
import { using } from "../case.js";

export const PAPER = "Ladiges et al. (2021)";
export const INDEPENDENT = "An independent implementation";
export const SIDE = 10.043e-9;

export const changed = (scenario: object, changes: object): object => mergeScenario(scenario, changes) as object;

/** The paper's electrolyte: so many ions in a cube. */
export function saltWater(ions: number, cells: number, changes: object = {}, side = SIDE): object {
  const ion = { diameter: 0.4e-9, count: ions / 2 };
  const scenario = {
    model: "ions",
    units: "si",
    grid: { cells: [cells, cells, cells], size: [side, side, side] },
    fluid: { viscosity: 1e-3, temperature: 295, permittivity: 78.3 * 8.8541878128e-12 },
    species: [
      { ...ion, charge: 1.6e-19, diffusivity: 1.17e-9 },
      { ...ion, charge: -1.6e-19, diffusivity: 1.33e-9 },
    ],
    // With the paper's 0.1 nm, a rare collision throws a pair across the box.
    steric: { energy: 1e-23, innerCutoff: 0.22e-9 },
    time: { step: 1e-13, steps: 0 },
  };
  return changed(scenario, changes);
}

export const DRY = { scheme: { hydrodynamics: false } };

/** Fully wet unit charges at given places, with h = η = 4πε = 1. */
export function unitCharges(cells: number[], positions: number[][], changes: object = {}): object {
  const scenario = {
    model: "ions",
    grid: { cells, size: cells },
    fluid: { viscosity: 1, temperature: 0.7, permittivity: 1 / (4 * Math.PI) },
    species: [{ charge: 1, diffusivity: 0.06, count: positions.length }],
    initial: { positions },
    time: { step: 1e-3, steps: 0 },
    scheme: { dryDiffusion: false },
  };
  return changed(scenario, changes);
}

export function withModel<T>(
  scenario: object,
  runtime: Runtime,
  use: (model: IonModel, simulation: ModelSimulation) => T | Promise<T>,
): Promise<T> {
  return using(startSimulation(models, scenario, { runtime }), (simulation) =>
    use(simulation.system.model as IonModel, simulation),
  );
}

/** Gives M F at the present positions, with the step's noise if `noisy`. The result holds until the next call. */
export function mobilityOf(model: IonModel): (forces: ArrayLike<number>, noisy?: boolean) => Float64Array {
  const positions = model.state.positions.data;
  const [given, velocities] = [0, 1].map(() => model.domain.workspace.float64(positions.length));
  return (forces, noisy) => {
    given.fill(0).set(forces);
    model.setPositions(positions);
    model.applyMobility(given, velocities, noisy);
    return velocities;
  };
}

export function uniforms(count: number, runtime: Runtime): Promise<Float64Array> {
  return using(createRandom({ seed: 1 }, { runtime }), (random) => random.uniform(new Float64Array(count)));
}

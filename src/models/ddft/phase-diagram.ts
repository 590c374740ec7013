import { boltzmannOf } from "../../physics/units.js";
import { quote } from "../../runtime/checks.js";
import { InputError } from "../../runtime/errors.js";
import { startSimulation } from "../../simulation/create.js";
import type { GridSystem } from "../../simulation/grid-system.js";
import type { SimulationOptions } from "../../simulation/interface.js";
import type { ModelRegistry } from "../../simulation/model.js";
import { findModel, mergeScenario, planScenario } from "../../simulation/plan.js";
import type { DdftModel } from "./model.js";
import type { PhaseDiagram } from "./phases.js";

export async function phaseDiagramOf(
  models: ModelRegistry,
  scenario: unknown,
  temperatures: readonly number[] | undefined,
  options?: SimulationOptions,
): Promise<PhaseDiagram> {
  const valid = (value: unknown): boolean => typeof value === "number" && value > 0 && value < Infinity;
  if (temperatures !== undefined && !(Array.isArray(temperatures) && temperatures.every(valid)))
    throw new InputError(`temperatures is ${quote(temperatures)}; it must be a list of positive numbers.`);
  const { scenario: complete } = planScenario(await findModel(models, scenario), scenario);
  if (complete.model !== "ddft")
    throw new InputError(`A phase diagram needs model = "ddft", not ${quote(complete.model)}.`);
  const simulation = await startSimulation(
    models,
    mergeScenario(complete, { time: { allowUnstable: true }, analysis: null }),
    options,
  );
  try {
    const { phases, scenario: settings } = ((simulation.system as GridSystem).model as DdftModel).problem;
    const boltzmann = boltzmannOf(settings);
    const wanted: readonly number[] = temperatures ?? [settings.fluid.temperature];
    return {
      critical: phases.critical && {
        temperature: phases.critical.thermalEnergy / boltzmann,
        density: phases.critical.density,
      },
      coexistence: wanted.map((temperature) => phases.coexistence(boltzmann * temperature)),
    };
  } finally {
    simulation.dispose();
  }
}

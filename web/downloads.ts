// The files of a run, as the command line writes them into its folder.
import { writeNpz } from "../src/io/npz.js";
import { formatScenario } from "../src/io/settings.js";
import { models } from "../src/models/registry.js";
import { particlePicture } from "../src/report/particles.js";
import { renderReport, sliceForPicture } from "../src/report/report.js";
import type { FieldData } from "../src/simulation/interface.js";
import { findModel, planScenario } from "../src/simulation/plan.js";
import type { WorkerSimulation } from "../src/worker/index.js";

function fieldsOf(simulation: WorkerSimulation): Promise<[string, FieldData][]> {
  return Promise.all(
    simulation.fieldNames.map(async (name): Promise<[string, FieldData]> => [name, await simulation.field(name)]),
  );
}

async function reportOf(simulation: WorkerSimulation): Promise<string> {
  const { scenario, grid, particles } = planScenario(await findModel(models, simulation.scenario), simulation.scenario);
  const fields = await fieldsOf(simulation);
  const { positions, radii } = Object.fromEntries(fields);
  return renderReport({
    summary: await simulation.summary(),
    scenarioText: formatScenario(scenario),
    pictures: fields.flatMap(([name, field]) =>
      grid && field.location !== "particle" ? sliceForPicture(name, field, grid.size.slice(0, grid.dimension)) : [],
    ),
    particles: particles && particlePicture(particles, positions.data, radii?.data),
  });
}

export const RUN_FILES: Record<string, (simulation: WorkerSimulation) => Promise<string | Uint8Array>> = {
  "report.html": reportOf,
  "summary.json": async (simulation) => `${JSON.stringify(await simulation.summary(), null, 2)}\n`,
  "final.npz": async (simulation) => writeNpz(Object.fromEntries(await fieldsOf(simulation))),
  "checkpoint.npz": (simulation) => simulation.checkpoint(),
  "scenario.toml": (simulation) => Promise.resolve(formatScenario(simulation.scenario)),
};

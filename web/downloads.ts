// The files of a run, as the command line writes them into its folder.
import { writeNpz } from "../src/io/npz.js";
import { formatScenario } from "../src/io/settings.js";
import { renderReport, sliceForPicture } from "../src/report/report.js";
import type { FieldData } from "../src/simulation/interface.js";
import type { CommonScenario } from "../src/simulation/schema/tables.js";
import type { WorkerSimulation } from "../src/worker/index.js";

function fieldsOf(simulation: WorkerSimulation): Promise<[string, FieldData][]> {
  return Promise.all(
    simulation.fieldNames.map(async (name): Promise<[string, FieldData]> => [name, await simulation.field(name)]),
  );
}

async function reportOf(simulation: WorkerSimulation): Promise<string> {
  const scenario = simulation.scenario as CommonScenario;
  const pictures = (await fieldsOf(simulation)).map(([name, field]) =>
    sliceForPicture(name, field, scenario.grid.size),
  );
  return renderReport({ summary: await simulation.summary(), scenarioText: formatScenario(scenario), pictures });
}

export const RUN_FILES: Record<string, (simulation: WorkerSimulation) => Promise<string | Uint8Array>> = {
  "report.html": reportOf,
  "summary.json": async (simulation) => `${JSON.stringify(await simulation.summary(), null, 2)}\n`,
  "final.npz": async (simulation) => writeNpz(Object.fromEntries(await fieldsOf(simulation))),
  "checkpoint.npz": (simulation) => simulation.checkpoint(),
  "scenario.toml": (simulation) => Promise.resolve(formatScenario(simulation.scenario)),
};

// fluctus check
import { formatNumber } from "../report/numbers.js";
import { inWords } from "../report/tables.js";
import { formatTable } from "../report/text.js";
import { formatBytes } from "../runtime/checks.js";
import { describeSize } from "../simulation/plan.js";
import { startFromFile, type Overrides } from "./scenario-file.js";

export async function checkCommand(file: string, options: Overrides & { json?: boolean }): Promise<void> {
  const simulation = await startFromFile(file, options, 1);
  const { model, time } = simulation.settings;
  const { plan } = simulation.system;
  const { memoryBytes } = plan;
  const { diagnostics, warnings, remarks } = simulation.assess();
  for (const warning of warnings) console.error(`Warning: ${warning}`);
  if (options.json) return console.log(JSON.stringify({ model, memoryBytes, diagnostics, warnings, remarks }, null, 2));
  const rows = Object.entries(diagnostics).map(([name, value]) => [inWords(name), formatNumber(value, 4)]);
  if (!plan.particles && !("moleculesPerCell" in diagnostics))
    rows.push(["Molecules per cell", "unknown without fluid.molecularMass"]);
  rows.push(["Memory", formatBytes(memoryBytes)]);
  console.log(`${file} is valid: model ${model}, ${describeSize(plan)}, ${time.steps} steps of ${time.step}.\n`);
  console.log([formatTable(rows), ...remarks].join("\n\n"));
}

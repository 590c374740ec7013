// What a run starts from, and its check, which allocates nothing.
import { parseScenario } from "../src/io/settings.js";
import { models } from "../src/models/registry.js";
import { formatBytes, quote } from "../src/runtime/checks.js";
import { InputError } from "../src/runtime/errors.js";
import { fileReferences, type InputFiles } from "../src/simulation/input-files.js";
import { describeSize, findModel, planScenario, type Plan } from "../src/simulation/plan.js";

export interface Source {
  /** Of the example or the file. */
  name: string;
  /** TOML or JSON, with plain newlines. */
  text: string;
  /** The arrays at hand: under the scenario's name for them, or the last part of it. */
  files: InputFiles;
  /** If present, the run starts here and not at step 0. */
  checkpoint?: Uint8Array;
}

export interface CheckedSource extends Source {
  plan: Plan;
}

/** A page learns the name of a file, but not its folder. */
function matchFiles(scenario: object, atHand: InputFiles): InputFiles {
  const paths = new Map<string, string>();
  for (const { file } of fileReferences(scenario)) {
    const name = Object.hasOwn(atHand, file) ? file : file.replace(/^.*[/\\]/, "");
    if (!Object.hasOwn(atHand, name)) {
      throw new InputError(`The scenario reads ${quote(file)}. Add that file with "Open files".`);
    }
    if ((paths.get(name) ?? file) !== file) {
      throw new InputError(
        `The scenario reads ${quote(file)} and ${quote(paths.get(name))}. Give them different names.`,
      );
    }
    paths.set(name, file);
  }
  return Object.fromEntries([...paths].map(([name, path]) => [path, atHand[name]]));
}

/** The result has just the files that the scenario reads, under its names for them. */
export async function checkSource(source: Source): Promise<CheckedSource> {
  const scenario = parseScenario(source.text);
  const plan = planScenario(await findModel(models, scenario), scenario);
  return { ...source, plan, files: matchFiles(plan.scenario, source.files) };
}

export function describePlan(plan: Plan): string {
  return `${plan.scenario.model} · ${describeSize(plan)} · ${formatBytes(plan.memoryBytes)}`;
}

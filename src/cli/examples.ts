// fluctus list and fluctus init
import { constants, copyFileSync, readdirSync, readFileSync } from "node:fs";
import { descriptionOf } from "../io/settings.js";
import { models } from "../models/registry.js";
import { formatTable } from "../report/text.js";
import { requireChoice } from "../runtime/checks.js";
import { InputError } from "../runtime/errors.js";
import { topics } from "../validation/validate.js";
import { reasonFor } from "./files.js";

const EXAMPLES = new URL("../../examples/", import.meta.url);

function exampleNames(): string[] {
  return readdirSync(EXAMPLES)
    .filter((name) => name.endsWith(".toml"))
    .map((name) => name.slice(0, -".toml".length))
    .sort();
}

export function listCommand(): void {
  const describe = (name: string): string => descriptionOf(readFileSync(new URL(`${name}.toml`, EXAMPLES), "utf8"));
  const sections = {
    Models: Object.entries(models).map(([name, { description }]) => [name, description]),
    "Examples, for fluctus init": exampleNames().map((name) => [name, describe(name)]),
    "Topics, for fluctus validate": Object.entries(topics).map(([name, { description }]) => [name, description]),
  };
  console.log(
    Object.entries(sections)
      .map(([title, rows]) => `${title}\n${formatTable(rows)}`)
      .join("\n\n"),
  );
}

export function initCommand(example: string, file?: string): void {
  const name = `${requireChoice("The example", example.replace(/\.toml$/, ""), exampleNames())}.toml`;
  const target = file ?? name;
  try {
    copyFileSync(new URL(name, EXAMPLES), target, constants.COPYFILE_EXCL);
  } catch (error) {
    throw new InputError(
      `Cannot write ${target}: ${reasonFor(error)}. Give another name: fluctus init ${example} FILE`,
    );
  }
  console.log(`Wrote ${target}. Run it with: fluctus run ${target}`);
}

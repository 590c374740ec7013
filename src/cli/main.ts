#!/usr/bin/env node
import { Command, CommanderError, InvalidArgumentError } from "commander";
import { looseNumber } from "../io/spelling.js";
import { InputError, RunError } from "../runtime/errors.js";
import { VERSION } from "../simulation/version.js";
import { benchCommand } from "./bench.js";
import { checkCommand } from "./check.js";
import { convertCommand } from "./convert.js";
import { coulombCommand } from "./coulomb.js";
import { initCommand, listCommand } from "./examples.js";
import { reasonFor } from "./files.js";
import { predictCommand } from "./predict.js";
import { resumeCommand, runCommand } from "./run.js";
import { schemaCommand } from "./schema.js";
import { serveCommand } from "./serve.js";
import { validateCommand } from "./validate.js";

function wholeNumber(text: string): number {
  const value = /^\d[\d_]*(\.\d+)?(e\d+)?$/i.test(text) ? Number(text.replaceAll("_", "")) : NaN;
  if (!Number.isSafeInteger(value)) throw new InvalidArgumentError("It must be a whole number, from 0 up.");
  return value;
}

function realNumber(text: string): number {
  const value = looseNumber(text);
  if (value === undefined) throw new InvalidArgumentError("It must be a number.");
  return value;
}

const repeated = (next: string, all: string[] = []): string[] => [...all, next];

const program = new Command("fluctus")
  .description("Fluctuating hydrodynamics on SIMD, threaded WebAssembly")
  .version(VERSION)
  .exitOverride();

const threads = ["--threads <n>", "threads to use; the results do not depend on it", wholeNumber] as const;
const steps = ["--steps <n>", "the total number of steps", wholeNumber] as const;
const json = ["--json", "print the result as JSON"] as const;

function scenarioCommand(name: string, file = "a scenario in TOML or JSON, or an FHDeX inputs file"): Command {
  return program
    .command(name)
    .argument("<file>", file)
    .option(...steps)
    .option("--seed <n>", "the seed of the noise", wholeNumber)
    .option("--set <key=value>", "override a scenario key; may be repeated", repeated)
    .option("--program <name>", "the FHDeX program that an inputs file is for; by default inferred")
    .option("--dimension <n>", "the dimension that FHDeX was built for; by default inferred", wholeNumber);
}

scenarioCommand("run")
  .description("run a scenario")
  .option("--out <dir>", "the run's folder; by default a new one in runs/")
  .option("--overwrite", "replace an earlier run in that folder")
  .option(...threads)
  .option(...json)
  .action(runCommand);
program
  .command("resume")
  .description("go on from a run's checkpoint")
  .argument("<dir>", "the run's folder")
  .option(...steps)
  .option(...threads)
  .option(...json)
  .action(resumeCommand);
scenarioCommand("check")
  .description("validate a scenario and print its CFL numbers and memory")
  .option(...json)
  .action(checkCommand);
scenarioCommand("predict")
  .description("print how far the scheme's fluctuations will be from theory, without sampling")
  .option("--bound <x>", "the error for which to find the largest step; by default 0.01", realNumber)
  .option("--highest-wavenumber <k>", "leave shorter waves out of the errors", realNumber)
  .option(...threads)
  .option(...json)
  .action(predictCommand);
scenarioCommand("convert", "an FHDeX inputs file")
  .description("print an FHDeX inputs file as a scenario")
  .option("--out <file>", "write it here instead")
  .option("--overwrite", "replace that file")
  .action(convertCommand);
program
  .command("coulomb")
  .description("print the Coulomb energy and forces of charges in a periodic box")
  .argument("<file>", "extended XYZ, or a LAMMPS data file")
  .option(
    "--units <name>",
    "metal, real, gromacs, atomic, si or reduced; by default metal for XYZ, and for LAMMPS real or what the title says",
  )
  .option("--dielectric <x>", "the relative permittivity", realNumber, 1)
  .option("--tolerance <x>", "the relative RMS error", realNumber, 1e-6)
  .option("--method <name>", "p3m or spectral-ewald")
  .option("--charge-width <x>", "the standard deviation of Gaussian charges; by default they are points", realNumber)
  .option("--charge <name=q>", "the charge of a species or atom type; may be repeated", repeated)
  .option("--box <a,b,c>", "three lengths, in place of the file's box")
  .option(
    "--exclude <what>",
    "pairs in a LAMMPS file that do not interact: none, bonds, angles, dihedrals or molecules",
  )
  .option("--frame <n>", "the frame of an XYZ file, counted from 0", wholeNumber)
  .option("--atom-style <name>", "of a LAMMPS file; by default inferred")
  .option(...threads)
  .option(...json)
  .action(coulombCommand);
program.command("list").description("list the models, examples and validation topics").action(listCommand);
program
  .command("init")
  .description("copy an example scenario here")
  .argument("<example>")
  .argument("[file]", "by default the example's name")
  .action(initCommand);
program
  .command("validate")
  .description("compare the kernels with theory and published values")
  .argument("[topic]", "by default all")
  .option("--full", "add the cases that take minutes")
  .option(...threads)
  .option(...json)
  .action(validateCommand);
program
  .command("bench")
  .description("time the kernels beside their peers")
  .argument("[name]", "by default all")
  .option(...json)
  .action(benchCommand);
program
  .command("serve")
  .description("serve the playground to this machine's browsers")
  .option("--port <n>", "the port; 0 takes any free one", wholeNumber, 8420)
  .action(serveCommand);
program.command("schema").description("print the JSON Schema of scenarios, for editors").action(schemaCommand);

// A reader that has gone, such as `head`, is no reason to lose a run.
process.stderr.on("error", () => undefined);
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code === "EPIPE") return;
  console.error(`error: Cannot write the result: ${reasonFor(error)}.`);
  process.exitCode = 1;
});

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  } else {
    const expected = error instanceof InputError || error instanceof RunError;
    console.error(`error: ${expected ? error.message : `Unexpected fault: ${String(error)}`}`);
    process.exitCode = error instanceof InputError ? 2 : 1;
  }
}

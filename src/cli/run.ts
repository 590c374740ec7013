// fluctus run and fluctus resume
import { existsSync } from "node:fs";
import { constants } from "node:os";
import { basename, dirname, join } from "node:path";
import { models } from "../models/registry.js";
import { formatSummary } from "../report/text.js";
import { InputError, RunError } from "../runtime/errors.js";
import { resumeSimulation } from "../simulation/create.js";
import type { ModelSimulation } from "../simulation/simulation.js";
import { readInput, writeAtomically, writing } from "./files.js";
import { ProgressBar } from "./progress-bar.js";
import { Recorder } from "./recorder.js";
import { CHECKPOINT, claimFolder, clearResults, lockFolder } from "./run-folder.js";
import { startFromFile, type Overrides } from "./scenario-file.js";

const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

interface ResumeOptions {
  steps?: number;
  threads?: number;
  json?: boolean;
}

interface RunOptions extends ResumeOptions, Overrides {
  out?: string;
  overwrite?: boolean;
}

/** Aborts, with the signal's name as the reason, when the process is asked to stop. */
function stopRequest(): AbortSignal {
  const controller = new AbortController();
  for (const name of STOP_SIGNALS) process.on(name, () => controller.abort(name));
  return controller.signal;
}

async function runInFolder(
  folder: string,
  simulation: ModelSimulation,
  signal: AbortSignal,
  json = false,
): Promise<void> {
  const warned = new Set<string>();
  const warn = (warnings: string[]): void => {
    for (const warning of warnings.filter((text) => !warned.has(text))) console.error(`Warning: ${warning}`);
    warnings.forEach((text) => warned.add(text));
  };
  warn(simulation.assess().warnings);
  const recorder = new Recorder(folder, simulation);
  const bar = new ProgressBar();
  try {
    await simulation.runSteps({
      signal,
      onProgress: (progress) => bar.show(progress),
      onStep: (moments) => recorder.afterStep(moments),
    });
    recorder.checkpoint();
    const summary = simulation.summary({ prediction: true });
    recorder.finish(summary);
    bar.close();
    warn(summary.warnings);
    process.stdout.write(
      json
        ? `${JSON.stringify(summary, null, 2)}\n`
        : `${formatSummary(summary)}\nReport: ${join(folder, "report.html")}\n`,
    );
  } catch (error) {
    bar.close();
    if (error instanceof RunError)
      throw new RunError(`${error.message} The checkpoint of step ${recorder.savedSteps} is kept in ${folder}.`);
    if (error !== signal.reason) throw error;
    recorder.checkpoint();
    console.error(`Stopped at step ${simulation.steps}, with a checkpoint. Go on with: fluctus resume ${folder}`);
    process.exitCode = 128 + constants.signals[error as (typeof STOP_SIGNALS)[number]];
  }
}

export async function runCommand(file: string, options: RunOptions): Promise<void> {
  const simulation = await startFromFile(file, options, options.threads);
  const signal = stopRequest();
  const folder = claimFolder(file, options.out, options.overwrite ?? false);
  writeAtomically(join(folder, CHECKPOINT), simulation.checkpointChunks());
  await runInFolder(folder, simulation, signal, options.json);
}

export async function resumeCommand(place: string, { steps, threads, json }: ResumeOptions): Promise<void> {
  const folder = basename(place) === CHECKPOINT ? dirname(place) : place;
  const path = join(folder, CHECKPOINT);
  if (!existsSync(path)) throw new InputError(`There is no ${path}; give the folder of an earlier run.`);
  writing(folder, () => lockFolder(folder));
  const simulation = await resumeSimulation(models, readInput(path), { threads });
  const signal = stopRequest();
  if (steps !== undefined) {
    if (steps < simulation.steps) {
      throw new InputError(
        `--steps is ${steps}, but the run is at step ${simulation.steps}; it is the total, so give at least that.`,
      );
    }
    simulation.update({ time: { steps } });
    writeAtomically(path, simulation.checkpointChunks());
  }
  if (simulation.steps < simulation.totalSteps) writing(folder, () => clearResults(folder));
  await runInFolder(folder, simulation, signal, json);
}

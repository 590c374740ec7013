import { requireAssets } from "../runtime/assets.js";
import { requireKeys } from "../runtime/checks.js";
import type { RuntimeSpec } from "../runtime/runtime.js";
import type { SimulationOptions } from "../simulation/interface.js";
import { Connection } from "./connection.js";
import { programFor } from "./program.js";
import { simulationOn, type WorkerSimulation } from "./simulation.js";

export { InputError, RunError } from "../runtime/errors.js";
export type { WorkerRunOptions, WorkerSimulation } from "./simulation.js";

/** A runtime cannot be shared with a worker. */
export type WorkerSimulationOptions = Omit<SimulationOptions, "runtime">;

async function open(
  method: "create" | "restore",
  source: unknown,
  model: unknown,
  options: RuntimeSpec,
): Promise<WorkerSimulation> {
  const assets = requireAssets(options.assets);
  const connection = await Connection.open(await programFor(model, assets));
  try {
    await connection.call(method, [source, { ...options, assets: assets?.href }]);
  } catch (error) {
    await connection.close();
    throw error;
  }
  return simulationOn(connection);
}

/** Only to know which model to load: the worker judges the checkpoint. */
async function modelOf(checkpoint: Uint8Array): Promise<unknown> {
  const { openNpz } = await import("../io/npz.js");
  try {
    const manifest = new TextDecoder().decode(openNpz(checkpoint, "").bytes("manifest").slice());
    return (JSON.parse(manifest) as { scenario: { model: unknown } }).scenario.model;
  } catch {
    return undefined;
  }
}

/** A simulation at step 0, in a worker of its own. The scenario is the object that a scenario file parses to. */
export async function createSimulation(
  scenario: object,
  options: WorkerSimulationOptions = {},
): Promise<WorkerSimulation> {
  requireKeys("options", options, ["threads", "assets", "files"]);
  return open("create", scenario, (scenario as { model?: unknown } | undefined)?.model, options);
}

/** The simulation that a checkpoint holds, in a worker of its own. */
export async function restoreSimulation(checkpoint: Uint8Array, options: RuntimeSpec = {}): Promise<WorkerSimulation> {
  requireKeys("options", options, ["threads", "assets"]);
  return open("restore", checkpoint, await modelOf(checkpoint), options);
}

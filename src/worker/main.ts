// The program of a simulation's worker. Requests are answered in order, and between the steps of a run.
import { createSimulation, restoreSimulation } from "../index.js";
import { messageOf } from "../runtime/errors.js";
import { serveParent } from "../runtime/platform.js";
import type { Progress, Simulation } from "../simulation/interface.js";
import { PROPERTIES, type Answer, type Properties, type Request } from "./protocol.js";

let simulation: Simulation;
const runs = new Map<number, AbortController>();

/** The buffers of a result's arrays, which are copies and so can be given away. */
function buffersOf(value: unknown): ArrayBuffer[] {
  if (ArrayBuffer.isView(value)) return value.buffer instanceof ArrayBuffer ? [value.buffer] : [];
  return typeof value === "object" && value !== null ? Object.values(value).flatMap(buffersOf) : [];
}

function answer(id: number, content: Partial<Answer>, names: readonly (keyof Properties)[] = ["steps", "time"]): void {
  const properties = simulation ? Object.fromEntries(names.map((name) => [name, simulation[name]])) : {};
  post({ id, properties, ...content } satisfies Answer, [...new Set(buffersOf(content.value))]);
}

async function run(id: number): Promise<unknown> {
  const controller = new AbortController();
  runs.set(id, controller);
  const onProgress = (progress: Progress): void => answer(id, { progress });
  return simulation.run({ signal: controller.signal, onProgress }).finally(() => runs.delete(id));
}

async function serve({ id, method, args }: Request): Promise<void> {
  try {
    if (method === "abort") runs.get(id)?.abort();
    else if (method === "run") answer(id, { value: await run(id) });
    else if (method === "create" || method === "restore") {
      const open = method === "create" ? createSimulation : restoreSimulation;
      simulation = await open(...(args as [Uint8Array, object]));
      answer(id, {}, PROPERTIES);
    } else {
      const value = (simulation[method] as (...args: unknown[]) => unknown)(...args);
      answer(id, { value }, method === "update" ? PROPERTIES : undefined);
    }
  } catch (error) {
    answer(id, { error: { name: error instanceof Error ? error.name : "Error", message: messageOf(error) } });
  }
}

const post = serveParent((request) => void serve(request as Request));

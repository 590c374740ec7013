import { requireKeys } from "../runtime/checks.js";
import type { Progress, RunOptions, Simulation } from "../simulation/interface.js";
import { requireRunOptions } from "../simulation/run-loop.js";
import type { Summary } from "../simulation/summary.js";
import type { Connection } from "./connection.js";
import type { Method, Properties } from "./protocol.js";

type Asynchronous = {
  [Name in keyof Pick<Simulation, Method>]: (
    ...args: Parameters<Simulation[Name]>
  ) => Promise<ReturnType<Simulation[Name]>>;
};

export type WorkerRunOptions = Pick<RunOptions, "signal" | "onProgress">;

/** A simulation in a worker. Its properties are those of the last answer or report of progress. */
export interface WorkerSimulation extends Properties, Asynchronous {
  /** Steps until `time.steps`. Other calls are answered meanwhile, between steps. */
  run(options?: WorkerRunOptions): Promise<Summary>;
}

async function run(connection: Connection, options: WorkerRunOptions = {}): Promise<Summary> {
  requireKeys("options", options, ["signal", "onProgress"]);
  const { signal, onProgress } = requireRunOptions(options);
  signal?.throwIfAborted();
  const stop = new AbortController();
  const abort = (): void => stop.abort(signal?.reason);
  const report = (progress: Progress): void => {
    try {
      if (!stop.signal.aborted) onProgress?.(progress);
    } catch (error) {
      stop.abort(error);
    }
  };
  signal?.addEventListener("abort", abort);
  return connection.call<Summary>("run", [], stop.signal, report).finally(() => {
    signal?.removeEventListener("abort", abort);
    stop.signal.throwIfAborted();
  });
}

/** The connection's properties, with the methods added. */
export function simulationOn(connection: Connection): WorkerSimulation {
  const forward =
    (method: Method) =>
    <T>(...args: unknown[]): Promise<T> =>
      connection.call<T>(method, args);
  return Object.assign(connection.properties, {
    step: forward("step"),
    field: forward("field"),
    setField: forward("setField"),
    update: forward("update"),
    summary: forward("summary"),
    spectra: forward("spectra"),
    checkpoint: forward("checkpoint"),
    run: (options?: WorkerRunOptions) => run(connection, options),
    dispose: () => connection.close(),
  });
}

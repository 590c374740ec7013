// All that differs between Node and browsers. Node's modules are looked up at run time, so no bundler sees them.

export interface Port {
  post(message: unknown): void;
  listen(handler: (message: unknown) => void): void;
}

export interface Thread extends Port {
  /** Called when the thread fails to start, throws or exits. */
  onFailure(handler: (reason: string) => void): void;
  /** Whether the thread keeps a Node process running. */
  keepAlive(alive: boolean): void;
  terminate(): void;
}

const node = typeof process === "object" && typeof process.versions?.node === "string" ? process : undefined;
const nodeThreads = node?.getBuiltinModule?.("node:worker_threads");

/** Why only one thread can run here, if that is so. */
export function singleThreadReason(): string | undefined {
  if (node) return nodeThreads ? undefined : "Threads need Node 20.16 or later.";
  if (typeof Worker !== "function") return "This environment has no workers.";
  return globalThis.crossOriginIsolated ? undefined : "The page is not cross-origin isolated.";
}

export function processorCount(): number {
  return node?.getBuiltinModule?.("node:os").availableParallelism() ?? globalThis.navigator?.hardwareConcurrency ?? 1;
}

/** A browser's main thread may not sleep. */
export const maySleep = node !== undefined || typeof document === "undefined";

export function startThread(source: string): Thread {
  if (nodeThreads) {
    const worker = new nodeThreads.Worker(source, { eval: true, execArgv: [] });
    return {
      post: (message) => worker.postMessage(message),
      listen: (handler) => worker.on("message", handler),
      onFailure: (handler) =>
        worker.on("error", (error) => handler(String(error))).on("exit", () => handler("it exited")),
      keepAlive: (alive) => (alive ? worker.ref() : worker.unref()),
      terminate: () => void worker.terminate(),
    };
  }
  const url = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
  const worker = new Worker(url);
  return {
    post: (message) => worker.postMessage(message),
    listen: (handler) => worker.addEventListener("message", (event) => handler(event.data)),
    onFailure: (handler) => worker.addEventListener("error", (event) => handler(event.message || "it did not load")),
    keepAlive: () => undefined,
    terminate: () => {
      worker.terminate();
      URL.revokeObjectURL(url);
    },
  };
}

/** Inside a thread: the way to whoever started it. */
export function parentPort(): Port {
  const parent = nodeThreads?.parentPort;
  if (parent)
    return { post: (message) => parent.postMessage(message), listen: (handler) => parent.on("message", handler) };
  return {
    post: (message) => globalThis.postMessage(message),
    listen: (handler) => globalThis.addEventListener("message", (event) => handler(event.data)),
  };
}

/** Lets signals, input and painting through, without the delay that browsers add to timers. */
export function yieldToEvents(): Promise<void> {
  return new Promise((resolve) => {
    if (node) return void setImmediate(resolve);
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(null);
  });
}

// All that differs between Node and browsers. Node's modules are looked up at run time, so no bundler sees them.

export interface Port {
  post(message: unknown, transfer?: ArrayBuffer[]): void;
  listen(handler: (message: unknown) => void): void;
}

export interface Thread extends Port {
  /** Called when the thread throws or exits. */
  onFailure(handler: (reason: string) => void): void;
  /** Whether the thread keeps a Node process running. */
  keepAlive(alive: boolean): void;
  terminate(): void;
}

/** The text of a script, or the address of a module. */
export type Program = string | URL;

/** A thread that has neither started nor failed by then never will. */
const START_SECONDS = 60;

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

/** The device's memory, rounded to a power of two, where the browser tells it. */
export function deviceBytes(): number {
  return 2 ** 30 * ((globalThis.navigator as { deviceMemory?: number } | undefined)?.deviceMemory ?? Infinity);
}

/** A browser's main thread may not sleep. */
export const maySleep = node !== undefined || typeof document === "undefined";

/** How long a thread must outlive the threads that it has ended. Chromium leaks both if they end at the same moment. */
export const OUTLIVE_MILLISECONDS = node ? 0 : 1000;

function nodeThread(threads: NonNullable<typeof nodeThreads>, program: Program): Thread {
  const worker = new threads.Worker(program, { eval: typeof program === "string", execArgv: [] });
  return {
    post: (message, transfer) => worker.postMessage(message, transfer),
    listen: (handler) => worker.on("message", handler),
    onFailure: (handler) =>
      worker.on("error", (error) => handler(String(error))).on("exit", () => handler("it exited")),
    keepAlive: (alive) => (alive ? worker.ref() : worker.unref()),
    terminate: () => void worker.terminate(),
  };
}

function webThread(program: Program): Thread {
  const inlined = typeof program === "string";
  const url = inlined ? URL.createObjectURL(new Blob([program], { type: "text/javascript" })) : program.href;
  const worker = new Worker(url, { type: inlined ? "classic" : "module" });
  const notLoaded = inlined
    ? "it did not load; where a Content-Security-Policy forbids blob: workers, set options.assets"
    : `${url} did not load`;
  return {
    post: (message, transfer) => worker.postMessage(message, { transfer }),
    listen: (handler) => worker.addEventListener("message", (event) => handler(event.data)),
    onFailure(handler) {
      worker.addEventListener("messageerror", () => handler("its message could not be read"));
      worker.addEventListener("error", (event) => {
        event.preventDefault();
        handler(event.message || notLoaded);
      });
    },
    keepAlive: () => undefined,
    terminate() {
      URL.revokeObjectURL(url);
      worker.terminate();
    },
  };
}

/** Resolves once the program has called `serveParent`, and rejects if it never does. */
export async function startThread(program: Program): Promise<Thread> {
  if (node && !nodeThreads) throw new Error("threads need Node 20.16 or later");
  const thread = nodeThreads ? nodeThread(nodeThreads, program) : webThread(program);
  let timer: ReturnType<typeof setTimeout> | undefined;
  const failure = await new Promise<string | undefined>((resolve) => {
    timer = setTimeout(resolve, 1000 * START_SECONDS, `no answer in ${START_SECONDS} s`);
    thread.listen(() => resolve(undefined));
    thread.onFailure(resolve);
  });
  clearTimeout(timer);
  if (failure === undefined) return thread;
  thread.terminate();
  throw new Error(failure);
}

/** Inside a thread: takes the messages of whoever started it, tells them so, and gives the way to answer. */
export function serveParent(handler: (message: unknown) => void): Port["post"] {
  const parent = nodeThreads?.parentPort;
  if (parent) parent.on("message", handler);
  else {
    globalThis.addEventListener("message", (event) => handler(event.data));
    // Thrown here, it reaches the parent as a failure.
    globalThis.addEventListener("messageerror", () => {
      throw new Error("a message could not be read");
    });
  }
  const post: Port["post"] = (message, transfer) =>
    parent ? parent.postMessage(message, transfer) : globalThis.postMessage(message, { transfer });
  post("started");
  return post;
}

/** What a relative address is relative to: the page, or the working folder. */
export function baseAddress(): string | URL | undefined {
  if (node) return node.getBuiltinModule?.("node:url").pathToFileURL(`${node.cwd()}/`);
  return globalThis.document?.baseURI ?? globalThis.location?.href;
}

export async function download(url: URL): Promise<BufferSource> {
  if (node && url.protocol === "file:") return node.getBuiltinModule("node:fs/promises").readFile(url);
  const response = await fetch(url);
  if (!response.ok) throw new Error(`status ${response.status}`);
  return response.arrayBuffer();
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

// The owner's end of the line to a simulation's worker. Every call settles, whatever becomes of the worker.
import { InputError, messageOf, RunError } from "../runtime/errors.js";
import { OUTLIVE_MILLISECONDS, startThread, type Program, type Thread } from "../runtime/platform.js";
import type { Progress } from "../simulation/interface.js";
import type { Answer, Properties, Request } from "./protocol.js";

/** A worker that has not disposed of its simulation by then is busy, and is ended by force. */
const GRACE_MILLISECONDS = 200;

interface Call {
  resolve(value: unknown): void;
  reject(error: Error): void;
  onProgress?: (progress: Progress) => void;
}

export class Connection {
  /** As of the last answer. */
  readonly properties = {} as Properties;
  private readonly calls = new Map<number, Call>();
  private lastId = 0;
  private failure: Error | undefined;
  private closing: Promise<void> | undefined;

  private constructor(private readonly thread: Thread) {
    thread.listen((answer) => this.receive(answer as Answer));
    thread.onFailure((reason) => this.end(new RunError(`The simulation's worker failed: ${reason}.`)));
  }

  static async open(program: Program): Promise<Connection> {
    try {
      return new Connection(await startThread(program));
    } catch (cause) {
      throw new RunError(`The simulation's worker could not start: ${messageOf(cause)}.`, { cause });
    }
  }

  /** The signal stops a run, whose call then rejects. */
  call<T>(
    method: Request["method"],
    args: unknown[],
    signal?: AbortSignal,
    onProgress?: Call["onProgress"],
  ): Promise<T> {
    if (this.failure) return Promise.reject(this.failure);
    const id = ++this.lastId;
    try {
      this.thread.post({ id, method, args } satisfies Request);
    } catch (error) {
      return Promise.reject(new InputError(`Only plain data can go to a worker. ${messageOf(error)}`));
    }
    signal?.addEventListener("abort", () => this.thread.post({ id, method: "abort", args: [] } satisfies Request));
    this.thread.keepAlive(true);
    return new Promise((resolve, reject) => this.calls.set(id, { resolve, reject, onProgress }));
  }

  /** Rejects the calls in progress, and ends the worker even in the middle of a step. */
  close(): Promise<void> {
    if (this.closing) return this.closing;
    const disposed = new InputError("This simulation has been disposed; create a new one.");
    this.rejectCalls(disposed);
    const stopped = this.call("dispose", []);
    this.failure = disposed;
    const force = setTimeout(() => this.end(disposed), GRACE_MILLISECONDS);
    return (this.closing = stopped
      .catch(() => undefined)
      .then(() => {
        clearTimeout(force);
        setTimeout(() => this.end(disposed), OUTLIVE_MILLISECONDS);
      }));
  }

  private receive({ id, properties, progress, value, error }: Answer): void {
    const call = this.calls.get(id);
    if (!call) return;
    Object.assign(this.properties, properties);
    if (progress) return call.onProgress?.(progress);
    this.calls.delete(id);
    if (this.calls.size === 0) this.thread.keepAlive(false);
    if (error) call.reject(new (error.name === "InputError" ? InputError : RunError)(error.message));
    else call.resolve(value);
  }

  private rejectCalls(error: Error): void {
    for (const call of this.calls.values()) call.reject(error);
    this.calls.clear();
  }

  private end(error: Error): void {
    this.rejectCalls((this.failure ??= error));
    this.thread.terminate();
  }
}

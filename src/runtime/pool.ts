import { workerFile, workerSource } from "../../build/generated/worker-source.js";
import { RunError } from "./errors.js";
import type { Heap } from "./heap.js";
import {
  boardBytes,
  CALLER_ASLEEP,
  JobBoard,
  MAIL,
  PAGES,
  runChunk,
  SPINS,
  UNFINISHED,
  type Job,
} from "./job-board.js";
import type { KernelFunction } from "./kernel.js";
import { PAGE_BYTES } from "./layout.js";
import { maySleep, startThread, type Thread } from "./platform.js";
import type { LoadMessage } from "./worker-main.js";

/** A blocked caller sees no exit event, so a worker that holds a chunk this long is taken for dead. */
const PATIENCE_SECONDS = 60;
const NAP_MILLISECONDS = 100;

/** Fork-join over the chunks of a job. The caller is thread 0. */
export class Pool {
  private readonly board: JobBoard;
  private readonly boardAddress: number;
  private failure: RunError | undefined;
  /** Settles the load in progress, if there is one. */
  private onAnswer: () => void = () => undefined;

  private constructor(
    private readonly heap: Heap,
    private readonly workers: Thread[],
    private readonly patienceSeconds: number,
  ) {
    this.boardAddress = heap.allocate(boardBytes(workers.length + 1));
    this.board = new JobBoard(heap.buffer, this.boardAddress, workers.length + 1);
    for (const worker of workers) {
      worker.listen((answer) => (answer === null ? this.onAnswer() : this.fail(answer as string)));
      worker.onFailure((reason) => this.fail(reason));
      worker.keepAlive(false);
    }
  }

  /** Rejects, and leaves no worker behind, unless all of them start. */
  static async start(heap: Heap, threads: number, assets?: URL, patienceSeconds = PATIENCE_SECONDS): Promise<Pool> {
    const program = assets ? new URL(workerFile, assets) : workerSource;
    const starts = Array.from({ length: threads - 1 }, () => startThread(program));
    try {
      return new Pool(heap, await Promise.all(starts), patienceSeconds);
    } catch (error) {
      for (const start of await Promise.allSettled(starts)) if (start.status === "fulfilled") start.value.terminate();
      throw error;
    }
  }

  /** Resolves when every worker can run the family. Calls must not overlap. */
  async load(family: Pick<LoadMessage, "family" | "module" | "exports">): Promise<void> {
    if (this.failure) throw this.failure;
    const { workers, board } = this;
    let waiting = workers.length;
    const answered = new Promise<void>((resolve, reject) => {
      this.onAnswer = () => {
        if (this.failure) reject(this.failure);
        else if (--waiting === 0) resolve();
      };
    });
    Atomics.add(board.words, MAIL, 1);
    board.wakeWorkers();
    const shared = { ...family, memory: this.heap.memory, board: this.boardAddress, threads: workers.length + 1 };
    for (const [index, worker] of workers.entries()) {
      worker.keepAlive(true);
      worker.post({ ...shared, thread: index + 1 } satisfies LoadMessage);
    }
    await answered.finally(() => workers.forEach((worker) => worker.keepAlive(false)));
  }

  run(kernel: KernelFunction, job: Job): void {
    if (this.failure) throw this.failure;
    const { board } = this;
    board.words[PAGES] = this.heap.memory.buffer.byteLength / PAGE_BYTES;
    board.post(job);
    board.work(0, (_, chunk) => runChunk(kernel, job, chunk, 0));
    this.join();
    const fault = board.takeFault();
    if (fault !== undefined) throw new RunError(fault);
  }

  dispose(): void {
    // The workers read the board until they end. One that failed may still write anywhere, so its board stays in use,
    // which keeps the heap from a later owner.
    if (!this.failure) this.heap.abandon(this.boardAddress);
    this.fail("the runtime was disposed");
  }

  private stopWorkers(): void {
    // Mail that never comes sends the workers back to their event loops, where every engine can end them.
    Atomics.add(this.board.words, MAIL, 1);
    this.board.wakeWorkers();
    for (const worker of this.workers) worker.terminate();
  }

  private join(): void {
    const { words } = this.board;
    // Naps are counted rather than timed, so a suspended process does not wake to find its patience spent.
    for (let naps = 0; naps * NAP_MILLISECONDS < 1000 * this.patienceSeconds; naps++) {
      for (let spins = 0; spins < SPINS; spins++) if (Atomics.load(words, UNFINISHED) === 0) return;
      this.nap();
    }
    throw this.fail(`no answer in ${this.patienceSeconds} s`);
  }

  private nap(): void {
    const { words } = this.board;
    const until = performance.now() + NAP_MILLISECONDS;
    Atomics.store(words, CALLER_ASLEEP, 1);
    for (let left: number; (left = Atomics.load(words, UNFINISHED)) > 0 && performance.now() < until;) {
      if (maySleep) Atomics.wait(words, UNFINISHED, left, NAP_MILLISECONDS);
    }
    Atomics.store(words, CALLER_ASLEEP, 0);
  }

  /** A worker taken for dead may only be slow, and must not go on writing to memory. */
  private fail(reason: string): RunError {
    if (this.failure) return this.failure;
    this.failure = new RunError(`A worker thread failed: ${reason}.`);
    this.stopWorkers();
    this.onAnswer();
    return this.failure;
  }
}

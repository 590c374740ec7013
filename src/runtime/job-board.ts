// The shared words through which threads divide a job. Each thread has a queue of chunks, and takes from the others'
// when its own is empty. A job is read only after a chunk of it is claimed, so a late thread never sees half of one,
// and the caller never waits for a thread that took nothing.
import type { KernelFunction } from "./kernel.js";

export const MAXIMUM_THREADS = 256;
const MAXIMUM_ARGUMENTS = 64;
const MESSAGE_BYTES = 256;

/** Indices of the 32-bit words, a cache line apart. */
const LINE = 16;
export const SIGNAL = 0;
export const SLEEPERS = 1;
/** Messages posted to each worker so far. A worker that is behind returns to its event loop. */
export const MAIL = 2;
/** Pages of memory, for workers to notice growth. */
export const PAGES = 3;
export const UNFINISHED = LINE;
export const CALLER_ASLEEP = LINE + 1;
const FAULT_LENGTH = 2 * LINE;
const QUEUES = 3 * LINE;
const wordCount = (threads: number): number => QUEUES + threads * LINE;

const [FAMILY, KERNEL, COUNT, CHUNKS, SCRATCH, SCRATCH_STRIDE, ARGUMENT_COUNT, ARGUMENTS] = [0, 1, 2, 3, 4, 5, 6, 7];
const NUMBERS = ARGUMENTS + MAXIMUM_ARGUMENTS;

export const boardBytes = (threads: number): number => 4 * wordCount(threads) + 8 * NUMBERS + MESSAGE_BYTES;

/** Reads of a word before a thread sleeps on it: about 0.3 ms. */
export const SPINS = 20_000;

export interface Job {
  family: number;
  kernel: number;
  count: number;
  chunks: number;
  /** Thread 0's scratch, or 0 if the kernel takes none. */
  scratch: number;
  scratchStride: number;
  args: number[];
}

export function runChunk(kernel: KernelFunction, job: Job, chunk: number, thread: number): void {
  const { args, count, chunks } = job;
  args[0] = Math.floor((chunk * count) / chunks);
  args[1] = Math.floor(((chunk + 1) * count) / chunks);
  if (job.scratch !== 0) args[2] = job.scratch + thread * job.scratchStride;
  kernel(...args);
}

export class JobBoard {
  readonly words: Int32Array;
  private readonly numbers: Float64Array;
  private readonly message: Uint8Array;

  constructor(
    buffer: ArrayBufferLike,
    address: number,
    private readonly threads: number,
  ) {
    this.words = new Int32Array(buffer, address, wordCount(threads));
    this.numbers = new Float64Array(buffer, address + this.words.byteLength, NUMBERS);
    this.message = new Uint8Array(buffer, this.numbers.byteOffset + this.numbers.byteLength, MESSAGE_BYTES);
  }

  post(job: Job): void {
    const { numbers, words } = this;
    numbers[FAMILY] = job.family;
    numbers[KERNEL] = job.kernel;
    numbers[COUNT] = job.count;
    numbers[CHUNKS] = job.chunks;
    numbers[SCRATCH] = job.scratch;
    numbers[SCRATCH_STRIDE] = job.scratchStride;
    numbers[ARGUMENT_COUNT] = job.args.length;
    numbers.set(job.args, ARGUMENTS);
    Atomics.store(words, UNFINISHED, job.chunks);
    for (let queue = 0; queue < this.threads; queue++) {
      const length = this.queueEnd(queue, job.chunks) - this.queueEnd(queue - 1, job.chunks);
      Atomics.store(words, QUEUES + queue * LINE, length);
    }
    this.wakeWorkers();
  }

  wakeWorkers(): void {
    Atomics.add(this.words, SIGNAL, 1);
    if (Atomics.load(this.words, SLEEPERS) > 0) Atomics.notify(this.words, SIGNAL);
  }

  /** Runs chunks until none is left to claim. A chunk that throws is reported and counts as finished. */
  work(thread: number, run: (job: Job, chunk: number) => void): void {
    for (let turn = 0; turn < this.threads; turn++) {
      const queue = (thread + turn) % this.threads;
      for (let left = this.claim(queue); left > 0; left = this.claim(queue)) {
        const job = this.read();
        try {
          run(job, this.queueEnd(queue, job.chunks) - left);
        } catch (error) {
          this.reportFault(String(error));
        }
        const last = Atomics.sub(this.words, UNFINISHED, 1) === 1;
        if (last && Atomics.load(this.words, CALLER_ASLEEP) !== 0) Atomics.notify(this.words, UNFINISHED);
      }
    }
  }

  /** The first fault since the last call. */
  takeFault(): string | undefined {
    if (Atomics.load(this.words, FAULT_LENGTH) === 0) return undefined;
    return String.fromCharCode(...this.message.subarray(0, Atomics.exchange(this.words, FAULT_LENGTH, 0)));
  }

  private reportFault(text: string): void {
    const length = Math.min(text.length, MESSAGE_BYTES);
    if (Atomics.compareExchange(this.words, FAULT_LENGTH, 0, length) !== 0) return;
    for (let i = 0; i < length; i++) this.message[i] = text.charCodeAt(i);
  }

  private queueEnd(queue: number, chunks: number): number {
    return Math.ceil(((queue + 1) * chunks) / this.threads);
  }

  /** How many chunks the queue held when this thread took one; 0 if it took none. */
  private claim(queue: number): number {
    const word = QUEUES + queue * LINE;
    for (;;) {
      const left = Atomics.load(this.words, word);
      if (left === 0 || Atomics.compareExchange(this.words, word, left, left - 1) === left) return left;
    }
  }

  private read(): Job {
    const { numbers } = this;
    const args: number[] = [];
    for (let i = 0; i < numbers[ARGUMENT_COUNT]; i++) args.push(numbers[ARGUMENTS + i]);
    return {
      family: numbers[FAMILY],
      kernel: numbers[KERNEL],
      count: numbers[COUNT],
      chunks: numbers[CHUNKS],
      scratch: numbers[SCRATCH],
      scratchStride: numbers[SCRATCH_STRIDE],
      args,
    };
  }
}

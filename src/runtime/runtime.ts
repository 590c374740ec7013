import { compile, requireAssets } from "./assets.js";
import { quote, requireInteger, requireKeys } from "./checks.js";
import { InputError, messageOf, RunError } from "./errors.js";
import { Heap } from "./heap.js";
import { MAXIMUM_THREADS, runChunk, type Job } from "./job-board.js";
import { instantiate, Records, type KernelFamily, type KernelFunction, type Work } from "./kernel.js";
import { processorCount, singleThreadReason } from "./platform.js";
import { Pool } from "./pool.js";

/** One shared memory and one pool of threads, for any number of transforms and simulations. */
export interface Runtime {
  readonly threads: number;
  /** Why there is one thread although more were wanted. */
  readonly singleThreadReason: string | undefined;
  /** Bytes that arrays and plans hold now. */
  readonly bytesInUse: number;
  /** A zeroed array that kernels use in place. */
  allocate(length: number): Float64Array;
  /** Releases an array from `allocate`, which must not be used again. */
  free(array: Float64Array): void;
  dispose(): void;
}

export interface RuntimeSpec {
  /** By default the number of processors, up to 8. */
  threads?: number;
  /** Where a copy of the package's `build/assets` is served. Workers and wasm then come from there. */
  assets?: string | URL;
}

export const SPEC_KEYS = ["threads", "assets"];

const DEFAULT_THREAD_LIMIT = 8;
/** Nanoseconds. A job below the first stays on one thread; short chunks balance the load and let the engine tier up. */
const SMALL_JOB = 40_000;
const CHUNK = 100_000;

export class KernelRuntime implements Runtime {
  threads = 1;
  singleThreadReason: string | undefined;
  /** Resolves when `threads` is final, which is before any kernel has loaded. */
  readonly started: Promise<void>;
  readonly heap: Heap;
  /** Their addresses may be in use again, so the heap cannot tell that they are stale. */
  readonly freedArrays = new WeakSet<Float64Array>();
  private readonly records: Records;
  private readonly assets: URL | undefined;
  private pool: Pool | undefined;
  private readonly families = new Map<string, Promise<unknown>>();
  private readonly callerArrays = new WeakSet<Float64Array>();
  private loading: Promise<unknown> = Promise.resolve();
  private scratch = { address: 0, stride: 0 };
  private disposed = false;

  constructor(spec: RuntimeSpec = {}) {
    requireKeys("The runtime's spec", spec, SPEC_KEYS);
    const wanted = spec.threads ?? Math.min(processorCount(), DEFAULT_THREAD_LIMIT);
    requireInteger("threads", wanted, 1, MAXIMUM_THREADS);
    this.singleThreadReason = wanted > 1 ? singleThreadReason() : undefined;
    this.assets = requireAssets(spec.assets);
    this.heap = Heap.acquire();
    this.records = new Records(this.heap.buffer);
    this.started = wanted > 1 && !this.singleThreadReason ? this.startPool(wanted) : Promise.resolve();
  }

  get bytesInUse(): number {
    return this.heap.bytesInUse;
  }

  allocate(length: number): Float64Array {
    this.requireOpen();
    requireInteger("length", length, 0, Math.floor(this.heap.capacity / 8));
    const start = this.heap.allocate(8 * length);
    const array = new Float64Array(this.heap.buffer, start, length);
    this.callerArrays.add(array);
    return array;
  }

  free(array: Float64Array): void {
    if (!this.callerArrays.delete(array)) {
      throw new InputError(`free was given ${quote(array)}; it takes an array from this runtime's allocate, once.`);
    }
    this.freedArrays.add(array);
    this.heap.free(array.byteOffset);
  }

  dispose(): void {
    if (this.disposed) return;
    this.disposed = true;
    this.pool?.dispose();
    this.freeScratch();
    this.heap.release();
  }

  requireOpen(): void {
    if (this.disposed) throw new InputError("The runtime has been disposed; create a new one.");
  }

  load<Kernels>(family: KernelFamily<Kernels>): Promise<Kernels> {
    this.requireOpen();
    const known = this.families.get(family.name);
    if (known) return known as Promise<Kernels>;
    const index = this.families.size;
    const kernels = this.loading.then(() => this.bind(family, index));
    this.families.set(family.name, kernels);
    this.loading = kernels.catch(() => undefined);
    return kernels;
  }

  private async startPool(threads: number): Promise<void> {
    try {
      this.pool = await Pool.start(this.heap, threads, this.assets);
      this.threads = threads;
      if (this.disposed) this.pool.dispose();
    } catch (error) {
      this.singleThreadReason = `A worker thread could not start: ${messageOf(error)}.`;
    }
  }

  private async bind<Kernels>(family: KernelFamily<Kernels>, index: number): Promise<Kernels> {
    const { exports } = family;
    const module = await compile(family, this.assets);
    const functions = await instantiate(module, this.heap.memory, exports);
    await this.started;
    this.requireOpen();
    await this.pool?.load({ family: index, module, exports });
    const call = (kernel: number, args: number[]): number => {
      this.records.clear();
      return functions[kernel](...args);
    };
    const run = (kernel: number, work: Work, takesScratch: boolean, args: number[]): void => {
      this.records.clear();
      this.requireOpen();
      const scratch = takesScratch ? this.reserveScratch(work.scratchBytes ?? 0) : 0;
      const [count, chunks, scratchStride] = [work.count, this.chunkCount(work), this.scratch.stride];
      try {
        this.runJob(functions[kernel], { family: index, kernel, count, chunks, scratch, scratchStride, args });
      } catch (cause) {
        throw new RunError(`Kernel ${family.name}.${exports[kernel]} failed: ${messageOf(cause)}`, { cause });
      }
    };
    return family.bind({ call, run }, this.records);
  }

  private chunkCount({ count, cost }: Work): number {
    // Either would leave indices undone without a sign.
    if (!Number.isInteger(count) || (count > 0 && Number.isNaN(count * cost)))
      throw new RunError(`A job has count ${count} and cost ${cost}.`);
    const chunks = count * cost < SMALL_JOB ? 1 : this.threads * Math.ceil((count * cost) / (CHUNK * this.threads));
    return Math.min(count, chunks);
  }

  private runJob(kernel: KernelFunction, job: Job): void {
    if (this.pool && job.chunks > 1) this.pool.run(kernel, job);
    else for (let chunk = 0; chunk < job.chunks; chunk++) runChunk(kernel, job, chunk, 0);
  }

  private freeScratch(): void {
    if (this.scratch.address !== 0) this.heap.free(this.scratch.address);
    this.scratch = { address: 0, stride: 0 };
  }

  private reserveScratch(bytes: number): number {
    if (bytes >= this.scratch.stride) {
      this.freeScratch();
      const stride = 128 * (Math.floor(bytes / 128) + 2);
      this.scratch = { address: this.heap.allocate(stride * this.threads), stride };
    }
    return this.scratch.address;
  }
}

export async function createRuntime(spec?: RuntimeSpec): Promise<Runtime> {
  const runtime = new KernelRuntime(spec);
  await runtime.started;
  return runtime;
}

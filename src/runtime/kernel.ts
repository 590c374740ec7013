// What the generated bindings of a kernel family need from the runtime.
import { RunError } from "./errors.js";
import { HEAP_START, STATIC_BYTES } from "./layout.js";

/** A byte address in the shared memory, or a view on it. 0 stands for an absent array. */
export type Address = number | ArrayBufferView;

export function address(value: Address): number {
  return typeof value === "number" ? value : value.byteOffset;
}

/** The index range of a pooled kernel. Its result must not depend on how the range is cut. */
export interface Work {
  count: number;
  /** Rough nanoseconds an index takes. It sets the size of the chunks, and keeps small jobs on one thread. */
  cost: number;
  /** Private memory for each thread, with arbitrary content. */
  scratchBytes?: number;
}

/** Room for the records and lists that one kernel call takes. */
export class Records {
  readonly u8: Uint8Array;
  readonly i32: Int32Array;
  readonly f32: Float32Array;
  readonly f64: Float64Array;
  private top = STATIC_BYTES;

  constructor(buffer: ArrayBufferLike) {
    this.u8 = new Uint8Array(buffer);
    this.i32 = new Int32Array(buffer);
    this.f32 = new Float32Array(buffer);
    this.f64 = new Float64Array(buffer);
  }

  /** The size goes in the word before the address, where a StaticArray looks for its length. */
  reserve(bytes: number): number {
    const at = (this.top + 4 + 7) & ~7;
    if (at + bytes > HEAP_START) {
      this.clear();
      throw new RunError("The arguments of a kernel call exceed 64 KiB.");
    }
    this.top = at + bytes;
    this.i32[(at >> 2) - 1] = bytes;
    return at;
  }

  clear(): void {
    this.top = STATIC_BYTES;
  }
}

export interface KernelHost {
  call(kernel: number, args: number[]): number;
  /** `args` starts with slots for begin, end and, if the kernel takes it, scratch. */
  run(kernel: number, work: Work, takesScratch: boolean, args: number[]): void;
}

export interface KernelFamily<Kernels> {
  name: string;
  exports: readonly string[];
  /** The module, inlined, and its name among the assets. */
  base64: string;
  file: string;
  bind(host: KernelHost, records: Records): Kernels;
}

export type KernelFunction = (...args: number[]) => number;

/** The exports of a family, in the order of its binding. */
export async function instantiate(
  module: WebAssembly.Module,
  memory: WebAssembly.Memory,
  names: readonly string[],
): Promise<KernelFunction[]> {
  const { exports } = await WebAssembly.instantiate(module, { env: { memory } });
  return names.map((name) => exports[name] as KernelFunction);
}

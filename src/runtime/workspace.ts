import { quote, requireKeys } from "./checks.js";
import { InputError } from "./errors.js";
import type { KernelFamily } from "./kernel.js";
import { KernelRuntime, SPEC_KEYS, type Runtime, type RuntimeSpec } from "./runtime.js";

/** The options of every creator: the spec of its own runtime, or a runtime shared with other objects. */
export interface RuntimeOptions extends RuntimeSpec {
  runtime?: Runtime;
}

export const OPTION_KEYS = [...SPEC_KEYS, "runtime"];

type ViewConstructor<View> = {
  new (buffer: ArrayBuffer, start: number, length: number): View;
  BYTES_PER_ELEMENT: number;
};

/** The arrays and kernels of one object, released together. Arrays are zeroed and start on a cache line. */
export class Workspace {
  private readonly blocks = new Set<number>();
  private disposed = false;

  private constructor(
    readonly runtime: KernelRuntime,
    private readonly ownsRuntime: boolean,
  ) {}

  static open(options: RuntimeOptions = {}): Workspace {
    requireKeys("options", options, OPTION_KEYS);
    const { runtime, ...spec } = options;
    if (runtime === undefined) return new Workspace(new KernelRuntime(spec), true);
    if (!(runtime instanceof KernelRuntime)) {
      throw new InputError(`options.runtime is ${quote(runtime)}; pass what createRuntime resolves to.`);
    }
    const [clash] = Object.entries(spec).find(([, value]) => value !== undefined) ?? [];
    if (clash) throw new InputError(`Give options.${clash} or options.runtime, not both.`);
    return new Workspace(runtime, false);
  }

  /** Builds an object in a new workspace, which is released if the building fails. */
  static async build<T>(options: RuntimeOptions | undefined, create: (workspace: Workspace) => Promise<T>): Promise<T> {
    const workspace = Workspace.open(options);
    try {
      return await create(workspace);
    } catch (error) {
      workspace.dispose();
      throw error;
    }
  }

  load<Kernels>(family: KernelFamily<Kernels>): Promise<Kernels> {
    return this.runtime.load(family);
  }

  /** An array of the given length, or a copy of the given values. */
  float64(content: number | ArrayLike<number>): Float64Array {
    return this.array(Float64Array, content);
  }

  float32(content: number | ArrayLike<number>): Float32Array {
    return this.array(Float32Array, content);
  }

  int32(content: number | ArrayLike<number>): Int32Array {
    return this.array(Int32Array, content);
  }

  free(array: ArrayBufferView): void {
    if (this.blocks.delete(array.byteOffset)) this.runtime.heap.free(array.byteOffset);
  }

  /** Whether kernels can use a caller's array in place. */
  holds(name: string, array: unknown): array is Float64Array {
    const { heap, freedArrays } = this.runtime;
    if (!(array instanceof Float64Array) || !heap.holds(array)) return false;
    if (freedArrays.has(array) || !heap.isLive(array))
      throw new InputError(`${name} has been freed; allocate a new array.`);
    return true;
  }

  /** `subject` starts the message: "This FFT". */
  requireOpen(subject: string): void {
    if (this.disposed) throw new InputError(`${subject} has been disposed; create a new one.`);
    this.runtime.requireOpen();
  }

  dispose(): void {
    this.disposed = true;
    for (const start of this.blocks) this.runtime.heap.free(start);
    this.blocks.clear();
    if (this.ownsRuntime) this.runtime.dispose();
  }

  private array<View extends Float64Array | Float32Array | Int32Array>(
    View: ViewConstructor<View>,
    content: number | ArrayLike<number>,
  ): View {
    const length = typeof content === "number" ? content : content.length;
    const { heap } = this.runtime;
    const start = heap.allocate(length * View.BYTES_PER_ELEMENT);
    this.blocks.add(start);
    const array = new View(heap.buffer as ArrayBuffer, start, length);
    if (typeof content !== "number") array.set(content);
    return array;
  }
}

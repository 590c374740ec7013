import { formatBytes } from "./checks.js";
import { messageOf, RunError } from "./errors.js";
import { HEAP_START, MAXIMUM_PAGES, PAGE_BYTES } from "./layout.js";
import { deviceBytes } from "./platform.js";

/** Blocks start on a cache line and are followed by one, so a kernel may read a whole vector at an array's end. */
const LINE_BYTES = 64;

/** Takes the largest maximum that the device has and grants; phones refuse 4 GiB. */
function createMemory(): { memory: WebAssembly.Memory; capacity: number } {
  let refusal: unknown;
  for (let maximum = Math.min(MAXIMUM_PAGES, deviceBytes() / PAGE_BYTES); maximum >= 1024; maximum /= 2) {
    try {
      const memory = new WebAssembly.Memory({ initial: HEAP_START / PAGE_BYTES, maximum, shared: true });
      return { memory, capacity: (maximum - 1) * PAGE_BYTES };
    } catch (error) {
      refusal = error;
    }
  }
  throw new RunError(
    `The device refused a WebAssembly memory (${messageOf(refusal)}); dispose of objects that are no longer needed.`,
  );
}

/**
 * A shared memory is returned only by the garbage collector, which does not feel its weight, and Chromium has addresses
 * for only 124 of them. So empty heaps are used again for as long as they have not been collected.
 */
const spares: WeakRef<Heap>[] = [];
/** Each owner may abandon a small block. */
const MOST_OWNERS = 1000;

/** The shared memory and its first-fit allocator. */
export class Heap {
  readonly memory: WebAssembly.Memory;
  readonly capacity: number;
  bytesInUse = 0;
  /** Free ranges in address order. */
  private readonly gaps: { start: number; end: number }[];
  private readonly blockEnds = new Map<number, number>();
  /** Growth gives the memory a new buffer object; views on the earlier ones stay valid. */
  private readonly buffers = new WeakSet<ArrayBufferLike>();
  /** Memory above this is still zero and takes no physical pages. */
  private untouched = HEAP_START;
  private owners = 0;

  constructor() {
    const { memory, capacity } = createMemory();
    this.memory = memory;
    this.capacity = capacity;
    this.gaps = [{ start: HEAP_START, end: capacity }];
  }

  static acquire(): Heap {
    while (spares.length > 0) {
      const spare = spares.pop()?.deref();
      if (spare) return spare;
    }
    return new Heap();
  }

  /** Offers the heap to a later owner, unless a block is still in use. */
  release(): void {
    if (this.bytesInUse === 0 && ++this.owners < MOST_OWNERS) spares.push(new WeakRef(this));
  }

  get buffer(): ArrayBufferLike {
    const { buffer } = this.memory;
    this.buffers.add(buffer);
    return buffer;
  }

  /** Whether a view lies in this memory. */
  holds(view: ArrayBufferView): boolean {
    return this.buffers.has(view.buffer);
  }

  /** Whether a view in this memory lies within one live block. */
  isLive({ byteOffset, byteLength }: ArrayBufferView): boolean {
    if (byteOffset + byteLength <= (this.blockEnds.get(byteOffset) ?? 0)) return true;
    return [...this.blockEnds].some(([start, end]) => start <= byteOffset && byteOffset + byteLength <= end);
  }

  /** The address of a zeroed block. */
  allocate(bytes: number): number {
    const size = (Math.ceil(bytes / LINE_BYTES) + 1) * LINE_BYTES;
    const gap = this.gaps.find(({ start, end }) => end - start >= size);
    if (!gap || !this.growTo(gap.start + size)) {
      throw new RunError(
        `Out of memory: ${formatBytes(bytes)} more are needed, with ${formatBytes(this.bytesInUse)} of ` +
          `${formatBytes(this.capacity)} in use. Make the problem smaller.`,
      );
    }
    const { start } = gap;
    gap.start += size;
    if (gap.start === gap.end) this.gaps.splice(this.gaps.indexOf(gap), 1);
    if (start < this.untouched) new Uint8Array(this.buffer, start, Math.min(size, this.untouched - start)).fill(0);
    this.untouched = Math.max(this.untouched, start + size);
    this.blockEnds.set(start, start + size);
    this.bytesInUse += size;
    return start;
  }

  /** Gives up a block without ever handing it out again, and returns its end. */
  abandon(start: number): number {
    const end = this.blockEnds.get(start);
    if (end === undefined) throw new RunError(`No block starts at address ${start}.`);
    this.blockEnds.delete(start);
    this.bytesInUse -= end - start;
    return end;
  }

  free(start: number): void {
    const end = this.abandon(start);
    const found = this.gaps.findIndex((gap) => gap.start >= end);
    const next = found < 0 ? this.gaps.length : found;
    const freed = { start, end };
    this.gaps.splice(next, 0, freed);
    if (this.gaps[next + 1]?.start === end) freed.end = this.gaps.splice(next + 1, 1)[0].end;
    if (this.gaps[next - 1]?.end === start) freed.start = this.gaps.splice(next - 1, 1)[0].start;
  }

  private growTo(end: number): boolean {
    const missing = Math.ceil((end - this.memory.buffer.byteLength) / PAGE_BYTES);
    try {
      if (missing > 0) this.memory.grow(missing);
      return true;
    } catch {
      return false;
    }
  }
}

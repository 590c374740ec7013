import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { RunError } from "../../src/runtime/errors.js";
import { Heap } from "../../src/runtime/heap.js";
import { createRuntime } from "../../src/runtime/index.js";
import { HEAP_START } from "../../src/runtime/layout.js";

test("blocks are aligned, zeroed, padded and disjoint, and freeing all of them leaves one gap", () => {
  const heap = new Heap();
  const action = fc.oneof(fc.record({ bytes: fc.oneof(fc.nat(200), fc.nat(20_000)) }), fc.record({ free: fc.nat() }));
  fc.assert(
    fc.property(fc.array(action, { maxLength: 60, size: "max" }), (actions) => {
      const live = [];
      const release = (index) => {
        const [{ view, mark }] = live.splice(index, 1);
        expect(view.every((byte) => byte === mark)).toBe(true);
        heap.free(view.byteOffset);
        expect(heap.isLive(view)).toBe(false);
      };
      for (const [turn, { bytes, free }] of actions.entries()) {
        if (bytes !== undefined) {
          const start = heap.allocate(bytes);
          const view = new Uint8Array(heap.buffer, start, bytes + 64);
          expect(start % 64).toBe(0);
          expect(view.every((byte) => byte === 0) && heap.isLive(view.subarray(1))).toBe(true);
          live.push({ view: view.fill(turn + 1), mark: turn + 1 });
        } else if (live.length > 0) release(free % live.length);
      }
      while (live.length > 0) release(0);
      expect(heap.bytesInUse).toBe(0);
      expect(heap.gaps).toEqual([{ start: HEAP_START, end: heap.capacity }]);
    }),
  );
});

test("views stay valid and shared when the memory grows", () => {
  const heap = new Heap();
  const start = heap.allocate(16);
  const before = new Float64Array(heap.buffer, start, 2).fill(1.5);
  heap.allocate(50e6);
  const after = new Float64Array(heap.buffer, start, 2);
  expect(after.buffer).not.toBe(before.buffer);
  before[1] = 2.5;
  expect([...after]).toEqual([1.5, 2.5]);
  expect([before, after, new Float64Array(2)].map((view) => heap.holds(view))).toEqual([true, true, false]);
});

test("running out of memory and freeing twice are errors that leave the heap usable", () => {
  const heap = new Heap();
  expect(() => heap.allocate(5e9)).toThrow(/Out of memory: 5 GB more are needed/);
  const start = heap.allocate(8);
  heap.free(start);
  expect(() => heap.free(start)).toThrow(RunError);
  expect(heap.allocate(8)).toBe(start);
});

test("the maximum is no more than the device has, and is halved until it is granted", () => {
  onTestFinished(() => vi.unstubAllGlobals());
  vi.stubGlobal("navigator", { deviceMemory: 2 });
  expect(new Heap().capacity).toBe(2 ** 31 - 2 ** 16);
  const { Memory } = WebAssembly;
  const grantUpTo = (pages) =>
    vi.stubGlobal("WebAssembly", {
      Memory: function (spec) {
        if (spec.maximum > pages) throw new RangeError("Out of memory");
        return new Memory(spec);
      },
    });
  grantUpTo(5000);
  expect(new Heap().capacity).toBe(2 ** 28 - 2 ** 16);
  grantUpTo(0);
  expect(() => new Heap()).toThrow(/refused a WebAssembly memory \(Out of memory\)/);
});

test("a disposed runtime's memory serves the next, zeroed, unless an array in it is still in use", async () => {
  const first = await createRuntime({ threads: 2 });
  first.free(first.allocate(1000).fill(7));
  first.dispose();
  const second = await createRuntime({ threads: 1 });
  expect([second.heap === first.heap, second.bytesInUse]).toEqual([true, 0]);
  expect(second.allocate(1000).every((value) => value === 0)).toBe(true);
  second.dispose();
  expect((await createRuntime({ threads: 1 })).heap === second.heap).toBe(false);
});

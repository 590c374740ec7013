import fc from "fast-check";
import { expect, test } from "vitest";
import { quote, suggest } from "../../src/runtime/checks.js";
import { createRuntime, InputError, RunError } from "../../src/runtime/index.js";
import { Records } from "../../src/runtime/kernel.js";
import { HEAP_START } from "../../src/runtime/layout.js";
import { Workspace } from "../../src/runtime/workspace.js";

test.each([
  [{ threads: 0 }, /threads is 0; it must be a whole number from 1 to 256/],
  [{ threads: 1.5 }, /threads is 1.5/],
  [{ threads: "2" }, /threads is "2"/],
  [{ thread: 2 }, /no key "thread". Did you mean "threads"/],
  [2, /must be an object/],
])("createRuntime refuses %j", async (spec, message) => {
  await expect(createRuntime(spec)).rejects.toThrow(InputError);
  await expect(createRuntime(spec)).rejects.toThrow(message);
});

test("allocate and free check their arguments", async () => {
  const runtime = await createRuntime({ threads: 1 });
  for (const length of [-1, 0.5, NaN, 2 ** 40, "3"]) expect(() => runtime.allocate(length)).toThrow(InputError);
  const array = runtime.allocate(5);
  for (const other of [array.subarray(1), new Float64Array(5), null])
    expect(() => runtime.free(other)).toThrow(InputError);
  runtime.free(array);
  expect(() => runtime.free(array)).toThrow(/once/);
  runtime.dispose();
  expect(() => runtime.allocate(1)).toThrow(/disposed/);
});

test("a freed array is refused even when its address is in use again", async () => {
  const runtime = await createRuntime({ threads: 1 });
  const workspace = Workspace.open({ runtime });
  const stale = runtime.allocate(5);
  runtime.free(stale);
  expect(() => workspace.holds("out", stale.subarray(1))).toThrow(/out has been freed/);
  const fresh = runtime.allocate(5);
  expect(fresh.byteOffset).toBe(stale.byteOffset);
  expect(() => workspace.holds("out", stale)).toThrow(/out has been freed/);
  expect(workspace.holds("out", fresh)).toBe(true);
});

test("a workspace takes threads or a runtime, and gives a shared runtime its memory back", async () => {
  const runtime = await createRuntime({ threads: 1 });
  expect(() => Workspace.open({ runtime, threads: 1 })).toThrow(/not both/);
  expect(() => Workspace.open({ runtime: Promise.resolve(runtime) })).toThrow(/resolves to/);
  const building = Workspace.build({ runtime }, async (workspace) => {
    workspace.float64(1000);
    throw new RunError("No good.");
  });
  await expect(building).rejects.toThrow("No good.");
  expect(runtime.bytesInUse).toBe(0);
  expect(runtime.allocate(1)).toHaveLength(1);
});

test("arguments that overflow the records are an error that clears them", () => {
  const records = new Records(new ArrayBuffer(HEAP_START));
  const first = records.reserve(40_000);
  expect(() => records.reserve(40_000)).toThrow(RunError);
  expect(records.reserve(8)).toBe(first);
});

test("any value can be quoted briefly, and a slip finds its name", () => {
  const anything = fc.anything({ withBigInt: true, withNullPrototype: true, withTypedArray: true, withMap: true });
  fc.assert(
    fc.property(anything, (value) => quote(value).length <= 80),
    { examples: [[Object.create(null)]] },
  );
  expect(suggest("Viscocity", ["density", "viscosity"])).toMatch(/^Did you mean "viscosity"/);
});

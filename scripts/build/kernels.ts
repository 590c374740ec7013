import { existsSync, readdirSync, readFileSync } from "node:fs";
import type { Transform } from "assemblyscript/asc";
import { FAMILY_BYTES, STATIC_BYTES } from "../../src/runtime/layout.js";
import { whenStale, writeOutput, type Paths } from "./incremental.js";

async function compileFamily(family: string, memoryBase: number): Promise<Paths> {
  const { default: asc } = await import("assemblyscript/asc");
  const { KernelTransform } = await import("./transform.js");
  const { generateBindings } = await import("./bindings.js");
  const [wasmFile, textFile, bindingFile] = ["wasm", "wat", "ts"].map((ending) => `build/kernels/${family}.${ending}`);
  const transform = new KernelTransform(`assembly/${family}/index`);
  const flags = {
    "--outFile": wasmFile,
    "--textFile": textFile,
    "--memoryBase": memoryBase,
    "--lowMemoryLimit": memoryBase + FAMILY_BYTES,
  };
  const { error } = await asc.main([`assembly/${family}/index.ts`, ...Object.entries(flags).flat().map(String)], {
    transforms: [transform as unknown as Transform],
    stderr: process.stderr,
  });
  if (error) throw new Error(`${family}: ${error.message}`);
  writeOutput(bindingFile, generateBindings(family, transform.kernels, readFileSync(wasmFile)));
  return ["asconfig.json", ...transform.sourceFiles, wasmFile, bindingFile];
}

/** The folders of assembly/ that have an index.ts. */
export function kernelFamilies(): string[] {
  return readdirSync("assembly")
    .filter((folder) => existsSync(`assembly/${folder}/index.ts`))
    .sort();
}

/** One wasm module for each family, each with its own range of static data. */
export async function buildKernels(): Promise<void> {
  for (const [index, family] of kernelFamilies().entries()) {
    const memoryBase = (index + 1) * FAMILY_BYTES;
    if (memoryBase >= STATIC_BYTES) throw new Error("Too many kernel families: raise STATIC_BYTES.");
    await whenStale(`${family} kernels`, String(memoryBase), () => compileFamily(family, memoryBase));
  }
}

// The inlined program of a simulation's worker. No bundler finds a worker's files unaided, so they come as strings,
// which any bundler can load lazily. Only the chunks of one model are fetched and joined.
import { coreChunks, mainFile, modelChunks } from "../../build/generated/simulation-source.js";
import type { Program } from "../runtime/platform.js";

/** Links the chunks, which are CommonJS modules in calls of `define`. */
const LINKER = `
const chunks = new Map(), modules = new Map();
const define = (name, chunk) => chunks.set(name, chunk);
function link(name) {
  if (!modules.has(name)) chunks.get(name)(link, modules.set(name, { exports: {} }).get(name));
  return modules.get(name).exports;
}`;

/** An unknown model adds nothing, and the worker then says what is wrong with it. */
export async function programFor(model: unknown, assets: URL | undefined): Promise<Program> {
  if (assets) return new URL(mainFile, assets);
  const chunks = await Promise.all([coreChunks(), modelChunks.get(model)?.() ?? []]);
  return `"use strict";{${LINKER}${chunks
    .flat()
    .map((chunk) => chunk.default)
    .join("\n")}link("./${mainFile}");}`;
}

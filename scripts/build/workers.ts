// The two workers: as strings, so that no bundler has to find a second file, and as files in build/assets.
import { readFileSync, rmSync } from "node:fs";
import { basename } from "node:path";
import { build, buildSync, transformSync, type Metafile } from "esbuild";
import { bundling } from "./bundling.js";
import { assetName, whenStale, writeOutput } from "./incremental.js";
import { kernelFamilies } from "./kernels.js";

const ASSETS = "build/assets";
const CHUNKS = "build/generated/chunks";
const SIMULATION_MAIN = "src/worker/main.ts";

const text = JSON.stringify;

function poolWorker(): { file: string; source: string; inputs: string[] } {
  const { outputFiles, metafile } = buildSync({
    ...bundling,
    entryPoints: ["src/runtime/worker-main.ts"],
    splitting: false,
    format: "iife",
    minify: true,
    write: false,
  });
  const source = outputFiles[0].text;
  return { file: assetName("thread", source, "js"), source, inputs: Object.keys(metafile.inputs) };
}

export async function buildPoolWorker(): Promise<void> {
  await whenStale("pool worker", "", () => {
    const { file, source, inputs } = poolWorker();
    const output = "build/generated/worker-source.ts";
    writeOutput(
      output,
      `export const workerFile: string = ${text(file)};\nexport const workerSource: string = ${text(source)};\n`,
    );
    return Promise.resolve([...inputs, output]);
  });
}

/** A chunk as a statement that src/worker/program.ts can join to others. */
function definition(path: string): string {
  const options = { format: "cjs", minify: true, supported: { "dynamic-import": false } } as const;
  const { code } = transformSync(readFileSync(path, "utf8"), options);
  return `define(${text(`./${basename(path)}`)},(require,module)=>{${code}});`;
}

/** The source file that each registered model loads, read off the registry's dynamic imports. */
async function modelSources(): Promise<[model: string, source: string][]> {
  const { code } = transformSync(readFileSync("src/models/registry.ts", "utf8"), { loader: "ts" });
  const { models } = (await import(`data:text/javascript,${encodeURIComponent(code)}`)) as {
    models: Record<string, { load: unknown }>;
  };
  return Object.entries(models).map(([model, { load }]) => [
    model,
    `src/models/${/import\("\.\/(.*?)\.js"\)/.exec(String(load))?.[1]}.ts`,
  ]);
}

/** The module that tells which chunks the worker needs, for itself and for each model. */
async function chunkTable({ outputs }: Metafile): Promise<string> {
  const chunkOf = (source: string): string => {
    const path = Object.keys(outputs).find((path) => outputs[path].entryPoint === source);
    if (path === undefined) throw new Error(`The simulation worker has no chunk for ${source}.`);
    return path;
  };
  const main = chunkOf(SIMULATION_MAIN);
  const entries = new Map((await modelSources()).map(([model, source]) => [model, chunkOf(source)]));
  const reach = (path: string, reached = new Set<string>()): Set<string> => {
    if (reached.has(path)) return reached;
    reached.add(path);
    for (const next of outputs[path].imports) if (![...entries.values()].includes(next.path)) reach(next.path, reached);
    return reached;
  };
  const core = reach(main);
  const loader = (paths: string[]): string =>
    `() => Promise.all([${paths.map((path) => `import("./chunks/${basename(path)}")`).join(", ")}])`;
  const models = [...entries].map(
    ([model, path]) => `[${text(model)}, ${loader([...reach(path)].filter((chunk) => !core.has(chunk)))}]`,
  );
  return `type Chunks = () => Promise<{ default: string }[]>;
export const mainFile: string = ${text(basename(main))};
export const coreChunks: Chunks = ${loader([...core])};
export const modelChunks: Map<unknown, Chunks> = new Map<unknown, Chunks>([\n${models.join(",\n")}\n]);
`;
}

export async function buildSimulationWorker(): Promise<void> {
  await whenStale("simulation worker", "", async () => {
    for (const folder of [ASSETS, CHUNKS]) rmSync(folder, { recursive: true, force: true });
    const { metafile } = await build({
      ...bundling,
      entryPoints: [SIMULATION_MAIN],
      entryNames: "simulation-[hash]",
      outdir: ASSETS,
      minify: true,
    });
    for (const path of Object.keys(metafile.outputs)) {
      writeOutput(`${CHUNKS}/${basename(path, ".js")}.ts`, `export default ${text(definition(path))} as string;\n`);
    }
    const table = "build/generated/simulation-source.ts";
    writeOutput(table, await chunkTable(metafile));

    const { file, source } = poolWorker();
    writeOutput(`${ASSETS}/${file}`, source);
    for (const family of kernelFamilies()) {
      const wasm = readFileSync(`build/kernels/${family}.wasm`);
      writeOutput(`${ASSETS}/${assetName(family, wasm, "wasm")}`, wasm);
    }
    return [...Object.keys(metafile.inputs), "build/kernels", ASSETS, CHUNKS, table];
  });
}

// The playground, as one flat folder of static files.
import { copyFileSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { build } from "esbuild";
import { FIGURE_STYLE } from "../../src/report/style.js";
import { bundling } from "./bundling.js";
import { whenStale, writeOutput } from "./incremental.js";
import { bundledLicences } from "./package.js";

const OUTPUT = "build/web";

const namesIn = (folder: string, pattern: RegExp): string[] =>
  readdirSync(folder)
    .filter((name) => pattern.test(name))
    .sort();

export async function buildPlayground(): Promise<void> {
  await whenStale("playground", "", async () => {
    rmSync(OUTPUT, { recursive: true, force: true });
    const read = (path: string): string => readFileSync(path, "utf8").replaceAll("\r\n", "\n");
    const examples = namesIn("examples", /\.toml$/).map((name) => [
      name.replace(".toml", ""),
      read(`examples/${name}`),
    ]);
    const { metafile } = await build({
      ...bundling,
      entryPoints: {
        playground: "web/playground.ts",
        benchmarks: "web/benchmarks/page.ts",
        "benchmark-worker": "web/benchmarks/worker.ts",
      },
      outdir: OUTPUT,
      chunkNames: "shared-[hash]",
      minify: true,
      // Workers come from the assets, so their inlined copies are never asked for.
      external: ["./chunks/*"],
      define: { ...bundling.define, EXAMPLES: JSON.stringify(Object.fromEntries(examples)) },
    });
    for (const name of readdirSync("build/assets")) copyFileSync(`build/assets/${name}`, `${OUTPUT}/${name}`);
    for (const name of namesIn("web", /\.(html|svg)$/)) copyFileSync(`web/${name}`, `${OUTPUT}/${name}`);
    writeOutput(`${OUTPUT}/style.css`, FIGURE_STYLE + read("web/style.css"));
    writeOutput(`${OUTPUT}/licences.txt`, `== fluctus\n\n${read("LICENSE")}\n\n${bundledLicences(metafile)}`);
    return ["web", "src", "examples", "LICENSE", "build/kernels", "build/generated", "build/assets", OUTPUT];
  });
}

import { execFileSync } from "node:child_process";
import { chmodSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { build, type Metafile } from "esbuild";
import { bundling } from "./bundling.js";
import { whenStale, writeOutput } from "./incremental.js";

interface Manifest {
  exports: Record<string, string | { types: string; default: string }>;
}

/** The source of each subpath, read off the declarations that package.json points to. */
function entryPoints(): { in: string; out: string }[] {
  const { exports } = JSON.parse(readFileSync("package.json", "utf8")) as Manifest;
  return Object.values(exports)
    .filter((entry) => typeof entry !== "string")
    .map((entry) => ({
      in: entry.types.replace("./build/types/", "").replace(".d.ts", ".ts"),
      out: entry.default.replace("./build/dist/", "").replace(".js", ""),
    }));
}

export function bundledLicences({ inputs }: Metafile): string {
  const folders = new Set(
    Object.keys(inputs).flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []),
  );
  return [...folders]
    .sort()
    .flatMap((folder) =>
      readdirSync(folder)
        .filter((name) => /^licen[cs]e/i.test(name))
        .map((name) => `== ${folder.split("node_modules/").pop()}\n\n${readFileSync(`${folder}/${name}`, "utf8")}`),
    )
    .join("\n\n");
}

export async function buildPackage(): Promise<void> {
  const sources = ["src", "build/kernels", "build/generated", "package.json"];
  await whenStale("bundle", "", async () => {
    rmSync("build/dist", { recursive: true, force: true });
    const { metafile } = await build({
      entryPoints: [...entryPoints(), { in: "src/cli/main.ts", out: "cli" }],
      outdir: "build/dist",
      ...bundling,
      external: ["node:*", "commander"],
    });
    chmodSync("build/dist/cli.js", 0o755);
    writeOutput("build/dist/third-party-licences.txt", bundledLicences(metafile));
    writeOutput("build/dist/scenario.schema.json", execFileSync(process.execPath, ["build/dist/cli.js", "schema"]));
    return [...sources, "build/dist"];
  });
  await whenStale("declarations", "", () => {
    rmSync("build/types", { recursive: true, force: true });
    const flags =
      "--ignoreConfig --declaration --emitDeclarationOnly --noCheck --strict --module nodenext --target es2023";
    const files = entryPoints().map((entry) => entry.in);
    execFileSync(
      process.execPath,
      ["node_modules/typescript/bin/tsc", ...flags.split(" "), "--rootDir", ".", "--outDir", "build/types", ...files],
      { stdio: ["ignore", 2, 2] },
    );
    return Promise.resolve([...sources, "build/types"]);
  });
}

// Runs on bare Node: installs the toolchain if it is missing or out of date, then compiles and runs the build script.
import { execSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";

/**
 * @param {string} lockFile
 * @returns {Record<string, { version?: string, optional?: boolean }>}
 */
function packagesIn(lockFile) {
  return existsSync(lockFile) ? JSON.parse(readFileSync(lockFile, "utf8")).packages : {};
}

const installed = packagesIn("node_modules/.package-lock.json");
const upToDate = Object.entries(packagesIn("package-lock.json")).every(
  ([path, { version, optional }]) => path === "" || optional || installed[path]?.version === version,
);
if (!upToDate) {
  console.error("Installing the toolchain");
  execSync("npm ci --include=dev --ignore-scripts --no-audit --no-fund", { stdio: ["ignore", 2, 2] });
}

const { build } = await import("esbuild");
await build({
  entryPoints: ["scripts/build/main.ts"],
  outdir: "build/scripts",
  bundle: true,
  splitting: true,
  packages: "external",
  platform: "node",
  format: "esm",
});
await import(pathToFileURL("build/scripts/main.js").href);

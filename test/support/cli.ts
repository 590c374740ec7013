// The built command line, run as a user would.
import { spawn, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const CLI = fileURLToPath(new URL("../../build/dist/cli.js", import.meta.url));

/** A scratch folder with the given files, removed when the test ends. */
export function sandbox(files = {}) {
  const cwd = mkdtempSync(join(tmpdir(), "fluctus-"));
  onTestFinished(() => rmSync(cwd, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), content);
  const fluctus = (...args) => spawnSync(process.execPath, [CLI, ...args], { cwd, encoding: "utf8" });
  return {
    cwd,
    fluctus,
    path: (name) => join(cwd, name),
    text: (name) => readFileSync(join(cwd, name), "utf8"),
    /** The JSON result of a command that must succeed. */
    json(...args) {
      const { status, stdout, stderr } = fluctus(...args, "--json");
      if (status !== 0) throw new Error(`Exit status ${status}: ${stderr}`);
      return JSON.parse(stdout);
    },
    /** Starts a command, sends it a signal once `ready()` holds, and gives its exit status and standard error. */
    async interrupt(args, ready, signal) {
      const child = spawn(process.execPath, [CLI, ...args], { cwd });
      let stderr = "";
      child.stderr.on("data", (chunk) => (stderr += chunk));
      const closed = new Promise((resolve) => child.on("close", resolve));
      try {
        while (child.exitCode === null && !ready()) await new Promise((resolve) => setTimeout(resolve, 5));
      } finally {
        child.kill(signal);
      }
      return { status: await closed, stderr };
    },
  };
}

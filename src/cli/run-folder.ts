// Choosing and claiming the folder of a run.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { join, parse } from "node:path";
import { InputError } from "../runtime/errors.js";
import { reasonFor } from "./files.js";

export const CHECKPOINT = "checkpoint.npz";
const LOCK = "running.lock";

/** The names that every run may write. */
const RUN_FILE =
  /^((checkpoint|final|spectra)\.npz|summary\.json|scenario\.toml|report\.html|series\.csv|trajectory\.xyz|snapshots\.pvd|snapshot_\d{8,}\.vti)(\.partial)?$/;

/** What an earlier run wrote under names of its own: its curves, and the copies of its inputs. */
function listedFiles(folder: string): string[] {
  const text = (name: string): string =>
    existsSync(join(folder, name)) ? readFileSync(join(folder, name), "utf8") : "";
  const curves = [...text("summary.json").matchAll(/"([\w-]+)": \{\s*"kind": "curve"/g)].map(
    ([, name]) => `${name}.csv`,
  );
  return [...curves, ...(text("scenario.toml").match(/(?<=")input_\d+_[\w.-]+(?=")/g) ?? [])];
}

/** Removes the results at a run's end, which a longer run outdates. */
export function clearResults(folder: string): void {
  const curves = listedFiles(folder).filter((name) => name.endsWith(".csv"));
  for (const name of [...curves, "final.npz", "spectra.npz", "report.html", "summary.json"])
    rmSync(join(folder, name), { force: true });
}

function isAlive(pid: number): boolean {
  try {
    // A killed process stays in the table until its parent collects it.
    const state = existsSync("/proc/self/stat") ? readFileSync(`/proc/${pid}/stat`, "utf8") : "";
    return pid !== process.pid && !/\) [ZX] /.test(state) && process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/** Keeps a second process out of a folder until this one ends. The lock of a process that was killed is passed over. */
export function lockFolder(folder: string): void {
  const path = join(folder, LOCK);
  const [host, pid] = existsSync(path) ? readFileSync(path, "utf8").split(" ") : [];
  if (host === hostname() && Number(pid) > 0 && isAlive(Number(pid))) {
    throw new InputError(`Process ${pid} is running in ${folder}. Wait for it, or if it is no run, delete ${path}.`);
  }
  writeFileSync(path, `${hostname()} ${process.pid}`);
  process.on("exit", () => rmSync(path, { force: true }));
}

/** runs/NAME, or runs/NAME-2 and so on if that is taken. */
function newFolder(scenarioFile: string): string {
  mkdirSync("runs", { recursive: true });
  for (let number = 1; ; number++) {
    const folder = join("runs", parse(scenarioFile).name + (number > 1 ? `-${number}` : ""));
    try {
      mkdirSync(folder);
      return folder;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
    }
  }
}

/** The folder for a new run, locked, and free of any earlier run's files. Other files are left alone. */
export function claimFolder(scenarioFile: string, out: string | undefined, overwrite: boolean): string {
  try {
    const folder = out ?? newFolder(scenarioFile);
    mkdirSync(folder, { recursive: true });
    const earlier = readdirSync(folder).filter((name) => RUN_FILE.test(name));
    const blocking = earlier.find((name) => !name.endsWith(".partial"));
    if (blocking && !earlier.includes(CHECKPOINT)) {
      throw new InputError(
        `${folder} holds a ${blocking} that is no run's, and a run would replace it. Choose another --out.`,
      );
    }
    if (blocking && !overwrite) {
      throw new InputError(
        `${folder} already holds a run. Choose another --out, go on with "fluctus resume ${folder}", or pass --overwrite.`,
      );
    }
    lockFolder(folder);
    for (const name of blocking ? [...listedFiles(folder), ...earlier] : [])
      rmSync(join(folder, name), { force: true });
    return folder;
  } catch (error) {
    throw error instanceof InputError
      ? error
      : new InputError(`Cannot use the folder ${out ?? "runs"}: ${reasonFor(error)}.`);
  }
}

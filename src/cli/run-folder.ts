// Choosing and claiming the folder of a run.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { join, parse } from "node:path";
import { InputError } from "../runtime/errors.js";
import { reasonFor } from "./files.js";

export const CHECKPOINT = "checkpoint.npz";
const LOCK = "running.lock";

/** All that a run writes. */
const RUN_FILE =
  /^((checkpoint|final|spectra)\.npz|summary\.json|scenario\.toml|report\.html|snapshots\.pvd|snapshot_\d+\.vti|input_\d+_.*|(series|(mean|variance|structure_factor|height_averaged|dynamic)_.*)\.csv)(\.partial)?$/;

function isAlive(pid: number): boolean {
  try {
    return pid !== process.pid && process.kill(pid, 0);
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
    if (earlier.length > 0 && !overwrite) {
      throw new InputError(
        `${folder} already holds ${earlier[0]}. Choose another --out, go on with "fluctus resume ${folder}", or pass --overwrite.`,
      );
    }
    lockFolder(folder);
    for (const name of earlier) rmSync(join(folder, name));
    return folder;
  } catch (error) {
    throw error instanceof InputError
      ? error
      : new InputError(`Cannot use the folder ${out ?? "runs"}: ${reasonFor(error)}.`);
  }
}

import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

/** The files, and the files below the folders, that a step read and wrote. */
export type Paths = string[];

function fingerprint(paths: Paths, settings: string): string {
  const hash = createHash("sha256").update(settings);
  const visit = (path: string): void => {
    if (!existsSync(path)) return;
    if (statSync(path).isDirectory()) for (const name of readdirSync(path).sort()) visit(join(path, name));
    else hash.update(path).update(readFileSync(path));
  };
  ["scripts/build", "package-lock.json", ...paths].forEach(visit);
  return hash.digest("hex");
}

/** Named by content, so that a served copy from another version is missed rather than run. */
export function assetName(stem: string, content: string | Uint8Array, ending: string): string {
  return `${stem}-${createHash("sha256").update(content).digest("hex").slice(0, 8)}.${ending}`;
}

export function writeOutput(path: string, content: string | Uint8Array): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
}

/** Runs a step unless its settings and all the paths it last reported are unchanged. */
export async function whenStale(name: string, settings: string, step: () => Promise<Paths>): Promise<void> {
  const stampFile = `build/stamps/${name}.json`;
  if (existsSync(stampFile)) {
    const stamp = JSON.parse(readFileSync(stampFile, "utf8")) as { paths: Paths; hash: string };
    if (stamp.hash === fingerprint(stamp.paths, settings)) return;
  }
  console.error(`Building ${name}`);
  const paths = await step();
  writeOutput(stampFile, JSON.stringify({ paths, hash: fingerprint(paths, settings) }));
}

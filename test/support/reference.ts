// Other people's data, kept beside the repository in ../shared. Tests that need it skip where it is absent.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

function sharedFolder(name) {
  const root = fileURLToPath(new URL(`../../../shared/${name}`, import.meta.url));
  return {
    /** For `test.skipIf`. */
    absent: !existsSync(root),
    path: (file) => join(root, file),
    read: (file) => readFileSync(join(root, file)),
    /** The files of a folder, as `path` and `read` take them. */
    list: (folder) => readdirSync(join(root, folder)).map((file) => `${folder}/${file}`),
  };
}

export const reference = sharedFolder("reference");
export const bench = sharedFolder("bench");

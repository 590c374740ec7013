import { readdirSync, readFileSync } from "node:fs";
import { parseScenario } from "../../src/io/index.js";

const folder = new URL("../../examples/", import.meta.url);

export const examples = Object.fromEntries(
  readdirSync(folder).map((file) => [
    file.replace(".toml", ""),
    parseScenario(readFileSync(new URL(file, folder)), file),
  ]),
);

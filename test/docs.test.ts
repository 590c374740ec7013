import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { transformSync } from "esbuild";
import { expect, test } from "vitest";
import { scenarioReference } from "../scripts/scenario-reference.js";
import { sandbox } from "./support/cli.js";

const root = fileURLToPath(new URL("..", import.meta.url));
const pages = [
  "README.md",
  ...readdirSync(join(root, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const read = (page) => readFileSync(join(root, page), "utf8");
const blocks = (language) =>
  pages.flatMap((page) =>
    [...read(page).matchAll(new RegExp(`^\`\`\`${language}\n([^]*?)^\`\`\``, "gm"))].map(([, code], index) => [
      page,
      index,
      code,
    ]),
  );

test("the page of scenario keys follows the schema", async () => {
  const schema = JSON.parse(read("build/dist/scenario.schema.json"));
  await expect(scenarioReference(schema)).toMatchFileSnapshot("../docs/scenario-keys.md");
});

test.each(pages)("links in %s lead somewhere", (page) => {
  const targets = [...read(page).matchAll(/\]\(([^)#:]+)(#[^)]*)?\)/g)].map(([, target]) => target);
  expect(targets.filter((target) => !existsSync(join(root, dirname(page), target)))).toEqual([]);
});

test.each(blocks("ts").filter(([, , code]) => /from "fluctus/.test(code)))(
  "%s: program %i runs against the built package",
  (_, __, code) => {
    const { cwd, path } = sandbox({ "example.mjs": transformSync(code, { loader: "ts" }).code });
    mkdirSync(path("node_modules"));
    symlinkSync(root, path("node_modules/fluctus"), "junction");
    expect(spawnSync(process.execPath, ["example.mjs"], { cwd, encoding: "utf8" })).toMatchObject({
      status: 0,
      stderr: "",
    });
  },
);

test.each(blocks("toml").filter(([, , code]) => /^model =/m.test(code)))("%s: scenario %i runs", (_, __, code) => {
  expect(sandbox({ "case.toml": code }).json("run", "case.toml", "--steps", "20").steps).toBe(20);
});

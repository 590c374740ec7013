// The package as users get it: installed outside the checkout, and used as docs/embedding.md shows.
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, relative, resolve } from "node:path";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import * as vite from "vite";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { models } from "../../src/models/registry.js";
import { serve, testInChromium } from "../support/browser.js";

const scratch = mkdtempSync(join(tmpdir(), "fluctus-package-"));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

function run(cwd, command, ...args) {
  try {
    return execFileSync(command, args, { cwd, encoding: "utf8", stdio: "pipe" });
  } catch (error) {
    throw new Error(`${command} ${args.join(" ")}\n${error.stdout}${error.stderr}`, { cause: error });
  }
}
const tool = (name) => resolve("node_modules/.bin", name);

function install(name, source) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), `{ "private": true, "type": "module" }`);
  run(folder, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", source);
  return folder;
}

let [tarball, app] = [];
beforeAll(() => {
  const [{ filename }] = JSON.parse(
    run(".", "npm", "pack", "--json", "--ignore-scripts", "--pack-destination", scratch),
  );
  tarball = join(scratch, filename);
  app = install("app", tarball);
}, 120_000);

/** The code blocks of one language in one section of the manual. */
function documented(heading, language) {
  const section = readFileSync("docs/embedding.md", "utf8")
    .split(/^## /m)
    .find((text) => text.startsWith(heading));
  return new RegExp(`^\`\`\`${language}\n([^]*?)^\`\`\``, "m").exec(section)[1];
}
const headersIn = (heading) =>
  Object.fromEntries([...documented(heading, "http").matchAll(/^(.*?): (.*)$/gm)].map((match) => match.slice(1)));

function expectWorking(folder) {
  const subpaths = Object.entries(JSON.parse(readFileSync("package.json", "utf8")).exports)
    .filter(([, target]) => target.types)
    .map(([subpath]) => `fluctus${subpath.slice(1)}`);
  const program = `
    ${subpaths.map((subpath, index) => `import * as entry${index} from "${subpath}";`).join("\n")}
    import { createSimulation, type WorkerSimulation } from "fluctus/worker";
    import { parseScenario } from "fluctus/io";
    const entries: object[] = [${subpaths.map((_, index) => `entry${index}`).join(", ")}];
    const scenario = parseScenario(${JSON.stringify(readFileSync("examples/channel.toml", "utf8"))});
    const simulation: WorkerSimulation = await createSimulation(scenario);
    await simulation.step(7);
    // @ts-expect-error The types are not "any".
    simulation.field("velocity_x").data;
    console.log(entries.every((entry) => Object.keys(entry).length > 0), (await simulation.summary()).stateHash);`;
  writeFileSync(join(folder, "typed.ts"), program);
  run(
    folder,
    tool("tsc"),
    "--strict",
    "--skipDefaultLibCheck",
    "--module",
    "nodenext",
    "--target",
    "es2022",
    "typed.ts",
  );
  const fluctus = (...args) => run(folder, join(folder, "node_modules/.bin/fluctus"), ...args);
  fluctus("init", "channel");
  const { stateHash } = JSON.parse(fluctus("run", "channel.toml", "--steps", "7", "--json"));
  expect(run(folder, process.execPath, "typed.js")).toBe(`true ${stateHash}\n`);
}

test("from npm pack, the command line and every subpath work, with types", () => expectWorking(app));

test.skipIf(!process.env.FLUCTUS_SLOW_TESTS)(
  "and from a git URL, which builds everything anew (needs FLUCTUS_SLOW_TESTS)",
  () => {
    const repository = join(scratch, "repository");
    const filter = (path) => !/^(\.git|build|node_modules|runs)$/.test(relative(".", path));
    cpSync(".", repository, { recursive: true, filter });
    run(repository, "git", "init");
    run(repository, "git", "add", ".");
    run(repository, "git", "-c", "user.name=test", "-c", "user.email=test@example.invalid", "commit", "-m", "Copy");
    expectWorking(install("from-git", `git+file://${repository}`));
  },
  900_000,
);

test("publint and are-the-types-wrong find nothing", () => {
  expect(run(".", tool("publint"), "run", tarball, "--strict")).toMatch(/All good/);
  // The package is ES modules only, so neither `require` nor TypeScript's old node10 resolution is meant to find it.
  expect(run(".", tool("attw"), tarball, "--profile", "esm-only", "--format", "ascii")).toMatch(/bundler: 🟢/);
});

const gzippedKilobytes = (sent) => sent.reduce((sum, { content }) => sum + gzipSync(content).length, 0) / 1000;
const pageFor = (script) =>
  `<canvas width="480" height="320"></canvas><canvas width="480" height="34"></canvas><script type="module" src="${script}"></script>`;

/** How many colours each canvas shows. */
const coloursIn = (page) =>
  page.$$eval("canvas", (canvases) =>
    canvases.map(
      (canvas) =>
        new Set(new Uint32Array(canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data.buffer))
          .size,
    ),
  );

testInChromium("a page that uses only fluctus/fft downloads under 60 kB gzipped", async (open) => {
  const { url, sent } = await serve(app, { files: { "/index.html": "<p>" } });
  const page = await open(url);
  const spectrum = await page.evaluate(`import("/node_modules/fluctus/build/dist/fft.js").then(async ({ createFft }) =>
    [...(await createFft({ shape: [4], kind: "real" })).forward([1, 2, 3, 4])].map((value) => value + 0))`);
  expect(spectrum).toEqual([10, 0, -2, 2, -2, 0]);
  expect(gzippedKilobytes(sent)).toBeLessThan(60);
});

testInChromium("the manual's plain page shows a moving picture, and loads no other model", async (open) => {
  const { url, sent } = await serve(app, { files: { "/index.html": documented("A live simulation", "html") } });
  const page = await open(url);
  await expect.poll(async () => (await coloursIn(page))[0], { timeout: 30_000 }).toBeGreaterThan(100);
  const picture = () => page.$eval("canvas", (canvas) => canvas.toDataURL());
  await expect.poll(picture, { timeout: 30_000 }).not.toBe(await picture());
  expect(page.errors).toEqual([]);
  const loaded = Object.keys(models).filter((model) => sent.some(({ path }) => path.includes(`/${model}-`)));
  expect(loaded).toEqual(["incompressible"]);
});

/** An app in a folder of its own, with a program of the manual. */
function project(name, heading) {
  const root = join(app, name);
  mkdirSync(root);
  writeFileSync(join(root, "main.js"), documented(heading, "js"));
  writeFileSync(join(root, "index.html"), pageFor("./main.js"));
  return root;
}

function withEsbuild(root, options = {}) {
  const { warnings } = buildSync({
    entryPoints: [join(root, "main.js")],
    outdir: join(root, "dist"),
    bundle: true,
    format: "esm",
    ...options,
  });
  expect(warnings).toEqual([]);
  cpSync(join(root, "index.html"), join(root, "dist/index.html"));
  return join(root, "dist");
}

const isolation = headersIn("Threads and isolation");
const served = async (folder) => (await serve(folder, { headers: isolation })).url;
const viteConfig = (root) => ({ root, configFile: false, logLevel: "error" });
const bundlers = {
  esbuild: (root) => served(withEsbuild(root)),
  "esbuild with splitting": (root) => served(withEsbuild(root, { splitting: true, minify: true })),
  async "vite build"(root) {
    await vite.build(viteConfig(root));
    return served(join(root, "dist"));
  },
  async "vite dev"(root) {
    const server = await vite.createServer({
      ...viteConfig(root),
      server: { host: "127.0.0.1", port: 0, headers: isolation },
    });
    onTestFinished(() => server.close());
    return (await server.listen()).resolvedUrls.local[0];
  },
};

/** What the manual's program for bundlers puts in the title, from Node with the drawing left out. */
let titleInNode;
function expectedTitle() {
  const stubs = "const document = { querySelectorAll: () => [] }, drawField = () => {}, drawColourBar = () => {};";
  const program = `${documented("With a bundler", "js").replace(/.*fluctus\/canvas.*/, stubs)} console.log(document.title);`;
  return (titleInNode ??= run(app, process.execPath, "--input-type=module", "-e", program).trim());
}

for (const [index, [name, bundle]] of Object.entries(bundlers).entries()) {
  testInChromium(`the manual's program works from ${name}`, async (open) => {
    const page = await open(await bundle(project(`bundled-${index}`, "With a bundler")));
    await page.waitForFunction("document.title");
    expect([await page.title(), await page.evaluate("crossOriginIsolated"), page.errors]).toEqual([
      expectedTitle(),
      true,
      [],
    ]);
    expect(Math.min(...(await coloursIn(page)))).toBeGreaterThan(100);
  });
}

testInChromium("the manual's particles are drawn", async (open) => {
  const page = await open(await served(withEsbuild(project("particles", "Drawing"))));
  expect(page.errors).toEqual([]);
  expect(Math.min(...(await coloursIn(page)))).toBeGreaterThan(3);
});

testInChromium("the manual's strict policy allows threads", async (open) => {
  withEsbuild(project("strict", "A strict"));
  const { url } = await serve(app, { headers: { ...isolation, ...headersIn("A strict") } });
  const page = await open(`${url}strict/dist/`);
  await page.waitForFunction(() => document.title);
  expect([await page.title(), page.errors]).toEqual(["2 threads", []]);
});

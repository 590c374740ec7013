import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { createSimulation } from "../../src/index.js";
import { parseScenario, writeNpy } from "../../src/io/index.js";
import { models } from "../../src/models/registry.js";
import { colourMapFor } from "../../src/report/colour-map.js";
import { GAS } from "../fhdex/samples.js";
import { testInChromium } from "../support/browser.js";
import { sandbox } from "../support/cli.js";
import { examples } from "../support/examples.js";
import { linkTo, visit } from "./site.js";

const small = `# A small channel
model = "incompressible"

[grid]
cells = [12, 6]
size = [6.0, 2.4]
depth = 80.0

[fluid]
density = 1.1
viscosity = 0.5
temperature = 0.02

[boundaries]
y = {}

[time]
step = 0.05
steps = 24

[analysis]
every = 2
profiles = ["y"]
`;

const pixelsOf = (page) =>
  page.$eval("#canvas", (canvas) => [...canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data]);

for (const isolated of [true, false]) {
  testInChromium(
    `a visitor sees fluctuations and their spectrum, ${isolated ? "with" : "without"} isolation`,
    async (open) => {
      const { page, button, sees, download } = await visit(open, "", { isolated });
      await sees("#picture-title", "mass_fraction_0, less its profile along y");
      const early = await pixelsOf(page);
      await page.waitForSelector("#curve path.theory", { state: "attached", timeout: 60_000 });
      expect(await pixelsOf(page)).not.toEqual(early);
      expect(Number(await page.textContent("#rate"))).toBeGreaterThan(0);

      await button("Pause").click();
      const summary = JSON.parse(await download("summary.json"));
      const twin = await createSimulation(examples.gradflex, { threads: 1 });
      twin.step(summary.steps);
      expect(summary.stateHash).toBe(twin.stateHash);
      twin.dispose();
      await sees("#steps", new RegExp(`^${summary.steps} of`));

      const processors = await page.evaluate(() => navigator.hardwareConcurrency);
      expect(summary.threads).toBe(isolated ? Math.min(processors, 8) : 1);
      expect((await page.textContent("#one-thread")).includes("not cross-origin isolated")).toBe(
        !isolated && processors > 1,
      );
      expect(page.errors).toEqual([]);
    },
  );
}

testInChromium("the gallery has every example under its model, and works at phone width", async (open) => {
  const { page, sees } = await visit(open, "", { viewport: { width: 360, height: 740 }, reducedMotion: "reduce" });
  await sees("#steps", /^0 of/);
  expect(await page.textContent("#play")).toBe("Play");
  const shown = await page.$$eval("#gallery h3", (headings) =>
    headings.map((heading) => [
      heading.textContent,
      Array.from(heading.nextSibling.nextSibling.querySelectorAll("strong"), (name) => name.textContent).sort(),
    ]),
  );
  const namesOf = (model) => Object.keys(examples).filter((name) => examples[name].model === model);
  expect(shown).toEqual(Object.keys(models).map((model) => [model, namesOf(model).sort()]));

  await page.click("[data-example=channel]");
  await sees("#title", "Couette and Poiseuille flow");
  await page.waitForSelector("#scalars table");
  expect(page.url()).toMatch(/#example=channel$/);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  await page.goBack();
  await sees("#title", "GRADFLEX");
  expect(page.errors).toEqual([]);
});

testInChromium("each model's smallest example plays, and shows each of its fields", async (open) => {
  const { page, button, sees } = await visit(open, linkTo(small));
  const cellCount = (name) => examples[name].grid?.cells.reduce((product, count) => product * count) ?? 0;
  const bySize = Object.keys(examples).sort((a, b) => cellCount(a) - cellCount(b));
  for (const model of Object.keys(models)) {
    const name = bySize.find((each) => examples[each].model === model);
    await page.click(`[data-example=${name}]`);
    await sees("#facts", `${name} · ${model}`);
    await sees("#steps", /^[1-9]/);
    await button("Pause").click();
    for (const field of await page.locator("#field option").allTextContents()) {
      await page.selectOption("#field", field);
      await page.waitForSelector(`.field figcaption:visible:has-text("${field}")`);
    }
    expect([await page.textContent("#failure"), page.errors]).toEqual(["", []]);
  }
});

testInChromium("the keyboard plays, steps and resets, and reaches every control", async (open) => {
  const { page, button, sees } = await visit(open, linkTo(small));
  await sees("#notice", "press Play");
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await press("Tab", "Enter");
  await sees("#play", "Run on");
  await sees("#steps", "24 of 24");
  await press("Enter");
  await sees("#steps", "48 of 48");
  await sees("#play", "Run on");
  await press("Tab", "Tab", "Enter");
  await sees("#steps", /^0 of 24/);
  await press("Shift+Tab", "Space", "Space", "Space");
  await sees("#steps", /^3 of 24/);
  await sees("#time", /^0.15$/);
  expect(await button("Play").count()).toBe(1);

  const controls = await page.$$eval("a, button, select, input, textarea", (all) => {
    const shown = all.filter((control) => control.checkVisibility());
    for (const control of shown) control.onfocus = () => (control.dataset.reached = "yes");
    shown[0].focus();
    return shown.map((control) => control.labels?.[0]?.textContent ?? control.ariaLabel ?? control.textContent);
  });
  expect(controls).not.toContain("");
  await press(...controls.slice(1).map(() => "Tab"));
  expect(await page.locator("[data-reached]").count()).toBe(controls.length);
});

testInChromium("the slice control shows the layer that it names", async (open) => {
  // Each layer across z is a ramp along x that falls below the middle of the box and rises above it.
  const ramps = small
    .replace("[12, 6]", "[8, 6, 4]")
    .replace("[6.0, 2.4]\ndepth = 80.0", "[6.0, 2.4, 2.0]")
    .replace(
      /steps = 24[^]*/,
      'steps = 0\n[solute]\ndiffusivity = 0.1\nmolecularMass = 0\n[initial]\nmassFraction = "5 + x * (z - 1)"',
    );
  const { page, sees, choose } = await visit(open, linkTo(small));
  await choose({ "ramps.toml": ramps });
  const { colours } = colourMapFor({ low: 1, high: 2 });
  const [lowest, highest] = [[...colours.slice(0, 4)], [...colours.slice(-4)]];
  for (const [layer, left] of [
    ["2", lowest],
    ["1", highest],
  ]) {
    await page.getByRole("slider", { name: "Layer" }).fill(layer);
    await sees("#picture-title", `mass_fraction_0, z layer ${layer}`);
    expect((await pixelsOf(page)).slice(0, 4)).toEqual(left);
  }
  await page.getByLabel("Slice across").selectOption("x");
  await sees("#picture-title", "x layer 4");
  expect(await pixelsOf(page)).toHaveLength(4 * 6 * 4);
  expect(page.errors).toEqual([]);
});

testInChromium("errors show at their line, and lose neither the run nor the edits", async (open) => {
  const { page, button, sees } = await visit(open, linkTo(small));
  await button("Play").click();
  await sees("#steps", "24 of 24");
  await page.fill("#text", small.replace("viscosity", "viscosty"));
  await sees("#verdict", /^Line 11: Unknown key "fluid.viscosty". Did you mean "viscosity"/);
  expect(await page.$eval("#fault-mark", (mark) => mark.offsetTop / mark.offsetHeight)).toBe(10);

  const unstable = small.replace("y = {}", "y = {}\n[initial]\nvelocity = [90, 0]");
  await page.fill("#text", unstable);
  await page.keyboard.press("Control+Enter");
  await sees("#verdict", /^Line 20: time.step is 0.05, which is unstable/);
  expect(await page.textContent("#steps")).toBe("24 of 24");

  await page.click("[data-example=cavity]");
  await sees("#title", "cavity");
  await button("Bring back my edits").click();
  expect(await page.inputValue("#text")).toBe(unstable);

  await page.fill("#text", small.replace("y = {}", 'y = {}\n[forces]\nbody = ["sqrt(0.3 - t)", 0]'));
  await button("Run this scenario").click();
  await sees("#failure", /^At step 7/);
  expect(await button("Step").isDisabled()).toBe(true);
  expect(page.errors).toEqual([]);
});

testInChromium("a link carries text, and starts nothing", async (open) => {
  const tag = '<img src="x" onerror="document.title = 1">';
  const text = small.replace("A small channel", tag).replace("[12, 6]", "[4000, 4000]");
  const { page, button, sees } = await visit(open, "#example=cavity", {
    permissions: ["clipboard-read", "clipboard-write"],
  });
  const workers = [...page.workers()];
  page.on("worker", (worker) => workers.push(worker));
  await sees("#notice", "press Play");
  await page.fill("#text", text);
  await button("Copy a link").click();
  await sees("#shared", "copied");
  await page.fill("#text", small);
  expect([await page.textContent("#shared"), await page.isVisible("#link")]).toEqual(["", false]);
  await page.goto(await page.evaluate(() => navigator.clipboard.readText()));
  await page.reload();
  await sees("#facts", /4000 × 4000 cells · [\d.]+ [MG]B/);
  expect([await page.textContent("#title"), await page.inputValue("#text")]).toEqual([tag, text]);

  const follow = (fragment) => page.evaluate((hash) => (location.hash = hash), fragment);
  await follow(linkTo(small.replace("[12, 6]", "[400000, 400000]")));
  await sees("#verdict", /^Line 5: grid.cells .* the limit is/);
  await follow(linkTo(small.replace('"incompressible"', `'${tag}'`)));
  await sees("#verdict", "<img src=");
  await follow(linkTo(small + " ".repeat(2 ** 23)));
  await sees("#failure", "limit of 128 KiB");
  await follow("#example=constructor");
  await sees("#failure", 'The example is "constructor"');
  expect(await page.locator("main img").count()).toBe(0);
  expect([workers, page.errors]).toEqual([[], []]);
});

testInChromium("files go to the command line and back", async (open) => {
  const start = writeNpy({ data: Float64Array.from({ length: 72 }, (_, i) => 0.01 * (i % 7)), shape: [12, 6] });
  const text = `${small}[initial]\nvelocity = [{ file = "./u.npy" }, 0]\n`;
  const here = sandbox({ "case.toml": text, "u.npy": start });
  const short = here.json("run", "case.toml", "--out", "short");
  const long = here.json("run", "case.toml", "--out", "long", "--steps", "48");
  const results = ({ steps, stateHash, samples }) => ({ steps, stateHash, samples });

  const { page, button, sees, download, choose } = await visit(open, linkTo(small), { isolated: false });
  await choose({ "case.toml": Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le") });
  await sees("#verdict", 'reads "./u.npy". Add that file');
  await choose({ "u.npy": start });
  await sees("#play", "Run on");
  expect(results(JSON.parse(await download("summary.json")))).toEqual(results(short));
  expect(await download("final.npz")).toEqual(readFileSync(here.path("short/final.npz")));
  expect(String(await download("report.html"))).toContain(`state hash ${short.stateHash}`);
  expect(parseScenario(await download("scenario.toml"))).toMatchObject(parseScenario(text));

  const there = sandbox({ "checkpoint.npz": await download("checkpoint.npz") });
  expect(there.json("resume", ".", "--steps", "48")).toMatchObject({ ...results(long), observables: long.observables });

  const checkpoint = readFileSync(here.path("short/checkpoint.npz"));
  await choose({ "checkpoint.npz": checkpoint.subarray(0, 1000) });
  await sees("#failure", "cut short");
  await choose({ "checkpoint.npz": checkpoint, "case.toml": text });
  await sees("#failure", "Open either checkpoint.npz");
  await choose({ "checkpoint.npz": checkpoint });
  await sees("#facts", "checkpoint.npz");
  await choose({ "v.npy": start });
  await sees("#failure", "does not read v.npy");
  await button("Run on").click();
  await sees("#steps", "48 of 48");
  expect(results(JSON.parse(await download("summary.json")))).toEqual(results(long));
  expect(page.errors).toEqual([]);
});

testInChromium("an FHDeX inputs file runs to the same bits as on the command line", async (open) => {
  const { stateHash } = sandbox({ inputs: GAS }).json("run", "inputs");
  const { sees, download, choose } = await visit(open, linkTo(small));
  await choose({ inputs: `${GAS}nreaction = 1` });
  await sees("#failure", "nreaction");
  await choose({ inputs: GAS });
  await sees("#steps", "4 of 4");
  expect(JSON.parse(await download("summary.json")).stateHash).toBe(stateHash);
});

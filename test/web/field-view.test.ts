import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { colourRange, spreadOf } from "../../web/colour-range.js";
import { salt } from "../models/ions/samples.js";
import { testInChromium } from "../support/browser.js";
import { linkTo, visit } from "./site.js";

/** The view alone, showing whichever one field it is given. */
const program = `
import { Grid } from "../src/grid/grid.ts";
import { ParticleLayout } from "../src/particles/layout.ts";
import { FieldView } from "./field-view.ts";
let simulation;
const view = new FieldView(() => view.fetch(simulation, false));
document.getElementById("stage").hidden = false;
globalThis.show = (grid, name, values, shape, stride) => {
  simulation = { time: 0, fieldNames: [name], field: async () => ({ data: Float64Array.from(values), shape, stride }) };
  const box = { ...grid, periodic: [true, true, true], species: [{ name: "A", count: shape[0] }] };
  const space = name === "positions" ? { particles: new ParticleLayout(box) } : { grid: new Grid(box) };
  view.start({ scenario: {}, fieldNames: [name], ...space });
  return view.fetch(simulation, false);
};`;

testInChromium("positions are drawn as particles, and a 1D field as a line", async (open) => {
  const resolveDir = fileURLToPath(new URL("../../web", import.meta.url));
  const { outputFiles } = buildSync({ stdin: { contents: program, resolveDir }, bundle: true, write: false });
  const { page, sees } = await visit(open, "", { script: outputFiles[0].text });
  /** At fractions of the way across and up. */
  const isPainted = (across, up) =>
    page.$eval(
      "#canvas",
      (canvas, [x, y]) =>
        canvas.getContext("2d").getImageData(x * canvas.width, (1 - y) * canvas.height, 1, 1).data[3] > 0,
      [across, up],
    );

  await page.evaluate(() =>
    globalThis.show({ cells: [4, 4, 4], size: [8, 4, 5] }, "positions", [2, 3, 1], [1, 3], [3, 1]),
  );
  await sees("#picture-note", "Seen along z");
  expect([await isPainted(2 / 8, 3 / 4), await isPainted(2 / 8, 1 / 5)]).toEqual([true, false]);
  await page.getByLabel("Slice across").selectOption("y");
  await sees("#picture-note", "Seen along y");
  expect([await isPainted(2 / 8, 3 / 4), await isPainted(2 / 8, 1 / 5)]).toEqual([false, true]);

  await page.evaluate(() => globalThis.show({ cells: [3], size: [6] }, "density", [1.5, 4.5, 2], [3], [1]));
  await sees("#line", "Between 1.5 and 4.5");
  expect([await page.isVisible("#line svg"), await page.isVisible("#canvas")]).toEqual([true, false]);
  expect(page.errors).toEqual([]);
});

testInChromium("ions are shown by species, with their fields and in the report", async (open) => {
  const { page, button, sees, download } = await visit(open, linkTo(JSON.stringify(salt)));
  await sees("#notice", "press Play");
  await button("Play").click();
  await sees("#picture-note", "0 is Ca2+, 1 is anion");
  await page.locator("#field").selectOption("potential");
  await sees("#picture-title", "potential, z layer 2");
  expect(String(await download("report.html")).match(/<circle/g)).toHaveLength(6);
  expect(page.errors).toEqual([]);
});

test("the colour bar clips the tails of noise, but not a blob, and is centred only where zero lies well within it", () => {
  const rangeFor = (...values) => colourRange(spreadOf(Float64Array.from(values)));
  const zeros = (count) => new Array(count).fill(0);
  // The standard deviation is √(32 / 32) = 1.
  expect(rangeFor(-4, 4, NaN, ...zeros(30))).toEqual({ low: -3, high: 3 });
  expect(rangeFor(-0.01, 7, ...zeros(98))).toEqual({ low: -0.01, high: 7 });
  expect(rangeFor(-2, 3)).toEqual({ low: -3, high: 3 });
  expect(rangeFor(0.3, 0.3)).toBeUndefined();
});

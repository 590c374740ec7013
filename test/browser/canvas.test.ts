import { expect } from "vitest";
import { serve, testInChromium } from "../support/browser.js";

/** A page in which `draw(name, width, height, ...args)` gives the map, and each pixel's place on it: 0 to 254, or -1. */
async function easel(open) {
  const script = `
    import * as fluctus from "/canvas.js";
    window.draw = (name, width, height, subject, options) => {
      const canvas = new OffscreenCanvas(width, height);
      const { low, high, colours } = fluctus[name](canvas, subject, options);
      const levels = new Uint32Array(colours.buffer);
      const levelsOf = (target) => {
        const pixels = new Uint32Array(target.getContext("2d").getImageData(0, 0, target.width, target.height).data.buffer);
        return Array.from({ length: target.height }, (_, row) =>
          Array.from(pixels.subarray(row * target.width, (row + 1) * target.width), (pixel) => levels.indexOf(pixel)));
      };
      const bar = new OffscreenCanvas(255, 30);
      fluctus.drawColourBar(bar, { low, high, colours });
      return { low, high, rows: levelsOf(canvas), bar: levelsOf(bar)[0] };
    };`;
  const page = await open(
    (await serve("build/dist", { files: { "/index.html": `<script type="module">${script}</script>` } })).url,
  );
  return (...args) => page.evaluate((args) => draw(...args), args);
}

/** Entry [i, j, k] is 100 i + 10 j + k; with the range [0, 254] a value is its level. */
const block = {
  data: [0, 1, 2, 10, 11, 12, 100, 101, 102, 110, 111, 112],
  shape: [2, 2, 3],
};
const range = [0, 254];

testInChromium("a field's slice has its first axis to the right and its second up", async (open) => {
  const draw = await easel(open);
  const rows = async (...args) => (await draw("drawField", ...args)).rows;
  expect(await rows(4, 2, block, { range })).toEqual([
    [11, 11, 111, 111],
    [1, 1, 101, 101],
  ]);
  expect(await rows(2, 3, block, { range, axis: "x", index: 1 })).toEqual([
    [102, 112],
    [101, 111],
    [100, 110],
  ]);
  expect(await rows(2, 3, block, { range, axis: "y", index: 0 })).toEqual([
    [2, 102],
    [1, 101],
    [0, 100],
  ]);
  const { low, high, bar } = await draw("drawField", 2, 2, block, { index: 2 });
  expect([low, high, bar[0], bar[100], bar[254]]).toEqual([2, 112, 0, 100, 254]);
  // The means over x and z are 51 and 61.
  expect(await draw("drawField", 2, 2, block, { index: 0, lessProfile: "y" })).toMatchObject({
    low: -51,
    high: 51,
    rows: [
      [0, 249],
      [0, 249],
    ],
  });
  expect(await rows(3, 1, { data: [NaN, -5, 900], shape: [3, 1] }, { range })).toEqual([[-1, 0, 254]]);
});

testInChromium("a 1D field is a graph, coloured below its line", async (open) => {
  const { rows } = await (await easel(open))("drawField", 40, 40, { data: [60, 60, 200, 200], shape: [4] }, { range });
  expect([rows[37][4], rows[20][4], rows[20][35], rows[3][35]]).toEqual([60, -1, 200, -1]);
});

testInChromium("particles are to scale, and the nearer covers the further", async (open) => {
  const draw = await easel(open);
  const particles = {
    positions: [2, 1, 3, 2.5, 1, 1, 7, 3, 2],
    radii: [0.8, 0.8, 0.4],
    values: [10, 20, 30],
    box: [8, 4, 4],
  };
  // Ten pixels to a unit, with the box in the middle of the height.
  const { rows } = await draw("drawParticles", 81, 61, particles, { range });
  expect([rows[40][22], rows[40][31], rows[20][70], rows[20][76], rows[40][70]]).toEqual([10, 20, 30, -1, -1]);
  const side = await draw("drawParticles", 41, 41, { ...particles, values: undefined }, { axis: "x" });
  expect([side.low, side.high, side.rows[20][30]]).toEqual([0, 8, Math.round((254 * 7) / 8)]);
});

testInChromium("a colour bar's labels keep apart, and zero keeps its own", async (open) => {
  const page = await open((await serve("build/dist", { files: { "/index.html": "" } })).url);
  const bars = await page.evaluate(`import("/canvas.js").then(({ drawColourBar }) =>
    [[0.49997, 0.50003], [4.59e-4, 5.02e-4], [-1.5e-5, 1.5e-5]].flatMap(([low, high]) =>
      [200, 343, 500].map((width) => {
        const [canvas, labels] = [new OffscreenCanvas(width, 28), []];
        const context = canvas.getContext("2d");
        context.fillText = (text, left) => labels.push({ text, left, right: left + context.measureText(text).width });
        drawColourBar(canvas, { low, high, colours: new Uint8ClampedArray(4) });
        return { low, labels };
      })))`);
  for (const { low, labels } of bars) {
    expect(labels.length).toBeGreaterThan(1);
    labels.slice(1).forEach(({ left }, before) => expect(left - labels[before].right).toBeGreaterThan(8));
    if (low < 0) expect(labels.map(({ text }) => text)).toContain("0");
  }
});

testInChromium("wrong input is named", async (open) => {
  const draw = await easel(open);
  const particles = { positions: [1, 1], box: [2, 2] };
  for (const [name, subject, options, message] of [
    ["drawField", block, { index: 3 }, /options.index is 3; .* from 0 to 2/],
    ["drawField", block, { axis: 2 }, /options.axis is 2/],
    ["drawField", block, { range: [1, 1] }, /options.range is \[1,1\]/],
    ["drawField", block, { range: "ab" }, /options.range is "ab"/],
    ["drawField", block, { ragne: range }, /Did you mean "range"/],
    ["drawField", { ...block, shape: [2, 2, 3, 1] }, {}, /1 to 3 axes/],
    ["drawField", { ...block, data: "abc" }, {}, /data is "abc"/],
    ["drawField", [1, 2], {}, /must be { data, shape }/],
    ["drawParticles", { ...particles, box: [2, 2, 2] }, {}, /3 for each particle/],
    ["drawParticles", { ...particles, box: [2, 0] }, {}, /box is \[2,0\]/],
    ["drawParticles", { ...particles, radii: -1 }, {}, /radii holds -1/],
    ["drawParticles", { ...particles, values: [1, 2] }, {}, /values has 2 entries/],
  ]) {
    await expect(draw(name, 9, 9, subject, options)).rejects.toThrow(message);
  }
});

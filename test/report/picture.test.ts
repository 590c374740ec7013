import { inflateSync } from "node:zlib";
import { expect, test } from "vitest";
import { colourMapFor, toRgba } from "../../src/report/colour-map.js";
import { pictureFigure } from "../../src/report/picture.js";
import { sliceForPicture, withoutProfile } from "../../src/report/slice.js";

const counting = (length) => Float64Array.from({ length }, (_, index) => index);
const colourAt = (colours, level) => [...colours.subarray(4 * level, 4 * level + 4)];

/** CIE L*, a measure of lightness that owes nothing to Oklab. */
function lightness([red, green, blue]) {
  const linear = (byte) => (byte <= 10 ? byte / 255 / 12.92 : ((byte / 255 + 0.055) / 1.055) ** 2.4);
  return 116 * Math.cbrt(0.2126 * linear(red) + 0.7152 * linear(green) + 0.0722 * linear(blue)) - 16;
}

test("lightness rises along the sequential map, and towards zero on the diverging one", () => {
  const [sequential, diverging] = [0, -1].map((low) => colourMapFor({ low, high: 3 }));
  expect([sequential.low, diverging.low, diverging.high]).toEqual([0, -3, 3]);
  for (const [{ colours }, from, to] of [
    [sequential, 0, 254],
    [diverging, 0, 127],
    [diverging, 254, 127],
  ]) {
    const levels = Array.from({ length: 33 }, (_, step) => Math.round(from + ((to - from) * step) / 32));
    const profile = levels.map((level) => lightness(colourAt(colours, level)));
    expect(profile.every((value, step) => step === 0 || value > profile[step - 1])).toBe(true);
  }
  const zero = toRgba({ data: Float64Array.of(0), shape: [1, 1], stride: [1, 1] }, diverging);
  expect(new Set(zero.subarray(0, 3)).size).toBe(1);
});

test("the PNG has x to the right and y upwards, in a box of the true shape", () => {
  const values = { data: Float64Array.of(0, 0, 0, 0, NaN, 1), shape: [3, 2], stride: [2, 1] };
  const { source } = pictureFigure({ title: "c", values, extent: [7.5, 3], axes: ["x", "y"] });
  const [, width, height, base64] = /<image [^>]*width="(.*?)" height="(.*?)".*?base64,(.*?)"/.exec(source);
  expect(width / height).toBeCloseTo(2.5, 2);
  const png = Buffer.from(base64, "base64");
  expect([png.readUint32BE(16), png.readUint32BE(20)]).toEqual([3, 2]);
  const [low, high] = [0, 254].map((level) => colourAt(colourMapFor({ low: 0, high: 1 }).colours, level));
  expect([...inflateSync(png.subarray(png.indexOf("IDAT") + 4))]).toEqual(
    [0, low, low, high, 0, low, low, [255, 0, 255, 255]].flat(),
  );
  expect(source).toContain("Between 0 and 1. Not finite: 1 value");
});

test("a 3D field gives its middle z plane, whatever its order", () => {
  const picture = sliceForPicture("c", { data: counting(30), shape: [2, 3, 5], stride: [15, 5, 1] }, [4, 6, 9]);
  expect(picture).toEqual({
    title: "c, middle z plane",
    values: { data: Float64Array.of(2, 17, 7, 22, 12, 27), shape: [2, 3], stride: [1, 2] },
    extent: [4, 6],
    axes: ["x", "y"],
  });
});

test("a small field is copied, and a long one is averaged down", () => {
  const field = { data: counting(7), shape: [7], stride: [1] };
  expect(sliceForPicture("c", field, [2]).values).toEqual(field);
  expect(sliceForPicture("c", field, [2]).values.data.buffer).not.toBe(field.data.buffer);
  const { title, values } = sliceForPicture("c", { data: counting(2400), shape: [1200, 2], stride: [1, 1200] }, [2, 1]);
  expect(title).toBe("c, averaged down to 400 × 2");
  expect(values.data).toEqual(counting(800).map((pixel) => 3 * pixel + 1));
});

test("fluctuations that a profile hides get a picture of their own", () => {
  const picture = (data) =>
    sliceForPicture("c", { data: Float64Array.from(data), shape: [2, 3], stride: [1, 2] }, [1, 1]);
  const { title, values } = withoutProfile(picture([0.25, -0.25, 8, 8, 15.5, 16.5]));
  expect([title, [...values.data]]).toEqual(["c, less its profile along y", [0.25, -0.25, 0, 0, -0.5, 0.5]]);
  expect(withoutProfile(picture([0, 0, 8, 8, 16, 16]))).toBeUndefined();
  expect(withoutProfile(picture([3, -1, 2, 5, -4, 0]))).toBeUndefined();
});

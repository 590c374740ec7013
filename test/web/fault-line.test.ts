import { expect, test } from "vitest";
import { faultLine } from "../../web/fault-line.js";
import { checkSource } from "../../web/source.js";

const toml = `# [grid] cells = "in a comment"
model = "incompressible"
fluid.density = 1.1
fluid."viscosity" = 0.5
fluid.temperature = 0.02

[grid]
cells = [
  12, # along x
  6,
]
size = [6.0, 3.0]

[initial]
velocity = ["""0.1 *
  sin(y)""", 0]

[boundaries]
yLow = { velocity = "no-slip" }
[boundaries.yHigh]
velocity = [0.2, 0]

[time]
step = 0.05
steps = 40`;

const json = JSON.stringify(
  {
    model: "incompressible",
    grid: { cells: [12, 6], size: [6.5, 3] },
    fluid: { density: 1.1, viscosity: 0.5, temperature: 0.02 },
    time: { step: 0.05, steps: 40 },
  },
  null,
  2,
);

async function blamed(text) {
  const { message } = await checkSource({ name: "", text, files: {} }).then(
    () => expect.unreachable("The scenario is valid."),
    (error) => error,
  );
  const line = faultLine(text, message);
  return line && text.split("\n")[line - 1].trim();
}

test.each([
  ['"incompressible"', '"incompresible"', 'model = "incompresible"'],
  ["= 0.5", "= -0.5", 'fluid."viscosity" = -0.5'],
  ["  6,", "  6.5,", "6.5,"],
  ["[6.0, 3.0]", "[6.0]", "size = [6.0]"],
  ['"no-slip"', '"sticky"', 'yLow = { velocity = "sticky" }'],
  ["[0.2, 0]", "[0.2, 1]", "velocity = [0.2, 1]"],
  ["steps = 40", "stpes = 40", "stpes = 40"],
  ["steps = 40", "", "[time]"],
  ["step = 0.05", "step = 0,05", "step = 0,05"],
  ["  12,", "  4000000, 4000000,", "size = [6.0, 3.0]"],
])("TOML with %s changed to %s is blamed on %s", async (from, to, line) => {
  expect(await blamed(toml.replace(from, to))).toBe(line);
});

test.each([
  ["0.5", "-0.5", '"viscosity": -0.5,'],
  ["6.5", "-6.5", "-6.5,"],
  ['"steps"', '"stpes"', '"stpes": 40'],
])("JSON with %s changed to %s is blamed on %s", async (from, to, line) => {
  expect(await blamed(json.replace(from, to))).toBe(line);
});

test("entries of a list of tables are counted", () => {
  const text = "[[species]]\nmass = 1\n[[species]]\nmass = 2\n[species.wall]\nkind = 3\n[[species]]\n";
  const keys = ["species[0].mass", "species[1].mass", "species[1].wall.kind", "species[2].mass"];
  expect(keys.map((key) => faultLine(text, `${key} is wrong.`))).toEqual([2, 4, 6, 7]);
});

test("a message that names nothing in the text has no line", async () => {
  expect(await blamed(toml.slice(0, toml.indexOf("[time]")))).toBeUndefined();
  expect(faultLine(toml, "The scenario is empty.")).toBeUndefined();
});

import { expect, test } from "vitest";
import { GAS, LIQUID } from "../fhdex/samples.js";
import { sandbox } from "../support/cli.js";

test.each([
  ["compressible", GAS],
  ["incompressible", `${LIQUID}prob_type = 1`],
])("an inputs file runs as %s, with the same bits as its conversion", (model, inputs) => {
  const { fluctus, json, text } = sandbox({ inputs });
  const printed = fluctus("convert", "inputs");
  expect(printed).toMatchObject({ status: 0, stderr: expect.stringContaining("is read as input to FHDeX's") });
  expect(fluctus("convert", "inputs", "--out", "case.toml").status).toBe(0);
  expect(text("case.toml")).toBe(printed.stdout);
  expect(json("run", "inputs")).toMatchObject({ model, steps: 4, stateHash: json("run", "case.toml").stateHash });
});

test("convert takes overrides, and replaces no file unasked", () => {
  const { fluctus, text } = sandbox({ inputs: LIQUID, kept: "mine" });
  expect(fluctus("convert", "inputs", "--out", "kept").status).toBe(2);
  expect(text("kept")).toBe("mine");
  fluctus("convert", "inputs", "--out", "kept", "--overwrite", "--steps", "9", "--set", "fluid.viscosity=0.5");
  expect(text("kept")).toMatch(/viscosity = 0.5[^]*steps = 9/);
});

test("flags settle the program and the dimension", () => {
  const { fluctus, json } = sandbox({ inputs: LIQUID.replace("visc_coef = 0.8", "") });
  expect(fluctus("check", "inputs")).toMatchObject({ status: 2, stderr: expect.stringContaining("--program") });
  expect(json("check", "inputs", "--program", "hydro", "--dimension", "2").model).toBe("incompressible");
});

test("a fault in the scenario is traced to the user's key", () => {
  expect(sandbox({ inputs: `${GAS}fixed_dt = 1e-9` }).fluctus("check", "inputs")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/unstable.*time\.step comes from fixed_dt \(line 23\)/),
  });
});

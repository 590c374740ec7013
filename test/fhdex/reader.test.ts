import fc from "fast-check";
import { expect, test } from "vitest";
import { formatConversion, isFhdexInputs } from "../../src/fhdex/convert.js";
import { convertFhdex } from "../../src/fhdex/index.js";
import { InputError } from "../../src/index.js";
import { parseScenario } from "../../src/io/index.js";
import { models } from "../../src/models/registry.js";
import { findModel, planScenario } from "../../src/simulation/plan.js";
import { GAS, LIQUID, scenarioOf } from "./samples.js";

test.each([
  ["CRLF, tabs and a byte-order mark", `\ufeff${GAS.replaceAll("\n", "\r\n").replaceAll(" ", "\t")}`],
  ["UTF-16", Buffer.from(`\ufeff${GAS}`, "utf16le")],
  ["a Windows code page", Buffer.from(GAS, "latin1")],
  ["no blanks around =", GAS.replaceAll(" = ", "=")],
  ["two keys on a line", GAS.replace("\nmax_step", " max_step")],
  ["stray commas, quotes and surplus values", `${GAS}dof = 3, 5, 7\nrho0 = "1.4e-3"`],
  ["other spellings of numbers", `${GAS}fixed_dt = .1D-11\nmax_step = 004\nhcv = −1 −1`],
  ["continued lines", `${GAS}hcv = -1 \\\n  -1\nmolmass = 20.2\n  83.8 # krypton`],
])("a file with %s reads like a clean one", (_, source) => {
  expect(convertFhdex(source)).toMatchObject({ scenario: scenarioOf(GAS), warnings: [] });
});

test.each([
  ["fixed_dt = 1,5e-12", /line 23: fixed_dt is "1,5e-12".*decimal point/],
  ["fixed_dt = 2*1e-12", /fixed_dt is "2\*1e-12"; it must be a positive number/],
  ["fixed_dt = 1e999", /fixed_dt .* positive number/],
  ["max_step = 2.5", /max_step .* whole number/],
  ["molmass = 20", /molmass is "20"; it must be 2 values/],
  ["rho0 =", /rho0 is ""/],
  ["rho0 1e-3", /line 23: "rho0 1e-3" must be key = values/],
  ["prob_lo = 0 1 0", /prob_hi .* above prob_lo/],
  ["FILE = more_inputs", /FILE .* not read/],
])("%s is an error that names its place", (line, message) => {
  expect(() => convertFhdex(GAS + line)).toThrow(message);
});

test("keys that do nothing get a warning, and bookkeeping does not", () => {
  const lines = "Grav = 0 0 -1\nwallspeed_x_lo = 0 1 0\nmax_step = 4 000\nrho0 = 1.4e-3 g/cc\nngc = 2 2 2\namrex.v = 0";
  expect(convertFhdex(GAS + lines).warnings.sort()).toEqual([
    expect.stringMatching(/line 23: "Grav" is no key .* Did you mean grav\?/),
    expect.stringMatching(/line 24: "wallspeed_x_lo" is no key that FHDeX's compressible_stag program uses/),
    expect.stringMatching(/line 25: max_step .* only the first/),
    expect.stringMatching(/line 26: rho0 .* "g\/cc" is passed over/),
  ]);
});

test("the program follows from the keys, or from an option", () => {
  expect([GAS, LIQUID].map((text) => convertFhdex(text).program)).toEqual(["compressible_stag", "hydro"]);
  const bare = LIQUID.replace("visc_coef = 0.8", "");
  expect(() => convertFhdex(bare)).toThrow(/--program/);
  expect(scenarioOf(bare, { program: "hydro" }).fluid.viscosity).toBe(1);
  expect(() => convertFhdex(`${LIQUID}n_immbdy = 2`)).toThrow(
    /immersed_boundary program, to judge by the key n_immbdy/,
  );
  expect(() => convertFhdex(GAS, { program: "hidro" })).toThrow(/Did you mean "hydro"/);
  expect(() => convertFhdex(`&probin_energy\n n_cells(1:2) = 8 8\n/`)).toThrow(/has the group &probin_energy/);
});

test("a scenario is not taken for an inputs file", () => {
  expect(isFhdexInputs('model = "incompressible"\nn_cells = 3')).toBe(false);
  expect(isFhdexInputs("# n_cells = 3\n[grid]\ncells = [3]")).toBe(false);
});

test("a seed of 0 is drawn afresh and reported, unless one is given or there is no noise", () => {
  const text = `${GAS}seed = 0\n`;
  const runs = [1, 2, 3].map(() => convertFhdex(text));
  expect(new Set(runs.map(({ scenario }) => scenario.seed)).size).toBeGreaterThan(1);
  expect(runs[0].notes.join()).toContain(`This one is ${runs[0].scenario.seed}`);
  expect(scenarioOf(text, { seed: 12 }).seed).toBe(12);
  expect(scenarioOf(`${text}stoch_stress_form = 0`)).not.toHaveProperty("seed");
});

test("any text gives a scenario or an InputError", async () => {
  const others = `prob_type prob_lo do_1D do_2D grav mach0 e0 t_lo t_hi rho_lo p_hi bc_mass_lo bc_therm_hi bc_Yk_z_lo
    bc_Xk_x_hi struct_fact_int project_dir plot_cross cross_cell plot_means n_steps_skip wallspeed_y_hi __proto__`;
  const keys = fc.constantFrom(...(GAS + LIQUID).match(/^\w+/gm), ...others.split(/\s+/));
  const word = fc.oneof(
    { weight: 8, arbitrary: fc.constantFrom(-1, 0, 1, 2, 3, 4, 0.5, 100, 107, 109, 111, 1e308, 1e-320) },
    fc.double(),
    fc.string({ maxLength: 4 }),
  );
  const line = fc.tuple(keys, fc.array(word, { maxLength: 4 })).map(([key, words]) => `${key} = ${words.join(" ")}`);
  const edited = fc
    .tuple(
      fc.constantFrom(GAS, LIQUID),
      fc.array(fc.oneof({ weight: 9, arbitrary: line }, fc.string()), { maxLength: 3 }),
    )
    .map(([base, lines]) => base + lines.join("\n"));
  let planned = 0;
  await fc.assert(
    fc.asyncProperty(fc.oneof({ weight: 8, arbitrary: edited }, fc.string(), fc.uint8Array()), async (source) => {
      try {
        const conversion = convertFhdex(source, { seed: 1 });
        const { scenario } = conversion;
        expect(parseScenario(formatConversion(conversion))).toEqual(scenario);
        planScenario(await findModel(models, scenario), scenario);
        planned++;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    }),
    { seed: 1, numRuns: 3000 },
  );
  expect(planned).toBeGreaterThan(300);
});

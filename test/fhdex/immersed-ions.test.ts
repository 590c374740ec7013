import { expect, test } from "vitest";
import { convertFhdex } from "../../src/fhdex/index.js";
import { reference } from "../support/reference.js";
import { sharedRuntime } from "../support/runtime.js";

const { simulate } = await sharedRuntime();

const keys = {
  prob_hi: "8e-7 4e-7 6e-7",
  n_cells: "8 4 6",
  fixed_dt: "1e-13",
  visc_coef: "1.1e-2",
  T_init: "290",
  permittivity: "7e-19",
  nspecies: "2",
  qval: "3.2e-19 -1.6e-19",
  diameter: "4e-8 -1",
  diff: "9 2e-5",
  particle_count: "3 -1",
  particle_n0: "0 3e19",
  sr_tog: "2",
  sigma: "3e-8 4e-8 4e-8 5e-8",
  eepsilon: "1e-16 1e-16 1e-16 1e-16",
  rmin: "0.5 0.375 0.375 0.3",
  bc_vel_lo: "-1 -1 -1",
  bc_vel_hi: "-1 -1 -1",
  seed: "4",
};
const converted = (changes = {}) =>
  convertFhdex(
    Object.entries({ ...keys, ...changes })
      .map((entry) => entry.join(" = "))
      .join("\n"),
  );

test("species, pair parameters, walls and an alternating field are translated", async () => {
  const walls = { bc_vel_lo: "2 -1 -1", bc_vel_hi: "2 -1 -1", bc_es_lo: "1 -1 -1", bc_es_hi: "2 -1 -1" };
  const { scenario } = converted({
    ...walls,
    potential_lo: "5e4 0 0",
    potential_hi: "1e12 0 0",
    eamp: "0 2e12 0",
    efreq: "0 3e9 0",
    es_grid_refine: "0.5",
  });
  expect(scenario).toMatchObject({
    units: "cgs",
    species: [
      { charge: 3.2e-19, count: 3, diameter: 3e-8, diffusivity: expect.closeTo(9.6551e-6, 9) },
      { charge: -1.6e-19, count: 6, diameter: 5e-8, diffusivity: 2e-5 },
    ],
    steric: { energy: 1e-16, innerCutoff: 1.5e-8, walls: true },
    boundaries: { xLow: { potential: 5e4 }, xHigh: { surfaceCharge: expect.closeTo(-7e-7, 15) } },
    forces: { electricField: [0, "2000000000000 * cos(3000000000 * t + 0)", 0] },
    scheme: { poissonCells: [16, 8, 12] },
  });
  (await simulate(scenario)).step(2);
});

test.each([
  ["es_tog", "2"],
  ["fluid_tog", "0"],
  ["sr_tog", "4"],
  ["drag_tog", "1"],
  ["particle_neff", "10"],
  ["sigma", "3e-8 9e-8 9e-8 5e-8"],
  ["p_int_tog", "1 0 0 1"],
  ["pkernel_fluid", "4 6"],
  ["bc_es_lo", "-1 1 -1"],
])("%s = %s is refused by name", (key, value) => {
  expect(() => converted({ [key]: value })).toThrow(new RegExp(`line \\d+: ${key} is`));
});

test.skipIf(reference.absent).each([
  ["gr1", 3946, { debyeLength: expect.closeTo(9.57e-8, 10), wetFraction_0: expect.closeTo(0.147, 3) }],
  ["eo", 360, {}],
])("the paper's file %s runs (needs ../shared/reference)", async (name, ions, diagnostics) => {
  const { scenario, warnings } = convertFhdex(reference.read(`fhdex/immersedIons/inputs_paper_${name}`), { seed: 1 });
  expect(warnings).toEqual([]);
  expect(scenario).toMatchObject({ species: [{ diameter: 4e-8 }, { diameter: 4e-8 }], steric: { innerCutoff: 1e-8 } });
  const simulation = await simulate(scenario);
  simulation.step();
  expect(simulation.field("positions").shape).toEqual([ions, 3]);
  expect(simulation.summary().diagnostics).toMatchObject(diagnostics);
});

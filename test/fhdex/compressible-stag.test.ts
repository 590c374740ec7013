import { describe, expect, test } from "vitest";
import { convertFhdex } from "../../src/fhdex/index.js";
import { BOLTZMANN, entriesOf, GAS, indicesOf, scenarioOf, simulationOf, UNIVERSAL } from "./samples.js";

const MOLAR = [20.2, 83.8];
const gasConstant = (first) => UNIVERSAL * (first / MOLAR[0] + (1 - first) / MOLAR[1]);
const specificHeat = (first) => UNIVERSAL * ((1.5 * first) / MOLAR[0] + (2.5 * (1 - first)) / MOLAR[1]);
const [DENSITY, TEMPERATURE, FIRST] = [1.4e-3, 293, 0.3];
const PRESSURE = DENSITY * gasConstant(FIRST) * TEMPERATURE;
const near = (value) => expect.toSatisfy((found) => Math.abs(found / value - 1) < 1e-12, `near ${value}`);

const WALLED = `${GAS}bc_vel_lo = 2 -1 -1
bc_vel_hi = 1 -1 -1
bc_mass_lo = 1 -1 -1
bc_mass_hi = 2 -1 -1
bc_therm_lo = 2 -1 -1
bc_therm_hi = 1 -1 -1
t_lo = 280 0 0
bc_Yk_x_hi = 0.4 0.6
`;

test("masses come from the file's own constants, and specific heats from dof or hcv", () => {
  const species = [3, 5].map((degreesOfFreedom, k) => ({
    molecularMass: near((MOLAR[k] * BOLTZMANN) / UNIVERSAL),
    diameter: [2.6e-8, 4.2e-8][k],
    degreesOfFreedom,
  }));
  expect(scenarioOf(GAS)).toMatchObject({ units: "cgs", boltzmannConstant: BOLTZMANN, species });
  const heats = `hcv = ${(3.5 * UNIVERSAL) / MOLAR[0]} -1\nhcp = ${(4.5 * UNIVERSAL) / MOLAR[0]} -1`;
  expect(scenarioOf(GAS + heats).species.map(({ degreesOfFreedom }) => degreesOfFreedom)).toEqual([near(7), 5]);
  expect(scenarioOf(GAS.replace(/Runiv.*/, "avogadro = 6e23")).species[0].molecularMass).toEqual(near(20.2 / 6e23));
});

test("rows and planes keep the volume of a 3D cell", async () => {
  for (const [line, cells] of [
    ["do_1D = 1", [18]],
    ["do_2D = 1", [18, 6]],
    ["cell_depth = 9", [18, 6, 8]],
  ]) {
    const simulation = await simulationOf(GAS + line);
    expect(simulation.scenario.grid.cells).toEqual(cells);
    expect(simulation.summary().diagnostics.cellVolume).toEqual(near(1e-5 * 8e-6 * 7e-6));
  }
  expect(convertFhdex(`${GAS}do_1D = 1`).notes.join()).toContain("48 independent rows");
});

test("only stoch_stress_form switches the noise", () => {
  expect(scenarioOf(`${GAS}stoch_stress_form = 0`).noise).toEqual({ momentum: 0, mass: 0, heat: 0 });
  const { scenario, warnings } = convertFhdex(`${GAS}variance_coef_mass = 0`);
  expect(scenario).not.toHaveProperty("noise");
  expect(warnings).toEqual([expect.stringMatching(/variance_coef_mass .* noise is on/)]);
});

test("walls take their conditions side by side, with mole fractions first", () => {
  expect(scenarioOf(WALLED).boundaries).toEqual({
    xLow: { velocity: "no-slip", temperature: 280, massFractions: "no-flux" },
    xHigh: { velocity: "free-slip", temperature: "adiabatic", massFractions: [0.4, 0.6] },
  });
  const { massFractions } = scenarioOf(`${WALLED}bc_Xk_x_hi = 0.5 0.5`).boundaries.xHigh;
  expect(massFractions).toEqual([near(20.2 / 104), near(83.8 / 104)]);
});

test("a reservoir is at the ambient pressure unless it has its own, and its density may set its temperature", () => {
  const reservoir = (lines) => scenarioOf(`${WALLED}bc_mass_hi = 3 -1 -1\n${lines}`).boundaries.xHigh;
  const common = { velocity: "open", massFractions: [0.4, 0.6] };
  expect(reservoir("t_hi = 310 0 0")).toEqual({ ...common, temperature: 310, pressure: near(PRESSURE) });
  expect(reservoir("p_hi = 9e5 0 0\nrho_hi = 1e-3 -1 -1")).toEqual({
    ...common,
    temperature: near(9e5 / (1e-3 * gasConstant(0.4))),
    pressure: 9e5,
  });
  expect(() => reservoir("t_hi = 310 0 0\nrho_hi = 5e-3 -1 -1")).toThrow(/rho_hi .* equation of state/);
  expect(() => reservoir("")).toThrow(/t_hi is missing/);
});

test("statistics keys become measurements", async () => {
  expect(scenarioOf(GAS)).not.toHaveProperty("analysis");
  const lines =
    "plot_means = 1\nplot_cross = 1\ncross_cell = 5\nstruct_fact_int = 2\nproject_dir = 0\nn_steps_skip = 1";
  const simulation = await simulationOf(WALLED + lines);
  expect(simulation.scenario.analysis).toMatchObject({ every: 2, skip: 1, correlations: { axis: "x", cell: 5 } });
  expect(Object.keys((await simulation.run()).observables)).toEqual(
    expect.arrayContaining(["mean_temperature_along_x", "structure_factor_density", "height_averaged_mass_fraction_1"]),
  );
});

test.each([
  "nreaction = 2",
  "n_ads_spec = 1",
  "turbForcing = 2",
  "membrane_cell = 4",
  "transport_type = 2",
  "visc_type = 3\nzeta_ratio = 0.5",
  "bc_mass_lo = 4 -1 -1",
  "bc_therm_lo = -1 -1 -1",
  "algorithm_type = 1",
  "advection_type = -1",
  "hcp = 1e6 -1",
  "rhobar = 0.3 0.6",
  "prob_type = 102",
  "prob_type = 2",
  "n_cells = 18 6 1",
  "do_1D = 1\nprob_type = 100",
  "do_2D = 1\ngrav = 0 0 -1e9",
  "plot_cross = 1\ncross_cell = 18",
])("%j is refused by name", (lines) => {
  expect(() => convertFhdex(WALLED + lines)).toThrow(`: ${lines.split("\n").at(-1).split(" ")[0]} is "`);
});

describe("the initial state", () => {
  const [LX, LY, LZ, G] = [1.8e-4, 4.8e-5, 5.6e-5, -4e12];
  const SETTING = `${GAS}grav = 0 0 ${G}
    mach0 = 0.4
    t_lo = 0 270 0
    t_hi = 0 330 0
    rho_lo = -1 -1 1e-3
    rho_hi = -1 -1 2e-3
    ${["x", "y", "z"].map((axis) => `bc_Yk_${axis}_lo = 0.8 0.2\nbc_Yk_${axis}_hi = 0.1 0.9`).join("\n")}\n`;
  const ripple = (y) => 1 + 0.1 * Math.sin((2 * Math.PI * y) / LY);
  const isobaric = (temperature, first, pressure = PRESSURE) => [
    pressure / (gasConstant(first) * temperature),
    temperature,
    first,
  ];
  const thinning = (constant, height) => Math.exp((G * height) / (constant * TEMPERATURE));

  function exchanged(z) {
    const lower = (k, height) => DENSITY * [FIRST, 1 - FIRST][k] * thinning(UNIVERSAL / MOLAR[k], height);
    const upper = (k) => (lower(1 - k, LZ / 2) / MOLAR[1 - k]) * MOLAR[k] * thinning(UNIVERSAL / MOLAR[k], z - LZ / 2);
    const [light, heavy] = [0, 1].map((k) => (z < LZ / 2 ? lower(k, z) : upper(k)));
    return [light + heavy, TEMPERATURE, light / (light + heavy)];
  }

  /** From the top down: the pressure at a height, given its value after a descent through each layer. */
  const descend = (z, through) =>
    through(through(PRESSURE, true, LZ - Math.max(z, LZ / 2)), false, Math.max(LZ / 2 - z, 0));
  const layerFraction = (upper) => (upper ? 0.1 : 0.8);
  const layerDensity = (upper) => (upper ? 2e-3 : 1e-3);

  function uniformLayers(z) {
    const pressure = descend(z, (above, upper, depth) => above - layerDensity(upper) * G * depth);
    const [density, first] = [layerDensity(z > LZ / 2), layerFraction(z > LZ / 2)];
    return [density, pressure / (density * gasConstant(first)), first];
  }

  function isothermalLayers(z) {
    const pressure = descend(z, (above, upper, depth) => above / thinning(gasConstant(layerFraction(upper)), depth));
    return isobaric(TEMPERATURE, layerFraction(z > LZ / 2), pressure);
  }

  async function expectCells(text, expected) {
    const simulation = await simulationOf(text);
    const fields = ["density", "temperature", "mass_fraction_0"].map((name) => entriesOf(simulation.field(name)));
    for (const [i, j, k] of indicesOf([18, 6, 8])) {
      const place = { i, j, k, x: (i + 0.5) * 1e-5, y: (j + 0.5) * 8e-6, z: (k + 0.5) * 7e-6 };
      expect(fields.map((field) => field(i, j, k))).toEqual(expected(place).map(near));
    }
  }

  test.each([
    [1, () => [DENSITY, TEMPERATURE, FIRST]],
    [3, ({ y }) => [DENSITY, TEMPERATURE, 0.8 - (0.7 * y) / LY]],
    [5, ({ j }) => (j === 2 || j === 3 ? [DENSITY, 330, 0.1] : [DENSITY, 270, 0.8])],
    [100, ({ y }) => [DENSITY * ripple(y), TEMPERATURE / ripple(y), FIRST]],
    [101, ({ y }) => isobaric(TEMPERATURE * ripple(y), FIRST)],
    [103, ({ i }) => [i < 9 ? DENSITY : 2 * DENSITY, TEMPERATURE, FIRST]],
    [104, ({ i }) => isobaric(i === 15 ? 400 : TEMPERATURE, FIRST)],
    [105, ({ i }) => isobaric(TEMPERATURE, FIRST, i === 15 ? 1.5 * PRESSURE : PRESSURE)],
    [106, ({ i }) => isobaric(TEMPERATURE, i === 15 ? 0.4 : FIRST)],
    [107, ({ z }) => exchanged(z)],
    [108, ({ z }) => isothermalLayers(z)],
    [109, ({ z }) => uniformLayers(z)],
    [110, ({ x }) => isobaric(TEMPERATURE, 0.8 - (0.7 * x) / LX)],
    [111, ({ i, j, k }) => [DENSITY * ((i + j + k) % 2 ? 1.5 : 0.5), TEMPERATURE, FIRST]],
  ])("of prob_type %i", (type, expected) => expectCells(`${SETTING}prob_type = ${type}`, expected));

  test("of prob_type 2", () => {
    const four = "nspecies = 4\nmolmass = 20.2 20.2 83.8 83.8\ndiameter = 3e-8 3e-8 4e-8 4e-8\ndof = 3 3 3 3";
    return expectCells(`${SETTING}${four}\nhcv = -1 -1 -1 -1\nhcp = -1 -1 -1 -1\nprob_type = 2`, ({ z }) => {
      const first = z > LZ / 2 ? 0.4 : 0.1;
      return [DENSITY * thinning(gasConstant(2 * first), z), TEMPERATURE, first];
    });
  });

  test("of prob_type 3 is placed by absolute position", () =>
    expectCells(`${SETTING}prob_type = 3\nprob_lo = 0 -6e-6 0\nprob_hi = ${LX} 4.2e-5 ${LZ}`, ({ y }) => [
      DENSITY,
      TEMPERATURE,
      0.8 - (0.7 * (y - 6e-6)) / LY,
    ]));

  test("of prob_type 4 has FHDeX's momentum and energy", async () => {
    const simulation = await simulationOf(`${SETTING}prob_type = 4`);
    const speed = 0.4 * Math.sqrt((1 + gasConstant(FIRST) / specificHeat(FIRST)) * gasConstant(FIRST) * TEMPERATURE);
    const [sin, cos] = [Math.sin, Math.cos].map((wave) => (turns) => wave(2 * Math.PI * turns));
    const u = (i, j, k) => speed * sin(i / 18) * cos((j + 0.5) / 6) * cos((k + 0.5) / 8);
    const v = (i, j, k) => -speed * cos((i + 0.5) / 18) * sin(j / 6) * cos((k + 0.5) / 8);
    const [jx, jy, energy] = ["momentum_x", "momentum_y", "energy_density"].map((name) =>
      entriesOf(simulation.field(name)),
    );
    for (const [i, j, k] of indicesOf([18, 6, 8])) {
      expect(jx(i, j, k)).toBeCloseTo(DENSITY * u(i, j, k), 10);
      expect(jy(i, j, k)).toBeCloseTo(DENSITY * v(i, j, k), 10);
      const centred = [u(i + 1, j, k), v(i, j + 1, k), 0].map((high) => (high + u(i, j, k)) / 2);
      expect(energy(i, j, k)).toEqual(
        near(DENSITY * (specificHeat(FIRST) * TEMPERATURE + Math.hypot(...centred) ** 2 / 2)),
      );
    }
  });
});
